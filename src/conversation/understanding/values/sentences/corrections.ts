// What an answer to "Is that right?" says besides its yes or no.

import { toText, type Value } from '../../../../language/value.js';
import { normalize } from '../../normalize.js';
import type { Vocabulary } from '../../vocabulary.js';
import { qualifiersOf } from '../qualifiers.js';
import { type Filled, Filling, type Slot } from './fill.js';
import { has } from './patterns.js';
import { Sentence } from './sentence.js';

const VERDICTS: readonly string[] = [
  'yes',
  'no',
  'right',
  'wrong',
  'assent',
  'certain',
  'mild',
  'subject',
  'but',
];

/** The index of the first word after "no, that's wrong, it's". `cued` tells that a phrase announced a value. */
function afterVerdict(sentence: Sentence): { start: number; cued: boolean } {
  const { words, pieces, patterns, vocabulary } = sentence;
  const first = pieces[0]?.start ?? words.length;
  const cue = patterns.restart.exec(`${sentence.text(0, first)} `)?.[0].trim();
  let start = cue ? cue.split(' ').length : 0;
  while (start < first) {
    const stance = vocabulary.stance.at(words, start, first);
    const isVerdict =
      stance &&
      (VERDICTS.includes(stance.value) ||
        (stance.value === 'not' && vocabulary.stance.at(words, stance.end)?.value === 'right'));
    const filler = vocabulary.key.at(words, start, first);
    const next = isVerdict
      ? stance
      : (vocabulary.correction.at(words, start, first) ?? (filler?.value === 'filler' ? filler : undefined));
    if (!next) break;
    start = next.end;
  }
  return { start, cued: Boolean(cue) };
}

function parse(speech: string, vocabulary: Vocabulary) {
  const sentence = new Sentence(speech, vocabulary, []);
  const { start, cued } = afterVerdict(sentence);
  const words = sentence.said(start, Infinity).split(' ').filter(Boolean);
  const cues = vocabulary.stance.scan(words);
  const isIdle = cues.reduce((known, { start, end }) => known + end - start, 0) === words.length;
  return { sentence, cued, rest: sentence.from(start), words, cues, isIdle };
}

/** What an answer says after its yes or no, unless that is only more of the same. */
export function besidesVerdict(speech: string, vocabulary: Vocabulary): string {
  const { sentence, rest, isIdle } = parse(speech, vocabulary);
  return isIdle && !sentence.pieces.length ? '' : rest;
}

/** Whether a type makes a value of any words, as `text` and `name` do. */
const takesAnyWords = (slot: Slot): boolean => slot.read('purple elephants') !== undefined;

/** Words that change an amount, though they hold no figure: "yes, double that". */
const RESIZES = /\b(?:double|triple|twice|more|less|doble|doppelte?|other way)\b/;
/** "With a Y", "with two Ls". */
const RESPELLS = /\b(?:with(?:out)?|con|sin|avec|sans|mit|ohne) (?:(?:an?|una?|einem|two|double) )?[b-z]s?$/;

/** Whether words with no value of their own change the one that was read back, as "half past" does after 3:00. */
function alters({ shape, previous, read }: Slot, words: string): boolean {
  if (previous === undefined || !['time', 'number', 'money'].includes(shape ?? '')) return false;
  const again = toText(previous).replace(/^\d\d(?=:)/, (hour) => String(Number(hour) % 12 || 12));
  return read(again) === previous && read(`${again} ${words}`) !== previous;
}

/**
 * The values that an answer holds at a confirmation, whether it starts with yes or no. It is `unclear` when it
 * asks for a change that cannot be read: such an answer must never count as a yes.
 */
export function correctionsIn(
  speech: string,
  slots: readonly Slot[],
  vocabulary: Vocabulary,
  agrees: boolean,
): Filled | 'unclear' {
  const { sentence, cued, rest, words, cues, isIdle } = parse(speech, vocabulary);
  if (agrees && /^(?:a |one )?(?:100|hundred) (?:percent|%)$/.test(words.join(' '))) return new Map();
  const [only, other] = slots;
  const filling = new Filling(rest, slots, vocabulary, undefined, true);

  if (only?.shape === 'name' && RESPELLS.test(words.join(' '))) return 'unclear';
  if (only && !other && takesAnyWords(only)) {
    const held = normalize(toText(only.previous)).split(' ');
    // "Yes, Katie" does not drop her surname.
    if (agrees && !cued && words.every((word) => held.includes(word))) return new Map();
    const shared = held.some((word) => word.length > 2 && words.includes(word));
    const denies = cues.some(({ value }) => value === 'not' || value === 'doubt' || value === 'wrong');
    // Any words would be a value here, so it takes a sign that they are meant as one.
    const meant = cued || (only.shape === 'name' && (shared || !agrees));
    return new Map(meant && !isIdle && !denies ? [[only, only.read(rest)]] : []);
  }
  if (!isIdle || sentence.pieces.length) {
    const value: Value = only && !other ? only.read(rest) : undefined;
    const filled = only && value !== undefined ? new Map([[only, value]]) : filling.values();
    if (filled.size) return filled;
  }
  const named = agrees && !cued ? [] : filling.topics();
  if (named.length) return new Map(named.map((slot) => [slot, undefined]));
  const text = sentence.text();
  const { day, calendar } = qualifiersOf(vocabulary.code);
  const hasFigures = sentence.pieces.some(({ shape }) => shape === 'bare' || shape === 'code');
  const moves =
    cued && !isIdle && (day.test(text) || calendar.test(text) || has(text, sentence.patterns.changing));
  const isAltered =
    agrees &&
    !isIdle &&
    (slots.some((slot) => alters(slot, rest)) || (words.length < 5 && RESIZES.test(words.join(' '))));
  return hasFigures || moves || isAltered ? 'unclear' : new Map();
}
