import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asker, misread, optionsOf } from './ask.js';

const reads = (name, collect, rows, setting = {}) =>
  it(name, async () => expect(await misread({ collect, ...setting }, rows)).toEqual([]));
const [es, fr, de, gb] = ['es-MX', 'fr-FR', 'de-DE', 'en-GB'].map((language) => ({ language }));

describe('digits', () => {
  const type = 'digits';
  reads('are read as recognisers write them', { type }, [
    [
      '305',
      '3 0 5 | 3, 0, 5. | three zero five | three oh five | 305 | 3-0-5 | 3. 0. 5. | keys 305 | keys 305#',
    ],
    ['305', "it's 305 | my account number is um 3 0 5 thanks | the code for 305 | three hundred and five"],
    ['305', 'Oh, three oh five | 304, no wait, 305 | 3 O 5 | No, 305'],
    ['0472', "oh four seven two | 0472 | Oh, 4, 7, 2. | it's oh four seven two | zero 472"],
    ['227', 'tutu 7 | double two seven | double 27'],
    ['124', 'won to for | one twenty four'],
    ['4250', 'forty two fifty | 4,250'],
    ['1000', 'one triple oh | one thousand'],
    [
      'nomatch',
      'I want to cancel | one moment | 305 or 306 | not 305 | 472, sorry, 3 | A123 | keys 1*2 | keys #',
    ],
    ['nomatch', '305, no wait | I have 2 accounts and 3 meters | five double'],
  ]);
  reads('keep to their length and range', { type, length: { min: 4, max: 4 }, max: '5000' }, [
    ['0472', '0472 | keys 0472'],
    ['nomatch', '472 | keys 04721 | 6000'],
  ]);
  reads('are read in Spanish', { type }, [['04732', 'cero cuatro siete treinta y dos | es el 04732']], es);
  reads('are read in French', { type }, [['069271', 'zéro six quatre-vingt-douze soixante et onze']], fr);
  reads('are read in German', { type }, [['0472', 'null vier sieben zwo | null vier zweiundsiebzig']], de);

  it('come back the same however each is said', async () => {
    const ask = await asker({ collect: { type } });
    const names = 'zero one two three four five six seven eight nine'.split(' ');
    const digit = fc.tuple(fc.nat(9), fc.boolean());
    fc.assert(
      fc.property(
        fc.array(digit, { minLength: 1, maxLength: 16 }),
        fc.constantFrom(' ', ', '),
        (said, gap) => {
          const speech = said.map(([n, inWords]) => (inWords ? names[n] : n)).join(gap);
          expect(ask(speech)).toBe(said.map(([n]) => n).join(''));
        },
      ),
      { seed: 1 },
    );
  });
});

describe('numbers', () => {
  const type = 'number';
  reads('are read in words, figures and keys', { type }, [
    [42.5, '42.5 | forty two point five | forty-two and a half | keys 42*5#'],
    [
      1234,
      '1,234 | one thousand, two hundred and thirty four | twelve thirty four | 1 2 3 4 | twelve hundred thirty four',
    ],
    [3, 'three people | about 3 | two, no, three | Oh, three'],
    [-5, 'minus five | -5'],
    [0, 'zero | keys 0'],
    [0.05, 'point oh five | .05 | keys *05'],
    [100, 'a hundred'],
    [1500000, '1.5 million | one and a half million | one million five hundred thousand'],
    [
      'nomatch',
      'three or four | maybe five | no one | one moment | lots | keys 1*2*3 | 1e9 | 3-4 | 12345678901234567',
    ],
  ]);
  reads('keep to their range', { type, min: '1', max: '10' }, [
    [10, 'ten'],
    ['nomatch', 'eleven | keys 0'],
  ]);
  reads(
    'are read in Spanish',
    { type },
    [
      [2345, 'dos mil trescientos cuarenta y cinco | 2,345'],
      ['nomatch', 'un momento'],
    ],
    es,
  );
  reads(
    'are read in French',
    { type },
    [[1297.5, 'mille deux cent quatre-vingt-dix-sept virgule cinq | 1 297,5']],
    fr,
  );
  reads(
    'are read in German',
    { type },
    [
      [2343, 'zweitausenddreihundertdreiundvierzig | 2.343'],
      [2.5, '2,5 | zwei Komma fünf'],
    ],
    de,
  );
});

describe('money', () => {
  const type = 'money';
  reads('is read as people say it', { type }, [
    [
      42.5,
      '$42.50 | forty two fifty | 42 50 | forty two dollars and fifty cents | 42 dollars 50 | keys 42*50',
    ],
    [42.5, "I'd like to pay $42.50. | $42 and 50 cents"],
    [12.05, 'twelve oh five | twelve dollars and five cents'],
    [0.5, 'fifty cents | 50¢'],
    [1.5, 'a dollar fifty'],
    [1200, '$1,200 | twelve hundred bucks | keys 1200'],
    [150, 'a hundred and fifty dollars'],
    ['nomatch', '1.234 | all of it | $5 or $10'],
  ]);
  reads(
    'is read in Spanish',
    { type },
    [[42.5, 'cuarenta y dos pesos con cincuenta centavos | 42 con 50']],
    es,
  );
  reads('is read in French', { type }, [[42.5, 'quarante-deux euros cinquante | 42,50 €']], fr);
  reads('is read in German', { type }, [[42.5, 'zweiundvierzig Euro fünfzig | 42,50 €']], de);
  it('is the same amount as a locale writes it', async () => {
    for (const [language, currency] of [
      ['en-US', 'USD'],
      ['de-DE', 'EUR'],
      ['fr-FR', 'EUR'],
      ['es-MX', 'MXN'],
    ]) {
      const ask = await asker({ collect: { type }, language });
      const { format } = new Intl.NumberFormat(language, { style: 'currency', currency });
      fc.assert(
        fc.property(fc.nat(1e9), (cents) => ask(format(cents / 100)) === cents / 100),
        { seed: 2 },
      );
    }
  });
});

describe('dates', () => {
  const type = 'date';
  reads('go forward from today', { type }, [
    [
      '2027-03-03',
      'March 3rd | the third of March | march three | 3/3 | keys 0303 | keys 030327 | keys 03032027#',
    ],
    ['2027-03-03', 'Wednesday, March 3 | March third twenty twenty seven | 2027-03-03 | March 3rd at 4 pm'],
    ['2027-03-21', 'March twenty first | Mar. 21, 2027 | 3/21/27 | March 3rd, no, March 21st'],
    ['2028-01-05', 'January 5th'],
    ['2028-02-29', 'February 29'],
    ['2027-01-06', 'today | January 6 | this Wednesday'],
    ['2027-01-07', 'tomorrow | tomorrow morning | Thursday | may I come tomorrow | tomorrow at 3'],
    ['2027-01-08', 'the day after tomorrow | in two days | this Friday | two days from now'],
    ['2027-01-12', 'next Tuesday | Tuesday | Tuesday next week | Tuesday the 12th'],
    ['2027-01-13', 'Wednesday | in a week | a week from today'],
    ['2027-01-19', 'a week from Tuesday | 0 1 1 9 2 0 2 7'],
    ['2027-01-15', 'the 15th | on the fifteenth'],
    ['2027-01-05', 'yesterday | last Tuesday'],
    [
      '1985-07-04',
      'July fourth nineteen eighty five | 7 4 85 | seven four nineteen eighty five | oh seven oh four eighty five',
    ],
    [
      'nomatch',
      'February 30th | March | March 2027 | next week | Monday, March 3rd | not Tuesday | Monday or Tuesday',
    ],
    [
      'nomatch',
      'keys 1332 | keys 303 | 7 | March 3rd, no, the 4th | one second | just a second | the first Monday in March',
    ],
    ['nomatch', 'I need help now | the 3rd of next month | good morning | in a minute'],
  ]);
  reads('go back when the latest is today', { type, max: 'today' }, [
    ['2026-03-03', 'March 3rd | keys 0303'],
    ['2027-01-01', 'Friday | five days ago'],
    ['1930-03-03', 'keys 030330'],
    ['nomatch', 'tomorrow | March 3rd 2030'],
  ]);
  reads('keep to their range', { type, min: 'today', max: '2027-01-31' }, [
    ['nomatch', 'yesterday | February 1st'],
  ]);
  reads('resolve in the time zone', { type }, [['2027-01-08', 'tomorrow']], { timezone: 'Pacific/Auckland' });
  reads('are no match in an unknown zone', { type }, [['nomatch', 'tomorrow | keys 0303']], {
    timezone: 'Mars',
  });
  reads('put the day first in Britain', { type }, [['2027-04-03', 'keys 0304 | 3/4/2027 | 3rd April']], gb);
  reads(
    'are read in Spanish',
    { type },
    [
      ['2027-03-01', 'el primero de marzo | uno de marzo de dos mil veintisiete | keys 0103'],
      ['2027-01-08', 'pasado mañana | el viernes | el viernes por la mañana | en dos días'],
      ['2027-01-07', 'mañana | mañana por la mañana'],
      ['2027-01-13', 'el próximo miércoles'],
    ],
    es,
  );
  reads(
    'are read in French',
    { type },
    [
      ['2027-08-01', 'le premier août | le 1er août 2027'],
      ['2027-01-08', 'après-demain | vendredi | dans deux jours'],
      ['2027-01-06', "aujourd'hui"],
    ],
    fr,
  );
  reads(
    'are read in German',
    { type },
    [
      ['2027-03-03', 'am dritten März | 3. März 2027 | 3.3.2027'],
      ['2027-01-08', 'übermorgen | Freitag | in zwei Tagen'],
      ['2027-01-12', 'nächsten Dienstag'],
    ],
    de,
  );
});

describe('times', () => {
  const type = 'time';
  reads('fall in the daytime unless the caller says otherwise', { type }, [
    [
      '15:30',
      'half past three | 3:30 | three thirty | 3:30 p.m. | 3:30PM | 15:30 | 330 | keys 330 | keys 1530#',
    ],
    ['03:30', 'half past three in the morning | 3:30 a.m. | keys 0330'],
    ['09:00', "nine | 9 o'clock | 9am | oh nine hundred | I am free at nine"],
    ['21:00', 'nine at night | 9 in the evening | nine p m | twenty one hundred hours'],
    ['15:45', 'quarter to four | a quarter till 4 | three forty five'],
    ['15:05', 'three oh five | five past three | five minutes after 3'],
    ['12:00', 'noon | twelve | 12 pm'],
    ['00:00', 'midnight | 12 am'],
    ['11:50', 'ten to twelve | ten to noon'],
    ['12:45', 'quarter to one'],
    ['nomatch', '25:00 | 3:75 | keys 2460 | in two hours | later | three or four | from 3 to 4 | one moment'],
  ]);
  reads('let the range settle a.m. or p.m.', { type, min: '17:00', max: '22:00' }, [
    ['20:00', 'eight | keys 800'],
    ['nomatch', '8 am | three'],
  ]);
  reads('may range across midnight', { type, min: '22:00', max: '06:00' }, [
    ['03:00', 'three'],
    ['23:00', 'eleven'],
  ]);
  reads(
    'are read in Spanish',
    { type },
    [
      ['15:30', 'a las tres y media de la tarde'],
      ['15:45', 'las cuatro menos cuarto | cuarto para las cuatro'],
      ['13:00', 'a la una'],
    ],
    es,
  );
  reads(
    'are read in French',
    { type },
    [
      ['15:30', '15h30 | quinze heures trente | trois heures et demie'],
      ['11:45', 'midi moins le quart'],
    ],
    fr,
  );
  reads(
    'are read in German',
    { type },
    [
      ['15:30', 'halb vier | 15 Uhr 30 | um 15.30 Uhr'],
      ['20:15', 'Viertel nach acht abends'],
    ],
    de,
  );
});

describe('phone numbers', () => {
  const type = 'phone';
  reads('become E.164', { type }, [
    [
      '+12025550100',
      '(202) 555-0100 | two oh two five five five oh one hundred | keys 2025550100# | 1 202 555 0100',
    ],
    ['+12025550100', 'my number is 202.555.0100 | area code 202, triple five, 0100'],
    ['+18005550100', 'one eight hundred five five five oh one oh oh'],
    ['+442079460123', '+44 20 7946 0123 | plus four four 2079460123 | keys *442079460123'],
    ['nomatch', '555 0100 | keys 0000000000 | call me'],
  ]);
  reads("take the language's country", { type }, [['+442079460123', '020 7946 0123']], gb);
  reads('survive a mistyped language', { type }, [['+12025550100', '2025550100']], { language: 'not a tag' });
});

describe('responses beside a value', () => {
  const options = optionsOf("9, I don't know", 'no', 'keyword 0, agent');
  reads(
    'win as the whole answer, then a value does, then a phrase inside',
    { type: 'digits' },
    [
      ["<I don't know>", "keys 9 | keys 9# | nine | I don't know. | well I don't know it"],
      ['<no>', 'nope | no thanks'],
      ['0', 'keys 0 | zero'],
      ['305', 'the agent gave me 305'],
      ['<agent>', 'Agent! | I want to talk to an agent | get me one of your agents'],
      ['repeat', 'one more time | say that again'],
    ],
    { options },
  );
  reads(
    "leave a keyword's key alone when it is no valid value",
    { type: 'digits', length: { min: 6, max: 6 } },
    [['<agent>', 'keys 0 | keys 0# | zero']],
    { options },
  );
  reads(
    'leave text as it was said',
    { type: 'text' },
    [
      ['The agent was rude again.', 'The agent was rude again.'],
      ['Never again', 'Never again'],
      ['I missed it', 'I missed it'],
      ['<agent>', 'agent'],
      ['12', 'keys 12#'],
      ['repeat', 'Could you repeat that?'],
    ],
    { options },
  );
});
