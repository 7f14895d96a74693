import { isSupportedCountry } from 'libphonenumber-js';
import { DateTime } from 'luxon';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { UserError } from '../../contracts/user-error.js';

/** Minutes since local midnight. */
export type Period = readonly [open: number, close: number];

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const HOURS = /^([a-z]{3})(?: ?[-–] ?([a-z]{3}))? (\d\d?):([0-5]\d) ?[-–] ?(\d\d?):([0-5]\d)$/;
const HOURS_MEND = 'must be like Mon-Fri 09:00-17:00, Sat 10:00-14:00, or never';

/** Each weekday's periods, Monday first. */
function parseHours(text: string): Period[][] | undefined {
  const week = DAYS.map((): Period[] => []);
  if (text === 'never') return week;
  for (const part of text.split(',')) {
    const [, from = '', to = from, ...clock] = HOURS.exec(part.trim().replace(/\s+/g, ' ')) ?? [];
    const [first, last] = [DAYS.indexOf(from), DAYS.indexOf(to)];
    const open = Number(clock[0]) * 60 + Number(clock[1]);
    const close = Number(clock[2]) * 60 + Number(clock[3]);
    if (first < 0 || last < 0 || open >= close || close > 1440) return undefined;
    for (let day = 0; day <= (last - first + 7) % 7; day++) week[(first + day) % 7]?.push([open, close]);
  }
  return week.map((periods) => periods.sort((a, b) => a[0] - b[0]));
}

const listOf = <Item>(item: z.ZodType<Item>) =>
  z.preprocess((value) => [value].flat(), z.array(item).min(1, 'must not be empty')).optional();

const isDay = (day: string): boolean =>
  /^(\d{4}-)?\d\d-\d\d$/.test(day) && DateTime.fromISO(day.padStart(10, '2000-')).isValid;

const ruleSchema = z
  .strictObject(
    {
      name: z.string().optional(),
      countries: listOf(
        z.string().toUpperCase().refine(isSupportedCountry, 'must be two-letter codes, like US or GB'),
      ),
      prefixes: listOf(z.string().regex(/^\+\d+$/, 'must be the starts of numbers, like +1202')),
      purposes: listOf(z.enum(['informational', 'marketing'], 'must be informational or marketing')),
      hours: z
        .string(HOURS_MEND)
        .transform((text) => parseHours(text.toLowerCase()))
        .refine((week) => week !== undefined, HOURS_MEND)
        .optional(),
      holidays: listOf(z.string().refine(isDay, 'must be days, like 12-25 or 2027-03-26')),
    },
    'may hold only name, countries, prefixes, purposes, hours and holidays',
  )
  .refine((rule) => rule.hours || rule.holidays, {
    error: 'needs hours or holidays',
    // Hours that cannot be read are not missing too.
    when: ({ issues }) => !issues.length,
  });

/** A limit on the calls that it applies to. */
export type Rule = z.infer<typeof ruleSchema>;

/** Reads a file of rules, or throws an error that names each bad entry. */
export function parseRules(text: string, file: string): Rule[] {
  const lineCounter = new LineCounter();
  // Every value stays text, so that +1202 keeps its plus.
  const document = parseDocument(text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const place = (offset = 0): string => `${file}:${lineCounter.linePos(offset).line}`;
  const [broken] = document.errors;
  if (broken) throw new UserError(`${place(broken.pos[0])}: This is not YAML. ${broken.message}.`);
  const schema = z.array(ruleSchema, 'must be a list of rules, each starting with "- "');
  const { data, error } = schema.safeParse(document.toJS() || []);
  if (data) return data;
  const faults = error.issues.map(({ path, message }) => {
    const node = document.getIn(path.slice(0, 2), true);
    const subject = path[1] ?? (path.length ? 'A rule' : 'The file');
    return `${place(isNode(node) ? node.range?.[0] : 0)}: ${String(subject)} ${message}.`;
  });
  throw new UserError([...new Set(faults)].join('\n'));
}
