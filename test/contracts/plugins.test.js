import { expect, onTestFinished, test, vi } from 'vitest';
import { createWordscriptEngine, HeadingPlugin, standardPlugins } from '../../src/index.js';
import { written } from '../support/media.js';
import { compiled, engineWith, faults, heard } from '../support/script.js';

const MENU = 'Hello.\n[[prompt Go on? [[response yes [[ Good. ]] ]] ]]';
const adding = (word) => (event) => ({ ...event, text: `${event.text} ${word}` });

test('every hook fires, and those of a call say where they are', async () => {
  const seen = new Map();
  const { engine } = engineWith(({ hooks }) => {
    for (const group of ['plugins', 'script', 'call', 'speech', 'prompt']) {
      for (const [name, hook] of Object.entries(hooks[group])) hook.tap((event) => seen.set(name, event));
    }
  });
  await heard(MENU, [{ silence: true }, { speech: 'purple' }, { speech: 'yes' }], engine);
  const ofCall =
    'didStart didTransition didEnd willSpeak didSpeak didHear willAsk didMatch noMatch noInput'.split(' ');
  const others = 'willInstall didInstall willParse didParse didCompile'.split(' ');
  expect([...seen.keys()].sort()).toEqual([...ofCall, ...others].sort());
  const about = {
    call: expect.any(String),
    flow: 'script',
    state: expect.any(String),
    line: expect.any(Number),
  };
  for (const name of ofCall) expect(seen.get(name)).toMatchObject(about);
  expect(seen.get('willAsk')).toMatchObject({ line: 2, text: 'Go on?' });
});

test('the methods of a lookup and an action may use this', async () => {
  class Shop {
    sets = ['bought'];
    #stock = 3;
    get() {
      return this.#stock;
    }
    run() {
      return { bought: this.#stock-- };
    }
  }
  const { engine } = engineWith(({ register }) => {
    const shop = new Shop();
    register.lookup('shop', shop);
    register.action('buy', shop);
  });
  expect(await written('[[$ shop.stock]] left.', { engine })).toBe('3 left.');
  expect(await heard('[[action buy]] [[$ bought]], then [[$ shop.stock]].', [], engine)).toEqual([
    '3, then 2.',
  ]);
});

test('taps run by priority, replace in turn, and can be untapped', async () => {
  const { engine } = engineWith(({ hooks: { speech, script, prompt } }) => {
    speech.willSpeak.tap(adding('last'));
    speech.willSpeak.tap({ priority: 1 }, async (event) => adding('first')(event));
    speech.willSpeak.tap(adding('never'))();
    speech.willSpeak.tap(() => 3);
    script.willParse.tap(adding('parsed'));
    prompt.willAsk.tap(() => ({ text: 'Well?' }));
  });
  expect(await heard('Hi', [], engine)).toEqual(['Hi parsed first last']);
  expect((await heard(MENU, [], engine))[0]).toContain('Well?');
});

test('a tap that throws, or spoils its event, changes nothing', async () => {
  const { engine, logged } = engineWith(({ hooks: { speech } }) => {
    speech.willSpeak.tap((event) => {
      event.text = 'half';
      throw Object.create(null);
    });
    speech.willSpeak.tap((event) => {
      event.text = undefined;
    });
    speech.didSpeak.tap(() => Promise.reject(new Error('no')));
    speech.didSpeak.tap(() => new Promise(() => {}));
  });
  expect(await heard('Hi', [], engine)).toEqual(['Hi']);
  expect(logged('error').map(({ plugin }) => plugin)).toEqual(['Mine 1', 'Mine 1']);
});

test('the taps of a turn share one budget', async () => {
  const { engine, logged } = engineWith(
    ({ hooks }) => void hooks.speech.willSpeak.tap(() => new Promise(() => {})),
  );
  const conversation = engine.start(await compiled('a\n\nb\n\nc', engine));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
  const turn = conversation.next();
  await vi.advanceTimersByTimeAsync(2100);
  expect((await turn).text).toMatch(/a\s+b\s+c/);
  expect(logged('error')[0].message).toMatch(/Mine 1.*overran/);
});

test('tags, actions, lookups, resources, outputs and reply sources all take part', async () => {
  const [spoken, printed] = [[], []];
  const { engine, logged } = engineWith(({ register }) => {
    register.tag('twice', { compile: (_, script) => script.say(...script.text(), ' ', ...script.text()) });
    register.action('add', { sets: ['sum'], run: async ({ args }) => ({ sum: Number(args[0]) + 1 }) });
    register.lookup('shop', async (path) => path.toUpperCase());
    register.resource('memory', (path) => (path === 'memory:a.ws' ? 'kept' : null));
    register.speech('ear', ({ text }) => spoken.push(text));
    register.print('eye', ({ text }) => printed.push(text));
    register.interact('yes', () => ({ speech: 'yes' }));
  });
  const script = `[[twice a]] [[action add 2]] [[$ sum shop.city]] [[include memory:a.ws]]
    [[prompt Go? [[response yes [[sub ess [[ S ]] ]] ]] ]]`;
  expect(await heard(script, [undefined], engine)).toEqual(['a a 3 CITY kept Go?', 'S']);
  expect([spoken.at(-1), printed.at(-1)]).toEqual(['ess', 'S']);
  expect(
    logged('debug')
      .slice(-2)
      .map(({ output, message }) => [output, message]),
  ).toEqual([
    ['speech', 'ess'],
    ['print', 'S'],
  ]);
});

test.each(['load', 'declare', 'compile'])('a tag that throws in %s is a diagnostic', async (phase) => {
  const { engine } = engineWith(({ register }) => register.tag('bad', { [phase]: () => null.x }));
  expect(await faults('a [[bad]]', engine)).toEqual(['1:3 plugin-failed']);
});

test("a user's tag shadows a standard one, and two users' tags conflict", async () => {
  const install = ({ register }) => register.tag('B', { compile: (_, script) => script.say('mine') });
  const { engine, logged } = engineWith(install);
  expect(await heard('[[b x]]', [], engine)).toEqual(['mine']);
  expect(logged('warn')[0].message).toMatch(/Mine 1.*shadows/);
  expect(() => engineWith(install, install)).toThrow(/"Mine 1" and "Mine 2"/);
});

test('a later plugin replaces one with its id', async () => {
  const engine = createWordscriptEngine({
    plugins: [...standardPlugins(), HeadingPlugin({ maxHeading: 12 })],
  });
  expect(await faults('[[h 12 a]] [[h + b]]', engine)).toEqual(['1:16 bad-heading-level']);
});

test.each([
  [() => HeadingPlugin({ maxHeading: 0 }), /"heading".*"maxHeading"/],
  [() => HeadingPlugin({ max: 3 }), /no option "max"/],
  [() => HeadingPlugin(12), /as an object/],
  [() => createWordscriptEngine({ plugins: standardPlugins }), /must be a list/],
  [() => createWordscriptEngine({ plugins: [HeadingPlugin] }), /call it/],
  [() => engineWith(({ register }) => register.action('a', {})), /needs a run/],
  [() => engineWith(({ register }) => register.tag('a b', {})), /no script can write/],
  [
    () =>
      engineWith(
        async () => null.x,
        () => null.x,
      ),
    /"Mine 2" failed to install/,
  ],
])('a mistake in setting up is named: %#', (setUp, message) => {
  expect(setUp).toThrow(message);
});
