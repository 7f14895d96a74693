import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diagnosticsOf, faults } from '../support/script.js';
import { talk } from '../support/talk.js';

const SLOTS = [
  { day: 'Tuesday', time: '09:00' },
  { day: 'Tuesday', time: '14:30' },
  { day: 'Wednesday', time: '09:30' },
  { day: 'Friday', time: '17:00' },
];
const booking = (more = '', top = '') => `[[@ expects: slots]] ${top}
[[prompt Which time suits you?
  [[choose slot in slots
    [[label [[$ slot.day]] at [[say-as time [[$ slot.time]] ]] ]]
    Booked [[$ slot.day]] [[$ slot.time]].
    [[else Nothing is free.]]
  ]]
  ${more}
]]`;
const book = async (answers, { slots = SLOTS, more, top, ...options } = {}) => {
  const { said, ...rest } = await talk(booking(more, top), answers, { variables: { slots }, ...options });
  return { ...rest, said: said.map((text) => text.replace(/\s/g, ' ')) };
};

const STAFF = `Name,Extension
Stephen Marshall,201
Maria Lopez,202
Maria Garcia,x203
Will Smith,204
Ann Smith,205
Dina Patel,206
Tom Reid,207
Kathryn O'Brien,208
José Núñez,209
Bill Young,210
Mary Young,211`;
const DIRECTORY = `[[import staff.csv]] [[keyword 0, operator [[ The operator. [[exit]] ]] ]]
[[prompt Who would you like?
  [[choose person in staff [[@ key: person.extension]] [[label [[$ person.name]] ]] Calling [[$ person.name]].]]
]]`;
const ring = (answers, options) => talk(DIRECTORY, answers, { files: { 'staff.csv': STAFF }, ...options });

describe('a short list', () => {
  test('is read out with the keys that are free', async () => {
    const { said, turns } = await book(['3'], { more: '[[response 2, none of those [[ Sorry. ]] ]]' });
    expect(said).toEqual([
      'Which time suits you? For Tuesday at 9:00 AM, press 1. For Tuesday at 2:30 PM, press 3. For Wednesday at 9:30 AM, press 4. For Friday at 5:00 PM, press 5.',
      'Booked Tuesday 14:30.',
    ]);
    expect(turns[0].prompt.choices.map(({ keys }) => keys[0])).toEqual(['1', '3', '4', '5', '2']);
  });

  test.each([
    ['the Wednesday one', 2],
    ['Wednesday please', 2],
    ['the second one', 1],
    ['the last', 3],
    ['the last one on Tuesday', 1],
    ['number three', 2],
    ['Tuesday at nine', 0],
    ['nine thirty', 2],
    [{ speech: '930' }, 2],
    ['half past two', 1],
    ['2:30 p.m.', 1],
    ['14:30', 1],
    ["five o'clock", 3],
    ['Tuesday afternoon', 1],
    ['the evening one', 3],
    ["good morning, I'd like Friday", 3],
    ['Tuesday but not in the morning', 1],
    ['not Tuesday, Friday', 3],
    ["Tuesday doesn't work, Friday does", 3],
    ['Tuesday, no wait, Friday', 3],
    ['yes Friday would be great', 3],
  ])('takes "%s"', async (answer, index) => {
    const { day, time } = SLOTS[index];
    expect((await book([answer])).said[1]).toBe(`Booked ${day} ${time}.`);
  });

  test.each([
    'not Friday',
    "I can't do Friday",
    "Friday doesn't work",
    'Friday is no good',
    'anything but Friday',
    'Friday or Wednesday',
    'maybe Friday',
    'Thursday at nine',
    'Friday at nine',
    'Wednesday at nine',
    'quarter past nine',
    'the one after Wednesday',
    'next Friday',
    'the fifth one',
    '7',
    'Tuesday at nine, I mean five',
    'my boss said Friday is the inspection',
  ])('books nothing for "%s"', async (answer) => {
    expect((await book([answer])).said[1]).not.toContain('Booked');
  });

  test('asks which of those that fit, and counts keys and positions among them', async () => {
    for (const second of ['2', 'the last one', 'the afternoon one', 'two thirty']) {
      expect((await book(['Tuesday', second])).said.slice(1)).toEqual([
        'Which one do you mean? For Tuesday at 9:00 AM, press 1. For Tuesday at 2:30 PM, press 2.',
        'Booked Tuesday 14:30.',
      ]);
    }
    expect((await book(['Tuesday', 'Friday'])).said[2]).toBe('Booked Friday 17:00.');
    expect((await book(['not Tuesday', '2'])).said[2]).toBe('Booked Friday 17:00.');
    expect((await book(['Tuesday', 'neither'])).said[2]).toMatch(/^Which time suits you\?/);
  });

  test('gives up on a caller who turns down every guess', async () => {
    const { last } = await book(Array(3).fill(['Tuesday', 'neither']).flat());
    expect([last.text, last.done]).toEqual(["Sorry, we couldn't get your answer. Goodbye.", true]);
  });

  test('tells a key from an hour and a position from a day, or asks', async () => {
    const slots = [SLOTS[0], SLOTS[2], { day: 'Friday', time: '14:00' }];
    expect((await book(['two'], { slots })).said[1]).toMatch(/^Which one.*Wednesday.*Friday/);
    expect((await book(['at two'], { slots })).said[1]).toBe('Booked Friday 14:00.');
    const days = '[[@ expects: days]] [[prompt When? [[choose day in days\n[[$ day]] it is.]] ]]';
    const on = async (answer) =>
      (await talk(days, [answer], { variables: { days: ['March 2', 'March 9', 'March 21'] } })).said[1];
    expect(await on('the second')).toMatch(/^Which one/);
    expect(await on('the second one')).toBe('March 9 it is.');
    expect(await on('March the second')).toBe('March 2 it is.');
    expect(await on('the twenty first')).toBe('March 21 it is.');
  });

  test.each([
    ['es-MX', ['martes a las 9:00', 'martes a las 14:30'], 'el de las dos y media', 'el último'],
    ['fr-FR', ['mardi à 9h00', 'mardi à 14h30'], 'quatorze heures trente', "l'après-midi"],
    ['de-DE', ['Dienstag um 9:00', 'Dienstag um 14:30'], 'um halb drei bitte', 'den zweiten'],
  ])('is understood in %s', async (language, days, ...answers) => {
    const script = `[[@ language: ${language}]] [[@ expects: days]] [[prompt ? [[choose day in days\n[[$ day]].]] ]]`;
    for (const answer of answers)
      expect((await talk(script, [answer], { variables: { days } })).said[1], answer).toBe(`${days[1]}.`);
  });

  test('is shown by a written channel, and not said', async () => {
    const { said, turns } = await book(['2'], { call: { medium: 'chat' } });
    expect(said).toEqual(['Which time suits you?', 'Booked Tuesday 14:30.']);
    expect(turns[0].prompt.choices).toHaveLength(4);
  });

  test('can be confirmed', async () => {
    const { said } = await book(['Friday', 'no', '1', 'yes'], { more: '[[@ confirm: true]]' });
    expect(said[1]).toMatch(/^I have Friday at 5:00 PM\. Is that right\?/);
    expect(said[4]).toBe('Booked Tuesday 09:00.');
  });

  test.each([
    ['no, make it Wednesday', /^I have Wednesday/],
    ['yes, but make it Wednesday', /^I have Wednesday/],
    ['yes Tuesday', /^Which one/],
    ['yes, but Thursday', /^Which time/],
    ['yes at six', /^Which time/],
    ['yes, Friday', /^Booked Friday/],
    ["yes that's the one", /^Booked Friday/],
    ['one', /^Booked Friday/],
  ])('at its confirmation, "%s" is heard whole', async (answer, reply) => {
    expect((await book(['Friday', answer], { more: '[[@ confirm: true]]' })).said[2]).toMatch(reply);
  });

  test('means what was read out, though a lookup gives another list by then', async () => {
    const lists = [['red', 'green'], ['blue']];
    const plugins = [
      {
        manifest: { name: 'Paint' },
        install: ({ register }) => register.lookup('paint', async () => lists.shift()),
      },
    ];
    const script = '[[prompt Which? [[choose colour in paint.colours\n[[$ colour]].]] ]]';
    expect((await talk(script, ['1'], { plugins })).said[1]).toBe('red.');
  });
});

describe('a directory', () => {
  test('is never read out, and gives its names as hints', async () => {
    const { said, turns } = await ring(['someone', null]);
    expect(said.join(' ')).not.toContain('Lopez');
    expect(turns[0].prompt.collect).toMatchObject({
      keyCount: 3,
      hints: expect.arrayContaining(['Maria Lopez']),
    });
  });

  test.each([
    ['203', 'Maria Garcia'],
    ['202#', 'Maria Lopez'],
    ['extension two oh seven', 'Tom Reid'],
    ['Steven', 'Stephen Marshall'],
    ['can I speak to Tom Reed please', 'Tom Reid'],
    ["Catherine O'Brian", "Kathryn O'Brien"],
    ['jose nunez', 'José Núñez'],
    ['Will Smyth', 'Will Smith'],
    ['Will', 'Will Smith'],
    ['I will talk to Doctor Patel', 'Dina Patel'],
    ['Maria Lopez in the accounts office', 'Maria Lopez'],
    ['Maria, not Lopez', 'Maria Garcia'],
    ['Mary', 'Mary Young'],
  ])('takes "%s"', async (answer, name) => {
    expect((await ring([answer])).said[1]).toBe(`Calling ${name}.`);
  });

  test.each([
    ['Tina Patel', 'Dina Patel'],
    ['Tim', 'Tom Reid'],
    ['Steve', 'Stephen Marshall'],
    ['Stephen Jones', 'Stephen Marshall'],
    ['there is a mistake on my bill', 'Bill Young'],
  ])('asks before it takes "%s"', async (answer, name) => {
    expect((await ring([answer, 'yes'])).said.slice(1)).toEqual([
      `Did you mean ${name}?`,
      `Calling ${name}.`,
    ]);
    expect((await ring([answer, 'no'])).said[2]).toBe('Who would you like?');
    expect((await ring([answer, 'no, Ann Smith'])).said[2]).toBe('Calling Ann Smith.');
  });

  test('offers namesakes with their own keys, and keywords still work', async () => {
    const { said } = await ring(['Maria', 'operator']);
    expect(said.slice(1)).toEqual([
      'Which one do you mean? For Maria Lopez, press 2 0 2. For Maria Garcia, press 2 0 3.',
      'The operator.',
    ]);
    for (const answer of ['Maria Smith', 'the first one', '999', 'not Tom'])
      expect((await ring([answer])).said[1]).toMatch(/^Sorry/);
  });

  test('asks for more when many fit', async () => {
    const names = [...'bcdfgjklmnpr'].map((letter) => `${letter}arina Smith`);
    const script = '[[@ expects: names]] [[prompt Who? [[choose name in names\n[[$ name]].]] ]]';
    const { said } = await talk(script, ['Smith', 'larina'], { variables: { names } });
    expect(said.slice(1)).toEqual(['Several match that. Please tell me more.', 'larina Smith.']);
  });

  test('never takes another item than the one whose label was said', async () => {
    const word = fc.stringMatching(/^[bdkmt][aeio][lnr][aoy]?$/);
    const label = fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join(' '));
    const script = '[[@ expects: names]] [[prompt Who? [[choose name in names\nTaken [[$ name]].]] ]]';
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(label, { minLength: 1, maxLength: 30 }), async (names) => {
        const { said } = await talk(script, [names[0]], { variables: { names } });
        if (said[1].startsWith('Taken')) expect(said[1]).toBe(`Taken ${names[0]}.`);
        else expect(said[1]).toMatch(/^(Which one|Several|Did you mean)/);
      }),
      { seed: 14, numRuns: 60 },
    );
  });
});

describe('bad lists', () => {
  test.each([[[]], ['Tuesday'], [{ day: 'Tuesday' }], [undefined], [7]])(
    '%j runs the else',
    async (slots) => {
      expect((await talk(booking(), [], { variables: { slots } })).said).toEqual(['Nothing is free.']);
    },
  );

  test('with no else, the caller is told', async () => {
    const { last } = await talk('[[@ expects: l]] [[prompt Which? [[choose x in l]] ]] Done [[$ x]].');
    expect([last.text, last.done]).toEqual(['Sorry, there is nothing to choose from just now.', true]);
  });

  test('items with one label are asked about, and exact repeats are offered once', async () => {
    const slots = [SLOTS[3], SLOTS[3], { ...SLOTS[3], room: 2 }];
    expect((await book(['Friday'], { slots })).said[1]).toBe(
      'Which one do you mean? For Friday at 5:00 PM, press 1. For Friday at 5:00 PM, press 2.',
    );
  });

  test('check knows imported data', async () => {
    const of = async (choose) =>
      diagnosticsOf({
        'main.ws': `[[import d.yaml]] [[keyword 0 [[exit]] ]] [[prompt Who? [[choose p in ${choose}]] ]]`,
        'd.yaml': 'staff: [{ name: Ann, ext: 0 }, { name: ann, ext: 2 }]',
      });
    expect((await of('d'))[0].message).toBe(
      '"d" is not a list, so choose has no items. Did you mean "d.staff"?',
    );
    expect((await of('d.staff [[label [[$ p.name]] ]]')).map(({ id }) => id)).toEqual(['same-label']);
    expect((await of('d.staff [[label [[$ p.nane]] ]]'))[0].message).toContain('Did you mean "name"?');
    expect((await of('d.staff [[@ key: p.ext]]')).map(({ id }) => id)).toEqual(['ambiguous-response']);
    expect(await faults('[[prompt Who? [[choose staff]] ]]')).toContain('1:15 bad-expression');
    expect(await faults('[[prompt Who? [[choose p in nowhere]] ]]')).toEqual(['1:24 unknown-name']);
  });
});

describe('what callers and servers really give', () => {
  test('a whole date answers to "tomorrow", and its weekday is checked with the caller', async () => {
    const pick = async (answer, label, language = 'en-US') => {
      const script = `[[@ language: ${language}]] [[@ expects: days]]
        [[prompt When? [[choose day in days [[label ${label} ]] Got [[$ day]].]] ]]`;
      const variables = { days: ['2027-01-13', '2027-01-20', '2027-01-22'] };
      return (await talk(script, [answer], { variables, now: () => Date.UTC(2027, 0, 12, 15) })).last.text;
    };
    const spoken = '[[say-as date [[$ day]] ]]';
    expect(await pick('tomorrow', spoken)).toBe('Got 2027-01-13.');
    expect(await pick('tomorrow', '[[$ day]]')).toBe('Got 2027-01-13.');
    expect(await pick('mañana', spoken, 'es-MX')).toBe('Got 2027-01-13.');
    expect(await pick('this Friday', spoken)).toBe('Did you mean January 22, 2027?');
    expect(await pick('Mittwoch', spoken, 'de-DE')).toMatch(/13\. Januar.*20\. Januar.*2\.$/);
    expect(await pick('today', spoken)).toMatch(/^Sorry/);
  });

  test.each([
    ['Tuesday', 'operator'],
    ['Tuesday', '0'],
    ['I work on Friday mostly', 'can I talk to someone'],
  ])("after %s, %s still reaches the prompt's response", async (...answers) => {
    const { said } = await book(answers, { more: '[[response 0, a person [[ One moment. ]] ]]' });
    expect(said.slice(1)).toEqual([expect.stringContaining('you mean'), 'One moment.']);
  });

  test('"no Tuesday" corrects a guess', async () => {
    expect((await book(['I work on Friday mostly', 'no Wednesday'])).said[2]).toBe('Booked Wednesday 09:30.');
  });

  test('blank items are left out, and what is no list is logged', async () => {
    const { said } = await book([], { slots: [null, { id: 5 }, SLOTS[0]] });
    expect(said[0]).toBe('Which time suits you? For Tuesday at 9:00 AM, press 1.');
    expect((await book([], { slots: { items: SLOTS } })).log.join()).toContain('"slots" is not a list');
  });

  test('small talk is not taken for a name', async () => {
    const files = { 'staff.csv': `${STAFF}\nAmy Day,212` };
    const reply = async (answer) => (await talk(DIRECTORY, [answer], { files })).last.text;
    expect(await reply('have a nice day')).not.toContain('Calling');
    expect(await reply('put me through to Day')).toContain('Calling Amy Day');
  });
});

test.each([
  ['es-MX', 'la extensión dos cero cuatro'],
  ['fr-FR', 'le poste 204'],
  ['de-DE', 'Durchwahl 204'],
])('an extension is named in %s', async (language, answer) => {
  const { last } = await talk(`[[@ language: ${language}]] ${DIRECTORY}`, [answer], {
    files: { 'staff.csv': STAFF },
  });
  expect(last.text).toContain('Calling Will Smith');
});
