import { COMMON_WORDS } from '../common-words.js';
import { fold, hear } from '../normalize.js';
import type { Vocabulary } from '../vocabulary.js';
import { alphabetOf } from './alphabets.js';
import { withoutLeadIn } from './lead-in.js';
import { charactersOf, type Piece, piecesOf } from './spelling.js';

const ADDRESS = /^[\p{L}\d_+'-]+(?:\.[\p{L}\d_+'-]+)*@(?:[\p{L}\d]+(?:-+[\p{L}\d]+)*\.)+\p{L}{2,}$/u;
const LONGEST_ADDRESS = 254;
/** What is said about an address, and is no part of it. */
const REMARKS =
  /,? ?\b(?:(?:that's |it's )?all (?:one word|lower ?case|together)|no spaces?|todo (?:junto|seguido|en minúsculas?)|tout (?:attaché|en minuscules?)|(?:alles )?(?:zusammen|klein ?)geschrieben|alles (?:zusammen|klein))(?![\p{L}@.])/giu;
/** "You can reach me at", "send it to". */
const INVITATION =
  /^.*\b(?:(?:reach|e-?mail|contact|write(?: to)?) (?:me|us)(?: at| on)?|send (?:it|that|them) to|use|try) (?=\S+ ?(?:@|.* at ))/i;

const isLetter = (piece: Piece | undefined): boolean => piece?.kind === 'letter';
const isCodeword = (piece: Piece | undefined): boolean => piece?.kind === 'codeword';

/** In an address "mike" and "jay" are names, unless they stand among other spelled letters. */
function textOf(piece: Piece, i: number, all: readonly Piece[]): string {
  const [before, after] = [all[i - 1], all[i + 1]];
  const spelled =
    piece.times > 1 ||
    (isLetter(before) && isLetter(after)) ||
    (piece.kind === 'codeword' && (isCodeword(before) || isCodeword(after)));
  if (/^oh$/i.test(piece.written) && [before, after].some((beside) => beside?.kind === 'number'))
    return '0'.repeat(piece.times);
  return (piece.kind === 'codeword' || piece.kind === 'name') && !spelled
    ? fold(piece.written)
    : charactersOf(piece);
}

const valid = (address: string): string | undefined =>
  address.length <= LONGEST_ADDRESS && ADDRESS.test(address) ? address : undefined;

/** An email address, in lower case: typed, said or spelled. */
export function spokenEmail(speech: string, vocabulary: Vocabulary): string | undefined {
  const { code, scope } = vocabulary;
  // In "hello at example dot org", the greeting is the address.
  const [first = ''] = speech.trim().split(' ');
  const rest = withoutLeadIn(speech, code);
  const announced =
    alphabetOf(code).signs.at(hear(speech).words, 1) && !rest.startsWith(first) ? `${first} ${rest}` : rest;
  const bare = announced.replace(INVITATION, '').replace(REMARKS, '').trim();
  const typed = valid(bare.replace(/^(?:mailto:|<)|[>.!]+$/g, '').toLowerCase());
  if (typed) return typed;

  const { pieces } = piecesOf(bare, vocabulary);
  // A word of an address may be any word, but two everyday ones in a row are talk, and so is a doubt.
  const words = pieces.map(({ kind, text }) => (kind === 'word' ? text : ''));
  const isEveryday = (word = '') => COMMON_WORDS[code].has(word);
  if (words.some((word, i) => isEveryday(word) && isEveryday(words[i + 1]))) return undefined;
  const joined = (i: number) => pieces[i - 1]?.kind === 'sign' || pieces[i + 1]?.kind === 'sign';
  if (scope.scan(words).some(({ start, value }) => value !== 'idiom' && !joined(start))) return undefined;
  // The last part of a domain is one word, or spelled: what follows it is other talk.
  const ending = pieces.slice(pieces.findLastIndex(({ text }) => text === '.') + 1);
  if (ending.length > 1 && ending.some(({ kind, text }) => kind === 'word' && text.length > 2))
    return undefined;
  return valid(pieces.map(textOf).join(''));
}
