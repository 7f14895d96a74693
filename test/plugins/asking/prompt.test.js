import { expect, test } from 'vitest';
import { talk } from '../../support/talk.js';

const YES_NO = '[[response yes [[ Y. ]] ]] [[response no [[ N. ]] ]]';

test('automatic keys skip those that a keyword holds', async () => {
  const { last } = await talk(`[[keyword 1 [[ K. ]] ]] [[prompt Well? ${YES_NO} ]]`, ['3']);
  expect(last.text).toBe('N.');
});

test("a prompt's own response beats a keyword, and an inner keyword beats an outer one", async () => {
  const script = `[[keyword 0, help [[ Outer. ]] ]] [[keyword yes [[ Never. ]] ]]
    [[section a [[keyword 0, help [[ Inner. ]] ]] [[prompt A? ${YES_NO} ]] ]] [[prompt B? ${YES_NO} ]]`;
  const { said } = await talk(script, ['help', 'I need some help', '0', 'yes', 'help']);
  expect(said).toEqual(['A?', 'Inner. A?', 'Inner. A?', 'Inner. A?', 'Y. B?', 'Outer. B?']);
});

test('a keyword with a prompt inside returns to the prompt that it came from', async () => {
  const script = `[[keyword help [[prompt More? ${YES_NO} ]] ]] [[prompt A? ${YES_NO} ]] [[prompt B? ${YES_NO} ]]`;
  const { said } = await talk(script, ['help', 'no', 'yes', 'help', 'yes']);
  expect(said).toEqual(['A?', 'More?', 'N. A?', 'Y. B?', 'More?', 'Y. B?']);
});

test("handlers are used in turn, a scope's are the default, and a repeat costs no attempt", async () => {
  const script = `[[@ attempts: 5]] [[nomatch One.]] [[nomatch Two.]] [[giveup Enough.]]
    [[prompt A? ${YES_NO} [[noinput Hello?]] ]] After.`;
  const { said } = await talk(script, ['fish', null, 'say that again', 'fish', 'fish', 'fish']);
  expect(said).toEqual(['A?', 'One. A?', 'Hello? A?', 'A?', 'Two. A?', 'Two. A?', 'Enough. After.']);
});

test.each([
  ['digits [[@ length: 3]]', '12', 'tutu 7', '227'],
  ['digits [[@ length: 3]]', '1234', 'three oh five', '305'],
  ['digits', 'fish', '0472#', '0472'],
  ['number [[@ min: 1]] [[@ max: 5]]', '6', 'four', 4],
  ['money [[@ max: 100]]', '$142.50', 'forty two fifty', 42.5],
  ['date [[@ min: today]]', 'yesterday', 'tomorrow', '2026-12-21'],
  ['time [[@ min: 12:00]]', '9 am', 'half past three', '15:30'],
  ['phone', '12', '2025550123', '+12025550123'],
  ['text [[@ length: 5-20]]', 'no', 'a leaking tap', 'a leaking tap'],
])('collect %s refuses %s and takes %s', async (type, bad, good, value) => {
  const script = `[[@ timezone: America/New_York]] [[prompt Well? [[collect x ${type} ]] ]]`;
  const { turns } = await talk(script, [bad, good], { now: () => Date.parse('2026-12-21T02:00Z') });
  expect(turns[1].done).toBe(false);
  expect(turns[2].variables.x).toBe(value);
});

test('a response that is never confirmed does not run', async () => {
  const script = `[[prompt What? [[@ attempts: 1]] [[@ save: choice]] [[giveup Never mind.]]
    [[response close [[@ confirm: true]] Closed.]] ]] Bye.`;
  const { last } = await talk(script, ['close', null]);
  expect([last.text, last.variables.choice]).toEqual(['Never mind. Bye.', undefined]);
  expect((await talk(script, ['close', 'yes'])).last.text).toBe('Closed. Bye.');
});

test.each([[['12', null]], [['12', 'no', null]]])(
  'an unconfirmed value is dropped after %j',
  async (answers) => {
    const script = `[[prompt Sum? [[@ attempts: 1]] [[giveup]] [[collect n number [[@ confirm: true]] Paid.]] ]] Bye.`;
    const { last } = await talk(script, answers);
    expect([last.text, last.variables.n]).toEqual(['Bye.', '']);
  },
);

test.each([
  ['keys', '12', 'I have 12. Is that right? For yes, press 1. For no, press 2.'],
  ['speech', 'twelve', 'I have 12. Is that right?'],
])('a confirmation by %s offers only that', async (input, answer, text) => {
  const script = `[[prompt Sum? [[@ input: ${input}]] [[collect n number [[@ confirm: true]] ]] ]]`;
  expect((await talk(script, [answer])).last.text).toBe(text);
});

test("a prompt's attribute that is put on its collect gets a warning", async () => {
  const { warnings } = await talk('[[prompt Code? [[collect n digits [[@ input: keys]] ]] ]]');
  expect(warnings.map(({ message }) => message).join()).toContain('Move it out');
});
