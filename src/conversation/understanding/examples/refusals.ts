import type { Heard } from '../normalize.js';
import { tableOf } from '../phrase-table.js';
import { restartAfter } from '../restarts.js';
import type { Vocabulary } from '../vocabulary.js';

/** What follows these is not wanted. Other negations only describe: "my card doesn't work". */
const REFUSALS = {
  en: tableOf({
    refusal: `dont|not|never|longer want|wanna|need|wish|mean|care|think, didnt want|mean|ask|call, no need,
      not calling|asking|trying|looking|interested|here|about|ringing|phoning, rather|other than, rather not,
      please|you dont|not, please do not, instead of, anything but, nothing to do with, isnt about`,
  }),
  es: tableOf({
    refusal: 'no quiero|necesito|deseo|busco|llamo, no me interesa, no es por|sobre, en vez|lugar de',
  }),
  fr: tableOf({
    refusal: 'veux|souhaite|voudrais|appelle|demande pas|plus, pas besoin|pour, au lieu, plutot que',
  }),
  de: tableOf({ refusal: 'nicht wegen|um, statt|anstatt, bitte nicht|kein|keine|keinen' }),
};

/** German negates a wish late in its clause: "ich will den Termin nicht absagen". */
const GERMAN_WISH = /^(?:will|mochte|brauche)$/;

/** These refuse when they open a clause: "not my bill", "um don't cancel". "Doesn't work" and "none fit" do not. */
const OPENER = /^(?:(?:u[hm]+|oh|well|no|do|euh|non|nein|ahm?) )*(?:not|dont|pas|nicht|keine?n?)$/;

/** A word is `refused` in "I don't want to cancel", `denied` in "it is not lost", and `failed` in "I can't pay". */
export type Negated = 'refused' | 'denied' | 'failed' | undefined;

/** How each word of a sentence is negated. A negation lasts to the end of its clause. */
export function negationsIn({ words, clauses }: Heard, { code, scope }: Vocabulary): Negated[] {
  const negated: Negated[] = words.map(() => undefined);
  const cues = scope.scan(words, clauses);
  const mark = (how: Negated, start: number, end: number): void => {
    const but = cues.find((cue) => cue.value === 'but' && cue.start >= end)?.start ?? words.length;
    const limit = Math.min(but, clauses.lastIndexOf(clauses[end - 1] ?? -1) + 1);
    negated.fill(how, start, restartAfter(words, end, limit, code));
  };
  for (const { value, start, end } of cues) {
    if (value === 'trouble') mark('failed', start, end);
    if (value !== 'not') continue;
    const opening = clauses.indexOf(clauses[start] ?? -1);
    const wish = code === 'de' ? words.slice(opening, start).findIndex((word) => GERMAN_WISH.test(word)) : -1;
    const opens = OPENER.test(words.slice(opening, end).join(' '));
    if (wish >= 0 || opens) mark('refused', opening + Math.max(wish, 0), end);
    else mark('denied', start, end);
  }
  for (const { start, end } of REFUSALS[code].scan(words)) mark('refused', start, end);
  return negated;
}
