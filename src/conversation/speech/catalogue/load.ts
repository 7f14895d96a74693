import type { Definition } from '../../../contracts/definition.js';
import { messageOf } from '../../../contracts/logger.js';
import type { Loader, Reporter } from '../../../contracts/tag.js';
import { cleanText, decodeText } from '../../../language/decode.js';
import type { Place } from '../../../language/tree.js';
import { MESSAGES } from '../messages.js';
import { baseOf } from '../translation.js';
import { entriesOf } from './entries.js';
import { readPo, SET_ASIDE, type Translation } from './po.js';

export interface Catalogue {
  readonly file: string;
  readonly text: string;
  readonly translations: readonly Translation[];
}

export async function loadCatalogue(
  language: string,
  loader: Pick<Loader, 'main' | 'optional' | 'error'>,
): Promise<Catalogue | undefined> {
  const stem = loader.main.replace(/\.[^./]*$/, '');
  for (const suffix of [language, language.replace('-', '_'), baseOf(language)]) {
    const resource = await loader.optional(`${stem}.${suffix}.po`);
    if (!resource) continue;
    const { file } = resource;
    const text = cleanText(decodeText(resource.bytes));
    try {
      return { file, text, translations: await readPo(text) };
    } catch (error) {
      const line = (error as { lineNumber?: number }).lineNumber ?? 1;
      loader.error('bad-catalogue', `This is not a gettext catalogue. ${messageOf(error)}`, {
        file,
        line,
        column: 1,
      });
      return undefined;
    }
  }
  return undefined;
}

function placeIn({ file, text }: Catalogue, id: string): Place {
  const start = JSON.stringify(id.split('\u0004').at(-1)?.slice(0, 40)).slice(0, -1);
  return {
    file,
    line: text.slice(0, Math.max(0, text.indexOf(start))).split('\n').length,
    column: 1,
    length: 5,
  };
}

/** The translations that are fit to use. The rest are reported, and their originals are said instead. */
export function usable(
  catalogue: Catalogue,
  language: string,
  definition: Definition,
  report: Reporter,
): Record<string, string> {
  const entries = entriesOf(definition, language);
  const builtIn = new Set(Object.values(MESSAGES.en ?? {}));
  const kept = new Map<string, string>();
  for (const { id, text, fuzzy } of catalogue.translations.filter(({ text }) => text)) {
    const names = (message: string): string => [...new Set(message.match(/\{[^{}]*\}/g))].sort().join(' ');
    let fault: string | undefined;
    if (!entries.has(id) && !builtIn.has(id))
      fault = 'The script no longer says this. Remove it, or update its msgid.';
    else if (fuzzy) fault = 'This is marked fuzzy, so the original is used. Check it, and remove the mark.';
    else if (names(id) !== names(text))
      fault = `The original is used until this has the same placeholders: ${names(id) || 'none'}.`;
    if (fault) report.warn('stale-translation', fault, placeIn(catalogue, id));
    kept.set(fault ? SET_ASIDE + id : id, text);
  }
  for (const [
    id,
    {
      places: [at],
      optional,
    },
  ] of entries) {
    if (!at || optional || kept.has(id) || kept.has(SET_ASIDE + id)) continue;
    const mend = 'Add it: wordscript export --format po --language … keeps what is translated.';
    report.warn(
      'missing-translation',
      `${catalogue.file} does not translate this, so the original is used. ${mend}`,
      at,
    );
  }
  return Object.fromEntries(kept);
}
