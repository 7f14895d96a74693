/** What the form calls each option, by its flag. */
export const LABELS = {
  rate: 'Calls a second',
  concurrency: 'Most calls at once',
  attempts: 'Attempts for each contact',
  'retry-after': 'Retry after',
  'start-at': 'Start at, in your time',
  country: 'Country of numbers with no code',
  'phone-column': 'Phone column',
  'date-order': 'Date order',
  consent: 'Consent',
} as const;

const labelOf = (flag: string): string => `“${LABELS[flag as keyof typeof LABELS] ?? flag}”`;

/** The server's messages name the flags of the command. Here they name the fields of the form. */
export const inFormWords = (message: string): string =>
  message
    .replace(/--consent "how it was obtained"/, '--consent')
    .replace(/give --date-order dmy or mdy/, 'choose a --date-order')
    .replace(/give --(country|consent)(?![\w-])/g, 'fill in --$1')
    .replace(/(?<=\s)--([a-z-]+)/g, (flag, name: string) => (name in LABELS ? labelOf(name) : flag));
