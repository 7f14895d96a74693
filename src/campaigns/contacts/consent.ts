// Reads what a cell of a contact list says about consent to calls.

import { columnName } from '../../language/column-name.js';

/**
 * `yes` is a yes or a known way of giving one. `doubt` is no consent, but says nothing against the number's other
 * rows. `unclear` is any other wording: it counts as consent, and the plan shows it to the operator.
 */
export type Consent = 'yes' | 'no' | 'doubt' | 'unclear';

/** Matches any of these patterns as whole words. */
const anyOf = (...patterns: readonly string[]): RegExp =>
  new RegExp(`(?<![^ ])(?:${patterns.join('|')})(?![^ ])`, 'gu');
const has = (text: string, pattern: RegExp): boolean => text.search(pattern) >= 0;

const OTHER_CHANNEL =
  '(?:sms|mms|txts?|text(?:s|ing| messages?)?|e ?mails?|mail|post|letters?|writing|whatsapp|app|portal|correo|courriel)';
const OTHER_CHANNELS = `${OTHER_CHANNEL}(?: (?:or |and |y |o )?${OTHER_CHANNEL})*`;

/** These hold a word of denial, but deny nothing about calls. */
const HARMLESS = [
  '(?:cancell?ation|cancel|wait(?:ing)?) ?list|cancell?ations',
  'no (?:problems?|objections?|restrictions?|preference|limits?|expiry|changes?)',
  '(?:doesnt|does not|dont|do not) mind',
  '(?<=(?:form|ref|file|record) )no(?= \\d)',
  `(?:no|not by|not) ${OTHER_CHANNELS}(?! (?:or|and|nor|calls?|phone)(?![^ ]))`,
];
const HARMLESS_TO_MARKETING = anyOf(...HARMLESS);
const HARMLESS_TO_OTHERS = anyOf(...HARMLESS, '(?:no|not for) (?:marketing|promotions|offers)(?: calls)?');

const NOT_YET = anyOf(
  'not (?:yet|asked|sure|known|recorded|set|stated|specified|answered|applicable|available)',
  'no (?:answer|response|reply|record|data)',
);
const DENIAL = [
  /^(?:n|f|0+(?: 0+)?|off|ne|ei|nem|nu|out)$/u,
  anyOf(
    'no|not|nope|nah|never|neither|nor|without|negative|false|(?:do|does|did|wo|would|ca|is|was|has|have|should|must)nt|cannot',
    'dnc|dnd|stop\\S*|opt(?:ed|s|ing)? ?out|revo[kc]\\S*|withdr[ae]w\\S*|withheld|rescind\\S*|retract\\S*|declin\\S*|refus\\S*',
    'den(?:y|ie[sd]|egado)|reject\\S*|cancel\\S*|unsub\\S*|dis(?:agree|allow|able|sent|approve|connect|continue)\\S*',
    'object(?:s|ed|ion)?|oppose[sd]?|remove[sd]?|delete[sd]?|block(?:ed)?|(?:black|block)list(?:ed)?|barred|banned',
    'suppress\\S*|exclude[sd]?|forbid\\S*|prohibit\\S*|un(?:check|tick|sign|willing|authori[sz]|approv)\\S*|leave \\S* ?alone',
    'rather than (?:a |phone )?(?:call|phone)\\S*|instead of|hates?|dislikes?|complain\\S*|changed (?:\\S+ )?mind|taken? (?:\\S+ )?off|take \\S+ off',
    'discharged|moved away|left (?:the )?(?:practice|clinic|company)|unreachable|out of service|terminated|suspended',
    'inactive|deactivated|deceased|died|dead|passed away|rip|(?:wrong|bad|old|incorrect) (?:number|num|phone|person)|wrong|invalid|void',
    `${OTHER_CHANNELS} (?:reminders? )?(?:only|instead|preferred)|^${OTHER_CHANNELS} please`,
    `(?:only|just|prefers?|wants|requests?|requested|send|use|rather|solo|nur|seulement|uniquement|apenas|for|to) (?:by |via |wants |por |per |par )?${OTHER_CHANNELS}(?! (?:or |and )?(?:calls?|phone|voice))`,
    `${OTHER_CHANNELS} (?:seulement|uniquement|solamente)|(?:live|human|personal) (?:calls?|person|agent) only`,
    `${OTHER_CHANNELS} messages? only|(?:except|excluding|(?:all|anything|everything) but|other than) (?:by |for )?(?:phone|calls?|voice)`,
    'removal|transferred out|decd|c?tps|opposition|widerspr\\S*|oposicion',
    'non|pas|jamais|faux|decede\\S*|retire\\S*|nein|nicht|kein\\S*|nie|niemals|falsch|widerruf\\S*|abgelehnt|verstorben',
    'nunca|fals[oa]|rechaz\\S*|retirad[oa]|fallecid[oa]|baja|nao|recus\\S*|rifiut\\S*|negato|nee|niet|geen|nej|nei|ikke|inte',
    'hayır|tidak|khong|hindi|нет|не|ні|отказ\\S*|οχι|לא|لا|नहीं|नही',
  ),
  /いいえ|拒否|不可|しない|なし|無し|禁止|否|不|拒绝|拒絕|勿|아니|거부|미동의|ไม่/u,
];
const DENIAL_MARK = /[✗✘✕✖×❌❎☐🚫⛔👎🛑]|^\[ ?\]$/u;
const DOUBT = [
  /^(?:n ?a|nan|nil|null|none|tb[acd]|ref|value)$/u,
  anyOf(
    'maybe|perhaps|unknown|unsure|unclear|undecided|undefined|unconfirmed|unverified|pending|pendiente|await\\S*|expired|lapsed|missing',
    'to be (?:confirmed|asked|checked|obtained|signed)|^(?:to )?ask (?:at|next|again|later)|left (?:a )?(?:message|voicemail)|paused|on hold',
  ),
  // "WhatsApp" or "Yes (SMS)" agrees to something else. "By email" and "letter" may tell how consent came.
  /^(?:(?:yes|y|ok) (?:sms|texts?|e ?mails?|whatsapp)|whatsapp)$/u,
];
const TICK = /[✓✔☑✅👍]/u;
const YES = anyOf(
  'y|yes|yeah|yep|x|t|true|on|ok(?:ay)?|agreed?|accepted|approved|allowed|granted|given|obtained|confirmed|checked|ticked|active',
  'consent(?:s|ed)?|opt(?:ed)? ?in|subscribed|si|sim|oui|ja|tak|да|vrai|wahr|verdadero|はい|是|同意|예|네|\\d+',
  'signed|verbal(?:ly)?|oral(?:ly)?|written|writing|in person|web(?:site|form)?|online|form|paper|portal',
  'phone|calls?|voice|booking|registration|intake|sign ?up|(?:front )?desk|reception|(?<=(?:by|via) )(?:e ?mail|sms|text|post|letter)',
);
const FILLER = anyOf(
  'the|a|at|by|via|in|over|to|for|and|only|please|patient|customer|file|gave|said',
  '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\p{L}*|\\d+(?:st|nd|rd|th|t\\d+|z)',
);

/** A cell's words in lower case, without punctuation or the accents of Latin and Greek letters. */
export function wordsOf(cell: string): string {
  const bare = cell
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[a-zα-ω])\p{M}+|[`´‘]/gu, '');
  return columnName(bare).replaceAll('_', ' ');
}

export function consentIn(cell: string, purpose: string): Consent {
  if (cell === 'yes') return 'yes';
  if (DENIAL_MARK.test(cell)) return 'no';
  const all = wordsOf(cell);
  const harmless = purpose === 'marketing' ? HARMLESS_TO_MARKETING : HARMLESS_TO_OTHERS;
  const words = all.replace(harmless, '').replace(/ +/g, ' ').trim();
  const settled = words.replace(NOT_YET, '');
  if (DENIAL.some((pattern) => has(settled, pattern))) return 'no';
  if (settled !== words || cell.includes('?') || DOUBT.some((pattern) => has(words, pattern))) return 'doubt';
  const agrees = TICK.test(cell) || has(words, YES);
  // "No texts" says nothing of calls, so it needs a yes beside it.
  if (!agrees) return words && words === all ? 'unclear' : 'doubt';
  return words.replace(YES, '').replace(FILLER, '').trim() ? 'unclear' : 'yes';
}

/** Whether a cell of a do-not-call column is ticked. */
export const isTicked = (cell: string): boolean =>
  cell !== '' && !/^(?:n|no|non|nein|não|f|false|0|-|n\/a|none|null|unchecked|☐)$/i.test(cell);

const DO_NOT_CALL = [
  /^(?:(?:patient|pt|client|customer) )?(?:deceased|died|passed away)(?: (?:in|on) .*| [\d ]+)?$/u,
  /^(?:wrong number|opt(?:ed)? out|unsubscribed|fallecid[oa]|decedee?|verstorben)$/u,
  anyOf(
    '(?:no llamar|ne (?:pas|plus) (?:appeler|contacter)|nicht (?:mehr )?anrufen|keine anrufe)(?! (?:antes|despues|por|avant|apres|le|vor|nach|am)(?![^ ]))',
    '(?:(?:do not|dont|never) (?:call|phone|ring|contact)|(?:not|(?:not|doesnt|no longer) (?:wants?|wish(?:es)?)) (?:to be (?:called|contacted|phoned)|(?:any |our )?calls)|no (?:more |phone |automated )?calls|stop calling|dnc)(?! (?:before|after|between|during|until|at|on|in|by|via|work|home|if|unless|yet)(?![^ ]))',
  ),
];

/** Whether a note in free text says outright that the contact must not be called. */
export function noteForbids(cell: string): boolean {
  const words = cell && wordsOf(cell);
  return DO_NOT_CALL.some((pattern) => has(words, pattern));
}

/** Whether a column that switches calls or reminders on and off is off. It may hold a time or a channel instead. */
export const isSwitchedOff = (cell: string): boolean => /^(?:n|no|non|nein|false|off|disabled)$/i.test(cell);
