import type { AnswerType } from '../../../contracts/answer-type.js';
import type { Input } from '../../../contracts/turn.js';
import type { Heard } from '../normalize.js';
import { amountReadings } from './amount.js';
import { dateReadings } from './date.js';
import { digitReadings } from './digits.js';
import { IDENTITY_TYPES } from './identity-types.js';
import { bounds, boundsOf, hasLength, isWithinLimits, LENGTH, lengthOf, sized } from './limits.js';
import { phoneReadings } from './phone.js';
import { spoken } from './spoken.js';
import { timeReadings } from './time.js';

export interface StandardType extends AnswerType {
  /** The packages that it loads, which an interactive page must hold. */
  readonly libraries?: readonly string[];
}

const keyedOrSaid = (speech: string, ...keyed: string[]): Input[] => [
  ...keyed.filter((keys) => /^[\d*]+$/.test(keys)).map((keys) => ({ keys })),
  { speech },
];

const digits: StandardType = {
  description: 'A string of digits, with its zeros.',
  ...spoken({
    readings: (_locale, vocabulary) => digitReadings(vocabulary),
    accepts: isWithinLimits,
    // "Four seven two, sorry, three."
    mendsPart: (before, after, { length }) =>
      !length && String(after.value).length < String(before.value ?? '').length,
  }),
  readBack: 'digits',
  hints: ['$OOV_CLASS_DIGIT_SEQUENCE'],
  pauses: true,
  keyCount: ({ attributes }) => lengthOf(attributes)?.max,
  inputMode: 'numeric',
  attributes: { ...LENGTH, ...bounds(/^\d+$/, '100', Number) },
  sample: (asked) => [...boundsOf(asked), sized('7531', asked), sized('2468', asked)],
  inputs(sample, { attributes }) {
    const padded = sample.padStart(lengthOf(attributes)?.min ?? 0, '0');
    return keyedOrSaid(padded, padded);
  },
};

const UNIT = {
  unit: { description: 'Words for what the number counts, which tell it from others in a sentence.' },
};

const amount = (kind: 'number' | 'money', description: string, example: string): StandardType => ({
  description,
  ...spoken({
    shape: kind,
    readings: (locale, { code }) => amountReadings(kind === 'money', locale, code),
    accepts: isWithinLimits,
  }),
  readBack: kind,
  hints: [kind === 'money' ? '$MONEY' : '$OPERAND'],
  pauses: true,
  attributes: { ...LENGTH, ...bounds(/^-?\d+(\.\d+)?$/, example, Number), ...(kind === 'number' && UNIT) },
  sample: (asked) => [...boundsOf(asked), sized('25', asked), sized('31', asked)],
  inputs: (sample) => keyedOrSaid(sample, sample.replace('.', '*')),
});

const isBareDay = ({ words }: Heard): boolean =>
  /^(?:(?:the|el|le|am|den) \S+(?: \S+(?:st|nd|rd|th))?|\S+(?:st|nd|rd|th))$/.test(words.join(' '));

const date: StandardType = {
  description: 'A day, as 2027-01-05.',
  ...spoken({
    shape: 'date',
    readings: (locale, { code }) => dateReadings(locale, code),
    // "March 3rd, no, the 4th."
    mendsPart: (before, after) =>
      before.value !== undefined && isBareDay(after.heard) && !isBareDay(before.heard),
  }),
  libraries: ['luxon', 'chrono-node'],
  readBack: 'date',
  hints: ['$MONTH', '$DAY', '$YEAR'],
  pauses: true,
  attributes: bounds(
    /^(\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])|today)$/,
    '2027-01-05 or today',
    // "Today" parses as no number, so it is in order with any day.
    Date.parse,
  ),
  sample: (asked) => [
    ...boundsOf(asked).map((day) => (day === 'today' ? '2027-01-12' : day)),
    '2027-01-20',
    '2027-01-21',
  ],
  inputs(sample) {
    const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(sample) ?? [];
    return keyedOrSaid(sample, ...(year ? [`${month}${day}${year}`, `${day}${month}${year}`] : [sample]));
  },
};

const time: StandardType = {
  description: 'A time of day, as 15:30.',
  ...spoken({
    shape: 'time',
    readings: (_locale, { code }) => timeReadings(code),
    accepts(value, { min = '00:00', max = '23:59' }) {
      // From 22:00 to 06:00 runs across midnight.
      return min > max ? value >= min || value <= max : value >= min && value <= max;
    },
  }),
  readBack: 'time',
  hints: ['$TIME'],
  pauses: true,
  attributes: bounds(/^([01]\d|2[0-3]):[0-5]\d$/, '09:00', String),
  sample: (asked) => [...boundsOf(asked), '14:30', '15:00'],
  inputs: (sample) => keyedOrSaid(sample, sample.replace(':', '')),
};

const phone: StandardType = {
  description: 'A phone number, as +12025550142.',
  ...spoken({ readings: phoneReadings }),
  libraries: ['libphonenumber-js'],
  readBack: 'phone',
  hints: ['$FULLPHONENUM'],
  pauses: true,
  inputMode: 'tel',
  attributes: {},
  sample: '+12025550142',
  inputs: (sample) => keyedOrSaid(sample, sample.replace(/^\+1/, '')),
};

const text: StandardType = {
  description: 'Whatever is said or keyed.',
  read({ speech, keys, attributes }) {
    const given = keys || speech;
    return hasLength(given, attributes) ? given : undefined;
  },
  pauses: true,
  attributes: LENGTH,
  sample: (asked) => (asked.attributes.length ? sized('sample', asked) : 'a sample answer'),
  inputs: (sample) => keyedOrSaid(sample, sample).reverse(),
};

/** The answer types that ship with Wordscript. They are registered as a plugin's are. */
export const STANDARD_TYPES: Readonly<Record<string, StandardType>> = {
  digits,
  number: amount('number', 'A number, which may have decimals or a minus.', '10'),
  money: amount('money', 'An amount, with at most two decimals.', '42.50'),
  date,
  time,
  phone,
  text,
  ...IDENTITY_TYPES,
};
