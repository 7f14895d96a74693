/** Spans of days, both ends included: `2026-12-25`, or `12-25` for every year. */
export type Holidays = readonly { readonly first: string; readonly last: string }[];

/** Reads holidays such as `12-25, 2027-03-26..2027-03-29`, or throws an error with the mend. */
export function parseHolidays(text: string): Holidays {
  const plain = text
    .replace(/\s+/g, ' ')
    .replace(/ ?(?:\.{2,}|…) ?| (?:to|[-–—]) |(?<=\d-\d\d?)[–—]/gi, '..')
    .replace(/[‐‑–—−]/g, '-');
  return (plain.match(/[^ ,;]+/g) ?? []).map(parseSpan);
}

/** Whether a date, such as `2026-12-25`, is one of the holidays. */
export function isHoliday(holidays: Holidays, date: string): boolean {
  return holidays.some(({ first, last }) => {
    const day = date.slice(-first.length);
    // A yearly span may run over New Year.
    return first <= last ? first <= day && day <= last : first <= day || day <= last;
  });
}

function parseSpan(span: string): Holidays[number] {
  const [from = '', to = from, extra] = span.split('..');
  if (!from || !to || extra !== undefined) {
    throw new Error(`"${span}" needs one first and one last day, as in: 12-24..12-26.`);
  }
  const first = parseDay(from);
  const last = parseDay(to);
  if (first.length !== last.length) {
    throw new Error(`"${span}" has a year at only one end. Give it at both ends, or at neither.`);
  }
  if (first.length > 5 && last < first)
    throw new Error(`"${span}" ends before it starts. Put the earlier day first.`);
  return { first, last };
}

function parseDay(text: string): string {
  const [, year, month = '', day = ''] = /^(?:(\d{4})-)?(\d\d?)-(\d\d?)$/.exec(text) ?? [];
  const yearly = `${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  // 2000 had a 29 February.
  const date = `${year ?? 2000}-${yearly}`;
  if (!new Date(date).toJSON()?.startsWith(date)) {
    throw new Error(
      `"${text}" is not a date. Write year-month-day, 2026-12-25, or month-day for every year, 12-25.`,
    );
  }
  return year ? date : yearly;
}
