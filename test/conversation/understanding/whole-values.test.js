import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asker, misread, optionsOf } from './ask.js';

// Today is Wednesday, 6 January 2027.
const reads = (name, type, rows, setting = {}) =>
  it(name, async () => expect(await misread({ collect: type && { type }, ...setting }, rows)).toEqual([]));
const [es, fr, de, india] = ['es-MX', 'fr-FR', 'de-DE', 'en-IN'].map((language) => ({ language }));

describe('a word that changes a value is used, or the caller is asked again', () => {
  reads('in a date', 'date', [
    ['2027-01-09', 'the day after Friday'],
    [
      '2027-01-07',
      'the day before Friday | tomorrow after lunch | tomorrow before 5 pm | tomorrow after three | tomorrow the 7th',
    ],
    ['2027-01-21', 'two weeks from tomorrow | a fortnight tomorrow'],
    ['2027-01-29', 'three weeks on Friday'],
    ['2027-03-01', 'two days before March 3rd'],
    ['2027-01-06', 'tonight | this evening | good morning, today please'],
    ['2027-01-15', 'Friday next week | next week on Friday | Friday of next week'],
    ['2003-03-03', 'March third twenty oh three'],
    [
      'nomatch',
      'the Friday after next | before Friday | after Tuesday | any day after Friday | the week after Friday | any day but Friday',
    ],
    [
      'nomatch',
      'before March 3rd | after the 15th | after tomorrow | until Friday | by Friday | since Monday',
    ],
    ['nomatch', 'Friday week | the following Friday | every Friday | the other Friday | next next Friday'],
    [
      'nomatch',
      'Friday in two weeks | the last Friday of the month | Good Friday | Easter Monday | tomorrow week',
    ],
    [
      'nomatch',
      'tomorrow the 9th | Friday the 8th and Saturday | today and tomorrow | in five business days',
    ],
    [
      'nomatch',
      'the day after tomorrow next week | Friday next month | no later than Friday | within two days | the second one',
    ],
  ]);
  reads(
    'in a Spanish date',
    'date',
    [
      [
        'nomatch',
        'antes del viernes | después de mañana | el viernes en ocho | antes del 3 de marzo | cada viernes',
      ],
    ],
    es,
  );
  reads(
    'in a French date',
    'date',
    [
      ['2027-01-07', 'demain après-midi'],
      ['nomatch', 'avant vendredi | après mardi | vendredi en huit | la veille du 3 mars'],
    ],
    fr,
  );
  reads(
    'in a German date',
    'date',
    [
      ['2027-01-04', 'vorgestern | vor zwei Tagen'],
      ['nomatch', 'vor Freitag | nach Dienstag | übernächsten Freitag | nach dem 3. März'],
    ],
    de,
  );

  reads('in a time', 'time', [
    ['20:00', 'dinner at eight | eight tomorrow evening'],
    ['15:00', 'good morning, at three | around three'],
    ['15:30', 'three and a half'],
    [
      'nomatch',
      'before three | after 5 pm | just past noon | no earlier than 9 | three or later | 3 pm Pacific | three something | until five',
    ],
  ]);
  reads(
    'in a German time',
    'time',
    [
      ['18:12', '18 Uhr und 12 | achtzehn Uhr und zwölf Minuten'],
      ['nomatch', 'vor 18 Uhr | nach acht'],
    ],
    de,
  );
  reads(
    'in a French time',
    'time',
    [
      ['18:12', '18 heures et 12'],
      ['nomatch', 'avant 18 heures | après midi et demi ou plus tard'],
    ],
    fr,
  );
  reads('in a Spanish time', 'time', [['nomatch', 'antes de las cinco | a las cinco y pico']], es);

  reads('in a number', 'number', [
    [2003, 'twenty oh three'],
    [25, '٢٥ | २५ | ２５ | 25% | 25 more please | thanks a million, 25'],
    [2e12, 'two trillion'],
    [
      'nomatch',
      'more than five | at least 5 | under ten | up to six | five or more | 5+ | <5 | twenty something | twenty odd',
    ],
    [
      'nomatch',
      'a few hundred | a couple thousand | twice five | three couples | me and two friends | two friends and myself | at 7 pm',
    ],
  ]);
  reads(
    'in a Spanish number',
    'number',
    [['nomatch', 'más de cinco | veinte y pico | dos parejas | dos docenas']],
    es,
  );
  reads('in a French number', 'number', [['nomatch', 'plus de cinq | au moins cinq | deux douzaines']], fr);
  reads(
    'in a German number',
    'number',
    [
      [1.234, '1,234'],
      ['nomatch', 'mehr als fünf | mindestens fünf | zwei Dutzend | eine halbe Million'],
    ],
    de,
  );

  reads('in an amount', 'money', [
    [50, 'fifty dollars a month | over the phone, fifty dollars'],
    [
      'nomatch',
      'fifty euros | £50 | fifty percent | 50% | over fifty dollars | fifty dollars each | fifty dollars plus tax | fifty and change | fifty less ten | $50 twice',
    ],
  ]);
  reads(
    'in an Indian amount',
    'money',
    [
      [200000, 'two lakh rupees | 2 lakhs | ₹2,00,000'],
      [250000, 'two lakh fifty thousand | 2.5 lakh | two and a half lakh'],
      [12000000, 'one crore twenty lakh rupees'],
      [42.5, 'forty two rupees and fifty paise'],
    ],
    india,
  );
  reads('in digits', 'digits', [
    ['25', '٢٥'],
    ['nomatch', 'B 407 | 407 K | minus 407 | 407 backwards | 40 something'],
  ]);
});

describe('beside a value', () => {
  const options = optionsOf('1, today', '2, tomorrow');
  for (const type of ['date', 'number', 'time', 'text'])
    reads(
      `a place among the responses is no ${type}`,
      type,
      [
        ['<tomorrow>', 'the second one | the 2nd option'],
        ['<today>', 'the first one please'],
      ],
      { options },
    );
  reads('an ordinal alone is a day', 'date', [['2027-02-02', 'the second']], { options });
  reads('in Spanish too', 'date', [['<tomorrow>', 'la segunda | el segundo']], { options, ...es });
});

describe('a typed answer', () => {
  const options = optionsOf('1, yes', '2, no');
  reads(
    'may be a thumb or an initial',
    undefined,
    [
      ['<yes>', '👍 | 👍🏽 | 👍👍 | ✅ | 👍 thanks | Y | ١'],
      ['<no>', '👎 | n | N. | ❌'],
      ['nomatch', '👍👎 | 🙂'],
    ],
    { options },
  );
  reads('keeps a letter that is a phrase', undefined, [['<n>', 'N']], { options: optionsOf('n', 'no') });
  for (const type of ['number', 'text'])
    reads(`is no ${type} when it is a reaction`, type, [
      [
        'repeat',
        'Liked “How many guests, up to 6?” | Laughed at "Up to 6?" | Reacted 😂 to “Up to 6?” | \u200b👍\u200b to “ Up to 6? ”',
      ],
      [
        'repeat',
        'Removed a like from “Up to 6?” | Le gustó “¿Hasta 6?” | A aimé « Jusqu’à 6 ? » | „Bis zu 6?“ gefällt mir',
      ],
    ]);
  reads('may quote something', 'text', [['I liked “Hamlet”', 'I liked “Hamlet”']]);
});

describe('a value beside others', () => {
  reads('is found at a date', 'date', [
    [
      '2027-01-07',
      'two tickets for tomorrow | a table for 4 tomorrow at 8 | 3 nights from tomorrow | $40 tomorrow',
    ],
    ['2027-03-03', 'for 4 March 3rd | 2 adults on the third of March at 7:30'],
    [
      'nomatch',
      'two tickets | two tickets for the day after next | 2 people, not tomorrow | 2 people tomorrow or Friday | 2 people before Friday',
    ],
  ]);
  reads('is found at a time', 'time', [
    ['07:00', '7 people at 7 in the morning | March 3rd at seven'],
    ['20:30', 'four of us tomorrow night at eight thirty | 8:30 pm for 2'],
    ['nomatch', '4 people | two tickets | seven to eight | 4 people at 7 or 8 | 4 people after 7'],
  ]);
  const collect = { type: 'number', attributes: { unit: 'people, guests, of us' } };
  reads(
    'is found by its unit',
    'number',
    [
      [
        7,
        '7 people at 7 in the morning | at 9, seven of us | 2 tables for 7 guests | for 7 on March 3rd | 5 adults and 2 kids',
      ],
      [3, 'me and my two sisters | two friends and myself | 2 people, no wait, 3 people at 8'],
      [
        'nomatch',
        'tomorrow at 8 | 4 or 5 people at 8 | 4 to 6 people tomorrow | more than 4 people at 8 | 4 people, 2 kids',
      ],
    ],
    { collect },
  );
});

it('reads any jumble of such words in each language without a fault, and in the shape of its type', async () => {
  const words =
    `4 eight 30 oh 7:30 3/4 $ people of us at for to or not and me my next after week day Friday tomorrow March
    3rd pm , no wait las ocho mañana demain heures Uhr um halb __proto__ constructor _ ( *`.split(/\s+/);
  const shapes = {
    number: /^-?[\d.]+$/,
    money: /^-?[\d.]+$/,
    date: /^\d{4}-\d\d-\d\d$/,
    time: /^\d\d:\d\d$/,
  };
  for (const language of ['en-US', 'es-MX', 'fr-FR', 'de-DE']) {
    for (const [type, shape] of Object.entries(shapes)) {
      const ask = await asker({ collect: { type }, language });
      const fits = (said) =>
        ['nomatch', 'repeat'].includes(ask(said.join(' '))) || shape.test(ask(said.join(' ')));
      fc.assert(fc.property(fc.array(fc.constantFrom(...words), { maxLength: 9 }), fits), {
        seed: 4,
        numRuns: 100,
      });
    }
  }
});

describe('a part of a value is not taken for the whole', () => {
  reads('in a time', 'time', [
    ['nomatch', "quarter past | ten past | twenty to | I'm busy at three | three is too early"],
  ]);
  reads('in an amount', 'money', [
    ['nomatch', 'three dimes | two twenties | fifty Canadian dollars | ten dollars off'],
  ]);
  reads('in digits', 'digits', [['nomatch', 'four sevens | four five twice | starts with one two']]);
  reads(
    'in Spanish',
    'number',
    [
      [500000, 'medio millón'],
      [2500000, 'dos millones y medio'],
      ['nomatch', 'dos tercios'],
    ],
    es,
  );
  reads(
    'in French',
    'time',
    [
      ['15:45', 'trois heures trois quarts'],
      ['nomatch', 'moins dix | et quart'],
    ],
    fr,
  );
  reads(
    'in German',
    'number',
    [
      [1500, 'anderthalb tausend'],
      ['nomatch', 'zweimal fünfzig | zwei Drittel'],
    ],
    de,
  );
});
