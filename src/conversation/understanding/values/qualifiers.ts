// Words that change the value beside them. A reader that has not used one of these asks again.
// The patterns are tried on folded words with spaces between, whose numbers are in figures.

import type { Code } from '../vocabulary.js';

/** Each is a pattern's alternatives. */
interface Words {
  /** Before or after a number: "more than five", "five or so", "a few hundred". */
  readonly beforeNumber: string;
  readonly afterNumber: string;
  /** Someone who comes on top of a number: "me and two friends". */
  readonly oneself: string;
  /** Move a day or a time: "before", "every". */
  readonly shifting: string;
  /** End a stretch of time. They only echo a question that holds one of `askingEnd`. */
  readonly ending: string;
  readonly askingEnd: string;
  /** Speak of days without naming one. */
  readonly calendar: string;
  /** After a time: "or later", a time zone. */
  readonly afterTime: string;
  /** Parts of the day and meals, which say nothing of the date: "after lunch". */
  readonly daytime: string;
  /** Say that a day or a time will not do: "I'm busy at three". */
  readonly unfree: string;
  /** Look like a value and are none. */
  readonly idioms: string;
}

const ZONES = 'utc|gmt|[ecmp][sd]?t|bst|cest?|cet|mez';

const WORDS: Readonly<Record<Code, Words>> = {
  en: {
    beforeNumber: `than|over|under|above|below|least|most|up to|upto|almost|nearly|between|beyond|twice|double|triple|
      times|minimum(?: of)?|maximum(?: of)?|max|all but|few|several|couple(?: of)?|many|some(?= 100)|square root of|
      (?:starts?|begins?|ends?) (?:with|in)`,
    afterNumber: `(?:or|and) (?:more|less|fewer|so|up|over|above|under|below|change|a bit|a little|a few|some)|plus|odd|
      something|each|apiece|a piece|a head|per (?:person|head)|times (?=\\d)|twice|squared|minus|less|at (?:the )?(?:least|most)|
      tops|max|maximum|minimum|couples?|pairs?|dozens|millions|billions|mil|bn|m|fifths?|tenths?|short|
      off|score|dimes?|nickels?|ones|twos|fives|tens|twenties|fifties|
      and (?:a|an|my|our|the) (?:baby|child|kid|infant|toddler|wife|husband|partner|friend|guest|son|daughter|tip)`,
    oneself:
      'myself(?=.* my \\d)|(?:me|myself|i) (?:and|plus)|(?:and|plus|besides) (?:me|myself|i$|i (?=are|will|would|want|at|on|for))',
    shifting:
      'before|after|prior|earlier|later|than|beyond|except|every|each|other|following|preceding|since|within(?! the [^nw])|between|(?:good|black) friday|any(?:thing| ?day| ?time) but',
    ending: 'by|until|till|til|through|thru',
    askingEnd: 'long|latest|last|end|ends|return|back|deadline|need|due|leave|leaving',
    calendar: `next|last|previous|weeks?|fortnights?|months?|years?|days|weekends?|(?:business|working) day|eve|easter|christmas|
      thanksgiving|holiday|(?:mon|tues|wednes|thurs|fri|satur|sun)days?|today|tomorrow|yesterday`,
    afterTime: `or (?:later|earlier|so|after|before)|onwards?|at the (?:latest|earliest)|something|and a (?:half|bit)|half|too (?:early|late|soon)|
      eastern|central|mountain|pacific|(?:your|london|uk|new york|east coast|west coast) time|${ZONES}`,
    daytime:
      'noon|midday|midnight|breakfast|lunch|lunchtime|dinner|work|school|dark|(?:the )?(?:morning|afternoon|evening)',
    unfree: '(?:im|am|were|are) (?:busy|away|unavailable)',
    idioms:
      'good (?:morning|afternoon|evening|night|day)|thanks a million|(?:a )?(?:100|hundred) ?(?:percent|%) (?:sure|right|correct)',
  },
  es: {
    beforeNumber: `(?:mas|menos) (?:de|que)|(?:al|lo) menos|maximo|minimo|hasta|casi|entre|doble de|mitad de|varios|unos cuantos`,
    afterNumber:
      'o (?:mas|menos)|y (?:pico|algo|tantos)|cada un[oa]|cada 1|por persona|parejas?|pares|lucas|palos|tercios?|cuartos de|docenas?|como (?:mucho|maximo|minimo)',
    oneself: 'yo y|y yo|conmigo',
    shifting:
      'antes|despues|cada|otro|siguiente|anterior|todos los|entre|pasadas las|vispera|a mas tardar|como (?:pronto|tarde)',
    ending: 'hasta',
    askingEnd: 'limite|regreso|salida|ultimo',
    calendar: `proxim[oa]|pasad[oa]|que viene|semanas?|quincena|mes|meses|anos?|dias|habiles|santo|pascua|navidad|en 8|
      lunes|martes|miercoles|jueves|viernes|sabados?|domingos?|hoy|manana|ayer`,
    afterTime: `en adelante|y (?:pico|algo)|pasadas|hora (?:del?|peninsular)|${ZONES}`,
    daytime: 'mediodia|comer|almorzar|cenar|(?:la )?(?:comida|cena|tarde)|almuerzo|trabajo',
    unfree: 'ocupad[oa]s?',
    idioms: 'buen[oa]s (?:d[ií]as|tardes|noches)|mil gracias',
  },
  fr: {
    beforeNumber: `(?:plus|moins) (?:de|d|que)|au (?:moins|plus)|maximum|minimum|jusqua|presque|entre|double de|moitie de|plusieurs|quelques`,
    afterNumber:
      'ou (?:plus|moins)|et (?:quelques|plus)|chacune?|par personne|couples?|paires?|douzaines?|tiers|quarts?|maximum|minimum|au (?:moins|plus)',
    oneself: 'moi et|et moi',
    shifting: 'avant|apres(?! midi)|chaque|autre|suivant|precedent|tous les|entre|depuis|veille|lendemain',
    ending: 'jusqua|jusquau|d ici',
    askingEnd: 'limite|retour|depart|dernier',
    calendar: `prochaine?|derniere?|semaines?|quinzaine|mois|ans?|annee|jours|ouvr(?:es|ables)|saint|paques|noel|en (?:8|15)|
      (?:lun|mar|mercre|jeu|vendre|same)dis?|dimanches?|aujourdhui|demain|hier`,
    afterTime: `plus (?:tard|tot)|et quelques|passees|heure de|${ZONES}`,
    daytime: 'midi|minuit|(?:le )?(?:dejeuner|diner|travail)',
    unfree: 'suis (?:occupee?|absente?|prise?)',
    idioms: 'mille mercis|merci mille fois',
  },
  de: {
    beforeNumber:
      'als|uber|unter|mindestens|hochstens|maximal|minimal|bis zu|fast|knapp|zwischen|doppelt|halfte von|mehrere|paar|einige|halbe|[a-z]+mal(?<!einmal|nochmal|erstmal)',
    afterNumber:
      'oder (?:mehr|weniger|so)|und (?:mehr|ein paar)|pro (?:person|kopf)|jeweils|paare?|dutzend|einhalb|drittel|viertel|mille|riesen|hochstens|mindestens',
    oneself: 'ich und|und ich|und mich|mich und',
    shifting:
      'vor|nach|jeden|anderen|folgenden|darauf|ubernachste[nrs]?|vorletzte[nrs]?|seit|zwischen|spater|fruher|fruhestens|innerhalb',
    ending: 'bis|spatestens',
    askingEnd: 'lange|frist|abreise|letzte',
    calendar: `nachste[nrs]?|letzte[nrs]?|wochen?|monate?n?|jahre?n?|tagen?|werktagen?|wochenende|ostern|weihnachten|
      (?:mon|diens|donners|frei|sams|sonn)tags?|mittwochs?|heute|gestern|ubermorgen`,
    afterTime: `oder (?:spater|fruher|so)|fruhestens|ortszeit|${ZONES}`,
    daytime: 'mittag|mitternacht|(?:dem |der )?(?:mittagessen|abendessen|fruhstuck|arbeit)',
    unfree: 'verhindert|beschaftigt',
    idioms: 'guten (?:morgen|tag|abend)|tausend dank',
  },
};

/** A pattern from a template whose alternatives may run over several lines. */
export const pattern = (source: string, flags = ''): RegExp =>
  new RegExp(source.replace(/\n\s*/g, ''), flags);

function compile(words: Words) {
  const { beforeNumber, afterNumber, oneself, shifting, ending, askingEnd, calendar, afterTime, daytime } =
    words;
  const lead = '(?: (?:de|del|d|a|las?|le|um|about|around|to))*';
  return {
    number: pattern(
      `(?:\\b(?:${beforeNumber})|[<>±]) (?:a |[$€£₹] )?\\d|\\d(?: [a-z$€£₹]+)? (?:\\+|(?:${afterNumber})\\b)`,
    ),
    oneself: pattern(`\\b(?:${oneself})\\b`),
    day: pattern(`\\b(?:${shifting})\\b`),
    calendar: pattern(`\\b(?:${calendar})\\b`),
    time: pattern(`\\b(?:${shifting}|past)${lead} \\d|\\d.* (?:${afterTime})\\b|\\b(?:${words.unfree})\\b`),
    /** "Before noon", in "tomorrow before noon". */
    aboutTime: pattern(
      `\\b(?:${shifting}|${ending})${lead} (?:${daytime}|(?:[01]?\\d|2[0-3])(?::\\d\\d)?(?: ?[ap] ?m| oclock| uhr| heures|$))\\b`,
      'g',
    ),
    ending: pattern(`\\b(?:${ending})\\b(?! the way| any chance)`),
    askingEnd: pattern(`\\b(?:${ending}|${askingEnd})\\b`),
    idioms: pattern(`\\b(?:${words.idioms})\\b`, 'gi'),
  };
}

type Qualifiers = ReturnType<typeof compile>;
const compiled: Partial<Record<Code, Qualifiers>> = {};

export function qualifiersOf(code: Code): Qualifiers {
  compiled[code] ??= compile(WORDS[code]);
  return compiled[code];
}

/** Whether "until Friday" or "by five" sets a limit that the question did not ask for. */
export function setsLimit(text: string, question: string, code: Code): boolean {
  const { ending, askingEnd } = qualifiersOf(code);
  // The question may be in the language that the script is written in.
  return ending.test(text) && !askingEnd.test(question) && !qualifiersOf('en').askingEnd.test(question);
}
