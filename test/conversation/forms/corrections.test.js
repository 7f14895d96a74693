import { describe, expect, it } from 'vitest';
import { talk } from '../../support/talk.js';

/** Wednesday, 6 January 2027. */
const now = () => Date.UTC(2027, 0, 6, 15);
const asking = (type, head = '') =>
  `${head}[[prompt Which? [[collect it ${type} [[@ confirm: true]] ]] ]] Took [[$ it]].`;

/** What follows an answer at the confirmation: the value read back, `took`, `asked` or `missed`. */
async function outcomeOf(script, first, second) {
  const { said, last } = await talk(script, [{ speech: first }, { speech: second }], { now });
  if (said[2].startsWith('Took')) return 'took';
  return said[2] === 'Which?'
    ? 'asked'
    : /^(Sorry|Lo siento|Désolé|Entschuldigung|Perd)/.test(said[2])
      ? 'missed'
      : last.variables.it;
}

describe('at a confirmation', () => {
  it.each([
    [
      'money',
      'fifty dollars',
      15,
      'yes fifteen dollars | no, fifteen | no fifteen dollars | fifteen | yeah, $15 | no that is not right it is fifteen',
    ],
    ['money', 'fifty dollars', 100, 'yes, 100 | no I said a hundred dollars'],
    [
      'money',
      'fifty dollars',
      'took',
      "yes | yes, fifty dollars | yes that's the one | one | press 1 | yes, 100 percent | yes thanks a million | 👍",
    ],
    [
      'money',
      'fifty dollars',
      'asked',
      'no | two | no, not fifty | yes, fifty euros | yes, fifteen or sixteen | no, the amount is wrong',
    ],
    ['number', 'four', 1, 'yes, one | no, one | I said one | no just one'],
    ['number', 'four', 'took', "yes, that one | yes that's the right one | yes, a hundred percent"],
    ['number [[@ max: 8]]', 'four', 'asked', 'yes, twelve | yes, more than four'],
    [
      'date',
      'Tuesday',
      '2027-01-13',
      'yes, but make it Wednesday | no Wednesday | not Tuesday, Wednesday | yes sorry I meant Wednesday',
    ],
    [
      'date',
      'Tuesday',
      'took',
      'yes, Tuesday | yes the 12th | yes, at 8 | yes, for two people | yes, good evening',
    ],
    [
      'date',
      'Tuesday',
      'asked',
      "yes, but the Tuesday after next | yes, but make it later | I can't make it Tuesday | yes, before Friday",
    ],
    ['date', 'March 3rd', '2027-03-04', 'no, the 4th'],
    ['time', '8 pm', '20:30', 'no, half past eight | yes, 8:30'],
    ['digits [[@ length: 4]]', '4 7 2 1', '4731', "yes 4 7 3 1 | no, it's four seven three one"],
    ['digits [[@ length: 4]]', '4 7 2 1', 'asked', 'yes 4 7 3'],
    ['phone', '202 555 0142', '+12025550143', 'no 202 555 0143'],
    ['code [[@ pattern: AA999]]', 'B T 4 0 7', 'AT407', 'no, A T 4 0 7'],
    ['code', 'B T 4 0 7', 'took', 'yes you are right | yes I do'],
    ['birthdate', 'March 3rd 1980', '1981-03-03', 'yes, March 3rd 1981'],
    [
      'name',
      'Katie Marshall',
      'Kate Marshall',
      "no, it's Kate Marshall | yes, Kate Marshall | no Kate Marshall",
    ],
    [
      'name',
      'Katie Marshall',
      'took',
      "yes that's lovely dear | yes, Katie Marshall | yes that's me | yes that's my name",
    ],
    ['name', 'Katie Marshall', 'asked', "no | no that's not my name"],
    ['text', 'a red bike', 'a blue bike', 'no, I said a blue bike'],
    ['text', 'a red bike', 'took', "yes that's what I ordered | yes, it's lovely"],
  ])('of a %s, %j becomes %s', async (type, first, wanted, answers) => {
    for (const answer of answers.split(' | '))
      expect.soft(await outcomeOf(asking(type), first, answer), answer).toBe(wanted);
  });

  it.each([
    ['es-MX', 'el martes', 'sí, pero mejor el miércoles'],
    ['fr-FR', 'mardi', 'oui, mais plutôt mercredi'],
    ['de-DE', 'Dienstag', 'nein, lieber Mittwoch'],
  ])('a correction is heard in %s', async (language, first, second) => {
    expect(await outcomeOf(asking('date', `[[@ language: ${language}]]`), first, second)).toBe('2027-01-13');
  });

  it('the new value is read back, and only a yes runs the body', async () => {
    const script = '[[prompt How much? [[collect sum money [[@ confirm: true]] Paying [[$ sum]]. ]] ]]';
    const { said } = await talk(script, ['fifty dollars', 'yes fifteen dollars', 'yes']);
    expect(said[2]).toMatch(/^I have \$15\.00\. Is that right\?/);
    expect(said[3]).toBe('Paying 15.');
  });

  it('another item of a list is a correction, and another response is no yes', async () => {
    const variables = { rooms: ['great hall', 'garden'] };
    const choosing =
      '[[@ expects: rooms]] [[prompt Which? [[choose room in rooms [[@ confirm: true]] ]] ]] Took [[$ room]].';
    const chosen = async (...answers) =>
      (await talk(choosing, ['garden', ...answers], { variables })).last.text;
    expect([await chosen('yes, the hall', 'yes'), await chosen('yes, that one')]).toEqual([
      'Took great hall.',
      'Took garden.',
    ]);
    const menu = '[[prompt Which? [[@ confirm: true]] [[response billing]] [[response sales]] ]] Took it.';
    const taken = async (answer) => (await talk(menu, ['billing', answer])).last.text;
    expect([await taken('yes, sales'), await taken('yes, billing'), await taken('yes that one')]).toEqual([
      'Which?',
      'Took it.',
      'Took it.',
    ]);
  });

  it('a corrected secret stays masked', async () => {
    const { turns, last } = await talk(asking('digits [[@ secret: true]]'), ['4721', 'no, 9385', 'yes']);
    expect(last.text).toBe('Took 9385.');
    expect(JSON.stringify(turns.map(({ events, variables }) => [events, variables]))).not.toMatch(
      /4721|9385/,
    );
  });
});

it.each([
  [
    'money',
    'fifty dollars',
    'yes but half | yes double that | yes in euros | yes less the fee',
    'yes, from my checking account',
  ],
  [
    'time',
    'three pm',
    'yes in the morning | yes half past | yes quarter past | yes an hour later',
    'yes in the afternoon',
  ],
  ['number', 'four', 'yes plus my wife | yes and a baby', 'yes, by the window'],
  ['name', 'John Smith', 'yes but with a y', 'yes that is my name'],
])('a yes that changes the %s without a figure confirms nothing', async (type, first, changes, harmless) => {
  for (const second of changes.split(' | '))
    expect(await outcomeOf(asking(type), first, second), second).not.toBe('took');
  expect(await outcomeOf(asking(type), first, harmless)).toBe('took');
});
