import { describe, expect, it } from 'vitest';
import { registryOf } from '../../src/conversation/engine.js';
import { createWordscriptEngine } from '../../src/index.js';
import { diagnosticsOf, engineWith, heard } from '../support/script.js';

const ask = (inside) => `[[prompt Go on? ${inside} ]]`;
const ASK = ask('[[response yes]]');
const idsOf = async (script, engine) => (await diagnosticsOf(script, engine)).map(({ id }) => id);

describe('an attribute', () => {
  it('of a standard plugin declares where it has an effect', () => {
    const { attribute } = registryOf(createWordscriptEngine());
    expect([...attribute].filter(([, { on, affects }]) => !on && !affects).map(([name]) => name)).toEqual([]);
  });

  it.each([
    ['[[transfer +12025550100 [[@ timeout: 15s]] ]]', 'Put it in a [[prompt]]'],
    [`[[transfer +12025550100 [[@ attempts: 2]] [[else ${ASK}]] ]]`, 'Put it in a [[prompt]]'],
    ['[[request r https://example.org [[@ timeout: 3s]] ]]', 'deadline'],
    ['[[request r https://example.org [[@ secret]] ]]', 'does nothing'],
    [ask('[[response yes [[@ bargein: false]] Good.]]'), 'does nothing'],
    [ask('[[@ min: 3]] [[response yes]]'), 'has no use for it'],
    ['[[section a [[@ channels: sms]] Hi.]]', 'top level'],
    ['[[ [[@ publish: none]] Hi.]]', 'top level'],
    ['[[pause 1s [[@ voice: Polly.Amy]] ]]', 'around the words'],
    ['[[set x [[@ rate: slow]] hi]] [[$ x]]', 'around the words'],
    ['[[section a [[@ hours: 24/7]] Hi.]]', 'lookups and conditions'],
    ['[[@ save: x]] Hi.', 'directly in [[prompt]]'],
    ['[[@ lexicon: words.yaml]] Hi.', 'plugin: lexicon'],
    [{ 'main.ws': `[[include _set]] ${ASK}`, '_set.ws': '[[@ timeout: 9s]]' }, 'only within this file'],
  ])('is idle in %j', async (script, mend) => {
    expect(await diagnosticsOf(script)).toMatchObject([
      { id: 'misplaced-attribute', severity: 'warning', message: expect.stringContaining(mend) },
    ]);
  });

  it.each([
    '[[@ timeout: 9s]] Hi.',
    `[[section a [[@ timeout: 9s]] [[if time.open ${ASK} ]] ]]`,
    ask('[[collect pin digits [[@ secret]] ]]'),
    '[[ [[@ rate: slow]] One.]] [[ [[@ rate: slow]] Two.]]',
    '[[if time.open [[@ hours: Mon 09:00-12:00]] Open.]]',
    '[[section a [[@ title: Desk]] This is the [[$ @title]].]]',
    { 'main.ws': '[[import other]] [[go other.a]]', 'other.ws': '[[@ channels: sms]] [[section a Hi.]]' },
  ])('has its effect in %j', async (script) => expect(await idsOf(script)).toEqual([]));
});

describe("a name that was the user's own first", () => {
  it('is inherited and said by a script, whatever it holds', async () => {
    const script = '[[@ method: by post]] [[section a [[@ length: long]] [[ [[$ @method @length]] ]] ]]';
    expect([await idsOf(script), await heard(script)]).toEqual([[], ['by post long']]);
    const dated = '[[@ date: next Friday]] Until [[$ @date]].';
    expect([await idsOf(dated), await heard(dated)]).toEqual([['bad-attribute'], ['Until next Friday.']]);
  });

  it('does not reach the standard tag that now has it', async () => {
    const script = `[[@ length: 2]] [[$ @length]] ${ask('[[collect n digits]]')} [[$ n]]`;
    expect(await heard(script, [{ keys: '1234' }])).toEqual(['2 Go on?', '1234']);
  });

  it("is read by the user's tag, and declared by the user's plugin", async () => {
    const { engine } = engineWith(({ register }) => {
      register.attribute('confirm', { on: ['pause'] });
      register.tag('pause', {
        compile: (_, script) => script.say(`${script.attribute('method')} ${script.attribute('confirm')}`),
      });
    });
    const script = '[[@ method: slowly]] [[pause [[@ confirm: twice]] ]]';
    expect([await idsOf(script, engine), await heard(script, [], engine)]).toEqual([[], ['slowly twice']]);
  });
});

describe('what would be ignored in silence', () => {
  const set = '[[set day Monday]] ';
  it.each([
    [set + ask('[[response 1, [[$ day]] Booked. ]]'), 'not-literal'],
    [set + ask('[[response 1, on [[say-as date [[$ day]] ]] [[exit]] ]]'), 'not-literal'],
    [`${set} [[keyword 0, [[$ day]]\nHelp.]] ${ASK}`, 'not-literal'],
    [`${set} [[pause [[$ day]]1s]]`, 'not-literal'],
    [`${set} [[if [[ day = 1 [[$ day]] ]] Hi.]]`, 'not-literal'],
    [set + ask('[[collect n digits[[$ day]] ]]'), 'not-literal'],
    ...['1 billing', '1; billing', 'yes or sure', 'yes/sure', '1-3', 'yes Thank you'].map((head) => [
      ask(`[[response ${head}]]`),
      'joined-alternatives',
    ]),
    [ask('[[@ input: keys]] [[response 1]] [[response help]]'), 'wrong-input'],
    [ask('[[@ input: speech]] [[response #]]'), 'wrong-input'],
    [`[[section a [[keyword 0 [[exit]] ]] Hi.]] ${ASK}`, 'unreachable'],
    [`[[giveup Bye.]] [[giveup Again.]] ${ASK}`, 'unreachable'],
    [{ 'main.ws': `[[include _keys]] ${ASK}`, '_keys.ws': '[[keyword 0 [[exit]] ]]' }, 'unreachable'],
    ['[[set n = 1]] [[set n += 1]]', 'bad-expression'],
    ['[[set n = 1]] [[set n n + 1]]', 'bad-expression'],
    ['[[if time.open]] Open.', 'missing-word'],
    ['[[if time.open [[ A. ]] [[else if time.hour > 9 [[ B. ]] ]] ]]', 'misplaced-child'],
  ])('%j is %s', async (script, id) => expect(await idsOf(script)).toEqual([id]));

  it.each([
    set + ask('[[response yes [[$ day]] it is.]]'),
    set + ask('[[response yes\n[[$ day]] Booked.]]'),
    ask('[[response 1, 2 tickets, "more or less", 24/7]]'),
    `${set} [[a https://example.org/[[$ day]] Our site]]`,
    '[[if time.open [[ A. ]] [[else if you like, call again.]] ]]',
  ])('%j is as meant', async (script) => expect(await idsOf(script)).toEqual([]));
});
