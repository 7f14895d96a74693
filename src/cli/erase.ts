import { toE164 } from '../campaigns/contacts/phones.js';
import { type Erased, erase } from '../operations/erase.js';
import { sealingSecret } from '../project/keys.js';
import { readSettings } from '../project/settings.js';
import { existingFileOf } from '../store/location.js';
import { withStore } from '../store/open.js';
import { Seal } from '../store/seal.js';
import { plural, printJson } from './options.js';

function summary(phone: string, { calls, contacts, mentions, skipped, purged, doNotCall }: Erased): string {
  const counts = `${plural(calls, 'call')}, ${plural(contacts, 'contact')} and ${plural(mentions, 'mention')}`;
  return [
    calls + contacts + mentions ? `Erased ${phone}: ${counts}.` : `Found nothing to erase for ${phone}.`,
    doNotCall
      ? 'It stays on the do-not-call list.'
      : `It is not on the do-not-call list. To keep new lists from calling it: wordscript dnc add ${phone}`,
    skipped &&
      `${plural(skipped, 'call')} of others may still name it: in progress, or sealed with another WORDSCRIPT_SECRET. Run this again later.`,
    !purged &&
      "The database's files may still hold old copies. docs/reference/operations.md says how to clear them.",
  ]
    .filter(Boolean)
    .join('\n');
}

export async function eraseNumber(
  number: string,
  options: { country?: string; json?: boolean },
): Promise<void> {
  const phone = toE164(number, options.country);
  const settings = readSettings();
  existingFileOf(settings.DATABASE_URL);
  const seal = new Seal(sealingSecret(settings));
  const erased = await withStore(settings.DATABASE_URL, (store) => erase({ store, seal, settings }, phone));
  if (options.json) printJson(erased);
  else console.log(summary(phone, erased));
}
