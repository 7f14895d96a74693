import { readFileSync, statSync } from 'node:fs';
import { UserError } from '../contracts/user-error.js';
import { readPo } from '../conversation/speech/catalogue/po.js';
import { cleanText, decodeText } from '../language/decode.js';

/** How many translations in `old` are not in `text`. NaN when `old` cannot be read as a catalogue. */
async function lostTranslations(old: Uint8Array, text: string): Promise<number> {
  const before = await readPo(cleanText(decodeText(old))).catch(() => undefined);
  const after = new Map((await readPo(text).catch(() => [])).map((entry) => [entry.id, entry.text]));
  return before?.filter((entry) => entry.text && after.get(entry.id) !== entry.text).length ?? Number.NaN;
}

/** Throws when writing `text` to `out` would lose a script, a file among `sources`, a document or a translation. */
export async function guardAgainstLoss(out: string, text: string, sources: Iterable<string>): Promise<void> {
  const existing = statSync(out, { throwIfNoEntry: false, bigint: true });
  if (!existing?.isFile() || !existing.size) return;
  const otherwise = 'give another --out, or add --force to replace it.';

  if (/\.pot?$/i.test(out)) {
    const lost = await lostTranslations(readFileSync(out), text);
    if (lost === 0) return;
    throw new UserError(
      Number.isNaN(lost)
        ? `${out} cannot be read as a catalogue, so its translations would be lost. Mend it, ${otherwise}`
        : `${out} would lose ${lost} of its translations. They are kept by --format po with its --language, ` +
            `when it is beside the script and the script has a [[language …]] for it. Otherwise ${otherwise}`,
    );
  }
  if (/\.(md|markdown)$/i.test(out) && !/^```mermaid\s[^`]*```\s*$/.test(readFileSync(out, 'utf8'))) {
    throw new UserError(`The text in ${out} would be lost. Either ${otherwise}`);
  }
  // Links and letter case give one file many names.
  const isOut = (file: string): boolean => {
    const source = statSync(file, { throwIfNoEntry: false, bigint: true });
    return source?.dev === existing.dev && source.ino === existing.ino;
  };
  if (/\.ws$/i.test(out) || [...sources].some(isOut)) {
    throw new UserError(
      `${out} is a script, or a file that this script uses, and would be lost. Either ${otherwise}`,
    );
  }
}
