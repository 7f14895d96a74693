import { describe, expect, it } from 'vitest';
import { engineWith, faults, heard } from '../../support/script.js';
import { talk } from '../../support/talk.js';

/** Wednesday, 6 January 2027. */
const now = () => Date.UTC(2027, 0, 6, 15);
const PEOPLE =
  '[[prompt People? [[collect people number [[@ unit: people, guests, of us]] [[@ max: 12]] ]] ]]';
const DAY = '[[prompt Day? [[collect day date]] ]]';
const HOUR = '[[prompt Hour? [[collect hour time [[@ min: 17:00]] ]] ]]';
const RESULT = '[[$ people]] / [[$ day]] / [[$ hour]]';
const booking = (more = '') => `[[form ${more} ${PEOPLE} ${DAY} ${HOUR} ]] ${RESULT}`;
const BOOKED = '4 / 2027-01-07 / 20:00';
const say = async (script, ...answers) => (await talk(script, answers, { now })).said;
const valuesAfter = async (script, ...answers) =>
  Object.values((await talk(script, answers, { now })).last.variables).join('|');

describe('a form', () => {
  it.each([
    ['four of us tomorrow at eight', '4|2027-01-07|20:00'],
    ['8 pm on Friday the 15th for 6', '6|2027-01-15|20:00'],
    ['a table for two in three days at half past seven', '2|2027-01-09|19:30'],
    ['me and my wife, tonight, 7:15', '2|2027-01-06|19:15'],
    ['tomorrow for eight thirty', '|2027-01-07|20:30'],
    ['Saturday, not Friday, for 3', '3|2027-01-09|'],
    ['3 people at 7, no wait, 8', '3||20:00'],
    ['move it from Friday to Saturday for 3', '3|2027-01-09|'],
    ['40 people tomorrow', '|2027-01-07|'],
    ['4 people at 7 or 8', '4||'],
    ['4 people the Friday after next at 8', '4||20:00'],
    ['4 or 5 people tomorrow after 8', '|2027-01-07|'],
    ['2 tables on the second floor tomorrow', '|2027-01-07|'],
    ["I can't make it Friday, 4 people", '4||'],
    ['4 people tomorrow, no wait', '||'],
    ['between 4 and 6 people at 8', '||20:00'],
    ['4 people, any day but Friday', '4||'],
    ['me, my wife and 4 kids', '6||'],
    ['my husband and I plus our two children, tomorrow', '4|2027-01-07|'],
    ['my wife and 4 kids', '||'],
    ['table 12 tomorrow', '|2027-01-07|'],
    ['4 people at 521 Baker Street', '4||'],
  ])('hears %j as %s', async (speech, values) => expect(await valuesAfter(booking(), speech)).toBe(values));

  it.each([
    ['es-MX', 'somos cuatro mañana a las ocho de la noche'],
    ['es-MX', 'una mesa para 4 personas el 7 de enero a las 8'],
    ['fr-FR', 'une table pour quatre demain à vingt heures'],
    ['fr-FR', '4 personnes le 7 janvier à 20h'],
    ['de-DE', 'einen Tisch für vier Personen morgen um acht'],
    ['de-DE', 'wir sind vier, am 7. Januar um 20 Uhr'],
  ])('in %s hears %j', async (language, speech) => {
    expect(await valuesAfter(`[[@ language: ${language}]] ${booking()}`, speech)).toBe('4|2027-01-07|20:00');
  });

  it('asks only for what is missing, by speech or keys', async () => {
    expect(await say(booking(), 'at eight', '4', 'tomorrow')).toEqual(['People?', 'People?', 'Day?', BOOKED]);
    expect(await say(booking(), '4', '0107', '800')).toEqual(['People?', 'Day?', 'Hour?', BOOKED]);
    expect((await say(booking(), 'six', 'tomorrow', 'at eight, and make it four people')).at(-1)).toBe(
      BOOKED,
    );
  });

  it('lets a later answer change an earlier one, unless it may be the time', async () => {
    expect(await valuesAfter(booking(), 'four', 'Friday, and we will be six')).toBe('6|2027-01-08|');
    expect(await valuesAfter(booking(), 'four', 'Friday for six')).toBe('4|2027-01-08|');
  });

  it('gives up on a caller who only repeats a value', async () => {
    const { last } = await talk(booking(), Array(4).fill('in 2 days'), { now });
    expect(last).toMatchObject({ done: true, variables: { people: '' } });
  });

  it("runs each value's body once, in order, and again for a new value", async () => {
    const script = `[[form [[@ confirm: true]] Hello.
      [[prompt People? [[collect people number [[ P[[$ people]]. ]] ]] ]]
      [[prompt Day? [[collect day date [[ D. ]] ]] ]] Booked. ]]`;
    const said = await say(script, 'tomorrow for 4', 'no, 5 people', 'yes');
    expect(said.map((text) => text.replace(/ ?I have.*/, ''))).toEqual([
      'Hello. People?',
      'P4. D.',
      'P5.',
      'Booked.',
    ]);
  });

  it('asks again for a value that its body turns down', async () => {
    const day =
      '[[! when]] [[prompt Day? [[collect day date [[if day = "2027-01-07" [[ Closed. [[go when]] ]] ]] ]] ]]';
    const said = await say(`[[form ${PEOPLE} ${day} ${HOUR} ]] ${RESULT}`, '4 of us tomorrow at 8', 'Friday');
    expect(said.slice(1)).toEqual(['Closed. Day?', '4 / 2027-01-08 / 20:00']);
  });

  it('takes the sentence that led straight into it, and starts empty each time', async () => {
    const script = `[[! top]] [[prompt Hello? [[response 1, book [[go book]] ]]
      [[response 2, later [[prompt Sure? [[response yes [[go book]] ]] ]] ]] ]]
      [[section book ${booking()}. [[go top]] ]]`;
    const said = await say(
      script,
      'book a table for four tomorrow',
      'eight',
      'option one',
      'tomorrow at 8 for 4',
      'later, for 4',
      'yes',
    );
    expect(said.slice(1)).toEqual([
      'Hour?',
      `${BOOKED}. Hello?`,
      'People?',
      `${BOOKED}. Hello?`,
      'Sure?',
      'People?',
    ]);
  });

  it('keeps that sentence through "Did you mean…?"', async () => {
    const script = `[[prompt Hello?
      [[response reservations [[examples I would like a table\nis there a table free\n]] ${booking()} ]]
      [[response opening hours [[examples when do you close\nare you open late\n]] ]] ]]`;
    const said = await say(script, 'maybe I would like a table, for four', 'yes');
    expect(said.slice(1)).toEqual([expect.stringMatching(/^Did you mean/), 'Day?']);
  });

  it('tells two numbers by their units, and two days by their order', async () => {
    const number = (name) => `[[prompt How many ${name}? [[collect ${name} number]] ]]`;
    const script = `[[form ${number('adults')} ${number('nights')} ${DAY} [[prompt Until? [[collect end date]] ]] ]]`;
    expect(await valuesAfter(script, '3 nights for 2 adults from Friday to Monday')).toBe(
      '2|3|2027-01-08|2027-01-11',
    );
    expect(await valuesAfter(script, 'one night, Friday')).toBe('|1||');
  });

  it('takes a name that is announced, a phone number, and text only at its own prompt', async () => {
    const ask = (type) => `[[prompt ${type}? [[collect my_${type} ${type}]] ]]`;
    const script = `[[form ${PEOPLE} ${ask('name')} ${ask('phone')} ${ask('text')} ]]`;
    expect(await valuesAfter(script, 'two of us, my name is Ada Lane, on 202 555 0142')).toBe(
      '2|Ada Lane|+12025550142|',
    );
    expect(await valuesAfter(script, 'two', 'Ada Lane', '2025550142', '3 people are vegan')).toBe(
      '2|Ada Lane|+12025550142|3 people are vegan',
    );
  });

  it("takes a plugin's type", async () => {
    const { engine } = engineWith(({ register }) =>
      register.type('order', { read: ({ speech }) => /[A-Z]\d{3}/.exec(speech)?.[0] }),
    );
    const script = `[[form ${PEOPLE} [[prompt Order? [[collect id order]] ]] ]] [[$ people]] [[$ id]]`;
    expect((await heard(script, [{ speech: 'three people, order B407' }], engine))[1]).toBe('3 B407');
  });

  it('takes a secret only at its own prompt, and nothing else there', async () => {
    const pin = '[[prompt PIN? [[collect pin digits [[@ length: 4]] [[@ secret: true]] ]] ]]';
    const said = await say(
      `[[form [[@ confirm: true]] ${PEOPLE} ${pin} ${DAY} ]]`,
      '4 people, PIN 4821',
      'tomorrow',
      '7391',
      'Friday',
    );
    expect(said.slice(1)).toEqual([
      'PIN?',
      expect.stringMatching(/^Sorry.*PIN\?$/),
      'Day?',
      expect.stringMatching(/^I have 4 people, January 8, 2027\. Is/),
    ]);
  });

  it('drops a value whose prompt is passed by', async () => {
    const script = `[[form ${PEOPLE} [[if people > 6 [[ ${HOUR} ]] ]] ${DAY} ]]`;
    expect(await valuesAfter(script, '4 people tomorrow at 8')).toBe('4||2027-01-07');
    expect(await valuesAfter(script, '8 people tomorrow at 8')).toBe('8|20:00|2027-01-07');
  });

  it('lets the caller go back, and use a keyword', async () => {
    const script = `[[keyword go back [[back]] ]] [[keyword help [[ Help. ]] ]] ${booking()}`;
    expect((await say(script, '6 of us tomorrow', 'help', 'go back', 'four')).slice(1)).toEqual([
      'Hour?',
      'Help. Hour?',
      'People?',
      'Day?',
    ]);
  });

  it('gets no false warnings from check, and one when it asks for nothing', async () => {
    const priced = '[[prompt People? [[collect people number [[set price = people * 9]] ]] ]]';
    expect(
      await faults(`[[form [[@ confirm: true]] ${priced} ${DAY} ${HOUR} ]] [[$ price]] [[$ day]]`),
    ).toEqual([]);
    expect(await faults('[[form Hello.]]')).toEqual(['1:1 no-responses']);
  });
});

describe('a form that confirms', () => {
  const script = booking('[[@ confirm: true]]');
  const reply = async (...answers) =>
    (await say(script, 'four of us tomorrow at eight', ...answers))
      .at(-1)
      .replace(/^I have |\. Is that.*/g, '');

  it.each([
    [[], '4 people, January 7, 2027, 8:00 PM'],
    [['yes'], BOOKED],
    [['1'], BOOKED],
    [['yes, tomorrow at eight'], BOOKED],
    [['no, make it Friday'], '4 people, January 8, 2027, 8:00 PM'],
    [['yes but one person, at 7:30'], '1 person, January 7, 2027, 7:30 PM'],
    [['no, five'], '5 people, January 7, 2027, 8:00 PM'],
    [['no, make it Friday', 'yes'], '4 / 2027-01-08 / 20:00'],
    [['no, the time is wrong'], 'Hour?'],
    [['yes, but 40 people'], 'People?'],
    [['not tomorrow'], 'Day?'],
    [['no'], 'People?'],
    [['2', '2'], 'Day?'],
  ])('after %j says %s', async (answers, wanted) => expect(await reply(...answers)).toBe(wanted));

  it('makes a choice afresh when a value before it changes', async () => {
    const choosing = `[[form [[@ confirm: true]] ${DAY} [[prompt Which? [[choose room in rooms]] ]] ]]`;
    const { said } = await talk(`[[@ expects: rooms]] ${choosing}`, ['tomorrow', 'garden', 'no, Friday'], {
      now,
      variables: { rooms: ['hall', 'garden'] },
    });
    expect(said.slice(2)).toEqual([
      expect.stringMatching(/^I have January 7, 2027, garden\./),
      expect.stringMatching(/^Which\?/),
    ]);
  });

  it('keeps nothing when the caller gives up', async () => {
    expect(
      await valuesAfter(
        booking('[[@ confirm: true]] [[giveup Never mind.]]'),
        '4 of us tomorrow at 8',
        null,
        null,
        null,
      ),
    ).toBe('||');
  });
});

describe('what is said by the way', () => {
  const open = `[[form ${PEOPLE} ${DAY} [[prompt Hour? [[collect hour time]] ]] ]]`;
  const led = `[[prompt Help? [[response book]] ]] ${open}`;

  it.each([
    [open, ['4', 'Friday evening', 'eight'], '4|2027-01-08|20:00'],
    [open, ['4 people tomorrow morning', 'six'], '4|2027-01-07|06:00'],
    [open, ['4', 'tonight', '9 am'], '4|2027-01-06|09:00'],
    [open, ['good evening, 4 people on Friday', 'eleven'], '4|2027-01-08|11:00'],
    [led, ['book for tonight', '4', 'nine'], '4|2027-01-06|21:00'],
    [led, ['I rang yesterday to book', '4'], '4||'],
    [open, ['4', 'yesterday'], '4|2027-01-05|'],
    [open, ['give me two minutes'], '||'],
    [open, ['4', 'Friday', 'sorry, two more people'], '|2027-01-08|'],
  ])('case %#', async (script, answers, values) => {
    expect(await valuesAfter(script, ...answers)).toBe(values);
  });

  it('"yes, one second" changes no value', async () => {
    const said = await say(booking('[[@ confirm: true]]'), 'four of us tomorrow at eight', 'yes one second');
    expect(said[2]).toBe(BOOKED);
  });

  it('a name is no goodbye, and a yes with a part of it keeps the whole', async () => {
    const script = '[[prompt Name? [[collect who name [[@ confirm: true]] ]] ]]';
    expect(await valuesAfter(script, 'goodbye', 'Katie Marshall', 'yes Katie')).toBe('Katie Marshall');
  });

  it('a date of birth that can be read only day first is read so', async () => {
    expect(await valuesAfter('[[prompt Born? [[collect born birthdate]] ]]', '2412 2014')).toBe('2014-12-24');
  });
});

it.each([
  ['es-MX', 'el viernes por la noche', 'a las nueve'],
  ['fr-FR', 'vendredi soir', 'à neuf heures'],
  ['de-DE', 'Freitag Abend', 'um neun'],
])('in %s, a day comes with its part of the day', async (language, ...answers) => {
  const script = `[[@ language: ${language}]] [[form ${DAY} [[prompt Hour? [[collect hour time]] ]] ]]`;
  expect(await valuesAfter(script, ...answers)).toBe('2027-01-08|21:00');
});
