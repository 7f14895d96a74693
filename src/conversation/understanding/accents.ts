import { fold, type Heard, hear } from './normalize.js';

/** An answer or a phrase, with the accents that each word had. */
export interface Accented extends Heard {
  /** Absent when there were none. */
  accents?: readonly string[];
}

const ACCENT = /[\u0300-\u036f]/g;
const ONE_SYLLABLE = /^[^aeiouy]*[aeiouy]+[^aeiouy]*$/;

/** As `hear`, and notes the accents. They are sorted, since writers of Vietnamese place a tone on either vowel. */
export function hearAccents(text: string): Accented {
  const heard = hear(text);
  if (!/[\u00c0-\u1eff]/.test(text)) return heard;
  const written = text.normalize('NFD').match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  const byWord = new Map<string, string[]>();
  for (const word of written) {
    const list = byWord.get(fold(word)) ?? [];
    list.push((word.match(ACCENT) ?? []).sort().join(''));
    byWord.set(fold(word), list);
  }
  return { ...heard, accents: heard.words.map((word) => byWord.get(word)?.shift() ?? '') };
}

/** The form under which two phrases are the same word for word. Only a word of one syllable keeps its accents. */
export function spellingOf(phrase: string): string {
  const { words, accents } = hearAccents(phrase);
  return words.map((word, i) => (ONE_SYLLABLE.test(word) ? word + (accents?.[i] ?? '') : word)).join(' ');
}

/**
 * Of the phrases that match the words from `start` but for their accents, those that could be meant. People leave
 * accents out, so a missing one counts only between rivals. Another accent on a word of one syllable makes another
 * word, as in Vietnamese `bán` and `bàn`.
 */
export function byAccents<T extends Accented>(
  phrases: readonly T[],
  heard: Accented,
  start: number,
): readonly T[] {
  const said = (i: number) => heard.accents?.[start + i] ?? '';
  const possible = phrases.filter(({ words, accents = [] }) =>
    accents.every(
      (accent, i) => !accent || !said(i) || accent === said(i) || !ONE_SYLLABLE.test(words[i] ?? ''),
    ),
  );
  if (possible.length < 2) return possible;
  const exact = possible.filter(({ words, accents }) =>
    words.every((_, i) => (accents?.[i] ?? '') === said(i)),
  );
  return exact.length ? exact : possible;
}
