import { tableOf } from './phrase-table.js';
import type { Code } from './vocabulary.js';

/**
 * A `restart` begins a new clause, where a recogniser may or may not have written a comma. After a word that `embeds`
 * it is part of the old one: "I don't think I want to cancel".
 */
const WORDS = {
  en: tableOf({
    restart: `so|therefore|please, and i|im|id|ill|need|want|would|have, i need|want|wanna|would|have|must|just,
      id like|rather|prefer, im calling, can|could|would|will you|i|we, lets`,
    embeds: `think|thinking|say|said|saying|believe|mean|meant|suppose|guess|sure|know|that|if|whether|to|why|like`,
  }),
  es: tableOf({
    restart: 'entonces, asi que, por eso|favor, por lo tanto, y quiero|necesito, quiero|quisiera|necesito',
    embeds: 'que|si|creo|dije|digo',
  }),
  fr: tableOf({
    restart:
      'donc|alors|veuillez|merci, du coup, je veux|voudrais|souhaite|dois|prefere, j aimerais, pouvez vous',
    embeds: 'que|si',
  }),
  de: tableOf({
    restart: 'also|deshalb|daher|darum|deswegen|bitte, ich mochte|will|muss|brauche, konnen sie',
    embeds: 'dass|ob|glaube|denke|gesagt',
  }),
};

/** Where the clause of a negation that ends at `from` gives way to another, or else `limit`. */
export function restartAfter(words: readonly string[], from: number, limit: number, code: Code): number {
  const table = WORDS[code];
  // The word after a negation is always its own: "not so fast", "no quiero".
  for (let i = from + 1; i < limit; i++) {
    if (table.at(words, i)?.value === 'restart' && table.at(words, i - 1)?.value !== 'embeds') return i;
  }
  return limit;
}
