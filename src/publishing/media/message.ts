import type { BuiltFile, MediaContext } from '../../contracts/media.js';
import { textOf } from '../documents/text.js';
import { segmentsOf } from './segments.js';

/** The most that Twilio takes in one message. */
const LONGEST = 1600;

export function message({ document, note }: MediaContext): BuiltFile[] {
  const text = textOf(document, '\n');
  const { count, unusual } = segmentsOf(text);
  const encoding = unusual.length ? `UCS-2, because of ${unusual.slice(0, 8).join(' ')}` : 'GSM-7';
  note(`${count} SMS segment${count === 1 ? '' : 's'}: ${[...text].length} characters in ${encoding}`);
  if (text.length > LONGEST) note(`Twilio sends at most ${LONGEST} characters. Shorten it with [[media …]].`);
  return [{ path: `${document.name}.txt`, content: text }];
}
