import { describe, expect, it } from 'vitest';
import { planContact, readNumbers } from '../../src/campaigns/plan.js';
import { campaignFlow, campaignScript, planned, reasonsOf, rowsOf, valuesOf } from '../support/plan.js';
import { project } from '../support/project.js';

/** A list with a number of its own on each row. */
const list = (header, ...rows) =>
  [
    `phone,${header}`,
    ...rows.map((row, index) => `+1202555${String(100 + index).padStart(4, '0')},${row}`),
  ].join('\n');
const script = campaignScript('On [[say-as date [[$ contact.date]] ]].');

describe('the flow', () => {
  it('must say who calls, why, and how to call back', async () => {
    await expect(planned(list('name', 'Ada'), { script: '[[@ purpose: marketing]] Hi.' })).rejects.toThrow(
      /lacks what a campaign needs: organization, callback/,
    );
  });

  it.each([
    ['[[$ contact.x]]', true],
    ['[[if contact.x [[ Hi [[$ contact.x]] ]] ]]', false],
    ['[[if contact.x != "" [[ Hi [[$ contact.x]] ]] ]]', false],
    ['[[if contact.x and contact.y [[ Hi [[$ contact.x]] ]] ]]', false],
    ['[[if contact.x or contact.y [[ Hi [[$ contact.x]] ]] ]]', true],
    ['[[if not contact.x [[exit]] ]] [[$ contact.x]]', false],
    ['[[if contact.x [[ Hi. ]] ]] [[$ contact.x]]', true],
    ['[[if contact.x [[ Hi. ]] [[else [[$ contact.x]] ]] ]]', true],
    ['[[if contact.x = "a" [[ Hi. ]] ]]', false],
    ['Hi. [[media sms [[$ contact.x]] ]]', false],
    ['[[prompt Well? [[response yes [[b [[$ contact.X]] ]] ]] ]]', true],
    ['[[detour a]] [[$ contact.x]] [[exit]] [[section a Hi.]]', true],
    ['[[detour a]] [[if contact.x [[detour a]] [[$ contact.x]] ]] [[exit]] [[section a Hi.]]', false],
    ['[[set y = contact.x]] [[$ y]]', true],
  ])('%s requires its value: %s', async (body, required) => {
    const plan = await planned(list('x,y', 'a,b', ',b', '#N/A,b'), { script: campaignScript(body) });
    expect(rowsOf(plan.refused)).toEqual(required ? [3, 4] : []);
  });

  it('names a column that it speaks and the list lacks, or has twice', async () => {
    await expect(planned(list('nmae', 'Ada'))).rejects.toThrow(/no column name.*Did you mean "nmae"/);
    await expect(planned(list('name,Name', 'Ada,Bo'))).rejects.toThrow(/2 columns named name/);
  });

  it('finds FirstName for first_name', async () => {
    const plan = await planned(list('FirstName', 'Ada'), {
      script: campaignScript('[[$ contact.first_name]]'),
    });
    expect(valuesOf(plan, 'first_name')).toEqual(['Ada']);
  });

  it('refuses a value that say-as cannot read, and makes times canonical', async () => {
    const body = '[[say-as money [[$ contact.due]] ]] [[say-as time [[$ contact.at]] ]]';
    const rows = ['$4.50,3:30 PM', '4,9am', 'lots,9:00', '4,soon'];
    const plan = await planned(list('due,at', ...rows), { script: campaignScript(body) });
    expect(valuesOf(plan, 'at')).toEqual(['15:30', '09:00']);
    expect(reasonsOf(plan)).toMatch(/^4: due "lots".*\n5: at "soon"/);
  });
});

describe('dates', () => {
  it('become canonical from any spelling that means one day', async () => {
    const spellings = [
      '2027-01-25',
      '2027/1/25',
      '25/01/2027',
      '1/25/27',
      '25.01.2027',
      '"Jan 25, 2027"',
      '25-Jan-27',
    ];
    spellings.push(
      'Monday 25th January 2027',
      '25 de enero de 2027',
      '20270125',
      '46412',
      '2027-01-25T00:00:00Z',
    );
    const plan = await planned(list('date', ...spellings), { script });
    expect(valuesOf(plan, 'date')).toEqual(spellings.map(() => '2027-01-25'));
  });

  it('take their order from any row that shows it', async () => {
    const plan = await planned(list('date', ...Array(1500).fill('01/02/2027'), '25/02/2027'), { script });
    expect(valuesOf(plan, 'date')[0]).toBe('2027-02-01');
  });

  it('stop the list when they are ambiguous, unless their order is given or the script ignores them', async () => {
    const dates = list('date,name', '01/02/2027,Ada');
    await expect(planned(dates, { script })).rejects.toThrow(
      /row 2: date "01\/02\/2027" is ambiguous.*--date-order/,
    );
    expect(valuesOf(await planned(dates, { script, dateOrder: 'mdy' }), 'date')).toEqual(['2027-01-02']);
    expect(valuesOf(await planned(dates), 'date')).toEqual(['01/02/2027']);
    const mixed = list('date', '01/02/2027', '25/02/2027', '02/25/2027');
    await expect(planned(mixed, { script })).rejects.toThrow(/Row 3 has .* but row 4/);
  });

  it('are refused by row when there is no such day, or they go against the given order', async () => {
    const plan = await planned(list('date', '2027-02-30', '02/25/2027'), { script, dateOrder: 'dmy' });
    expect(rowsOf(plan.refused)).toEqual([2, 3]);
  });
});

describe('consent', () => {
  it('is needed from a column or for the list, but not in an emergency', async () => {
    await expect(planned(list('name', 'Ada'), { consent: ' ' })).rejects.toThrow(
      /consent column, or give --consent/,
    );
    const emergency = { script: campaignScript('Leave now.', 'emergency'), consent: undefined };
    expect((await planned(list('consent', 'no'), emergency)).accepted).toHaveLength(1);
  });

  it('is lacking on a row that denies or doubts it, whatever is said for the list', async () => {
    const given = ['yes', 'Y', 'TRUE', '1', 'x', 'web form', '2026-11-02'];
    const lacking = [
      'no',
      'N',
      'FALSE',
      '0',
      '',
      '-',
      'n/a',
      'opted out',
      'revoked 3 May',
      'not yet',
      'pending',
      'non',
    ];
    const plan = await planned(list('consent,name', ...[...given, ...lacking].map((cell) => `${cell},Ada`)));
    expect(valuesOf(plan, 'consent')).toEqual(given);
  });

  it('is withdrawn by a no on any row of the same number, or by a do-not-call column', async () => {
    const rows = '2025550101,Ada,yes,\n2025550102,Bo,yes,x\n+1 202 555 0101,Ada,no,';
    const plan = await planned(`phone,name,consent,Do Not Call\n${rows}`);
    expect(reasonsOf(plan)).toMatch(/^2: No consent: row 4.*\n3: The do_not_call.*\n4: No consent/);
  });

  it('is not read from a column about other consent, which gets a warning', async () => {
    const plan = await planned(list('name,SMS Consent', 'Ada,no'));
    expect(plan.accepted).toHaveLength(1);
    expect(plan.warnings).toEqual([expect.stringContaining('sms_consent is not read')]);
  });

  it('does not outweigh the do-not-call list', async () => {
    const plan = await planned(list('name', 'Ada', 'Bo'), { listed: async () => new Set(['+12025550101']) });
    expect(reasonsOf(plan)).toBe('3: The number is on the do-not-call list.');
  });
});

it('calls a number once for each different message', async () => {
  const plan = await planned(
    'phone,name,id\n2025550101,Ada,1\n(202) 555-0101,ADA,2\n2025550101,Bo,3\n2025550101,Bo,3',
  );
  expect(plan.accepted).toMatchObject([{ row: 2 }, { row: 4, note: expect.stringContaining('row 2') }]);
  expect(reasonsOf(plan)).toMatch(/^3: Duplicate of row 2.*\n5: Duplicate of row 4/);
});

it('takes the zone from a column, else from the number', async () => {
  const zones = ['', 'asia/tokyo', 'Pacific Time', 'UTC+05:30', 'BST', 'Mars/Base', '"Etc/UTC,Etc/GMT+12"'];
  const plan = await planned(list('Time Zone,name', ...zones.map((zone) => `${zone},Ada`)));
  expect(plan.accepted.map(({ timezone }) => timezone)).toEqual([
    'America/New_York',
    'Asia/Tokyo',
    'America/Los_Angeles',
    'UTC+05:30',
  ]);
  expect(reasonsOf(plan)).toMatch(/^6: "BST" is not a time zone.*\n7: .*\n8: No calling hours/);
});

it('plans one contact by the same rules', async () => {
  const { definition, registry } = await campaignFlow(script);
  const plan = (fields, options = { consent: 'form' }) => planContact(fields, definition, options, registry);
  const contact = { phone: 2025550101, date: 'Jan 5 2027' };
  expect(await plan(contact)).toMatchObject({ phone: '+12025550101', fields: { date: '2027-01-05' } });
  expect((await plan(contact, {})).reason).toMatch(/No consent/);
  expect((await plan({ ...contact, date: '1/2/2027' })).reason).toMatch(/ambiguous/);
  expect((await plan({ ...contact, date: null })).reason).toMatch(/date is missing/);
  expect((await plan({ phone: '2025550101' })).reason).toMatch(/no column date/);
  expect((await plan({ date: '2027-01-05' })).reason).toMatch(/phone/);
});

it.each([
  ['(202) 555-0101\noops\n+44 7700 900123\n', 2],
  ['Reason,Tel\nasked,2025550101\nasked,oops\nasked,+447700900123', 3],
  ['2025550101,asked\noops,asked\n+447700900123,asked', 2],
])('reads the numbers of %j', async (text, bad) => {
  const batches = [];
  for await (const batch of readNumbers(project({ text }).path('text'), { country: 'US' }))
    batches.push(batch);
  expect(batches).toMatchObject([{ phones: ['+12025550101', '+447700900123'], refused: [{ row: bad }] }]);
});
