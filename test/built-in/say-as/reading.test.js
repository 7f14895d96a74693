import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { currencyOf, KINDS, readAs } from '../../../src/built-in/say-as/reading.js';

const english = { language: 'en-US' };

describe('say-as', () => {
  it.each([
    ['digits', 'de-DE', '0472', '0472', '0 4 7 2'],
    ['digits', 'en-US', '12-34', '12-34', '1 2, 3 4'],
    ['characters', 'en-US', 'ab-1 z', 'ab-1 z', 'A B dash 1, Z'],
    ['number', 'en-US', '-1942.5', '-1,942.5', 'minus 1,942.5'],
    ['number', 'fr-FR', '12345.5', '12 345,5', '12345,5'],
    ['number', 'en-US', '9007199254740993', '9,007,199,254,740,993', '9,007,199,254,740,993'],
    ['ordinal', 'en-US', '23', '23rd', '23rd'],
    ['ordinal', 'en-US', '112', '112th', '112th'],
    ['ordinal', 'de-DE', '3', '3.', 'dritte'],
    ['ordinal', 'fr-FR', '1', '1er', 'premier'],
    ['money', 'en-US', '42.5', '$42.50', '42 dollars and 50 cents'],
    ['money', 'en-US', '1.01', '$1.01', '1 dollar and 1 cent'],
    ['money', 'en-US', '0.995', '$1.00', '1 dollar'],
    ['money', 'en-US', '-0.001', '$0.00', '0 dollars'],
    ['money', 'en-US', '($0.50)', '-$0.50', 'minus 50 cents'],
    ['money', 'en-US', '£3.20', '£3.20', '3 pounds and 20 pence'],
    ['money', 'en-US', 'JPY 500', '¥500', '500 Japanese yen'],
    ['money', 'es-MX', '$42.50', '$42.50', '42 pesos con 50 centavos'],
    ['money', 'fr-FR', '2000000', '2 000 000,00 €', "2000000 d'euros"],
    ['money', 'de-DE', '1.042 €', '1.042,00 €', '1042 Euro'],
    ['money', 'it-IT', '42.5', '42,50 €', '42,50 euro'],
    ['date', 'es-MX', '2027-01-05', '5 de enero de 2027', '5 de enero de 2027'],
    ['date', 'fr-FR', '2027-01-01', '1er janvier 2027', '1er janvier 2027'],
    ['date', 'de-DE', '05.01.2027', '5. Januar 2027', '5. Januar 2027'],
    ['time', 'en-US', '00:00', '12:00 AM', '12 AM'],
    ['time', 'en-GB', '15:05', '15:05', '3:05 PM'],
    ['time', 'es-ES', '13:30', '13:30', 'una y 30 de la tarde'],
    ['time', 'fr-FR', '15:30', '15:30', '15 heures 30'],
    ['time', 'de-DE', '15:30', '15:30', '15 Uhr 30'],
    ['phone', 'en-US', '+12025550100', '(202) 555-0100', '2 0 2, 5 5 5, 0 1 0 0'],
    ['phone', 'de-DE', '+12025550100', '+1 202 555 0100', 'plus 1, 2 0 2, 5 5 5, 0 1 0 0'],
    ['phone', 'en-GB', '+44 (0)20 7946 0958', '+44 (0)20 7946 0958', 'plus 4 4, 2 0, 7 9 4 6, 0 9 5 8'],
    ['phone', 'fr-FR', '+33199001234', '+33 1 99 00 12 34', 'plus 3 3, 1, 9 9, 0 0, 1 2, 3 4'],
    ['phone', 'en-US', '555-0100 x12', '555-0100 ext. 12', '5 5 5, 0 1 0 0, extension 1 2'],
    ['phone', 'en-US', '911', '911', '9 1 1'],
    [
      'address',
      'en-US',
      '12 N Elm St. Apt 4\nSt Paul 55101',
      '12 N Elm St. Apt 4, St Paul 55101',
      '12 North Elm Street Apartment 4, St Paul 5 5 1 0 1',
    ],
  ])('%s in %s reads %j', (kind, language, value, written, spoken) => {
    expect(readAs(kind, value, { language })).toMatchObject({ written, spoken });
  });

  it.each([
    ['money', '$1,042.50', ['1042.5', '$1,042.50', '1.042,50', '1 042,50 USD', ' usd 1042.50 ']],
    [
      'date',
      'January 5, 2027',
      [
        '2027-01-05T23:30:00-08:00',
        '2027-01-05 00:10Z',
        '2027/1/5',
        '05-Jan-2027',
        'Tuesday, January 5th, 2027',
        '5 de enero de 2027',
        'Tue, 05 Jan 2027 10:00:00 GMT',
      ],
    ],
    ['date', 'January 13, 2027', ['13/01/2027', '1/13/2027', '1/13/2027 3:30 PM']],
    [
      'time',
      '3:30 PM',
      ['15:30', '15:30:59', '3:30 pm', '3:30P.M.', '15h30', '2027-01-05T15:30:00.000+09:00'],
    ],
    ['phone', '(202) 555-0100', ['202.555.0100', '1-202-555-0100', '+1 (202) 555-0100']],
  ])('%s has many spellings of %s', (kind, written, spellings) => {
    for (const value of spellings) expect(readAs(kind, value, english)?.written, value).toBe(written);
  });

  it.each([
    ['digits', ['', 'abc', '4.5', '-4']],
    ['number', ['1,2,3', '1e3', 'NaN', '1.2.3']],
    ['ordinal', ['-1', '1.5']],
    ['money', ['free', '$', 'ABC 5', '5 $ 5', '$5 €']],
    ['date', ['01/05/2027', '2027-02-30', '2027-13-01', '1/13/27', 'after May 5 2027', '5']],
    ['time', ['25:00', '13:00 pm', '9:60', '15', '2027-01-05']],
    ['phone', ['anonymous', '4.48E+11', '12']],
    ['constructor', ['1']],
  ])('%s has no reading for %j', (kind, values) => {
    for (const value of values) expect(readAs(kind, value, english), value).toBeUndefined();
  });

  it('asks for SSML only where neural voices have it', () => {
    expect(KINDS.flatMap((kind) => readAs(kind, '204', english)?.interpretAs ?? [])).toEqual([
      'digits',
      'address',
    ]);
  });

  it('takes the currency from the attribute, else from the country', () => {
    expect(readAs('money', '5', { language: 'es-MX', currency: 'usd' }).spoken).toBe('5 dólares');
    expect(['en', 'en-GB', 'de', 'de-CH', 'fr_CA', 'es-419', '?'].map(currencyOf).join(' ')).toBe(
      'USD GBP EUR CHF CAD USD USD',
    );
  });

  it('never throws, and never says a word of JavaScript', () => {
    const languages = fc.constantFrom('en-US', 'es-MX', 'fr', 'de', 'ja-JP', 'ar-AE', 'xx', 'und', '');
    const values = fc.string({ unit: fc.constantFrom(...'00112959-+.,:/ $€(T)') });
    const total = fc.property(fc.constantFrom(...KINDS), values, languages, (kind, value, language) => {
      const { written, spoken } = readAs(kind, value, { language }) ?? { written: '', spoken: '' };
      expect(written + spoken).not.toMatch(/undefined|NaN|Invalid/);
    });
    fc.assert(total, { seed: 1, numRuns: 3000 });
  });

  it('reads back any amount or date that it wrote', () => {
    const languages = fc.constantFrom('en-US', 'en-GB', 'en-IN', 'es-ES', 'es-MX', 'fr-FR', 'de-DE');
    const stable = fc.property(languages, fc.integer(), fc.nat(30_000), (language, cents, days) => {
      const date = new Date(days * 86_400_000).toISOString();
      for (const [kind, value] of Object.entries({ money: String(cents / 100), date })) {
        const reading = readAs(kind, value, { language });
        expect(readAs(kind, reading.written, { language })).toEqual(reading);
      }
    });
    fc.assert(stable, { seed: 1, numRuns: 500 });
  });
});
