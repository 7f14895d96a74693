import { cardinalAt, NUMERALS } from './numerals.js';
import type { Vocabulary } from './vocabulary.js';

const ORDINAL = /^(\d{1,2})(?:st|nd|rd|th|er|e|eme|o|a)$/;
const KEYS = /^[\d*#]+$/;

/**
 * The keys that an answer names, when it says nothing else: "two", "press 2", "the second one", "star nine".
 * A number inside other talk ("the billing one", "one moment") names no key.
 */
export function spokenKey(
  words: readonly string[],
  vocabulary: Vocabulary,
  ordinals: boolean,
): string | undefined {
  const numerals = NUMERALS[vocabulary.code];
  let keys = '';
  let labelled = false;
  let closed = false;
  for (let i = 0; i < words.length; ) {
    const word = words[i] ?? '';
    const cue = vocabulary.key.at(words, i);
    if (cue && cue.value !== 'star' && cue.value !== 'pound') {
      if (keys !== '' && cue.value === 'lead') return undefined;
      labelled ||= cue.value === 'label';
      closed ||= keys !== '';
      i = cue.end;
      continue;
    }
    if (closed || (word === 'one' && words[i - 1] === 'the')) return undefined;
    const ordinal = numerals.ordinals.get(word) ?? ORDINAL.exec(word)?.[1];
    if (ordinal !== undefined) {
      if (!ordinals || keys !== '') return undefined;
      keys = String(ordinal);
      closed = true;
      i += words[i + 1] === 'one' || words[i + 1] === '1' ? 2 : 1;
      continue;
    }
    const cardinal = cardinalAt(words, i, vocabulary.code);
    const soundalike = labelled || words.length === 1 ? numerals.soundalikes.get(word) : undefined;
    const symbol = cue && (cue.value === 'star' ? '*' : '#');
    const key = symbol ?? cardinal?.value ?? (KEYS.test(word) ? word : soundalike);
    if (key === undefined) return undefined;
    keys += key;
    i = cue?.end ?? cardinal?.end ?? i + 1;
  }
  return keys || undefined;
}
