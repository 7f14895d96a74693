/** Longer answers are not read at all: cutting one short could drop the "not" at its end. */
export const LONGEST_ANSWER = 2000;

/** An answer as words. `clauses[i]` numbers the stretch between punctuation marks that holds word `i`. */
export interface Heard {
  words: readonly string[];
  clauses: readonly number[];
}

// Chinese, Japanese and Thai have no spaces, so each of their characters counts as a word.
const TOKEN =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}])+|[*#,.;:!?\n—、。]/gu;
const ASCII_TOKEN = /[a-z0-9]+|[*#,.;:!?\n]/g;
const NOT_ASCII = /[\u0080-\uffff]/;
const PUNCTUATION = new Set(',.;:!?\n—、。');

/** Lower case without accents. Apostrophes close up (`dont`) but for French elisions (`l agent`). */
export function fold(text: string): string {
  let folded = text.toLowerCase();
  if (NOT_ASCII.test(folded)) {
    folded = folded
      .replace(/[’‘ʼ´]/g, "'")
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[\u0300-\u036f]|\p{Cf}|\p{Variation_Selector}/gu, '')
      .replaceAll('ß', 'ss')
      .replaceAll('œ', 'oe');
  }
  return folded.includes("'") ? folded.replace(/\b([cdjlmnst]|qu)'/g, '$1 ').replaceAll("'", '') : folded;
}

/** Splits text into words, and notes where its punctuation was. */
export function hear(text: string): Heard {
  const folded = fold(text);
  const words: string[] = [];
  const clauses: number[] = [];
  let clause = 0;
  for (const token of folded.match(NOT_ASCII.test(folded) ? TOKEN : ASCII_TOKEN) ?? []) {
    if (PUNCTUATION.has(token)) {
      clause++;
    } else {
      words.push(token);
      clauses.push(clause);
    }
  }
  return { words, clauses };
}

/** The form under which two phrases are the same, whatever their case, accents or punctuation. */
export function normalize(phrase: string): string {
  return hear(phrase).words.join(' ');
}
