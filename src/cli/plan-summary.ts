import { DateTime, Duration } from 'luxon';
import type { Planned } from '../campaigns/forecast.js';
import type { Refused } from '../campaigns/plan.js';
import type { Preview } from '../campaigns/preview.js';
import { figure } from './options.js';

interface Setting {
  readonly flow: string;
  readonly purpose: string;
  readonly real: boolean;
  readonly rate?: number;
  readonly startAt?: number;
}

const LONGEST_NAME = 28;
const HALF_A_YEAR = 183 * 86_400_000;
const WAITS = {
  lead: 'wait until nearer the time',
  hours: 'must wait for calling hours',
  cap: 'must wait for the daily cap',
} as const;

const cut = (name: string): string =>
  name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
const who = ({ row, name = '', phone = '' }: Planned | Refused): string[] => [`row ${row}`, cut(name), phone];

/** Rows in aligned columns. A row's last cell, if it has more than `columns`, goes on a line of its own. */
function section(title: string, count: number, rows: readonly string[][], columns: number): string[] {
  if (!count) return [];
  const widths = Array.from({ length: columns }, (_, at) =>
    Math.max(...rows.map((row) => row[at]?.length ?? 0)),
  );
  const lines = rows.flatMap((row) => [
    widths
      .flatMap((width, at) => (width ? (row[at] ?? '').padEnd(width) : []))
      .join('  ')
      .trimEnd(),
    ...(row[columns] ? [`    ${row[columns]}`] : []),
  ]);
  if (count > rows.length) lines.push(`and ${figure(count - rows.length)} more; --json lists them all`);
  return ['', `${title} (${figure(count)}):`, ...lines.map((line) => `  ${line}`)];
}

function timesOf({ timezone, deferredUntil, waitsFor, due }: Planned, startAt: number): string[] {
  const [zone = '', ...others] = timezone.split(',');
  const local = (time: number, where = zone): DateTime =>
    DateTime.fromMillis(time, { zone: where, locale: 'en-US' });
  const show = (time: DateTime): string =>
    time.toFormat(
      Math.abs(time.toMillis() - Date.now()) < HALF_A_YEAR ? 'ccc d LLL HH:mm' : 'ccc d LLL y HH:mm',
    );
  const at = deferredUntil ? Date.parse(deferredUntil) : startAt;
  // Of several zones, `due` is that of the one furthest east, where the clock shows the list's own time.
  const [dueThere] = due
    ? [zone, ...others].map((each) => local(Date.parse(due), each)).sort((a, b) => b.offset - a.offset)
    : [];
  return [
    at > Date.now()
      ? `from ${show(local(at, dueThere?.zoneName ?? zone))}${waitsFor === 'cap' ? ' (daily cap)' : ''}`
      : 'now',
    dueThere ? `for ${show(dueThere)}` : '',
    others.length ? `${dueThere?.zoneName ?? zone} (or ${others.length} more)` : zone,
  ];
}

/** A plan in words. */
export function describePlan(
  preview: Preview,
  { flow, purpose, real, rate = 1, startAt = 0 }: Setting,
): string {
  const { counts, waiting, accepted, refused, opening, openingFor } = preview;
  const toCall = accepted.map((contact) => [
    ...who(contact),
    ...timesOf(contact, startAt),
    contact.note ?? '',
  ]);
  const lines = [
    `${flow} (${purpose}): ${figure(counts.accepted)} to call, ${figure(counts.refused)} refused. This is only a plan.`,
    `With these settings the calls would be ${real ? 'REAL' : 'simulated'}.`,
    ...(purpose === 'emergency' ? ['As an emergency it ignores calling hours, caps and consent.'] : []),
    ...section('To call, in their own time', counts.accepted, toCall, 6),
    ...section(
      'Not to call',
      counts.refused,
      refused.map((row) => [...who(row), row.reason]),
      4,
    ),
  ];
  if (!openingFor) return lines.join('\n');
  const seconds = Math.ceil(counts.accepted / rate);
  const length = Duration.fromObject({ hours: 0, minutes: 0, seconds }, { locale: 'en-US' })
    .normalize()
    .removeZeros();
  const waits = (['lead', 'hours', 'cap'] as const).flatMap((kind) =>
    waiting[kind] ? `${figure(waiting[kind])} ${WAITS[kind]}` : [],
  );
  return [
    ...lines,
    '',
    `${new Intl.ListFormat('en').format([`${figure(counts.accepted - counts.deferred)} can be called at the start`, ...waits])}.`,
    `At ${rate} a second, dialing each once takes at least ${length.toHuman()}.`,
    '',
    `Row ${openingFor.row} will hear:`,
    (opening ?? '').replace(/^(?=.)/gm, '  '),
    ...(counts.accepted > 1
      ? ['', "For another contact's message, add --hear with a row, a name or a number."]
      : []),
  ].join('\n');
}
