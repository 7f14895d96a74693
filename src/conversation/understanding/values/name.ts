import { COMMON_WORDS } from '../common-words.js';
import { fold, hear } from '../normalize.js';
import { personIn } from '../person.js';
import type { Code, Vocabulary } from '../vocabulary.js';
import { withoutLeadIn } from './lead-in.js';
import { charactersOf, type Piece, piecesOf } from './spelling.js';

const MOST_WORDS = 6;
const LONGEST_NAME = 100;
/** These stay in lower case inside a name. */
const PARTICLES = new Set('da de del della der des di dos du la las le los van von y zu'.split(' '));
/** Everyday words that are also names. */
const ALSO_NAMES = new Set(
  `al an ai ben can do el good ha hay he her la le love ma man may mon nice said son so su to tu will wright y
  you young ya mai kay right`.split(/\s+/),
);
const TITLE = /^(?:(?:mr|mrs|ms|miss|mister|dr|doctor|señora?|sra?|monsieur|madame|herr|frau)\.? )+(?=\S)/i;

/** What parts a first name from a last one, or a name from its spelling. */
const BREAKS: Readonly<Record<Code, RegExp>> = {
  en: /\b(?:and )?(?:my |the )?(?:(?:first|last|second|family|middle|given) name|surname|new word)(?: is|'s)?\b|\b(?:that's|that is|it's|which is)(?: spel(?:led|t))?\b|\bspel(?:led|t)\b/gi,
  es: /\b(?:y )?(?:mi |de )?(?:nombre|apellidos?)(?: es| son)?\b|\bse escribe\b/gi,
  fr: /\b(?:et )?(?:mon )?(?:prénom|nom de famille|nom)(?: est)?\b|(?:ça|qui) s'écrit/gi,
  de: /\b(?:und )?(?:mein )?(?:vorname|nachname|familienname)(?: ist)?\b|\b(?:geschrieben|buchstabiert)\b/gi,
};
/** "Stephen with a p h" tells of a spelling that a recogniser has already guessed. */
const REMARK =
  /,? (?:with|con|avec|mit) (?:an?|two|double|one|no|dos|deux|une?|zwei|einem|doppel)\b[ -](?:\p{L}{1,2}(?:'s)? ?){1,2}$/iu;

const isSpelled = ({ kind }: Piece): boolean => kind === 'letter' || kind === 'codeword';

interface Word {
  text: string;
  spelled: boolean;
}

/** Joins each run of three or more letters into a word. Recognisers clump some of them: "G EO R GI n a". */
function wordsOf(pieces: readonly Piece[]): Word[] | undefined {
  const letters = pieces.filter(isSpelled);
  const spelling =
    letters.length >= 3 ||
    letters.some(({ times, kind, written }) => times > 1 || (kind === 'letter' && written.includes(' ')));
  // Where every letter has its comma, a comma parts no words.
  const commasPart = pieces.filter(({ apart }) => apart).length < letters.length / 2;
  const words: Word[] = [];
  let open = false;
  for (const [i, piece] of pieces.entries()) {
    const { kind, text, written } = piece;
    if (kind === 'number' || (kind === 'sign' && !/[ '.-]/.test(text))) return undefined;
    const last = words.at(-1);
    if (kind === 'sign') {
      open = /['-]/.test(text);
      if (last && open) last.text += text;
      continue;
    }
    const beside = [pieces[i - 1], pieces[i + 1]].filter((other) => other && isSpelled(other));
    // "Mike, M I K E" begins with a name, and "Mike India Kilo Echo" with a letter.
    const isName =
      kind === 'codeword' && i === 0 && pieces.slice(1, 4).every((other) => other.kind === 'letter');
    const isClump =
      kind === 'word' &&
      (text.length < 3 || (text.length === 3 && i > 0 && (beside.length > 0 || last?.spelled)));
    const spelled =
      spelling &&
      !isName &&
      (isSpelled(piece) || isClump || (kind === 'name' && (i > 0 || written.length < 3)));
    const characters = spelled
      ? charactersOf({ ...piece, text: written.length === 1 ? written : text })
      : written;
    if (
      last &&
      (open || (spelled && last.spelled && pieces[i - 1]?.text !== ' ' && !(piece.apart && commasPart)))
    )
      last.text += characters;
    else words.push({ text: characters, spelled: Boolean(spelled) });
    open = false;
  }
  return words;
}

/** The consonants of a name, much as they sound. */
const skeletonOf = (name: string): string =>
  fold(name)
    .replace(/ph|v/g, 'f')
    .replace(/[cq]/g, 'k')
    .replace(/z/g, 's')
    .replace(/[aeiouyhw'-]/g, '')
    .replace(/(.)\1+/g, '$1');

/** A spelling replaces the word, or the words, that were said before it: "Steven Moss, S T E P H E N". */
function merged(words: readonly Word[]): string[] {
  const names: string[] = [];
  for (const { text, spelled } of words) {
    const same = spelled ? names.findIndex((name) => skeletonOf(name) === skeletonOf(text)) : -1;
    if (same >= 0)
      names[same] = fold(names[same] ?? '') === fold(text) ? (names[same] ?? text) : text.toLowerCase();
    else if (spelled && !/[aeiouy]/.test(fold(text))) names.push(...text);
    else if (!spelled || skeletonOf(names.join('')) !== skeletonOf(text))
      names.push(spelled ? text.toLowerCase() : text);
  }
  return names;
}

/** Capitals as they were typed, unless there are none or nothing else. */
function capitalised(name: string, index: number, all: readonly string[]): string {
  const lower = name.toLowerCase();
  if (name !== lower && name !== name.toUpperCase()) return name;
  if (index > 0 && index < all.length - 1 && PARTICLES.has(lower)) return lower;
  return lower.replace(/(?<=^|['-]|^mc)\p{L}/gu, (letter) => letter.toUpperCase());
}

/** Whether the words are talk and no name: "I don't know", "why do you ask", "operator please". */
function isTalk(names: readonly string[], vocabulary: Vocabulary): boolean {
  const heard = hear(names.join(' '));
  const isEveryday = (name: string): boolean => {
    const word = fold(name);
    const cue = vocabulary.stance.at([word], 0)?.value;
    return (
      COMMON_WORDS[vocabulary.code].has(word) ||
      (cue !== undefined && cue !== 'mild' && cue !== 'glue') ||
      /^(?:ok(?:ay)?|(?:good)?bye|help|cancel|stop|repeat|adios|revoir|tschuss|wiederhoren)$/.test(word)
    );
  };
  const everyday = names.filter((name) => name.length > 1 && isEveryday(name) && !PARTICLES.has(fold(name)));
  return (
    names.every((name) => name.length === 1 && /\p{sc=Latin}/u.test(name)) ||
    everyday.some((name) => !ALSO_NAMES.has(fold(name))) ||
    (everyday.length === names.length && !/^(?:will|may|al|ben|kay)\b/i.test(names[0] ?? '')) ||
    vocabulary.scope
      .scan(heard.words)
      .some(({ value, start, end }) => value === 'doubt' && end - start > 1) ||
    personIn(heard, vocabulary).length > 0
  );
}

/** A person's name, said or spelled. */
export function spokenName(speech: string, vocabulary: Vocabulary): string | undefined {
  const { code } = vocabulary;
  const bare = withoutLeadIn(speech, code).replace(TITLE, '').replace(REMARK, '');
  const parts = bare.split(BREAKS[code]).map((part) => piecesOf(part, vocabulary));
  const words = parts.map(({ pieces }) => wordsOf(pieces));
  if (words.includes(undefined)) return undefined;
  const names = merged(words.flatMap((part) => part ?? []));
  // "Katie Marsh, sorry, Marshall" mends a part.
  const mendsPart = parts.some(({ before }) => (wordsOf(before)?.length ?? 0) > names.length);
  if (!names.length || names.length > MOST_WORDS || mendsPart || isTalk(names, vocabulary)) return undefined;
  const name = names.map(capitalised).join(' ');
  return name.length <= LONGEST_NAME ? name : undefined;
}
