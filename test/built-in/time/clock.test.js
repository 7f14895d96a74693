import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { timeFacts } from '../../../src/built-in/time/clock.js';

const at = (time, attributes) => timeFacts(Date.parse(time), attributes);
const openAt = (attributes, ...times) => times.map((time) => at(time, attributes).open);

describe('the clock', () => {
  it('tells the time in the script’s zone', () => {
    expect(at('2026-12-22T01:30Z', { timezone: 'America/New_York' })).toEqual({
      open: true,
      holiday: false,
      date: '2026-12-21',
      time: '20:30',
      now: '2026-12-21T20:30:00-05:00',
      hour: 20,
      minute: 30,
      weekday: 'Monday',
      day: 21,
      month: 12,
      year: 2026,
    });
    expect(at('2026-12-22T00:00Z', {}).now).toBe('2026-12-22T00:00:00+00:00');
  });

  it('opens on the first minute and closes on the last, on both sides of a clock change', () => {
    const office = { timezone: 'America/New_York', hours: 'daily 09:00-17:00' };
    const edges = [false, true, true, false];
    expect(
      openAt(office, '2027-03-13T13:59Z', '2027-03-13T14:00Z', '2027-03-13T21:59Z', '2027-03-13T22:00Z'),
    ).toEqual(edges);
    expect(
      openAt(office, '2027-03-14T12:59Z', '2027-03-14T13:00Z', '2027-03-14T20:59Z', '2027-03-14T21:00Z'),
    ).toEqual(edges);
  });

  it('ends a night shift by the wall clock when the night is an hour longer', () => {
    const night = { timezone: 'Europe/Berlin', hours: 'Sat 22:00-06:00' };
    expect(openAt(night, '2026-10-24T01:00Z', '2026-10-25T04:59Z', '2026-10-25T05:00Z')).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('gives a night shift the holiday of the day on which it starts', () => {
    const night = { hours: 'daily 22:00-06:00', holidays: '12-25' };
    expect(openAt(night, '2026-12-25T03:00Z', '2026-12-25T23:00Z', '2026-12-26T03:00Z')).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('closes only for holidays when there are no hours, over New Year too', () => {
    const holidays = '12-31..01-01, 2027-01-03';
    const days = ['2026-12-30', '2026-12-31', '2027-01-01', '2027-01-02', '2027-01-03', '2028-01-03'];
    expect(openAt({ holidays }, ...days)).toEqual([true, false, false, true, false, true]);
    expect(at('2027-01-01', { holidays }).holiday).toBe(true);
  });

  it('agrees with the platform’s local time in any zone', () => {
    const zones = fc.constantFrom(...Intl.supportedValuesOf('timeZone'));
    const agrees = fc.property(zones, fc.integer({ min: 1e9, max: 2e9 }), (timeZone, seconds) => {
      const { now } = timeFacts(seconds * 1000, { timezone: timeZone });
      expect(Date.parse(now)).toBe(seconds * 1000);
      expect(now.slice(0, 19).replace('T', ' ')).toBe(
        new Date(seconds * 1000).toLocaleString('sv', { timeZone }),
      );
    });
    fc.assert(agrees, { seed: 1 });
  });
});
