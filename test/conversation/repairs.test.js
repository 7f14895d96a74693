import { describe, expect, test } from 'vitest';
import { talk } from '../support/talk.js';

describe('hold on', () => {
  const script = '[[prompt Your number? [[collect n number Got [[$ n]].]] ]]';

  test.each([
    'hold on',
    'wait a second',
    'one moment please',
    'just a sec',
    'OK hang on while I find my card',
    'hang on, it is in my other coat',
  ])('"%s" makes the line wait, and the answer still counts', async (answer) => {
    const { said, turns } = await talk(script, [answer, '12']);
    expect(said.slice(1)).toEqual(['Take your time.', 'Got 12.']);
    expect(turns.map(({ prompt }) => prompt?.timeout)).toEqual([5000, 30_000, undefined]);
  });

  test.each([
    ['es-MX', 'un momento por favor', 'Tómese su tiempo.'],
    ['fr-FR', "attendez une seconde s'il vous plaît", 'Prenez votre temps.'],
    ['de-DE', 'einen Moment bitte', 'Lassen Sie sich Zeit.'],
  ])('is understood in %s', async (language, answer, reply) => {
    expect((await talk(`[[@ language: ${language}]] ${script}`, [answer])).said[1]).toBe(reply);
  });

  test('costs no attempt, nor does the silence after it, but it does not go on for ever', async () => {
    const once = `[[@ attempts: 1]] ${script}`;
    const { said } = await talk(once, ['wait a second', 'hold on', 'hang on', null, '3']);
    expect(said.slice(-2)).toEqual(['Your number?', 'Got 3.']);
    expect((await talk(once, Array(6).fill('hold on'))).last.done).toBe(true);
  });

  test('leaves answers and responses alone', async () => {
    const menu =
      '[[prompt Hold or leave? [[response hold [[ Holding. ]] ]] [[response leave [[ Bye. ]] ]] ]]';
    expect((await talk(menu, ['hold on'])).said[1]).toBe('Holding.');
    expect((await talk(menu, ['wait, leave'])).said[1]).toBe('Bye.');
    expect((await talk(menu, ["I can't wait"])).said[1]).toMatch(/^Sorry/);
    expect((await talk('[[prompt Why? [[collect t text [[$ t]] ]] ]]', ['the wait was long'])).said[1]).toBe(
      'the wait was long',
    );
  });
});

describe('back', () => {
  const KEYWORD = '[[keyword *, go back [[back]] ]]';
  const order = `${KEYWORD} [[set total = 0]]
    [[prompt Size? [[response small [[set total = total + 5]] ]] [[response large [[set total = total + 9]] [[set big yes]] ]] ]]
    [[prompt How many? [[collect n number [[@ confirm: true]] ]] ]]
    [[prompt Done? [[response yes]] ]]
    Total [[$ total]]. [[if big [[ Big. ]] ]]`;

  test('returns question by question, and undoes what the answers set', async () => {
    const { said, warnings } = await talk(order, [
      'large',
      '2',
      'yes',
      '*',
      'go back',
      '*',
      'small',
      '3',
      'yes',
      'yes',
    ]);
    expect(said.slice(3, 7)).toEqual(['Done?', 'How many?', 'Size?', 'Size?']);
    expect(said.at(-1)).toBe('Total 5.');
    expect(warnings).toEqual([]);
  });

  test('from a confirmation, asks its own question again', async () => {
    expect((await talk(order, ['large', '2', '*'])).last.text).toBe('How many?');
  });

  test('never crosses an effect', async () => {
    let charges = 0;
    const plugins = [
      {
        manifest: { name: 'Till' },
        install: ({ register }) => register.action('charge', () => void charges++),
      },
    ];
    const script = `${KEYWORD} [[prompt Pay? [[response yes]] ]] [[action charge]]
      [[prompt Receipt? [[response yes]] ]] [[prompt By mail? [[response yes]] ]]`;
    const { said } = await talk(script, ['yes', '*', 'yes', '*', '*'], { plugins });
    expect([said, charges]).toEqual([
      ['Pay?', 'Receipt?', 'Receipt?', 'By mail?', 'Receipt?', 'Receipt?'],
      1,
    ]);
  });

  test('goes back into a loop and into a detour', async () => {
    const script = `[[@ expects: dishes]] [[detour ask]] [[prompt Send? [[response yes]] [[response back [[back]] ]] ]] Sent. [[exit]]
      [[section ask ${KEYWORD} [[each dish in dishes [[prompt [[$ dish]]? [[response yes]] ]] ]] ]]`;
    const { said } = await talk(script, ['yes', 'yes', 'back', '*', 'yes', 'yes', 'yes'], {
      variables: { dishes: ['Soup', 'Pie'] },
    });
    expect(said).toEqual(['Soup?', 'Pie?', 'Send?', 'Pie?', 'Soup?', 'Pie?', 'Send?', 'Sent.']);
  });

  test('gives no more tries at a PIN', async () => {
    const script = `${KEYWORD} [[set tries = 0]] [[prompt Ready? [[response yes]] ]] [[! pin]]
      [[prompt PIN? [[collect pin digits]] ]] [[set tries = tries + 1]] [[if tries < 2 [[go pin]] ]] Locked.`;
    expect((await talk(script, ['yes', '1111', '*', 'yes', '2222'])).last.text).toBe('Locked.');
  });
});
