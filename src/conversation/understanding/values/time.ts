import type { Answer } from '../../../contracts/answer-type.js';
import { type Heard, normalize } from '../normalize.js';
import type { Code } from '../vocabulary.js';
import { inFigures, isFigureOfSpeech, withoutIdioms } from './figures.js';
import { qualifiersOf, setsLimit } from './qualifiers.js';
import type { Readings } from './reading.js';

interface Clock {
  /** Turn the language's phrases into `H M`, `M past H`, `M to H` or `H less M`. */
  rewrites: readonly (readonly [RegExp, string])[];
  morning: RegExp;
  afternoon: RegExp;
  night: RegExp;
}

const CLOCKS: Readonly<Record<Code, Clock>> = {
  en: {
    rewrites: [
      [/\b(?:12 )?(?:noon|midday)\b/, '12 pm'],
      [/\b(?:12 )?midnight\b/, '12 am'],
      [/\bhalf (?:past |after )?(?=\d)/, '30 past '],
      [/\band a half\b/, '30'],
      [/\bquarter\b/, '15'],
      [/(\d) (?:minutes? )?(?:past|after) (?=\d)/, '$1 past '],
      [/(\d) (?:minutes? )?(?:to|till?|before|of) (?=\d)/, '$1 to '],
      [/(?<=\d) (?:oh|o) (?=\d)/, ' 0'],
      [/\b(?:oh|0) (?=\d)/, '0'],
      [/(?<=\d00) hours\b/, ''],
    ],
    morning: /\b(?:morning|breakfast|the am)\b/,
    afternoon: /\b(?:afternoon|evening|dinner|supper)\b/,
    night: /\b(?:to)?night\b/,
  },
  es: {
    rewrites: [
      [/(?<!\d.*)\bmediodia\b/, '12 pm'],
      [/(?<!\d.*)\bmedianoche\b/, '12 am'],
      [/\bmedia\b/, '30'],
      [/\b(?:1 )?cuarto\b/, '15'],
      [/(\d) (?:horas? )?(?:y|con) (\d+)(?: minutos)?/, '$1 $2'],
      [/ menos /, ' less '],
      [/(\d) para las? /, '$1 to '],
    ],
    morning: /\b(?:la manana|madrugada)\b/,
    afternoon: /\b(?:tarde|mediodia|cenar?)\b/,
    night: /\b(?:media)?noche\b/,
  },
  fr: {
    rewrites: [
      [/(?<!apres )\bmidi\b/, '12'],
      [/\bminuit\b/, '00'],
      [/ (?:heures?|h)\b(?: et(?= \d))?/, ''],
      [/\b(?:et )?3 quarts\b/, '45'],
      [/\bet demie?\b/, '30'],
      [/\b(?:et |le |1 )?quart\b/, '15'],
      [/ moins /, ' less '],
    ],
    morning: /\bmatin\b/,
    afternoon: /\b(?:apres midi|soir|diner)\b/,
    night: /\bnuit\b/,
  },
  de: {
    rewrites: [
      [/(?<!\d.*)\bmittags?\b/, '12 pm'],
      [/\bmitternacht\b/, '12 am'],
      [/ uhr\b(?: und(?= \d))?/, ''],
      [/(?<=\d \d\d?) minuten$/, ''],
      [/\b(?:dreiviertel|3 viertel) /, '15 to '],
      [/\bviertel (?=\d)/, '45 to '],
      [/\bviertel\b/, '15'],
      [/\b5 vor halb /, '35 to '],
      [/\b5 nach halb /, '25 to '],
      [/\bhalb /, '30 to '],
      [/(\d) (?:minuten )?nach /, '$1 past '],
      [/(\d) (?:minuten )?vor /, '$1 to '],
    ],
    morning: /\b(?:morgens|fruh|vormittags?|(?:am|heute) morgen)\b/,
    afternoon: /\b(?:nach)?mittags?\b|\babend(?:s|essen)?\b/,
    night: /\bnachts?\b/,
  },
};

const FORMS = [
  /^\D*(?<minutes>\d\d?) past (?<hour>\d\d?)\D*$/,
  /^\D*(?<less>\d\d?) to (?<hour>\d\d?)\D*$/,
  /^\D*(?<hour>\d\d?) less (?<less>\d\d?)\D*$/,
  /^\D*(?<hour>\d\d?)(?:[:. -]?(?<minutes>\d\d)(?::00)?| (?<few>\d))?\D*$/,
];
/** A length of time, or a range, is no time of day. */
const SPAN =
  /\b(?:(?:in|en|dans) \d+(?![\d:])|from \d|between|entre|zwischen|hours?\b|minutes?\b|days?\b|weeks?\b|st\b|nd\b|rd\b|th\b)/;

/** "Seven to eight" is an hour long, though "ten to eight" is a time. */
const RANGE = /(?<![\d:])(?!(?:5|10|15|20|25) )\d[\d:]* (?:to|till?) \d/;

/** Minutes with no hour: "ten past", "quarter to", "moins dix". */
const NO_HOUR =
  /^\D*\b(?:(?:menos|moins) \d+\D*|\d+ (?:past|after|to|till?|vor|nach)|(?:quarter|cuarto|quart|viertel)\b\D*)$/;

/** A time in the middle of the part of the day that these words name, if they name one. */
export function middleOf(speech: string, code: Code): string | undefined {
  const { morning, afternoon, night } = CLOCKS[code];
  const text = normalize(withoutIdioms(speech, code));
  const late = afternoon.test(text) || night.test(text);
  return morning.test(text) === late ? undefined : late ? '19:00' : '08:00';
}

/** A time of day, as `15:30`. */
export function timeReadings(code: Code): Readings {
  const clock = CLOCKS[code];
  function speech(heard: Heard, { question = '', previous }: Answer): string[] {
    if (code === 'en' && isFigureOfSpeech(heard, code)) return [];
    if (code !== 'en' && /\b(?:un|einen) (?!\d)[a-z]/.test(heard.words.join(' '))) return [];
    let text = inFigures(heard, code)
      .words.join(' ')
      .replace(/(?<=\d)(?=[a-z])|(?<=\dh)(?=\d)/g, ' ')
      .replace(/(?<=\d |clock )([ap])(?: m\b|$)/, '$1m');
    if (code === 'en' && RANGE.test(text)) return [];
    if (NO_HOUR.test(text) && !/\b(?:noon|mid|medi[oa][dn]|minuit|mitt)/.test(text)) return [];
    for (const [pattern, replacement] of clock.rewrites) text = text.replace(pattern, replacement);
    const unused = text.replace(/\d (?:past|to|less) (?=\d)/, '');
    if (
      SPAN.test(text) ||
      qualifiersOf(code).time.test(unused) ||
      setsLimit(unused, normalize(question), code)
    )
      return [];
    // German "am" is a preposition.
    const am = (code === 'de' ? /\d am$/ : /(?:\d|clock) am\b/).test(text) || clock.morning.test(text);
    const pm = /\bpm\b/.test(text) || clock.afternoon.test(text);
    if (am && pm) return [];
    const times = timesIn(text, am ? 'am' : pm ? 'pm' : clock.night.test(text) ? 'night' : undefined);
    // After 8 p.m., "make it half past eight" is in the evening too.
    const gap = (time: string) => Math.abs(Number.parseInt(time, 10) - Number.parseInt(String(previous), 10));
    return previous ? times.sort((a, b) => Number(gap(a) > 4) - Number(gap(b) > 4)) : times;
  }
  return {
    speech,
    keys: (keys) => (/^(?:\d{1,4}|\d\d?\*\d\d)$/.test(keys) ? timesIn(keys.replace('*', ':')) : []),
  };
}

function timesIn(text: string, half?: 'am' | 'pm' | 'night'): string[] {
  const parts = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return [];
  const hour = Number(parts.hour);
  const minutes = Number(parts.minutes ?? parts.few ?? 0) - Number(parts.less ?? 0);
  if (hour > 24 || Math.abs(minutes) > 59 || (hour === 24 && minutes > 0) || (half === 'am' && hour > 12))
    return [];

  const [early, late] = [hour % 12, (hour % 12) + 12];
  let hours: number[];
  if (hour > 12 || hour === 0) hours = [hour];
  else if (half) hours = [half === 'pm' || (half === 'night' && early > 5) ? late : early];
  else if (parts.hour?.startsWith('0')) hours = [hour];
  // With no "a.m." or "p.m." people mean the daytime: from seven in the morning to six in the evening.
  else hours = early >= 7 ? [early, late] : [late, early];

  return hours.map((each) => {
    const total = (each * 60 + minutes + 1440) % 1440;
    return [Math.floor(total / 60), total % 60].map((part) => String(part).padStart(2, '0')).join(':');
  });
}
