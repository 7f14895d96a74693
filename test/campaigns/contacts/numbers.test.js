import { describe, expect, it, onTestFinished } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { readNumbers } from '../../../src/campaigns/contacts/numbers.js';
import { addToDnc, listedInDnc, REAL, removeFromDnc } from '../../../src/store/dnc.js';
import { openStore } from '../../../src/store/open.js';
import { planned, reasonsOf, rowsOf } from '../../support/plan.js';
import { project } from '../../support/project.js';

async function database() {
  const store = await openStore(`file:${project().path('calls.db')}`);
  onTestFinished(() => store.close());
  return store.db;
}

async function imported(file, options) {
  const found = { phones: [], rows: [] };
  for await (const { phones, refused } of readNumbers(project({ file }).path('file'), {
    country: 'US',
    ...options,
  })) {
    found.phones.push(...phones);
    found.rows.push(...rowsOf(refused));
  }
  return found;
}

describe.each([
  ['+5491123456789', '+541123456789'],
  ['+525512345678', '+5215512345678'],
  ['+5511987654321', '+551187654321'],
  ['+2290197123456', '+22997123456'],
  ['+442890123456', '+3534890123456'],
])('%s and %s are one number', (...both) => {
  it('on the do-not-call list, whichever was stored', async () => {
    const db = await database();
    for (const [stored, asked] of [both, both.toReversed()]) {
      await addToDnc(db, [{ phone: stored, carrier: REAL, reason: 'asked' }]);
      expect([...(await listedInDnc(db, [asked, '+12025550101'], REAL))]).toEqual([asked]);
      expect(await removeFromDnc(db, asked)).toBe(true);
      expect((await listedInDnc(db, both, REAL)).size).toBe(0);
    }
  });

  it('in a list', async () => {
    const rows = (consent) =>
      `phone,name,consent,timezone\n${both[0]},Ada,yes,UTC\n${both[1]},Ada,${consent},UTC`;
    expect(reasonsOf(await planned(rows('yes')))).toMatch(/^3: Duplicate of row 2/);
    expect(reasonsOf(await planned(rows('no')))).toMatch(/^2: No consent: row 3/);
  });
});

it('does not take a Brazilian landline for a mobile', async () => {
  const db = await database();
  await addToDnc(db, [{ phone: '+551132654321', carrier: REAL, reason: 'asked' }]);
  expect((await listedInDnc(db, ['+5511932654321'], REAL)).size).toBe(0);
});

describe('an import of numbers not to call', () => {
  const [one, two, three] = ['+12025550101', '+12025550102', '+12025550103'];

  it.each([
    'Name,Home Phone,Mobile\nAda,2025550101,2025550102\nBo,,2025550103',
    'Name;Phone;Work;Fax\nAda;2025550101;2025550102;2025550199\nBo;n/a;2025550103;',
    'Phone 1,Phone 2,Account Number\n2025550101,2025550102,2025550199\n2025550103,,',
    '2025550101,2025550102\n2025550103,',
    'Phone\n202-555-0101 / 202-555-0102\n2025550103',
    '202,5550101\n202,5550102\n202,5550103\n',
    '202\t555-0101\n202\t555-0102\n2025550103',
    'Area Code,Phone Number,Added\n202,5550101,2026-01-05\n202,5550102,\n202,5550103,',
  ])('takes every number of %j', async (text) => {
    const { phones, rows } = await imported(text);
    expect([phones.toSorted(), rows]).toEqual([[one, two, three], []]);
  });

  it('takes every sheet of a workbook', async () => {
    const sheets = [one, two].map((phone) => ({ sheet: phone, data: [['Phone'], [phone]] }));
    expect((await imported(await writeXlsx(sheets).toBuffer())).phones).toEqual([one, two]);
  });

  it('reports a cell that it cannot read, beside one that it can', async () => {
    expect(await imported('Home Phone,Mobile\n555-01,2025550102\n2025550103,')).toEqual({
      phones: [two, three],
      rows: [2],
    });
  });

  it('reports each row of area codes when it has no country', async () => {
    expect(await imported('202,5550101\n202,5550102', { country: undefined })).toEqual({
      phones: [],
      rows: [1, 2],
    });
  });

  it('keeps to the column that is chosen', async () => {
    const { phones } = await imported('Home Phone,Mobile\n2025550101,2025550102', { phoneColumn: 'mobile' });
    expect(phones).toEqual([two]);
  });
});

describe('a list as an office exports it', () => {
  it("calls the contact's other number when the usual one is blank, and only offers a number at work", async () => {
    const rows = ['Ada,2025550101,,', 'Bo,,2025550102,', 'Cy,n/a,,2025550103', 'Di,555,2025550104,'];
    const text = ['Name,Mobile,Home Phone,Work Phone', ...rows].join('\n');
    const plan = await planned(text);
    expect(plan.accepted[1]).toMatchObject({
      phone: '+12025550102',
      note: expect.stringContaining('home_phone'),
    });
    expect(reasonsOf(plan)).toMatch(
      /^4: .*missing.*work_phone column has "2025550103".*\n5: "555".*home_phone/,
    );
    expect(rowsOf((await planned(text, { phoneColumn: 'Mobile' })).accepted)).toEqual([2]);
  });

  it('skips totals, footers and repeated headers with a note, but no person', async () => {
    const rows = [
      'Ada,2025550101',
      'Page 1 of 2,',
      'Name,Phone',
      'Totalo,',
      'Count Olaf,2025550102',
      'Total: 14,',
      ',3 rows',
    ];
    const plan = await planned(['Name,Phone', ...rows].join('\n'));
    expect([rowsOf(plan.accepted), rowsOf(plan.refused)]).toEqual([[2, 6], [5]]);
    expect(plan.warnings).toHaveLength(4);
    expect(plan.warnings[2]).toBe('Row 7 is not a contact, and was skipped: "Total: 14".');
  });

  it.each([
    '202-555-0101 / 202-555-0102',
    '2025550101 2025550102',
    '"(202) 555-0101\n(202) 555-0102"',
    'H: 202 555 0101 M: +1 202 555 0102',
  ])('names the two numbers of %j', async (cell) =>
    expect(reasonsOf(await planned(`name,phone\nAda,${cell}\nBo,2025550103`))).toMatch(
      /^2: .*two numbers, \+12025550101 and \+12025550102/,
    ),
  );

  it.each([
    ['First Name,Last Name', 'Ada,King'],
    ['Patient,Doctor Name', 'Ada King,Lee'],
    ['Vorname,Name', 'Ada,King'],
    ['FirstName,Full Name', 'Ada,Ada King'],
  ])('names its people from %s, and keeps the cells of those whom it refuses', async (header, cells) => {
    const script = '[[@ organization: A]] [[@ callback: +12025550100]] [[@ purpose: informational]] Hi.';
    const plan = await planned(`${header},Phone\n${cells},2025550101\n${cells},12`, { script });
    expect(plan.accepted[0].name).toBe('Ada King');
    expect(plan.refused[0]).toMatchObject({ name: 'Ada King', fields: { phone: '12' } });
  });
});
