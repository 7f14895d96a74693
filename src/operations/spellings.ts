// The ways in which a phone number turns up in text: written, put in a URL, or said digit by digit.

/** The words for 0 to 9, in the languages that scripts understand. */
const WORDS = [
  'zero|oh|cero|zéro|null',
  'one|uno|un|eins',
  'two|dos|deux|zwei|zwo',
  'three|tres|trois|drei',
  'four|cuatro|quatre|vier',
  'five|cinco|cinq|fünf',
  'six|seis|sechs',
  'seven|siete|sept|sieben',
  'eight|ocho|huit|acht',
  'nine|nueve|neuf|neun',
];

const ESCAPE = '%(?:25)?(?:20|2[89B-F]|C2%A0)';
const GAP = `(?:[\\s().,/_+·−\\p{Pd}]|${ESCAPE}){0,4}`;
const PLUS = '(?:\\+|%(?:25)?2B)';
const ANY_DIGIT = `(?:\\p{Nd}|\\b(?:${WORDS.join('|')})\\b)`;

/** Runs of digits that are no phone number, and that a reader of logs needs. */
const OTHER = [
  '\\b(?:19|20)\\d\\d-[01]\\d-[0-3]\\d(?:[T ]\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,3})?)?)?(?![ .-]?\\d)',
  '\\b(?:[A-Z]{2})?(?=\\d*[a-f])[\\da-f]{20,64}\\b',
  '\\b[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}\\b',
  '\\b127\\.0\\.0\\.1\\b',
].join('|');

const ANY_NUMBER = new RegExp(`(${OTHER})|(${PLUS})?\\(?${ANY_DIGIT}(?:${GAP}${ANY_DIGIT}){6,}`, 'giu');

/** Hides all but the last two digits of every run of seven or more. */
export function maskNumbers(text: string): string {
  return text.replace(ANY_NUMBER, (run: string, other?: string, plus = '') =>
    other ? run : `${plus}***${(/\d\D{0,2}\d$/.exec(run)?.[0] ?? '').replace(/\D/g, '')}`,
  );
}

const spelled = (digits: string): string =>
  [...digits].map((digit) => `(?:${digit}|${WORDS[Number(digit)]})`).join(GAP);

/** Finds one number, with or without its country code. Inside a longer run of digits it is some other number. */
export function spellingsOf(countryCode: string, national: string): RegExp {
  const country = `(?:${PLUS}|00)?${spelled(countryCode)}${GAP}`;
  const start = `(?:(?<![\\d+])|(?<=${ESCAPE}))`;
  return new RegExp(
    `${start}(?:${country})?\\(?(?:${spelled('0')}${GAP})?${spelled(national)}(?!\\d)`,
    'giu',
  );
}
