import { baseName } from '../../compiler/paths.js';
import type { ExportContext } from '../../contracts/plugin.js';
import { entriesOf } from '../../conversation/speech/catalogue/entries.js';
import { type PoEntry, SET_ASIDE } from '../../conversation/speech/catalogue/po.js';
import { MESSAGES } from '../../conversation/speech/messages.js';
import { baseOf, EXAMPLES_CONTEXT } from '../../conversation/speech/translation.js';
import { readLanguage } from '../../language/attribute-values.js';

/** A gettext catalogue of the flow. With a `language`, what is already translated is filled in. */
export async function writePo({ definition, options }: ExportContext): Promise<string> {
  const language = options.language === undefined ? undefined : readLanguage(options.language);
  const { catalogues, name } = definition.meta;
  const existing = Object.keys(catalogues).find((known) => language && baseOf(known) === baseOf(language));
  const known = new Map(Object.entries(catalogues[language ?? ''] ?? catalogues[existing ?? ''] ?? {}));
  const contexts = new Map<string, Map<string, PoEntry>>();
  const add = (id: string, comments: PoEntry['comments'], fallback = ''): void => {
    const [msgid = '', msgctxt] = id.split('\u0004').reverse();
    const context = contexts.get(msgctxt ?? '') ?? new Map<string, PoEntry>();
    contexts.set(msgctxt ?? '', context);
    if (context.has(msgid)) return;
    const unused = known.get(SET_ASIDE + id);
    const msgstr = [known.get(id) ?? unused ?? fallback];
    context.set(msgid, {
      msgctxt,
      msgid,
      msgstr,
      comments: { ...comments, ...(unused && { flag: 'fuzzy' }) },
    });
  };

  for (const [id, { places }] of entriesOf(definition)) {
    const reference = places.map(({ file, line }) => `${baseName(file)}:${line}`).join('\n');
    add(id, {
      reference,
      ...(id.includes('\u0004') && {
        extracted: id.startsWith(EXAMPLES_CONTEXT)
          ? 'Sentences that a caller may say, one on each line. Give as many as you like.'
          : 'What a caller may say, with commas between.',
      }),
    });
  }
  for (const [key, english] of Object.entries(MESSAGES.en ?? {})) {
    const extracted = 'Built in. It needs translating only beyond English, Spanish, French and German.';
    add(english, { extracted }, MESSAGES[baseOf(language ?? '')]?.[key]);
  }
  for (const id of known.keys()) {
    if (id.startsWith(SET_ASIDE)) add(id.slice(1), { extracted: 'The script no longer says this.' });
  }

  const { po } = await import('gettext-parser');
  const headers = {
    'Project-Id-Version': name,
    Language: options.language?.replace('-', '_') ?? '',
    'MIME-Version': '1.0',
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Transfer-Encoding': '8bit',
  };
  const translations = Object.fromEntries(
    [...contexts].map(([key, entries]) => [key, Object.fromEntries(entries)]),
  );
  return po.compile({ charset: 'utf-8', headers, translations }, { foldLength: 0 }).toString();
}
