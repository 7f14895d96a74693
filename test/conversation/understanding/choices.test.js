import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { normalize } from '../../../src/conversation/understanding/normalize.js';
import { asker, misread, NOW, optionsOf, readerOf } from './ask.js';

const MENU = optionsOf(
  '1, billing, my bill',
  '2, sales',
  '3, leak, burst pipe',
  '4, cancel',
  '5, cancel my appointment',
  '*, voicemail',
  '#, café',
  'keyword 0, agent, operator',
);
const reads = (name, rows, options = MENU, language = 'en-US') =>
  it(name, async () => expect(await misread({ options, language }, rows)).toEqual([]));

describe('a menu', () => {
  reads('matches whole words, whatever their case, accents or punctuation', [
    [
      '<billing>',
      "BILLING! | um, billing please | it's about my bill | No, billing | no I want billing | sorry, billing",
    ],
    ['<café>', 'the Cafe | keys #'],
    ['<cancel>', 'I want to cancel'],
    [
      'nomatch',
      'wholesales | leakage | what is the weather | keys 7 | keys 11 | ... | __proto__ | constructor',
    ],
  ]);
  reads('takes the longest match and asks again on a tie', [
    ['<cancel my appointment>', 'please cancel my appointment'],
    ['nomatch', 'billing and sales | my bill or sales'],
  ]);
  reads('allows plurals and small slips', [
    ['<leak>', 'leaks | burst pipes | a leek'],
    ['<sales>', 'sale | sails'],
    ['<billing>', 'biling | billign | billin'],
    ['<voicemail>', 'voice mail'],
    ['<agent>', 'operater'],
    ['nomatch', 'filling | building | cancer | lead | scales | urgent'],
  ]);
  reads('does not take what is ruled out or doubted', [
    [
      'nomatch',
      "not billing | I don't want to cancel | anything but sales | neither billing nor sales | no billing",
    ],
    [
      'nomatch',
      "billing is not what I want | don't cancel my bill | maybe billing | billing no sales | billing, no",
    ],
    ['nomatch', "I can't cancel | do not, uh, cancel | I'm not sure if it's a leak | why did you not cancel"],
    ['<sales>', 'not billing, sales | sales not billing | not billing but sales | sales instead of billing'],
    ['<sales>', "not billing I want sales | I don't want billing, I want sales"],
    [
      '<billing>',
      "I can't pay my bill | I don't understand my bill | my bill is not right | my bill is wrong",
    ],
  ]);
  reads('follows a self-correction', [
    [
      '<sales>',
      'billing, no wait, sales | billing I mean sales | billing, no, sales | one, sorry, two | sales actually',
    ],
    ['nomatch', 'billing, no wait | sales, never mind'],
    ['nomatch', "I don't actually want billing | I do not want to wait for an agent"],
  ]);
  reads("takes a key's name, but no number inside other talk", [
    [
      '<sales>',
      "two | 2 | 2. | option two | press 2 | the second one | number to | I'll take two please | keys 2",
    ],
    ['<billing>', 'one | the first one | 1st | the billing one'],
    ['<voicemail>', 'star | the star key | *'],
    ['<café>', 'pound | hash | pound sign'],
    ['<agent>', 'zero'],
    [
      'nomatch',
      'one moment | that one | just a second | one second | I have two dogs | I want to | not two | oh | one or two',
    ],
  ]);
  reads(
    "prefers the prompt's own responses, then the innermost keyword",
    [
      ['<help>', 'help | keys 1 | help me find the operator'],
      ['<inner>', 'operator | the operator please | keys 0'],
    ],
    optionsOf('1, help', 'keyword 1, help', 'keyword 0, inner, operator', 'keyword 0, outer, operator'),
  );
  reads(
    'tells a singular from a plural when both are offered',
    [
      ['<order>', 'my order'],
      ['<orders>', 'my orders'],
    ],
    optionsOf('order', 'orders'),
  );
  reads(
    "lets an author's phrase win over what is built in",
    [
      ['<repeat>', 'repeat | repeat please'],
      ['<not sure>', "I'm not sure"],
      ['<not working>', "it's not working"],
      ['<constructor>', 'a constructor'],
    ],
    optionsOf('repeat', 'not sure', 'working', 'not working', 'constructor', 'yes', 'no'),
  );
  reads(
    'understands Spanish',
    [
      ['<factura>', 'mis facturas | no entiendo mi factura | el número uno | la primera'],
      ['<ventas>', 'factura, no, ventas | no factura sino ventas | opción dos'],
      ['nomatch', 'no quiero ventas | un momento'],
    ],
    optionsOf('1, factura', '2, ventas'),
    'es-MX',
  );
  reads(
    'understands French',
    [
      ['<agent>', "l'agent | deux"],
      ['nomatch', 'je ne veux pas de facture'],
    ],
    optionsOf('1, facture', '2, agent'),
    'fr-FR',
  );
  reads(
    'understands German',
    [
      ['<Rechnung>', 'Rechnungen | die Eins'],
      ['<Störung>', 'STORUNG'],
      ['nomatch', 'keine Rechnung | Rechnung nicht'],
    ],
    optionsOf('1, Rechnung', '2, Störung'),
    'de-DE',
  );
  reads(
    'finds phrases in writing without spaces',
    [['<請求>', '請求についてです']],
    optionsOf('請求', '営業'),
    'ja-JP',
  );
});

describe('any answer', () => {
  const types = [undefined, 'digits', 'number', 'money', 'date', 'time', 'phone', 'text'];
  const word = fc.constantFrom(
    ...`no not wait yes billing one twenty hundred point oh double March next Tuesday half past to 3 0 99999 1.5 3/4
    3:30 $ - , . __proto__ constructor toString days in ago und halb mil 1e400 th`.split(/\s+/),
  );
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(word).map((words) => words.join(' ')),
  );

  it.each(types)('gives a well-formed result when collecting %s', async (type) => {
    const shape = {
      digits: /^\d+$/,
      date: /^\d{4}-\d\d-\d\d$/,
      time: /^([01]\d|2[0-3]):[0-5]\d$/,
      phone: /^\+\d+$/,
    };
    for (const language of ['en-US', 'es-MX', 'fr-FR', 'de-DE']) {
      const options = [...MENU, ...optionsOf('yes', 'no')];
      const read = await readerOf({ options, collect: type && { type } }, language);
      fc.assert(
        fc.property(text, fc.constantFrom('speech', 'speech', 'keys'), (answer, how) => {
          const { kind, index, value } = read({ [how]: answer }, { language, now: NOW });
          if (kind === 'option') expect(options[index]).toBeDefined();
          else if (kind !== 'value') expect(['repeat', 'nomatch']).toContain(kind);
          else if (type === 'number' || type === 'money') expect(Number.isFinite(value)).toBe(true);
          else expect(value).toMatch(shape[type] ?? /\S/);
        }),
        { seed: 3, numRuns: 200 },
      );
    }
  });

  it('is no match past the limit on length', async () => {
    const ask = await asker({ options: MENU });
    expect(ask('billing '.repeat(250))).toBe('<billing>');
    expect(ask('billing '.repeat(251))).toBe('nomatch');
  });

  it('has one normal form', () => {
    expect(normalize('  Où est  l’Agent?! ')).toBe('ou est l agent');
    expect(normalize('Don’t')).toBe(normalize('dont'));
    fc.assert(
      fc.property(text, (phrase) => normalize(normalize(phrase)) === normalize(phrase)),
      { seed: 4 },
    );
  });
});
