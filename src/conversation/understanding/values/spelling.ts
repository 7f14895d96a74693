import { lastCorrection } from '../correction.js';
import { fold } from '../normalize.js';
import { cardinalAt } from '../numerals.js';
import type { Vocabulary } from '../vocabulary.js';
import { alphabetOf } from './alphabets.js';

/** A stretch of an answer in which something may be spelled. */
export interface Piece {
  /**
   * A `letter` was written as one, or given as "B for Bob". A `name` sounds like a letter ("see"), and a `codeword`
   * stands for one ("bravo"); either may also be meant as the word that it is.
   */
  readonly kind: 'letter' | 'name' | 'codeword' | 'number' | 'sign' | 'word';
  /** The characters that it spells; for a word, the word in lower case without accents. */
  readonly text: string;
  /** As it was written. */
  readonly written: string;
  /** How often it counts: twice after "double". */
  readonly times: number;
  /** Punctuation stands before it. */
  readonly apart: boolean;
}

interface Token {
  readonly written: string;
  readonly word: string;
  readonly clause: number;
}

/** No value takes more words than this, even spelled with a word for each letter. */
const MOST_WORDS = 150;
const TIMES = new Map(Object.entries({ double: 2, doble: 2, doppel: 2, triple: 3, treble: 3 }));
// A sign inside a word is part of it; a hyphen between single letters only parts them.
const TOKEN = /[\p{L}\p{M}]+(?:['’][\p{L}\p{M}]+)*|\p{N}+|[@_+/]|(?<=\S)[.-](?=[\p{L}\p{N}])|[,.;:!?]/gu;
const SPELLED_WITH_SIGNS = /(?<![\p{L}\p{N}])\p{L}(?:[.-]\p{L}){2,}(?![\p{L}\p{N}@])/gu;

function tokensOf(speech: string): Token[] {
  const text = speech
    .normalize('NFC')
    .replaceAll('&', ' and ')
    .replace(SPELLED_WITH_SIGNS, (run) => `${run.replace(/[.-]/g, ' ')},`);
  const tokens: Token[] = [];
  let clause = 0;
  for (const { 0: written, index } of text.matchAll(TOKEN)) {
    const inWord = written === '.' && /\S\.[\p{L}\p{N}]/u.test(text.slice(index - 1, index + 2));
    if (/[,.;:!?]/.test(written) && !inWord) clause++;
    else tokens.push({ written, word: fold(written).replaceAll(' ', ''), clause });
  }
  return tokens;
}

/** An answer as pieces. After a self-correction, `before` holds those that were taken back. */
export function piecesOf(speech: string, vocabulary: Vocabulary): { pieces: Piece[]; before: Piece[] } {
  const tokens = tokensOf(speech);
  if (tokens.length > MOST_WORDS) return { pieces: [], before: [] };
  const heard = { words: tokens.map(({ word }) => word), clauses: tokens.map(({ clause }) => clause) };
  const { from = 0, start = 0 } = lastCorrection(heard, vocabulary, true) ?? {};
  return { pieces: read(tokens.slice(start), vocabulary), before: read(tokens.slice(0, from), vocabulary) };
}

function read(tokens: readonly Token[], { code }: Vocabulary): Piece[] {
  const { names, signs, links, asides, words: codewords } = alphabetOf(code);
  const words = tokens.map(({ word }) => word);

  function at(i: number): Pick<Piece, 'kind' | 'text'> & { end: number } {
    const word = words[i] ?? '';
    const unhyphened = word === 'x' && words[i + 1] === '-' && words[i + 2] === 'ray';
    const name = unhyphened ? { value: 'x', end: i + 3 } : names.at(words, i);
    const letter = name?.value ?? (/^\p{L}$/u.test(word) ? word : undefined);
    const end = name?.end ?? i + 1;
    const link = letter && links.at(words, end);
    const example = link ? (words[link.end] ?? '') : '';
    // The word is easier to hear than the letter: "P for Bob" was a B. After "4", only agreement shows a link.
    const isExample =
      /^\p{L}{3,}$/u.test(example) && !signs.at([example], 0) && !cardinalAt([example], 0, code);
    const agrees = example.charAt(0) === letter;
    if (
      link &&
      isExample &&
      (agrees ||
        (words[end] !== '4' && !codewords.has(example) && !names.at([example], 0) && !TIMES.has(example)))
    )
      return { kind: 'letter', text: example.charAt(0), end: link.end + 1 };
    if (link && letter === 'x' && example === 'x')
      return { kind: 'letter', text: 'x', end: at(link.end).end };
    if (letter) return { kind: name && end === i + 1 ? 'name' : 'letter', text: letter, end };
    const sign = signs.at(words, i);
    if (sign || /^[^\p{L}\p{N}]$/u.test(word))
      return { kind: 'sign', text: sign?.value ?? word, end: sign?.end ?? end };
    if (/^\d+$/.test(word)) return { kind: 'number', text: word, end };
    // German writes a number as one word.
    const parts = code === 'de' ? word.split(/(hundert|tausend)/).filter(Boolean) : [];
    const compound = parts.length > 1 ? cardinalAt(parts, 0, code) : undefined;
    if (compound?.end === parts.length) return { kind: 'number', text: String(compound.value), end };
    // A number in words ends at punctuation, and runs across a hyphen.
    const stretch = tokens
      .slice(i)
      .filter(({ clause, word }) => clause === tokens[i]?.clause && word !== '-');
    const cardinal = cardinalAt(
      stretch.map(({ word }) => word),
      0,
      code,
    );
    const last = cardinal && stretch[cardinal.end - 1];
    if (last) return { kind: 'number', text: String(cardinal.value), end: tokens.indexOf(last) + 1 };
    return codewords.has(word)
      ? { kind: 'codeword', text: word.charAt(0), end }
      : { kind: 'word', text: word, end };
  }

  const pieces: Piece[] = [];
  for (let i = 0; i < tokens.length; ) {
    const aside = pieces.length ? asides.at(words, i) : undefined;
    if (aside && aside.end < tokens.length && pieces.at(-1)?.kind !== 'word') {
      i = aside.end;
      continue;
    }
    const times = (i + 1 < tokens.length && !names.at(words, i) && TIMES.get(words[i] ?? '')) || 1;
    const start = times > 1 ? i + (words[i + 1] === '-' ? 2 : 1) : i;
    const { kind, text, end } = at(start);
    const written = tokens
      .slice(start, end)
      .map((token) => token.written)
      .join(' ');
    pieces.push({ kind, text, written, times, apart: i > 0 && tokens[i]?.clause !== tokens[i - 1]?.clause });
    i = end;
  }
  return pieces;
}

/** The characters that a piece spells, with "double" carried out. */
export const charactersOf = ({ text, times }: Pick<Piece, 'text' | 'times'>): string =>
  text.charAt(0).repeat(times - 1) + text;
