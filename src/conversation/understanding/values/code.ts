import { NUMERALS } from '../numerals.js';
import type { Vocabulary } from '../vocabulary.js';
import { withoutLeadIn } from './lead-in.js';
import { charactersOf, type Piece, piecesOf } from './spelling.js';

const LONGEST_CODE = 40;
/** How much doubt a reading may gather. A plain letter or digit adds none. */
export const MOST_DOUBT = 3;
/** How many readings of each length are followed. */
const BEAM = 8;

/** What a code looks like. */
export interface Format {
  readonly shapes: readonly string[];
  /** The doubt that a whole code adds, where not all of a shape are in use. */
  doubt?(code: string): number;
}

/** The shapes in a `pattern`, such as `AA999, AA-9999`. It throws what is wrong with one. */
export function readShapes(pattern: string): string[] {
  const shapes = pattern.split(',').map((shape) => shape.trim().toUpperCase());
  if (shapes.every((shape) => /^[A9](?:[ ./-]?[A9])*$/.test(shape) && shape.length <= LONGEST_CODE))
    return shapes;
  throw new Error(
    `Write A for each letter and 9 for each digit, as in AA999, in at most ${LONGEST_CODE} characters. A space, "-", "." or "/" may part them, and commas part several shapes.`,
  );
}

/** A shape's places for characters. In the shapes of postcodes, `X` takes a letter or a digit. */
const placesOf = (shape: string): string => shape.replace(/[^A9X]/g, '');

const fits = (characters: string, places: string, from = 0): boolean =>
  from + characters.length <= places.length &&
  [...characters].every((character, i) => places[from + i] !== (/\d/.test(character) ? 'A' : '9'));

function laidOut(characters: string, shape: string): string {
  let next = 0;
  return shape.replace(/[A9X]/g, () => characters.charAt(next++)).toUpperCase();
}

/** A code of a shape, for a sample. */
export const sampleOf = (shape: string): string =>
  shape.replace(/[A9X]/g, (place, i: number) => (place === '9' ? '4172' : 'BTRD').charAt(i % 4));

/** A code that was keyed. A keypad has no letters. */
export function keyedCode(keys: string, shapes: readonly string[] | undefined): string | undefined {
  if (!/^\d+$/.test(keys) || keys.length > LONGEST_CODE) return undefined;
  if (!shapes) return keys;
  const shape = shapes.find((each) => placesOf(each) === '9'.repeat(keys.length));
  return shape && laidOut(keys, shape);
}

/** English words that are one sound away from the name of a letter or a digit. */
const NEAR = new Map(
  Object.entries({ free: '3', fall: '4', full: '4', sex: '6', age: 'h', in: 'n', an: 'n', said: 'z' }),
);

/** What a piece may spell, and the doubt that each reading adds. */
type Reading = readonly [characters: string, doubt: number];

function readingsOf(piece: Piece, vocabulary: Vocabulary, shaped: boolean): Reading[] {
  const { kind, text, written } = piece;
  const word = written.toLowerCase();
  const digit = NUMERALS[vocabulary.code].soundalikes.get(word);
  const capitals = written === written.toUpperCase();
  const readings: Reading[] = [];
  if (kind === 'sign') return /[ ./-]/.test(text) ? [['', 0]] : [];
  if (kind === 'word' || (kind === 'name' && capitals)) {
    const letters = kind === 'name' ? word : text;
    const cue = vocabulary.stance.at([letters], 0)?.value;
    const isTalk = cue !== undefined && cue !== 'glue' && !capitals;
    if (/^(?:u[hm]+|erm?|euh|ahm?)$/.test(letters) && !capitals) readings.push(['', 0.25]);
    // Recognisers run letters together, and people type them so.
    if (!isTalk && /^[a-z]+$/.test(letters)) {
      const looksSpelled = capitals || !/[aeiou]/.test(letters);
      readings.push([letters, looksSpelled ? 0 : letters.length < 3 ? 0.5 : 1.5]);
    }
    const near = vocabulary.code === 'en' && NEAR.get(letters);
    if (near && (shaped || near === '3')) readings.push([near, 0.75]);
  }
  if (kind !== 'word') readings.push([text, kind === 'name' ? 0.3 : 0]);
  if (word === 'and' && !shaped) readings.push(['', 0.2]);
  if (digit) readings.push([digit, kind === 'letter' ? 0.6 : 0.2]);
  if (shaped && /^(?:0|zero)$/.test(word)) readings.push(['o', 1]);
  // Recognisers write "five" after a letter as a Roman numeral.
  if (shaped && word === 'v') readings.push(['5', 1]);
  return readings.map(([characters, doubt]) => [
    charactersOf({ text: characters, times: piece.times }),
    doubt,
  ]);
}

/** The readings of each piece, with those that only a shape makes safe. */
function choicesOf(pieces: readonly Piece[], vocabulary: Vocabulary): Reading[][] {
  const isWord = ({ kind, text }: Piece) =>
    kind === 'word' && /^[a-z]{4,}$/.test(text) && !vocabulary.stance.at([text], 0);
  const inWords = pieces.filter((piece) => piece.kind === 'codeword' || isWord(piece)).length > 1;
  return pieces.map((piece, i) => {
    const readings = readingsOf(piece, vocabulary, true);
    if (i > 0 && piece.written === 'and') readings.push(['', 0.4]);
    // Someone who spells in words may use any: "mother", "sugar".
    if (inWords && isWord(piece))
      readings.push([charactersOf({ ...piece, text: piece.text.charAt(0) }), 0.4]);
    // Recognisers write a drawn-out letter twice.
    const [letter, ...more] = piece.kind === 'number' ? '' : piece.text;
    const before = pieces[i - 1];
    const isShort = piece.kind === 'letter' || (piece.kind === 'word' && more.length === 1);
    if (isShort && before?.kind !== 'codeword' && before?.text.at(-1) === letter)
      readings.push([more.join(''), 1.5]);
    return readings;
  });
}

/** The reading of least doubt that has one of the shapes. Two that are as likely give none. */
function inShape(choices: readonly Reading[][], { shapes, doubt: doubtOf }: Format): string | undefined {
  const found = shapes.flatMap((shape) => {
    const places = placesOf(shape);
    let paths: Reading[] = [['', 0]];
    for (const readings of choices) {
      const longer = paths.flatMap(([so, doubt]) =>
        readings.flatMap(([more, added]): Reading[] =>
          fits(more, places, so.length) ? [[so + more, doubt + added]] : [],
        ),
      );
      longer.sort((a, b) => a[1] - b[1]);
      const counts: number[] = [];
      paths = longer.filter(([{ length }]) => {
        counts[length] = (counts[length] ?? 0) + 1;
        return counts[length] <= BEAM;
      });
    }
    return paths
      .filter(([all]) => all.length === places.length)
      .map(([all, doubt]) => ({
        code: laidOut(all, shape),
        doubt: doubt + (doubtOf?.(laidOut(all, shape)) ?? 0),
      }));
  });
  const [best, ...rivals] = found.sort((a, b) => a.doubt - b.doubt);
  if (!best || best.doubt > Math.max(MOST_DOUBT, choices.length * 0.35)) return undefined;
  return rivals.some(({ code, doubt }) => code !== best.code && doubt - best.doubt < 0.05)
    ? undefined
    : best.code;
}

/** With no shape to go by, each piece is taken at its likeliest, and "oh" is a zero beside a number. */
function unshaped(pieces: readonly Piece[], vocabulary: Vocabulary): string | undefined {
  const hasNumber = pieces.some(({ kind }) => kind === 'number');
  const isPlain = ({ kind, written }: Piece) =>
    kind === 'codeword' || (kind === 'letter' && !/^[aiy]$/i.test(written)) || /^[A-Z]{2,}$/.test(written);
  if (!hasNumber && !pieces.some(isPlain)) return undefined;
  let code = '';
  for (const [i, piece] of pieces.entries()) {
    const [best] = readingsOf(piece, vocabulary, false).sort((a, b) => a[1] - b[1]);
    if (!best || (best[1] > 1 && !(hasNumber && piece.text.length < 4))) return undefined;
    const amidLetters =
      ![pieces[i - 1], pieces[i + 1]].some((beside) => beside?.kind === 'number') && !/\d$/.test(code);
    code += /^oh$/i.test(piece.written) && amidLetters ? 'o'.repeat(piece.times) : best[0];
  }
  return /^[a-z\d]+$/.test(code) && code.length <= LONGEST_CODE ? code.toUpperCase() : undefined;
}

/** Letters and digits, spelled in any usual way. */
export function spokenCode(
  speech: string,
  format: Format | undefined,
  vocabulary: Vocabulary,
): string | undefined {
  const shapes = format?.shapes;
  // A code that is typed whole is taken as it is, though its letters may make a word: NO12, TO-4.
  const typed = speech.trim().replace(/[.!]$/, '').toLowerCase();
  const characters = typed.replace(/[./-]/g, '');
  if (/^[a-z\d]+$/.test(characters) && /\d/.test(characters) && characters.length <= LONGEST_CODE) {
    const shape = shapes?.find(
      (each) => placesOf(each).length === characters.length && fits(characters, placesOf(each)),
    );
    if (!shapes) return characters.toUpperCase();
    if (shape && !format?.doubt) return laidOut(characters, shape);
  }

  const read = (pieces: readonly Piece[]) =>
    format ? inShape(choicesOf(pieces, vocabulary), format) : unshaped(pieces, vocabulary);
  const { pieces, before } = piecesOf(withoutLeadIn(speech, vocabulary.code), vocabulary);
  // "So" and "no" may be letters of the code, and no lead-in.
  const whole = format || /^[A-Z]{2}\b/.test(speech) ? read(piecesOf(speech, vocabulary).pieces) : undefined;
  const code = (/^OK[,.]/.test(speech) ? undefined : whole) ?? read(pieces);
  // "B T 4, sorry, 5" mends a part, and which part would be a guess.
  return !shapes && code && before.length && code.length < (read(before)?.length ?? 0) ? undefined : code;
}
