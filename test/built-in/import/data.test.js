import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DataError, parseData as parseFile } from '../../../src/built-in/import/data.js';
import { toValue } from '../../../src/language/value.js';

const parseData = (text, format) => parseFile(text, format).then(toValue);

describe('YAML', () => {
  it('keeps codes, phone numbers, dates and times as text', async () => {
    const texts = [
      '0472',
      '+12025550100',
      '2027-01-05',
      '09:00',
      'no',
      '1e3',
      '0x1F',
      '12345678901234567890',
    ];
    expect(await parseData(texts.map((text) => `- ${text}`).join('\n'), 'yaml')).toEqual(texts);
    expect(await parseData('%YAML 1.1\n---\n0472: [42.50, 0, -3, true, no]\n472: x\nz:', 'yaml')).toEqual({
      '0472': [42.5, 0, -3, true, 'no'],
      472: 'x',
    });
  });

  it('follows aliases and merges, up to a limit', async () => {
    const rows = await parseData(`- &a { x: 01 }\n${'- { <<: *a, y: 2 }\n'.repeat(300)}`, 'yaml');
    expect(rows[300]).toEqual({ x: '01', y: 2 });
    await expect(parseData(`- &a x\n${'- *a\n'.repeat(2001)}`, 'yaml')).rejects.toThrow('2000 aliases');
  });

  it('refuses aliases that multiply', async () => {
    const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`);
    await expect(parseData(`a0: &a0 x\n${levels.join('\n')}`, 'yaml')).rejects.toThrow('Aliases repeat');
  });
});

it('JSON keeps every digit of a long number, and drops __proto__', async () => {
  const text = '\ufeff{"id": 12345678901234567891, "due": 1.5, "__proto__": {"x": 1}}';
  expect(await parseData(text, 'json')).toStrictEqual({ id: '12345678901234567891', due: 1.5 });
});

describe('CSV', () => {
  it.each([
    ['commas', 'First Name,Code\nZoë,0472\n"Ash, Jo",\n'],
    ['semicolons', 'First Name;Code\r\nZoë;0472\r\nAsh, Jo;'],
    ['tabs', '\ufeffFirst Name\tCode\nZoë\t0472\nAsh, Jo\t\n'],
    ['pipes', 'First Name|Code\nZoë|0472\nAsh, Jo|'],
    ['a sep= line', 'sep=:\nFirst Name:Code\nZoë:0472\nAsh, Jo:'],
    ['a title', 'Accounts\nFirst Name,Code\nZoë,0472\n"Ash, Jo",'],
    ['padded titles', 'Accounts,,\nMay,,\n,,\nFirst Name,Code,\nZoë,0472,\n"Ash, Jo",,'],
    ['a title with a comma', 'Accounts, May\n\nFirst Name;Code\nZoë;0472\nAsh, Jo;'],
    ['blank rows and padding', '\n FIRST NAME , Code \n\n Zoë , "0472" \n,\n "Ash, Jo" , \n\n'],
    ['empty columns', ',First Name,Code,,\n,Zoë,0472,,\n,"Ash, Jo",'],
  ])('reads the same table with %s', async (_, text) => {
    expect(await parseData(text, 'csv')).toEqual([
      { first_name: 'Zoë', code: '0472' },
      { first_name: 'Ash, Jo', code: '' },
    ]);
  });

  it('reads one column, or no rows', async () => {
    expect(await parseData('name\na;b\nc', 'csv')).toEqual([{ name: 'a;b' }, { name: 'c' }]);
    expect(await parseData('a,b\n', 'csv')).toEqual([]);
    expect(await parseData('', 'csv')).toEqual([]);
  });

  it('gives back any cells, whichever the separator', async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;|\t"\n') }).map((text) => text.trim());
    const quote = (text) => (/[,;|\t"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const table = fc.array(fc.record({ a: cell, b: cell, c: fc.constant('x') }));
    const same = fc.asyncProperty(table, fc.constantFrom(...',;|\t'), async (rows, separator) => {
      const lines = [['a', 'b', 'c'], ...rows.map(({ a, b, c }) => [a, b, c])];
      expect(await parseData(lines.map((line) => line.map(quote).join(separator)).join('\n'), 'csv')).toEqual(
        rows,
      );
    });
    await fc.assert(same, { seed: 1, numRuns: 300 });
  });
});

describe('a faulty data file', () => {
  it.each([
    ['yaml', 'a: 1\nb: x: y', 2, 4, 'quotes'],
    ['yaml', 'a: 1\na: 2', 2, 1, 'twice'],
    ['yaml', 'a:\n\tb: 2', 2, 1, 'spaces'],
    ['yaml', 'a: &a [*a]', 1, 8, 'repeats nothing'],
    ['yaml', 'a: 1\n---\nb: 2', 2, 1, 'one YAML document'],
    ['json', '{\n "a": 1,\n}', 2, 8, 'no comma'],
    ['json', '{\n "a": yes}', 2, 7, 'double quotes'],
    ['json', '{"a": [true, 1.5', 1, 17, 'too soon'],
    ['json', '// note\n{}', 1, 1, 'comment'],
    ['csv', 'First Name,first_name\n1,2', 1, 1, 'Rename one'],
    ['csv', 'a,b\n"1\n2",2\nx,y,z', 4, 1, '"z", has no header'],
    ['csv', 'a,b\nx,y,z\nu,v,w', 2, 1, 'no header'],
    ['csv', 'a,b\n\nAsh,42,50\nOak,1,25', 3, 1, 'no header'],
    ['csv', 'name\nAsh, Jo\nOak', 2, 1, 'no header'],
    ['csv', 'name\nAsh, Jo', 2, 1, 'no header'],
    ['csv', 'a,b,c\n1,2,3\n\n1,2', 4, 1, '2 of the header'],
    ['csv', 'a;b\n1\n2\n3;4\n5', 2, 1, '1 of the header'],
    ['csv', 'a,b\n1,2\n"3,4\n5,6', 3, 1, 'not closed'],
  ])('%s %j is refused at line %i, column %i', async (format, text, line, column, mend) => {
    await expect(parseData(text, format)).rejects.toMatchObject({
      line,
      column,
      message: expect.stringContaining(mend),
    });
  });

  it.each(['json', 'yaml'])('%s that nests too deep is refused', async (format) => {
    for (const depth of [101, 5000]) {
      await expect(parseData('['.repeat(depth) + ']'.repeat(depth), format)).rejects.toThrow('100 deep');
    }
  });

  it('is never anything but a DataError', async () => {
    const texts = fc.string({ unit: fc.constantFrom(...'a1 \n,;:"[]{}&*!-?|#', '<<: ') });
    const total = fc.asyncProperty(texts, fc.constantFrom('yaml', 'json', 'csv'), (text, format) =>
      parseData(text, format).then(
        () => true,
        (error) => error instanceof DataError && error.line > 0 && error.column > 0,
      ),
    );
    await fc.assert(total, { seed: 1, numRuns: 1500 });
  });
});
