import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asker, misread, optionsOf } from './ask.js';

const wrong = (type, language, rows, attributes) =>
  misread({ collect: { type, attributes }, language }, rows);

describe('birthdate', () => {
  test('is read however its figures are grouped', async () => {
    const rows = [
      [
        '1979-09-27',
        '27th of the 9th 1979 | 27 September 1979 | September the twenty seventh, nineteen seventy nine',
      ],
      [
        '1979-09-27',
        '27/9/79 | 27.09.1979 | 1979-09-27 | 27091 979 | 279 1979 | 27 09 19 79 | 27sep1979 | 9/27/1979',
      ],
      ['1979-09-27', 'two seven oh nine one nine seven nine | I was born on the 27th of September, 79'],
      [
        '1979-09-27',
        'keys 27091979 | keys 270979# | keys 27*9*1979 | 26 September 1979, no, 27 September 1979',
      ],
      [
        '2014-12-24',
        '2412 2014 | the twenty fourth of December two thousand and fourteen | 24 12 twenty fourteen',
      ],
      ['1982-11-04', 'oh four eleven eighty two | for November 1982'],
      ['2005-05-20', 'May twenty two thousand five | twentieth of May twenty oh five'],
      ['1927-01-07', '7 1 27'],
      ['2027-01-06', '6 1 27'],
    ];
    expect(await wrong('birthdate', 'en-GB', rows)).toEqual([]);
  });

  test('is no match without each of its parts, or when there was no such day', async () => {
    const answers = `27 September | September 1979 | March nineteen eighty five | 12 1985 | 1979 | yesterday | 111 1990
      | 31 April 1980 | 29 February 1981 | 1 March 2031 | 1 March 1850 | not 1 March 1980 | 1 March or 2 March 1980
      | keys 2709 | keys 27091979 | 16 5 5 1927 | what is 1st July 1940 | 3 May 1950 want`;
    expect(await wrong('birthdate', 'en-US', [['nomatch', answers]])).toEqual([]);
  });

  test.each([
    ['en-US', '1982-04-11', 'oh four eleven eighty two | 4/11/82 | keys 04111982 | the 11th of the 4th 1982'],
    ['es-ES', '1980-04-03', 'el tres de abril de mil novecientos ochenta | tres del cuatro del ochenta'],
    [
      'fr-FR',
      '1982-09-01',
      'le premier septembre mille neuf cent quatre-vingt-deux | 1er sept 1982 | 01/09/1982',
    ],
    [
      'de-DE',
      '1982-03-21',
      'am einundzwanzigsten März neunzehnhundertzweiundachtzig | 21. März 1982 | 21.3.82',
    ],
  ])('follows the customs of %s', async (language, date, answers) => {
    expect(await wrong('birthdate', language, [[date, answers]])).toEqual([]);
  });

  test('any day is read back from its figures, in either order', async () => {
    const [british, american] = await Promise.all(
      ['en-GB', 'en-US'].map((language) => asker({ collect: { type: 'birthdate' }, language })),
    );
    const days = fc.date({ min: new Date('1900-01-01'), max: new Date('2026-12-31'), noInvalidDate: true });
    fc.assert(
      fc.property(days, fc.constantFrom('', ' ', '/'), (date, gap) => {
        const iso = date.toISOString().slice(0, 10);
        const [year, month, day] = iso.split('-');
        expect([british([day, month, year].join(gap)), american([month, day, year].join(gap))]).toEqual([
          iso,
          iso,
        ]);
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});

describe('code', () => {
  const SPELLED = `BT407 | bt-407 | B T 4 0 7 | B for Bob T for Tommy four oh seven | bravo tango four zero seven
    | it's B as in boy, T, 407 | my reference is b.t. 407, thanks | bee tee 407 | B T four hundred and seven`;

  test('is spelled in any usual way', async () => {
    const rows = [
      ['BT407', SPELLED],
      ['W77X', 'double u double seven x-ray | whiskey 77 X'],
      ['AAB', 'double A B | alpha alpha bravo'],
      ['407', 'keys 407# | four oh seven'],
      [
        'nomatch',
        "I don't know | yes | hello | I see | maybe B T 4 | not BT407 | B T 4, sorry, 5 | where do I find it",
      ],
    ];
    expect(await wrong('code', 'en-US', rows)).toEqual([]);
  });

  test('takes its shape from a pattern', async () => {
    const rows = [
      ['BT407', `${SPELLED} | B T for oh seven | B D 4, sorry, B T 4 0 7`],
      ['BO407', 'B oh four oh seven | b 0 4 o 7'],
      ['NO123', 'no123 | NO 123'],
      ['nomatch', 'B 4 0 7 | B T 4 0 7 1 | 12345 | keys 12345 | no 123'],
    ];
    expect(await wrong('code', 'en-US', rows, { pattern: 'AA999' })).toEqual([]);
    const parted = [
      ['12-345', 'keys 12345 | one two dash three four five'],
      ['A-1', 'a1 | alpha one'],
    ];
    expect(await wrong('code', 'en-US', parted, { pattern: '99-999, A-9' })).toEqual([]);
  });

  test.each([
    ['es-ES', 'be de Barcelona uve doble cuatro cero siete | mi código es B W 407'],
    ['fr-FR', "B comme Berthe double vé quatre cent sept | c'est Berthe William 407"],
    ['de-DE', 'B wie Berta Wilhelm vier null sieben | die Nummer ist be we 407'],
  ])('is spelled in %s', async (language, answers) => {
    expect(await wrong('code', language, [['BW407', answers]], { pattern: 'AA999' })).toEqual([]);
  });
});

test.each([
  [
    'en-GB',
    'W2 0AB',
    'w2 0ab | W20AB | W two oh A B | my postcode is whiskey 2 zero alpha bravo | double you to O A B',
  ],
  ['en-GB', 'SW1A 1AA', 'SW1A 1AA | S W one A one double A | sugar water 1 apple 1 apple apple'],
  ['en-GB', 'NE5 4RU', 'and E 5 for are you'],
  ['en-GB', 'nomatch', "W2 | W2 0A | QQ1 1AA | 90210 | I haven't got one | keys 20"],
  ['en-US', '02134', 'oh two one three four | my zip code is 02134 | keys 02134'],
  ['en-US', '02134-1001', '02134-1001 | 02134 dash 1001 | keys 021341001'],
  ['en-US', 'nomatch', '2134 | W2 0AB'],
  ['fr-CA', 'H2X 1Y4', 'h2x1y4 | ache deux ixe un i grec quatre'],
  ['fr-FR', '75011', 'soixante-quinze zéro onze | 75 011'],
  ['es-ES', '28013', 'veintiocho cero trece | el código postal es 28013'],
  ['de-DE', '10115', 'eins null eins eins fünf | zehn einhundertfünfzehn'],
  ['nl-NL', '1012 AB', '1012ab'],
])('a postcode in %s: %s', async (language, postcode, answers) => {
  expect(await wrong('postcode', language, [[postcode, answers]])).toEqual([]);
});

describe('name', () => {
  test('is said or spelled, without the words around it', async () => {
    const rows = [
      [
        'Katie Marshall',
        "katie marshall | KATIE MARSHALL | My name is Katie Marshall. | yes, it's Katie Marshall, thanks",
      ],
      ['Katie Marshall', 'this is Mrs Katie Marshall speaking | first name Katie, last name Marshall'],
      [
        'Katie Marshall',
        'K A T I E space M A R S H A double L | k-a-t-i-e m-a-r-s-h-a-l-l | Katie M A R S H A L L',
      ],
      [
        'Katie Marshall',
        "Katy Marshall, that's K A T I E | Katie Marshall with two l's | K A T I E, M A R S H A L L",
      ],
      ['Katie Marshall', 'Kate Marsh, sorry, Katie Marshall | Katie Marshall, M A R S H A L L'],
      ['Stephen', 'Steven, S T E P H E N | sierra tango echo papa hotel echo november | S, T, E, P, H, E, N'],
      ['Mike', 'Mike | Mike, M I K E | mike india kilo echo | M for mother I K E'],
      ["Siobhán O'Neill-Day", "siobhán o’neill-day | I'm Siobhán O'Neill-Day"],
      ['Will Young', 'will young'],
      ['Kay Oscar', 'Kay Oscar'],
      ['Ludwig van Beethoven', 'ludwig van beethoven'],
      ['J R McDonald', 'J. R. McDonald | j r mcdonald'],
      ['Nguyễn Văn An', 'Nguyễn Văn An'],
      [
        'nomatch',
        "yes | okay | I don't know | why do you need it | 12345 | keys 5 | my name is | Katie Marsh, sorry, Marshall",
      ],
    ];
    expect(await wrong('name', 'en-GB', rows)).toEqual([]);
  });

  test('leaves a request for a person to its keyword', async () => {
    const question = { collect: { type: 'name' }, options: optionsOf('keyword a person') };
    expect(await misread(question, [['<a person>', 'operator please | let me talk to someone']])).toEqual([]);
  });

  test.each([
    ['es-MX', 'María de la Cruz', 'me llamo maría de la cruz | mi nombre es María de la Cruz, gracias'],
    ['es-MX', 'Peña', 'P E Ñ A'],
    ['fr-FR', 'Jean-Luc Le Gall', "je m'appelle Jean-Luc Le Gall | bonjour, c'est Jean-Luc Le Gall"],
    ['de-DE', 'Jürgen Groß', 'ich heiße jürgen groß | mein Name ist Jürgen Groß'],
    ['zh-CN', '王伟', '王伟'],
  ])('in %s: %s', async (language, name, answers) => {
    expect(await wrong('name', language, [[name, answers]])).toEqual([]);
  });
});

describe('email', () => {
  test('is typed, said or spelled', async () => {
    const rows = [
      [
        'k.marshall@example.org',
        'K.Marshall@Example.org | k dot marshall at example dot org | <k.marshall@example.org>',
      ],
      [
        'k.marshall@example.org',
        "my email address is k.marshall at example.org. | it's K dot M A R S H A double L at example dot O R G",
      ],
      [
        'k.marshall@example.org',
        'you can reach me at k.marshall@example.org, thanks | K for kite dot marshall at example dot org, all lower case',
      ],
      ['mike_jay85@mail.example.co.uk', 'mike underscore jay eighty five at mail dot example dot co dot uk'],
      ['jb-1+x@example.org', 'juliet bravo dash one plus x at example dot org'],
      ['johnsmith@example.org', 'john smith@example.org'],
      ['no.reply@example.org', 'no dot reply at example dot org | no.reply@example.org'],
      ['hello@example.org', 'hello at example dot org, thanks | hello, hello@example.org'],
      [
        'nomatch',
        "I don't have one | bob at example | bob@@example.org | a@example.org or b@example.org | keys 123",
      ],
      [
        'nomatch',
        'not bob at example dot org | bob at example dot org is the old one | bob dot at example dot org',
      ],
    ];
    expect(await wrong('email', 'en-US', rows)).toEqual([]);
  });

  test.each([
    ['es-MX', 'mi correo es ana guion bajo ruiz arroba example punto com'],
    ['fr-FR', "c'est ana tiret bas ruiz arobase example point com"],
    ['de-DE', 'meine E-Mail ist ana Unterstrich ruiz at example Punkt com'],
  ])('is said in %s', async (language, answer) => {
    expect(await wrong('email', language, [['ana_ruiz@example.com', answer]])).toEqual([]);
  });
});

test.each(['birthdate', 'code', 'postcode', 'name', 'email'])(
  '%s gives text or nothing, whatever it hears',
  async (type) => {
    const ask = await asker({ collect: { type }, language: 'en-GB' });
    const word = fc.constantFrom(
      ...'double b for x ray - . , @ at dot oh 7 twenty May sorry space mike as in'.split(' '),
    );
    fc.assert(
      fc.property(fc.array(fc.oneof(word, word, fc.string({ unit: 'grapheme' }))), (words) => {
        expect(ask(words.join(' '))).toMatch(/^(?!.*undefined)\S/);
      }),
      { seed: 4, numRuns: 400 },
    );
  },
);
