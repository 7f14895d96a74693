export interface Translation {
  /** With its context, as `entriesOf` gives it. */
  readonly id: string;
  readonly text: string;
  readonly fuzzy: boolean;
}

/** Marks, in a compiled catalogue, a translation that no call uses. It is there so that an export keeps it. */
export const SET_ASIDE = '\u0005';

export interface PoEntry {
  msgctxt?: string;
  msgid: string;
  msgstr: string[];
  comments?: { reference?: string; extracted?: string; flag?: string };
}

/** Throws an error with a `lineNumber`, where the parser knows one. */
export async function readPo(text: string): Promise<Translation[]> {
  const { po } = await import('gettext-parser');
  const contexts: Record<string, Record<string, PoEntry>> = po.parse(text).translations;
  return Object.values(contexts)
    .flatMap((context) => Object.values(context))
    .filter(({ msgid }) => msgid)
    .map(({ msgctxt, msgid, msgstr: [text = ''], comments }) => ({
      id: msgctxt ? `${msgctxt}\u0004${msgid}` : msgid,
      text: text.replace(/\s+/g, ' ').trim(),
      fuzzy: /\bfuzzy\b/.test(comments?.flag ?? ''),
    }));
}
