// The answer types by which callers say who they are.

import type { AnswerType, Asked } from '../../../contracts/answer-type.js';
import { vocabularyOf } from '../vocabulary.js';
import { alphabetOf } from './alphabets.js';
import { birthdateReadings } from './birthdate.js';
import { type Format, keyedCode, readShapes, sampleOf, spokenCode } from './code.js';
import { spokenEmail } from './email.js';
import { bounds, boundsOf, hasLength, LENGTH, sized } from './limits.js';
import { spokenName } from './name.js';
import { postcodeFormat } from './postcode.js';
import { spoken } from './spoken.js';

const wholeBirthdate = spoken({
  readings: (locale, { code }) => birthdateReadings(locale, code),
  accepts: (value, { min = '', max = '9' }) => value >= min && value <= max,
});

const birthdate: AnswerType = {
  description: 'A past day with its year, as 1979-09-27.',
  ...wholeBirthdate,
  read(answer) {
    // At a confirmation, "no, 1979" corrects the year and keeps the day.
    const { speech, previous } = answer;
    const year = /^\W*(\d{4})\W*$/.exec(speech)?.[1];
    return wholeBirthdate.read(
      year && typeof previous === 'string' ? { ...answer, speech: year + previous.slice(4) } : answer,
    );
  },
  readBack: 'date',
  hints: ['$MONTH', '$DAY', '$YEAR'],
  pauses: true,
  keyCount: 8,
  attributes: bounds(/^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/, '2008-12-31', String),
  sample: (asked) => [...boundsOf(asked), '1979-09-27'],
  inputs(sample) {
    const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(sample) ?? [];
    const keyed = year ? [`${month}${day}${year}`, `${day}${month}${year}`] : [];
    return [{ speech: sample }, ...keyed.map((keys) => ({ keys }))];
  },
};

const alphabet = ({ language }: Asked) => alphabetOf(vocabularyOf(language).code).hints;

/** A type of letters and digits. `usual` gives its format where the script has no `pattern`. */
function shaped(description: string, usual: (language: string) => Format | undefined): AnswerType {
  const formatOf = ({ attributes: { pattern }, language }: Asked) =>
    pattern ? { shapes: readShapes(pattern) } : usual(language);
  const shapesOf = (asked: Asked) => formatOf(asked)?.shapes;
  const isNumeric = (asked: Asked) => shapesOf(asked)?.every((shape) => !/[AX]/.test(shape));
  return {
    description,
    read(answer) {
      const { keys, speech, language, attributes } = answer;
      const code = keys
        ? keyedCode(keys, shapesOf(answer))
        : spokenCode(speech, formatOf(answer), vocabularyOf(language));
      return code && hasLength(code.replace(/\W/g, ''), attributes) ? code : undefined;
    },
    readBack: 'characters',
    hints: (asked) =>
      isNumeric(asked)
        ? ['$OOV_CLASS_DIGIT_SEQUENCE']
        : ['$OOV_CLASS_ALPHANUMERIC_SEQUENCE', ...alphabet(asked)],
    pauses: true,
    keyCount: (asked) =>
      isNumeric(asked)
        ? Math.max(...(shapesOf(asked) ?? []).map((shape) => shape.replace(/\D/g, '').length))
        : undefined,
    attributes: {
      ...LENGTH,
      pattern: { description: 'The shape of a code: A for a letter, 9 for a digit.', validate: readShapes },
    },
    sample: (asked) => shapesOf(asked)?.map(sampleOf) ?? [sized('4BT07', asked), sized('4172', asked)],
    inputs: (sample) => [
      { speech: sample },
      ...(/^[\d ./-]+$/.test(sample) ? [{ keys: sample.replace(/\D/g, '') }] : []),
    ],
  };
}

const name: AnswerType = {
  description: "A person's name, said or spelled.",
  shape: 'name',
  read: ({ speech, language }) => spokenName(speech, vocabularyOf(language)),
  // Only the letters tell Steven from Stephen.
  readBack(value) {
    const spelled = value
      .split(' ')
      .map((word) => (word.toUpperCase().match(/\p{sc=Latin}/gu) ?? []).join(' '));
    return { text: value, spoken: [value, ...spelled.filter(Boolean)].join(', ') };
  },
  hints: alphabet,
  pauses: true,
  attributes: {},
  sample: 'Katie Marshall',
  inputs: (speech) => [{ speech }],
};

const email: AnswerType = {
  description: 'An email address, said or spelled.',
  read: ({ speech, language }) => spokenEmail(speech, vocabularyOf(language)),
  readBack: 'characters',
  hints: (asked) => [
    'gmail.com',
    'outlook.com',
    'hotmail.com',
    'yahoo.com',
    'icloud.com',
    ...alphabet(asked),
  ],
  pauses: true,
  inputMode: 'email',
  attributes: {},
  sample: 'k.marshall@example.org',
  inputs: (speech) => [{ speech }],
};

export const IDENTITY_TYPES: Readonly<Record<string, AnswerType>> = {
  birthdate,
  code: shaped('Letters and digits, as BT407.', () => undefined),
  postcode: shaped("A postcode of the language's country.", postcodeFormat),
  name,
  email,
};
