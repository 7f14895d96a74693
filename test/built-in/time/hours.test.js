import { describe, expect, it } from 'vitest';
import { checkTimezone, parseHolidays, parseHours } from '../../../src/built-in/time/hours.js';

describe('opening hours', () => {
  it('are shifts for each day, Sunday first', () => {
    const night = [{ start: 1320, end: 1800 }];
    expect(parseHours('Sat-Sun 22:00-06:00')).toEqual([night, [], [], [], [], [], night]);
  });

  it.each([
    ['monday – FRIDAY: 9am – 5 p.m.', 'Mon-Fri 09:00-17:00'],
    ['Weekdays 9 to 5pm', 'Mon-Fri 09:00-17:00'],
    ['Mon, Wed 9:00-12:00, 1-5pm', 'Mon 09:00-12:00 13:00-17:00; Wed 09:00-12:00 13:00-17:00'],
    ['Fri-Mon noon-midnight', 'Fri, Sat, Sun and Mon 12:00-24:00'],
    ['daily 0900-1700, Sun closed', 'Mon-Sat 09:00-17:00'],
    ['Tues & Thurs 12am-12pm', 'Tue, Thu 00:00-12:00'],
    ['9.30-17', 'daily 09:30-17:00'],
    ['24/7', 'Mon-Sun 00:00-24:00'],
  ])('"%s" is "%s"', (text, plain) => expect(parseHours(text)).toEqual(parseHours(plain)));

  it.each([
    ['Mon-Fry 09:00-17:00', '"Mon-Fry" is not a day'],
    ['Mon 09:00-25:00', '"25:00" is not a time'],
    ['Mon 09:60-17:00', '"09:60" is not a time'],
    ['Mon 09:00', '"09:00" is not a range'],
    ['Mon 9-5', 'by day or by night'],
    ['Mon 09:00-09:00', 'same time'],
    ['Mon 09:00-17:00, Sat', '"Sat" has no times'],
    ['Mon 09:00-17:00, closed Sun', 'before "closed"'],
    [' ', 'empty'],
  ])('"%s" is refused', (text, message) => expect(() => parseHours(text)).toThrow(message));
});

describe('holidays', () => {
  it('are days and spans, dated or yearly', () => {
    expect(parseHolidays('2026-12-25, 7-4; 12-31 to 01-02 2027-03-26..2027-03-29')).toEqual([
      { first: '2026-12-25', last: '2026-12-25' },
      { first: '07-04', last: '07-04' },
      { first: '12-31', last: '01-02' },
      { first: '2027-03-26', last: '2027-03-29' },
    ]);
  });

  it.each([
    ['25-12', '"25-12" is not a date'],
    ['2027-02-29', '"2027-02-29" is not a date'],
    ['Christmas', '"Christmas" is not a date'],
    ['2026-12-24..12-26', 'only one end'],
    ['2026-12-26..2026-12-24', 'ends before'],
    ['12-24..', 'one last day'],
  ])('"%s" is refused', (text, message) => expect(() => parseHolidays(text)).toThrow(message));
});

it('a time zone is a region and a city, or UTC', () => {
  for (const zone of ['UTC', 'america/new_york', 'Asia/Kolkata'])
    expect(() => checkTimezone(zone)).not.toThrow();
  expect(() => checkTimezone('New York')).toThrow('Did you mean "America/New_York"?');
  expect(() => checkTimezone('Mars/Olympus')).toThrow('not a time zone');
  expect(() => checkTimezone('EST')).toThrow('daylight saving');
});
