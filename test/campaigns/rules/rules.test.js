import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, it } from 'vitest';
import { loadRules, nextAllowed } from '../../../src/campaigns/rules/rules.js';
import { project } from '../../support/project.js';

const rulesWith = (text = '') => loadRules(project({ 'calling-rules.yaml': text }).dir);
const washington = { phone: '+12025550101', timezone: 'America/New_York', country: 'US' };
const toronto = { phone: '+14165550101', timezone: 'America/Toronto', country: 'CA' };
const sydney = { phone: '+61255501234', timezone: 'Australia/Sydney', country: 'AU' };

/** The next window, in the contact's first zone. */
function windowOf(rules, who, purpose, time) {
  const [zone] = who.timezone.split(',');
  const found = nextAllowed(rules, who, purpose, DateTime.fromISO(time, { zone }).toMillis());
  const show = (instant, format) => DateTime.fromMillis(instant, { zone, locale: 'en' }).toFormat(format);
  return found && `${show(found.at, 'ccc HH:mm')}-${show(found.until, 'HH:mm')}`;
}

it.each([
  [washington, 'informational', '2027-01-04T08:59', 'Mon 09:00-20:00'],
  [washington, 'informational', '2027-01-04T19:59', 'Mon 19:59-20:00'],
  [washington, 'informational', '2027-01-04T20:00', 'Tue 09:00-20:00'],
  [washington, 'informational', '2027-03-14T00:00', 'Sun 09:00-20:00'],
  [washington, 'Marketing', '2027-01-03T12:00', 'Mon 10:00-20:00'],
  [
    { ...washington, timezone: 'America/New_York,America/Los_Angeles' },
    'informational',
    '2027-01-04',
    'Mon 12:00-20:00',
  ],
  [toronto, 'informational', '2027-01-02', 'Sat 10:00-18:00'],
  [sydney, 'marketing', '2027-01-26', 'Wed 09:00-20:00'],
  [{ ...washington, timezone: 'UTC,UTC+12' }, 'informational', '2027-01-04', undefined],
  [{ ...washington, timezone: 'Nowhere' }, 'informational', '2027-01-04', undefined],
])('gives %j, %s, from %s: %s', async (who, purpose, time, expected) => {
  expect(windowOf(await rulesWith(), who, purpose, time)).toBe(expected);
});

it('always allows an emergency', async () => {
  expect(nextAllowed(await rulesWith('- hours: never'), washington, 'emergency', 5).at).toBe(5);
});

it("is tightened, and never loosened, by the operator's rules", async () => {
  const rules = await rulesWith(`
- hours: Mon-Sun 00:00-24:00
- prefixes: +1202
  hours: Mon-Fri 13:00-22:00, Mon-Fri 10:00-12:00
  holidays: [2027-01-05]`);
  expect(windowOf(rules, washington, 'informational', '2027-01-04T12:00')).toBe('Mon 13:00-20:00');
  expect(windowOf(rules, washington, 'informational', '2027-01-05')).toBe('Wed 10:00-12:00');
  expect(windowOf(rules, toronto, 'informational', '2027-01-05')).toBe('Tue 09:00-20:00');
});

it.each([
  ['- name: A\n  hours: 9 to 5', /yaml:2: hours must be like[^\n]*$/],
  ['- hours: Mon 17:00-09:00', /hours must be like/],
  ['- hours: never\n- countries: [UK]\n  hours: never', /yaml:2: countries must be/],
  ['- country: US\n  hours: never', /A rule may hold only/],
  ['- holidays: [02-30]', /holidays must be/],
  ['- name: A', /needs hours or holidays/],
  ['hours: never', /must be a list/],
  ['- [', /not YAML/],
])('names the bad entry in %j', (text, fault) => expect(rulesWith(text)).rejects.toThrow(fault));

it('gives the first instant that is from 09:00 to 20:00 in every zone', async () => {
  const rules = await rulesWith();
  const zones = fc.array(fc.constantFrom(...Intl.supportedValuesOf('timeZone')), {
    minLength: 1,
    maxLength: 2,
  });
  const instant = fc.integer({ min: Date.UTC(2027, 0), max: Date.UTC(2029, 0) });
  const property = fc.property(zones, instant, (zones, from) => {
    const open = (time) =>
      zones.map((zone) => DateTime.fromMillis(time, { zone }).hour).every((hour) => hour >= 9 && hour < 20);
    const found = nextAllowed(rules, { ...washington, timezone: zones.join(',') }, 'informational', from);
    const end = Math.min(found?.at ?? Infinity, from + 86_400_000);
    for (let time = from; time < end; time += 1_800_000) expect(open(time)).toBe(false);
    if (found)
      expect([open(found.at), open(found.until - 1), open(found.until)]).toEqual([true, true, false]);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
