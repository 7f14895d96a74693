import { stemmer as english } from '@orama/stemmers/english';
import { stemmer as french } from '@orama/stemmers/french';
import { stemmer as german } from '@orama/stemmers/german';
import { stemmer as spanish } from '@orama/stemmers/spanish';
import type { Code } from './vocabulary.js';

/** English forms that no rule about endings reaches, each after its root. */
const IRREGULAR = new Map(
  `pay paid payment payments, ship shipment shipments, deliver delivery deliveries, lose lost, steal stole stolen,
  break broke broken, buy bought, send sent, forget forgot forgotten, freeze froze frozen, speak spoke spoken,
  complain complaint complaints, apply application applications, register registration, subscribe subscription,
  prescribe prescription prescriptions, run ran, sell sold, spend spent, withdraw withdrew withdrawn`
    .split(/,\s*/)
    .flatMap((family) => family.split(' ').map((form, _, [root = form]) => [form, root] as const)),
);

/** These endings make a word of another meaning: an operator is no operation, and news is not new. */
const OWN_MEANING: Readonly<Record<Code, RegExp>> = {
  en: /^(.*(?:or|ant|ity|ous|ral|ician)|news)s?$/,
  es: /^(.*dor)(?:a|as|es)?$/,
  fr: /^(.*(?:teur|trice))s?$/,
  de: /^(.*ator)(?:en)?$/,
};

const STEMMERS: Readonly<Record<Code, (word: string) => string>> = {
  en: (word) => english(IRREGULAR.get(word) ?? word),
  // Answers have lost their accents, which the stemmer's endings have.
  es: (word) => spanish(word.replace(/cion$/, 'ción')),
  fr: (word) => french(word.replace(/ees?$/, 'er')),
  // The stemmer leaves participles, and short nouns in -ung, as they are.
  de: (word) =>
    german(word.replace(/^ge(?=.{4,}t$)/, '').replace(/(?<=.{4})(?:ung(?:en)?|t)$/, 'en')).replace(
      /ier$/,
      'i',
    ),
};

/** What the forms of a normalized word share: "booking" and "book", "cancellation" and "cancelled". */
export function rootOf(word: string, code: Code): string {
  if (word.length < 3 || word.length > 40 || !/^[a-z]+$/.test(word)) return word;
  return OWN_MEANING[code].exec(word)?.[1] ?? STEMMERS[code](word);
}
