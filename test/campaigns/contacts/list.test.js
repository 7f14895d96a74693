import { truncateSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { openList } from '../../../src/campaigns/contacts/list.js';
import { campaignScript, planned, reasonsOf, rowsOf, valuesOf } from '../../support/plan.js';
import { project } from '../../support/project.js';

describe('a text file', () => {
  it.each([
    ['utf-8', 'José Zoë'],
    ['utf-16le', 'José Zoë'],
    ['utf-16be', 'José Zoë'],
    ['utf-32', 'José Zoë'],
    ['windows-1252', 'José O’Neil Müller'],
    ['windows-1252', 'JOSÉ MUÑOZ'],
    ['macintosh', 'José Müller'],
    ['cp850', 'José Müller'],
    ['windows-1250', 'Łukasz Wałęsa'],
    ['windows-1251', 'Наталья Петровна Иванова'],
    ['shift_jis', 'やまだ たろう さとう はなこ すずき いちろう'],
  ])('is read in %s: %s', async (encoding, name) => {
    const plan = await planned(iconv.encode(`Name,Phone\r\n${name},2025550101\r\n`, encoding));
    expect(valuesOf(plan, 'name')).toEqual([name]);
    expect(plan.warnings).toHaveLength(encoding.startsWith('utf') ? 0 : 1);
  });

  it('may have its first accent far down', async () => {
    const text = `name,phone\n${'Ada,2025550101\n'.repeat(6000)}José,2025550102`;
    expect(valuesOf(await planned(iconv.encode(text, 'latin1')), 'name')).toEqual(['Ada', 'José']);
  });

  it('gives the same contacts however it is saved', async () => {
    const name = fc.stringMatching(/^[A-Z][a-zé,;|"']{1,8}$/);
    const saving = fc.record({
      delimiter: fc.constantFrom(',', ';', '\t', '|'),
      record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
      quoted: fc.boolean(),
      bom: fc.boolean(),
    });
    const titles = fc.constantFrom(
      [],
      [['Phone list']],
      [['Reminders', ''], [], ['Phone', '202-555-0100'], []],
    );
    const header = fc.constantFrom('Phone', 'Mobile Number', 'Tel.', 'Cell #', 'Teléfono', 'PatientPhone');
    const names = fc.array(name, { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(
      names,
      saving,
      titles,
      header,
      async (names, saving, titles, header) => {
        const rows = [
          ...titles,
          ['Name', header],
          ...names.map((name, index) => [name, `202555011${index}`]),
        ];
        const plan = await planned(stringify(rows, saving));
        expect(valuesOf(plan, 'name')).toEqual(names);
        expect(plan.accepted[0].row).toBe(titles.length + 2);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it('numbers rows as a spreadsheet does', async () => {
    const plan = await planned('sep=;\nname;phone\n\n"Ada\nKing";2025550101\n;\nBo;2025550102');
    expect(rowsOf(plan.accepted)).toEqual([3, 5]);
  });

  it('loses only the row that a separator has shifted', async () => {
    const plan = await planned('phone,name\n2025550101,King, Ada\n2025550102,Bo,,');
    expect(reasonsOf(plan)).toMatch(/^2: The row has more cells[^\n]*$/);
  });

  it('never passes on what a person cannot see, or a damaged character', async () => {
    const text = 'name,phone\n\u001b[32mZoë\u200b\u001b[0m\u00a0Léa,2025550101\nJos';
    const plan = await planned(Buffer.concat([Buffer.from(text), Buffer.from('é,2025550102', 'latin1')]));
    expect(valuesOf(plan, 'name')).toEqual(['Zoë Léa']);
    expect(reasonsOf(plan)).toMatch(/^3: .*damaged character/);
  });

  it('prefers the surest phone column, or the chosen one', async () => {
    const text = 'name,Emergency Phone,Mobile,Home Phone\nAda,2025550101,2025550102,2025550103';
    expect((await planned(text)).accepted[0].phone).toBe('+12025550102');
    expect((await planned(text, { phoneColumn: 'home phone' })).accepted[0].phone).toBe('+12025550103');
  });

  it.each([
    ['', /list.csv is empty/],
    ['\ufeff\n,,\n', /is empty/],
    ['name,phone\n', /no contacts/],
    ['name,account\nAda,2025550101', /no phone column.*"name", "account".*--phone-column/],
    ['name,email\nAda,ada@example.org', /no phone column/],
    ['Ada,2025550101', /no header row/],
    ['name,Home Phone,Work Phone\nAda,2025550101,2025550102', /several phone columns/],
    ['name,phone\nAda,2025550101\n"Bo,2025550102', /row 3: a quoted cell is not closed/],
    ['name,phone\n"Ada,2025550101\nBo,2025550102\n"Cy",2025550103', /row 2: a quoted cell/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old .xls/],
    [Buffer.from('504b030400', 'hex'), /cannot be read as a workbook/],
    [Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), /not a contact list/],
  ])('is refused with the cause: %j', (list, cause) => expect(planned(list)).rejects.toThrow(cause));

  it('is refused when missing or past a limit', async () => {
    const { path, dir } = project({ big: '', long: `phone\n${'1\n'.repeat(1_000_001)}` });
    truncateSync(path('big'), 201 * 2 ** 20);
    await expect(openList(path('big'), 'big')).rejects.toThrow(/200 MB/);
    await expect(openList(path('none'), 'none')).rejects.toThrow(/no contact list/);
    await expect(openList(dir, 'dir')).rejects.toThrow(/not a file/);
    await expect(openList(path('long'), 'long')).rejects.toThrow(/1,000,000 rows/);
    await expect(planned(`name,phone\n${'a'.repeat(200_000)},2025550101`)).rejects.toThrow(/100 kB/);
  }, 30_000);
});

describe('a workbook', () => {
  it('is read as its cells are shown, from the sheet that has contacts', async () => {
    const date = { value: new Date('2027-01-05'), format: 'dd/mm/yyyy' };
    const contacts = [
      ['Reminders'],
      [null],
      ['Name', 'Mobile Number', 'Date', 'Time', 'Zip', 'Consent'],
      [
        'Zoë & <Co>',
        447700900123,
        date,
        { value: 15.5 / 24, format: 'h:mm AM/PM' },
        { value: 2134, format: '00000' },
        true,
      ],
      ['Bo', 2025550102, date, null, null, false],
    ];
    const sheets = [
      { sheet: 'Notes', data: [['Read me']] },
      { sheet: 'Contacts', data: contacts },
    ];
    const script = campaignScript('[[say-as date [[$ contact.date]] ]]');
    const plan = await planned(await writeXlsx(sheets).toBuffer(), { script });
    const fields = { name: 'Zoë & <Co>', date: '2027-01-05', time: '15:30', zip: '02134' };
    expect(plan.accepted).toMatchObject([{ row: 4, phone: '+447700900123', fields }]);
    expect(rowsOf(plan.refused)).toEqual([5]);
    expect(plan.warnings).toEqual([expect.stringContaining('only "Contacts"')]);
  });

  it('is refused when it unpacks to far more than its size', async () => {
    const bytes = await writeXlsx([['Phone'], ['a'.repeat(5_000_000)]]).toBuffer();
    await expect(planned(bytes)).rejects.toThrow(/unpacked, it is past the limit/);
  });
});
