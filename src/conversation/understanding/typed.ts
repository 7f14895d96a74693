// What only turns up in typed answers.

import { plainDigits } from '../../language/written/numbers.js';
import type { Code } from './vocabulary.js';

const YES = /[👍👌✅✔☑🆗]/gu;
const NO = /[👎❌✖🚫]/gu;
const POLAR: Readonly<Record<Code, readonly [yes: string, no: string]>> = {
  en: ['yes', 'no'],
  es: ['sí', 'no'],
  fr: ['oui', 'non'],
  de: ['ja', 'nein'],
};

/** Writes a thumb, the initial of a yes or a no, and the digits of other scripts as they would be said. */
export function inWords(text: string, code: Code): string {
  const [yes, no] = POLAR[code];
  if (/^[a-z][.!]?$/i.test(text))
    return [yes, no].find(([initial]) => initial === text[0]?.toLowerCase()) ?? text;
  if (!/[\u0080-\uffff]/.test(text)) return text;
  return plainDigits(text)
    .replace(/\p{Emoji_Modifier}/gu, '')
    .replace(YES, `, ${yes}, `)
    .replace(NO, `, ${no}, `);
}

const REACTED = [
  '(?:dis)?liked|loved|laughed at|emphasi[sz]ed|questioned|reacted(?: with)? .{1,24} to|removed an? .{1,24} from',
  '(?:no )?le (?:gust|encant|dio risa|hizo gracia|sorprend)\\S*|se ri[oó] de|exclam[oó] por|dud[oó] sobre|enfatiz[oó]|reaccion[oó] con .{1,24} a',
  "(?:n['’])?(?:a )?(?:pas )?(?:aim|ador)[eé](?: pas)?|a ri de|a ajout[eé] .{1,40} [aà]|a r[eé]agi (?:avec |par )?.{1,24} [aà]",
  'gefällt(?: mir)?(?: nicht)?:?|lachte über|betonte|hat mit .{1,24} auf',
  '\\p{Extended_Pictographic}[^\\p{L}\\p{N}]{0,12}(?:to|a|à|zu|auf)',
].join('|');
const QUOTED = '["“„«][^]*["”“»…]';
const REACTION = new RegExp(
  `^(?:(?:${REACTED})\\s*${QUOTED}(?: reagiert)?|${QUOTED} (?:gefällt mir(?: nicht)?|mit .{1,24} (?:markiert|versehen)))\\.?$`,
  'iu',
);

/** Whether a text is what a phone sends when its owner taps a reaction. It quotes our own message. */
export const isReaction = (text: string): boolean =>
  /["“„«]/.test(text) && REACTION.test(text.replace(/\p{Cf}/gu, '').trim());
