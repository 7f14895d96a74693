import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readAs } from '../../src/built-in/say-as/reading.js';
import { evaluate } from '../../src/language/evaluate.js';
import { toNumber } from '../../src/language/value.js';
import { campaignScript, planned, reasonsOf, valuesOf } from '../support/plan.js';
import { talk } from '../support/talk.js';

const holds = (left, op, right, where) =>
  evaluate({ op, args: [{ value: left }, { value: right }] }, where ?? {});
const now = Date.UTC(2027, 0, 2, 12);

/** What a script says for each row of a file, and the warnings of its compilation. */
async function eachRow(csv, body, head = '') {
  const script = `${head}[[import rows.csv]] [[each row in rows [[ ${body} ]] ]]`;
  const { said, warnings, log } = await talk(script, [], { files: { 'rows.csv': csv }, now: () => now });
  return { said: said[0], warned: warnings.map(({ message }) => message).join('\n'), log };
}

describe('numbers', () => {
  it('compare as say-as reads them, however a locale writes them', () => {
    const languages = ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'es-ES', 'hi-IN-u-nu-deva'];
    const styles = [
      { minimumFractionDigits: 2 },
      { style: 'currency', currency: 'EUR' },
      { style: 'currency', currency: 'USD', currencyDisplay: 'code' },
    ];
    const formats = languages.flatMap((language) =>
      styles.map((style) => new Intl.NumberFormat(language, style)),
    );
    const agrees = (cents, { format }) => {
      const written = format(cents / 100);
      expect(toNumber(written), written).toBe(cents / 100);
      expect(toNumber(readAs('money', written, { language: 'en-US' }).written), written).toBe(cents / 100);
    };
    fc.assert(fc.property(fc.integer({ min: -1e9, max: 1e9 }), fc.constantFrom(...formats), agrees), {
      seed: 3,
      numRuns: 300,
    });
  });

  it('in a semicolon file compare and add as numbers', async () => {
    const { said } = await eachRow(
      'name;due\nAda;1280,05\nBo;9,50\nCy;1.042\nDi;2,125\n',
      '[[set next = row.due + 1]] [[if row.due > 40 [[ over ]] [[else under]] ]] [[$ next]]',
    );
    expect(said).toBe('over 1281.05 under 10.5 over 1043 under 3.125');
  });

  it('whose mark nothing settles get a warning where the comma is decimal', async () => {
    const { warned } = await eachRow(
      'a;due\nx;1.042\n',
      '[[if row.due > 40 [[ ja ]] ]]',
      '[[@ language: de-DE]]',
    );
    expect(warned).toContain('"1.042", whose mark');
  });

  it('have no order with words, and that is reported', async () => {
    const { said, warned, log } = await eachRow(
      'name,due\nAda,N/A\nBo,50\nCy,\n',
      '[[if row.due > 40 [[ over ]] ]] [[if row.due <= 40 [[ under ]] ]] [[$ row.name]]',
    );
    expect(said).toBe('Ada over Bo Cy');
    expect(warned).toContain('"N/A" beside "50"');
    expect(JSON.stringify(log)).toContain('neither comes first');
  });
});

describe('dates and times', () => {
  it.each([
    ['12/30/2026', '2027-01-05'],
    ['Jan 5, 2027', '5 February 2027'],
    ['2027-1-5', '2027-01-12'],
    ['2027-01-05', '2027-01-05 09:30'],
    ['2027-01-05', '2027-02'],
    ['2026', '2027-01-05'],
    ['9:30', '14:00'],
    ['11:00 AM', '1:15 pm'],
    ['apple', 'Banana'],
  ])('%s comes before %s', (early, late) => {
    expect([holds(early, '<', late), holds(early, '>=', late), holds(late, '>', early)]).toEqual([
      true,
      false,
      true,
    ]);
  });

  it('are equal in any spelling, but a date that could be two days has no order', () => {
    expect([holds('12/30/2026', '=', '2026-12-30'), holds('3:30 PM', '=', '15:30')]).toEqual([true, true]);
    expect([holds('20270105', '=', '2027-01-05'), holds('9.50', '=', '09:50')]).toEqual([false, false]);
    expect(['<', '>='].map((op) => holds('1/5/2027', op, '2027-03-01'))).toEqual([false, false]);
  });

  const due = '[[if row.due < "2027-01-02" [[ late ]] [[else early]] ]] [[say-as date [[$ row.due]] ]].';
  it.each([
    ['1/5/2027\n12/30/2026', 'early January 5, 2027. late December 30, 2026.'],
    ['1/5/27\n30/12/26', 'early May 1, 2027. late December 30, 2026.'],
    ['5-Jan-27\n2026-12-30', 'early January 5, 2027. late December 30, 2026.'],
  ])('%j take the order of their column', async (cells, said) => {
    expect(await eachRow(`due\n${cells}\n`, due)).toMatchObject({ said, warned: '' });
  });

  it('get a warning when their column does not settle them, and stay as written when only said', async () => {
    expect((await eachRow('due\n1/5/2027\n2/5/2027\n', due)).warned).toContain(
      'the day or the month may come first',
    );
    expect((await eachRow('due\n1/5/2027\n13/1/2027\n1/13/2027\n', due)).warned).toContain('It has both');
    expect((await eachRow('at\n9:30\n1:15\n', '[[say-as time [[$ row.at]] ]]')).warned).toContain(
      'no AM or PM',
    );
    expect(await eachRow('due\n1/5/2027\n12/30/2026\n', '[[$ row.due]]')).toMatchObject({
      said: '1/5/2027 12/30/2026',
      warned: '',
    });
  });

  it("that name their zone are said in the script's", async () => {
    const body = '[[say-as date [[$ row.at]] ]], [[say-as time [[$ row.at]] ]].';
    const zone = '[[@ timezone: America/Los_Angeles]]';
    expect((await eachRow('at\n2027-03-05T01:30:00Z\n2027-03-05T00:00:00Z\n', body, zone)).said).toBe(
      'March 4, 2027, 5:30 PM. March 4, 2027, 4:00 PM.',
    );
    const bare = await eachRow('at\n2027-03-05T00:00:00Z\n', '[[say-as date [[$ row.at]] ]]', zone);
    expect(bare.said).toBe('March 5, 2027');
  });
});

it('a tab in a cell is said as a space', async () => {
  expect((await eachRow('a,name\n1,"Ada\tLane"\n', '[[$ row.name]]')).said).toBe('Ada Lane');
});

describe('a contact list', () => {
  const saying = (...kinds) => ({
    script: campaignScript(kinds.map((kind) => `[[say-as ${kind} [[$ contact.at]] ]]`).join(' ')),
  });
  const listOf = (...cells) =>
    `phone;at\n${cells.map((cell, index) => `+1213555010${index};${cell}`).join('\n')}`;

  it("has its times in the contact's zone", async () => {
    const list = listOf(
      '2027-03-05T01:30:00Z',
      '2027-03-05T00:00:00Z',
      '2027-03-05 09:00 -05:00',
      '2027-03-05 09:00',
    );
    const local = ['2027-03-04 17:30', '2027-03-04 16:00', '2027-03-05 06:00', '2027-03-05 09:00'];
    expect(valuesOf(await planned(list, saying('date', 'time')), 'at')).toEqual(local);
    expect(valuesOf(await planned(list, saying('time')), 'at')).toEqual(local);
    expect(valuesOf(await planned(listOf('2027-03-05T00:00:00Z'), saying('date')), 'at')).toEqual([
      '2027-03-05',
    ]);
  });

  it('refuses a time that would fall at night for want of PM, unless its column has 24 hours', async () => {
    const plan = await planned(listOf('9:30', '11:00', '1:15'), saying('time'));
    expect(valuesOf(plan, 'at')).toEqual(['09:30', '11:00']);
    expect(reasonsOf(plan)).toContain('"1:15" has no AM or PM');
    expect(valuesOf(await planned(listOf('23:00', '1:15'), saying('time')), 'at')).toEqual([
      '23:00',
      '01:15',
    ]);
  });

  it('takes the decimal mark of its column', async () => {
    expect(valuesOf(await planned(listOf('9,50', '1.042'), saying('money')), 'at')).toEqual(['9,50', '1042']);
  });
});
