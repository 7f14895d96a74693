import { DateTime } from 'luxon';
import { z } from 'zod';
import { UserError } from '../contracts/user-error.js';
import { readDuration } from '../language/attribute-values.js';
import { didYouMean } from '../language/suggest.js';

const HOUR = 3_600_000;
const LONGEST_GAP = 30 * 24 * HOUR;

/** Options as a command line, a query or JSON gives them. */
export type GivenOptions = Readonly<Record<string, unknown>>;

const figure = (least: number, most: number, whole: boolean) => {
  const error = `must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}`;
  const fits = (value: number): boolean =>
    value >= least && value <= most && (!whole || Number.isInteger(value));
  return z.union([z.number(), z.string()], error).transform(Number).refine(fits, error);
};

/** Text that `read` makes a number of; NaN when it cannot. */
const measured = (error: string, read: (text: string) => number) =>
  z.string(error).transform(read).refine(Number.isFinite, error);

function readGap(text: string): number {
  const days = /^\s*(\d+) ?d\s*$/i.exec(text)?.[1];
  try {
    const gap = days ? Number(days) * 24 * HOUR : readDuration(text);
    return gap <= LONGEST_GAP ? gap : Number.NaN;
  } catch {
    return Number.NaN;
  }
}

function readTime(text: string): number {
  // A query turns the plus of an offset into a space.
  const iso = text
    .trim()
    .replace(/^(\S{10}) /, '$1T')
    .replace(/ (\d\d:?\d\d)$/, '+$1');
  return /^\d{4}-\d\d-\d\d/.test(iso) ? DateTime.fromISO(iso).toMillis() : Number.NaN;
}

const words = z
  .string('must be text')
  .trim()
  .max(2000, 'may have at most 2,000 characters')
  .refine((text) => !text.includes('\0'), 'must be text')
  .optional();

const schema = z.object({
  rate: figure(0.001, 10_000, false).default(1),
  concurrency: figure(1, 100_000, true).default(10),
  attempts: figure(1, 10, true).default(3),
  retryAfter: measured(
    'must be a length of time with its unit, like 30m or 2h, and at most 30d',
    readGap,
  ).default(HOUR),
  startAt: measured('must be a time like 2027-03-04T09:00-05:00', readTime).optional(),
  country: words,
  phoneColumn: words,
  consent: words.refine(
    (text) => !/^(no|n|none|false|0)$/i.test(text ?? ''),
    'must say how consent was obtained. Without consent nobody can be called',
  ),
  consentOnly: words,
  consentExcept: words,
  dateOrder: z.enum(['dmy', 'mdy'], 'must be dmy or mdy').optional(),
  simulate: z.union([z.boolean(), z.stringbool()], 'must be true or false').default(false),
});

export type Options = Readonly<z.infer<typeof schema>>;

/** The options that say how a list is read. They are all that may be given with a list that is added. */
export const READING = [
  'consent',
  'consentOnly',
  'consentExcept',
  'country',
  'phoneColumn',
  'dateOrder',
] as const;
export type Reading = Pick<Options, (typeof READING)[number]>;

export const readingOf = (options: Reading): Reading =>
  Object.fromEntries(READING.flatMap((name) => (options[name] ? [[name, options[name]]] : [])));

const NAMES = Object.keys(schema.shape);
const camel = (name: string): string =>
  name.replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
const flag = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Checks a campaign's options. A misspelt one is refused: ignoring `simulat` would ring real phones. */
export function readOptions(given: GivenOptions, allowed: readonly string[] = NAMES): Options {
  const entries = Object.entries(given).map(([name, value]) => [camel(name), value ?? undefined] as const);
  const [stranger] = entries.find(([name]) => !allowed.includes(name)) ?? [];
  if (stranger !== undefined)
    throw new UserError(
      `There is no option "${stranger}". ${didYouMean(stranger, allowed, `The options are: ${allowed.join(', ')}.`)}`,
    );
  const { data, error } = schema.safeParse(Object.fromEntries(entries));
  if (data) return data;
  throw new UserError(
    error.issues.map(({ path, message }) => `The option ${flag(String(path[0]))} ${message}.`).join('\n'),
  );
}
