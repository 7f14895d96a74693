// How values look inside a sentence. The patterns are tried on folded words with spaces between, whose
// cardinal numbers are in figures. They only mark a value off: its type reads it.

import { memoize } from '../../../../language/memoize.js';
import { localeOf } from '../../../../language/written/locale.js';
import { normalize } from '../../normalize.js';
import { NUMERALS } from '../../numerals.js';
import type { Code } from '../../vocabulary.js';
import { CENT, CURRENCY } from '../currency-words.js';
import { pattern } from '../qualifiers.js';

/** Each is a pattern's alternatives. */
interface Words {
  /** Days that have a name or a distance, besides the weekdays. */
  readonly days: string;
  /** Before a day of the month that stands alone. */
  readonly theDay: string;
  /** Between two parts of one date. */
  readonly withinDate: string;
  readonly times: string;
  /** Settle whether a time is before noon, wherever they stand. */
  readonly partOfDay: string;
  /** Count everyone who is coming; and those who are only some of them. */
  readonly everyone: string;
  readonly adults: string;
  readonly others: string;
  readonly oneself: string;
  readonly and: string;
  /** Before a bare number of people: "for four". */
  readonly partyCue: string;
  /** Before a number that labels something, or is an age: "table 12". */
  readonly label: string;
  /** May follow a bare number. Any other word is taken for what is being counted. */
  readonly afterBare: RegExp;
  /** Belong to the value that follows them. */
  readonly leading: string;
  /** What follows stands by itself: "that's wrong, make it Friday". */
  readonly restart: string;
  readonly changing: string;
  readonly from: string;
  readonly to: string;
  readonly howMany: string;
  /** Before a name for certain; and before one only if it has capitals. */
  readonly nameCue: string;
  readonly looseNameCue: string;
  /** What callers call a date, a time, an amount and a name. */
  readonly topics: Readonly<Record<'date' | 'time' | 'money' | 'name', string>>;
}

const H = '(?:[01]?\\d|2[0-4])';
const MM = '(?:[1-5]\\d|0\\d|(?:oh|o|0) \\d)';
const EN_HALF = '(?:[ap] ?m|o ?clock(?: [ap] ?m)?|ish|(?=in the (?:morning|afternoon|evening)|at night))';
const ES_PAST = `(?: (?:y|menos|con) (?:media|(?:1 )?cuarto|\\d\\d?)| ${MM})?`;
const FR_PAST = `(?: (?:et demie?|et quart|moins (?:le )?quart|(?:et |moins )?\\d\\d?))?`;

const WORDS: Readonly<Record<Code, Words>> = {
  en: {
    days: `(?:the )?day (?:after tomorrow|before yesterday)|today|tonight|tomorrow|yesterday|after next|
      this (?:morning|afternoon|evening)|(?:next|this|last|the) (?:week|weekend|month|year)|
      (?:(?:in|within) |(?<!for )|(?=\\S+ \\S+ (?:from|after|before)))(?:\\d+|a|the(?= day (?:after|before))) (?:days?|weeks?|months?|fortnight)(?: from now| ago| time| later)?`,
    theDay: 'the',
    withinDate: 'from|on|after|before|of|the|next|this|coming',
    times: `(?:(?:a )?quarter|half|\\d\\d? minutes|(?<!from |for )(?:5|10|20|25)|(?:5|10|20|25)(?= past)) (?:past|to|after|till|before) (?:${H}(?:[ap]m| ${EN_HALF})?|noon|midnight)|
      half ${H}|\\d\\d?00 hours|(?:12 )?(?:noon|midday|midnight)|${H}(?:[:.]?\\d\\d)?(?:[ap]m?|ish)(?: m)?|(?:${H}(?:[:.]\\d\\d| ${MM})?|\\d{3,4}) ?${EN_HALF}|
      (?:at|around|by|until|before|after) (?:about |around )?(?:${H}(?:[:.]\\d\\d| ${MM})?|${H}[0-5][05])(?! (?:past|to) \\d)(?: ${EN_HALF})?`,
    partOfDay: 'morning|afternoon|evening|tonight|night|dinner|supper|breakfast',
    everyone:
      'people|persons?|guests?|diners?|heads?|pax|covers|seats?|of us|of them|party|group|passengers?|attendees',
    adults: 'adults?|grown ups|m[ae]n|wom[ae]n|lady|ladies|seniors?',
    others: `kids?|child|children|bab(?:y|ies)|toddlers?|teens?|teenagers?|friends?|colleagues?|co ?workers?|twins|cousins?|aunt|uncle|others|wife|husband|
      partner|spouse|(?:girl|boy)friend|fiancee?|boss|sons?|daughters?|brothers?|sisters?|parents|mother|father|mom|mum|dad`,
    oneself: 'me|myself|i',
    and: 'and|plus',
    partyCue:
      'for|(?:party|table|group|booth) of|we are|were|(?:there|we) (?:are|will be)|therell be|well be|seats?|accommodate|just|only',
    label: 'table|room|seat|number|flight|gate|floor|order|age|aged|am|im|turning',
    afterBare:
      /^(?:.*[^s]|is|was|as|its|thats|lets|yes|thanks|works|suits|sounds|seems|looks|fits|wants|needs|does|has|this|plus)$/,
    leading:
      'not|no|instead of|rather than|before|after|by|until|till|from|to|for|on|at|in|the|and|or|but|next|this|last|maybe|about|around',
    restart:
      'make (?:it|that)|its|it is|it was|i said|i meant|should be|but|(?:it|that) to|how about|lets (?:do|say)',
    changing: 'change|changed|move|switch|update|reschedule|push|amend|alter',
    from: 'from',
    to: 'to|until|till|through',
    howMany: 'many|number of',
    nameCue: 'my name is|my names|(?:the )?name is|(?:under|in) the name(?: of)?',
    looseNameCue: 'under|for|im|i am|this is|its|name',
    topics: { date: 'day|date', time: 'time|hour', money: 'amount|price', name: 'name' },
  },
  es: {
    days: `pasado manana|(?<!la )manana|hoy|ayer|anteayer|esta (?:tarde|noche)|(?:en|dentro de|hace) \\d+ (?:dias?|semanas?|mes|meses)|
      (?:la|el) (?:proxim[oa] (?:semana|mes)|(?:semana|mes) (?:que viene|proxim[oa]))`,
    theDay: 'el|dia',
    withinDate: 'de|del|el',
    times: `(?:(?:1 )?cuarto|\\d\\d?) para las? ${H}|(?:a )?(?:las|la(?= 1\\b)) ${H}(?:[:.]\\d\\d)?${ES_PAST}(?: [ap] ?m| horas)?|
      ${H}${ES_PAST}(?= de la (?:manana|tarde|noche))|${H}(?::\\d\\d)? ?[ap] ?m|mediodia|medianoche`,
    partOfDay: 'la manana|madrugada|tarde|noche|cenar?',
    everyone: 'personas?|comensales|invitados?|de nosotros|gente|pasajeros?',
    adults: 'adult[oa]s?',
    others: 'nin[oa]s?|bebes?|amig[oa]s?|hij[oa]s?|espos[oa]|marido|mujer|pareja',
    oneself: 'yo',
    and: 'y|mas',
    partyCue: 'para|somos|seremos|seriamos|grupo de',
    label: 'mesa|habitacion|numero|vuelo|piso|pedido',
    afterBare: /^(?:.*[^s]|es|gracias|mas|las|los|pues|entonces)$/,
    leading: 'no|en (?:vez|lugar)|antes|despues|hasta|desde|de|del|a|al|para|el|la|y|o|pero|este|proximo',
    restart: 'mejor|que sean?|dije|es|son|pero|sino|cambie\\w* a',
    changing: 'cambiar|cambie|mover|pasar',
    from: 'del?|desde(?: el)?',
    to: 'al?|hasta(?: el)?',
    howMany: 'cuant[oa]s|numero de',
    nameCue: 'me llamo|mi nombre es|a nombre de',
    looseNameCue: 'soy|para',
    topics: { date: 'dia|fecha', time: 'hora', money: 'cantidad|importe|monto', name: 'nombre' },
  },
  fr: {
    days: `apres demain|avant hier|demain|hier|aujourd ?hui|ce (?:matin|soir|midi)|cet apres midi|
      (?:dans|il y a) \\d+ (?:jours?|semaines?|mois)|(?:la semaine|le mois) prochaine?|en (?:8|15)`,
    theDay: 'le',
    withinDate: 'de|le|prochain',
    times: `(?:a |vers )?(?:${H} (?:heures?|h)|${H}h|(?<!apres )midi|minuit)${FR_PAST}|${H}h\\d\\d`,
    partOfDay: 'matin|apres midi|soir|nuit|diner',
    everyone: 'personnes?|couverts?|convives?|invites?|places?|passagers?',
    adults: 'adultes?',
    others: 'enfants?|bebes?|amie?s?|femme|mari|fils|filles?',
    oneself: 'moi',
    and: 'et|plus',
    partyCue: 'pour|sommes|serons|serions|on est|on sera|(?:table|groupe) de',
    label: 'table|chambre|numero|vol|etage|commande',
    afterBare: /^(?:.*[^sx]|s|alors|mais|vers|dans|plus|pas)$/,
    leading: 'pas|non|au lieu|avant|apres|jusqua|jusquau|de|du|a|au|pour|le|la|et|ou|mais|ce|vers',
    restart: 'plutot|c est|j ai dit|mais|mettez|disons',
    changing: 'changer|deplacer|modifier|decaler|reporter',
    from: 'du|de',
    to: 'a|au|jusqua|jusquau',
    howMany: 'combien de?|nombre de?',
    nameCue: 'm appelle|mon nom est|au nom de',
    looseNameCue: 'je suis|c est|pour',
    topics: { date: 'jour|date', time: 'heure|horaire', money: 'montant|somme', name: 'nom' },
  },
  de: {
    days: `heute(?: morgen)?|(?<!am )morgen|ubermorgen|(?:vor)?gestern|(?:in|vor) \\d+ (?:tag(?:en)?|wochen?|monat(?:en)?)|
      (?:uber)?nachste[nrs]? (?:woche|monat)`,
    theDay: 'am|den|der|zum|vom',
    withinDate: 'am|den|dem|der',
    times: `(?:um |gegen )?(?:(?:(?:viertel|5|10|20|25) (?:nach|vor) )?(?:halb|dreiviertel) ${H}|(?:viertel|5|10|20|25) (?:nach|vor) ${H}|
      ${H}(?:[:.]\\d\\d)? uhr(?: (?:und )?\\d\\d?)?)|(?:um|gegen) ${H}(?:[:.]\\d\\d| ${MM})?|mitternacht`,
    partOfDay: 'morgens|am morgen|fruh|vormittags?|(?:nach)?mittags?|abend(?:s|essen)?|nachts?',
    everyone: 'personen|person|leute|gaste|gast|platze|von uns',
    adults: 'erwachsene[nr]?',
    others: 'kind|kindern?|babys?|freunden?|freundin|frau|mann|sohn|tochter',
    oneself: 'ich|mich',
    and: 'und|plus',
    partyCue: 'fur|sind|waren',
    label: 'tisch|zimmer|nummer|flug|bestellung',
    afterBare: /^(?!tisch|zimmer|nachte?|karten?|tickets?|stunden?|tage?|wochen?|paare?)/,
    leading: 'nicht|nein|statt|anstatt|vor|nach|bis|von|vom|zum|fur|am|den|und|oder|aber|nachsten|diesen',
    restart: 'lieber|sondern|aber|ich sagte|es (?:ist|sind)|machen (?:sie|wir)',
    changing: 'andern|verschieben|verlegen|umbuchen',
    from: 'von|vom',
    to: 'bis(?: zum)?|auf(?: den)?',
    howMany: 'viele|anzahl(?: der)?',
    nameCue: 'ich heisse|mein name ist|auf den namen',
    looseNameCue: 'ich bin|hier ist|fur',
    topics: { date: 'tag|datum', time: 'uhrzeit|zeit', money: 'betrag', name: 'name' },
  },
};

/** Finds whole words, wherever they stand. */
export const anywhere = (source: string): RegExp => pattern(`(?<!\\S)(?:${source})(?!\\S)`, 'g');
const atEnd = (source: string): RegExp => pattern(`(?<!\\S)(?:${source})$`);
const whole = (source: string): RegExp => pattern(`^(?:${source})$`);

export const NUMBER = '\\d[\\d.,]*k?(?: (?:point|and a half|oh|\\d[\\d.,]*))*';

function datePattern(code: Code, { days, theDay, withinDate }: Words): string {
  const { date } = localeOf(code);
  const names = (count: number, name: (index: number) => string): string =>
    Array.from({ length: count }, (_, index) => normalize(name(index))).join('|');
  const [months, shortMonths] = (['long', 'short'] as const).map((month) =>
    names(12, (index) => date(Date.UTC(2024, index), { month })),
  );
  const [weekdays, shortWeekdays] = (['long', 'short'] as const).map((weekday) =>
    names(7, (index) => date(Date.UTC(2024, 0, index), { weekday })),
  );
  const month = `(?:${months}|${shortMonths}|sept)(?! (?:i|we|be|have)\\b)`;
  const ordinal = `(?:(?:[23]0 )?(?:${[...NUMERALS[code].ordinals.keys()].join('|')})|\\d\\d?(?:st|nd|rd|th|er))`;
  const day = `(?:${ordinal}|\\d\\d?)\\b(?![:.]\\d| (?:[ap] ?m|oclock|uhr|heures?)\\b)`;
  const year = '(?: (?:del? )?(?:\\d{4}|(?:19|20) (?:oh \\d|\\d\\d)|[4-9]\\d))?';
  // "The second floor" and "my 30th birthday" are no days.
  const alone =
    code === 'en'
      ? `(?:the )?${ordinal}(?= (?:at|for|in|of|and|or|to|please|around|from|until|instead|is|would|works|then|\\d\\S*|_)\\b|$)`
      : `(?:${theDay}) ${day}`;
  const part = `(?:(?:(?:${shortWeekdays}) )?(?:\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}|\\d\\d?/\\d\\d?|
    (?:(?:${theDay}) )?(?:${day} (?:of|de) ${month}|${ordinal} ${month}|${day} ${month}(?! (?:the )?${day}))${year}|${month} (?:the )?${day}${year})|
    ${weekdays}|${days}|${alone})(?!\\S)`;
  return `${part}(?:(?: (?:${withinDate})){0,2} ${part})*`;
}

function compile(code: Code) {
  const words = WORDS[code];
  const { everyone, adults, others, oneself, and } = words;
  const owner = '(?:my|our|his|her|mi|mis|mon|ma|mes|meine?n?)';
  const member = `(?:(?:${owner} )?(?:\\d+|a) (?:(?:of ${owner}|more|other) )?(?:${everyone}|${adults}|${others})|${owner} (?:${others}|${adults})|(?<=(?:${oneself}|${and}) )(?:${others}))(?!\\S)`;
  const self = 'myself|me|i(?= (?:are|will|would|at|on|for|and|plus|_)\\b|$)|yo|moi|ich|mich';
  return {
    date: anywhere(datePattern(code, words)),
    /** A day that needs no other words. */
    wholeDay: whole(datePattern(code, words)),
    time: anywhere(`${words.times}|${H}:\\d\\d`),
    money: anywhere(
      `(?:${CURRENCY} ${NUMBER}|${NUMBER} ${CURRENCY}(?: (?:(?:and|con|et|und) )?\\d\\d?(?= ${CENT}|$))?|${NUMBER}(?= ${CENT}\\b))(?: (?:and \\d\\d? )?${CENT})?`,
    ),
    party: anywhere(
      `(?:(?:${oneself}) (?:(?:${and}) |(?=${owner} |${others})))?${member}(?: (?:(?:${and}) )?${member}| (?:${and}) (?:${self}))*`,
    ),
    member: anywhere(`${member}|${oneself}`),
    everyone: anywhere(everyone),
    adults: anywhere(adults),
    oneself: whole(oneself),
    partOfDay: anywhere(words.partOfDay),
    partyCue: atEnd(`(?:${words.partyCue})(?: about| around| the| just)?`),
    label: atEnd(words.label),
    afterBare: words.afterBare,
    leading: atEnd(`(?:(?:${words.leading})(?: |$))+`),
    // "I can't make it Friday" does not ask for Friday.
    restart: pattern(`^.*(?<!\\S)(?<!(?:nt|not|think|all|any\\w*|any \\w+) )(?:${words.restart})(?: |$)`),
    changing: anywhere(words.changing),
    from: atEnd(`(?:${words.from})(?: the)?`),
    to: pattern(`^(?:${words.to})(?: the)?$`),
    howMany: pattern(`\\b(?:${words.howMany}) (\\S+)`),
    nameCue: anywhere(words.nameCue),
    looseNameCue: anywhere(words.looseNameCue),
    topics: Object.entries(words.topics).map(([shape, names]) => [shape, anywhere(names)] as const),
  };
}

export type Patterns = ReturnType<typeof compile>;
export const patternsOf = memoize((code) => compile(code as Code));

/** Whether a pattern is found, whatever its flags. */
export const has = (text: string, sought: RegExp): boolean => text.search(sought) >= 0;
