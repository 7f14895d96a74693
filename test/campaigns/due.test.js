import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadRules, nextAllowed } from '../../src/campaigns/rules/rules.js';
import { firstCallTime } from '../../src/campaigns/rules/timing.js';
import { campaignScript, planned, reasonsOf } from '../support/plan.js';
import { project } from '../support/project.js';
import { diagnosticsOf } from '../support/script.js';
import { HOUR, setClock } from './campaign.js';

const scriptWith = (due, lead) =>
  campaignScript(`[[@ due: ${due}]] ${lead ? `[[@ lead: ${lead}]]` : ''} Hello.`);
const utc = (time) => new Date(time).toISOString();

async function contact(date, time, zone, lead) {
  setClock('2027-03-01T12:00Z');
  const script = scriptWith('contact.date, contact.time', lead);
  const plan = await planned(`phone,date,time,tz\n2025550101,${date},${time},"${zone}"`, { script });
  return plan.accepted[0] ?? plan.refused[0];
}

describe('due', () => {
  it.each([
    ['2027-03-13', '3:30 PM', 'America/New_York', '2027-03-13T20:30Z'],
    ['14 March 2027', '15:30', 'America/New_York', '2027-03-14T19:30Z'],
    ['2027-03-14', '15:30', 'America/Phoenix', '2027-03-14T22:30Z'],
    ['2027-03-14', '15:30', 'Asia/Kolkata', '2027-03-14T10:00Z'],
    ['2027-11-07', '1:30 AM', 'America/New_York', '2027-11-07T05:30Z'],
    ['2027-03-14', '15:30', 'America/Chicago,America/New_York', '2027-03-14T19:30Z'],
  ])('reads %s %s where the contact is: %s', async (date, time, zone, due) => {
    expect((await contact(date, time, zone)).due).toBe(utc(due));
  });

  it.each([
    ['contact.at', '2027-03-04 14:30', '2027-03-04T19:30Z'],
    ['contact.at', '2027-03-05T01:30:00Z', '2027-03-05T01:30Z'],
    ['contact.at', '2027-03-04', '2027-03-04T05:00Z'],
    ['contact.at, 17:00', '2027-03-04', '2027-03-04T22:00Z'],
    ['2027-03-04, contact.at', '5 pm', '2027-03-04T22:00Z'],
  ])('may be %s, with %s', async (due, cell, instant) => {
    setClock('2027-03-01T12:00Z');
    const plan = await planned(`phone,at\n2025550101,${cell}`, { script: scriptWith(due) });
    expect(plan.accepted[0].due).toBe(utc(instant));
  });

  it.each([
    ['soon', '10:00', /date "soon" is not clear as a date/],
    ['2027-02-30', '10:00', /date "2027-02-30" is not clear/],
    ['', '10:00', /date is missing.*due/],
    ['2027-03-04', 'TBC', /time "TBC" is not clear as a time/],
    ['2027-03-04', 'n/a', /time is missing.*due/],
  ])('refuses the row of %j %j with the cause', async (date, time, cause) => {
    expect((await contact(date, time, 'UTC')).reason).toMatch(cause);
  });

  it('stops a list that lacks its column, and tells apart two rows that differ only in it', async () => {
    const script = scriptWith('contact.date');
    await expect(planned('phone,dat\n2025550101,2099-03-04', { script })).rejects.toThrow(
      /no column date.*due/,
    );
    const rows = ['2099-03-04', '2099-03-05', '4 March 2099'].map((date) => `2025550101,${date}`);
    expect(reasonsOf(await planned(['phone,date', ...rows].join('\n'), { script }))).toMatch(
      /^4: Duplicate of row 2/,
    );
  });

  it.each([
    ['[[@ due: tomorrow]]', 'bad-attribute'],
    ['[[@ due: contact.a, contact.b, contact.c]]', 'bad-attribute'],
    ['[[@ due: 2027-02-30]]', 'bad-attribute'],
    ['[[@ due: contact.date]] [[@ lead: 24]]', 'bad-attribute'],
    ['[[@ lead: 24h]]', 'misplaced-attribute'],
    ['[[section a [[@ due: contact.date]] Hi.]]', 'misplaced-attribute'],
  ])('gets a diagnostic in %s', async (text, id) => {
    expect(await diagnosticsOf(campaignScript(`${text} Hello.`))).toMatchObject([{ id }]);
  });
});

describe('lead', () => {
  it.each([
    ['24h', '2027-03-04', '15:30', '2027-03-03T15:30-05:00'],
    ['24h', '2027-03-14', '15:30', '2027-03-13T14:30-05:00'],
    ['2d', '2027-03-04', '08:00', '2027-03-02T09:00-05:00'],
    ['2h', '2027-03-04', '10:00', '2027-03-04T09:00-05:00'],
    ['2h', '2027-03-04', '09:00', '2027-03-03T19:30-05:00'],
    ['1h', '2027-03-04', '23:30', '2027-03-04T19:30-05:00'],
  ])('of %s before %s %s begins calls at %s', async (lead, date, time, from) => {
    expect((await contact(date, time, 'America/New_York', lead)).callFrom).toBe(utc(from));
  });

  it('expires a contact who is past, or for whom the hours open too late', async () => {
    expect(await contact('2027-02-25', '10:00', 'UTC', '24h')).toMatchObject({
      outcome: 'expired',
      reason: /passed/,
    });
    expect((await contact('2027-03-01', '08:30', 'America/New_York', '24h')).reason).toMatch(
      /No lawful time/,
    );
  });

  it('finds a lawful time before due whenever there is one', async () => {
    const rules = await loadRules(project().dir);
    const from = Date.UTC(2027, 2, 10);
    const zones = [
      'America/New_York',
      'America/Denver,America/Phoenix',
      'Australia/Lord_Howe',
      'Europe/London',
    ];
    const minutes = (most) => fc.integer({ min: 1, max: most }).map((count) => count * 60_000);
    const purposes = fc.constantFrom('informational', 'marketing');
    const property = fc.property(
      fc.constantFrom(...zones),
      purposes,
      minutes(50_000),
      minutes(3000),
      (timezone, purpose, ahead, lead) => {
        const who = { phone: '+12025550101', timezone };
        const due = from + ahead;
        const first = firstCallTime(rules, who, purpose, { from, due, lead });
        const open = (time) => nextAllowed(rules, who, purpose, time).at;
        if (first === undefined) return void expect(open(from)).toBeGreaterThan(due - 60_000);
        expect([first >= from, first < due, open(first)]).toEqual([true, true, first]);
        // It is early only when the hours leave no time after the lead.
        if (first < due - lead) expect(open(due - lead + 60_000)).toBeGreaterThan(due - 60_000);
        if (first < due - lead) expect(open(first + HOUR)).toBeGreaterThan(due - 60_000);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
