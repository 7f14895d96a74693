import { describe, expect, it } from 'vitest';
import { quietLogger } from '../../src/contracts/logger.js';
import { createRegistry } from '../../src/contracts/registry.js';
import { startConversation } from '../../src/conversation/conversation.js';
import { innerOf } from '../../src/conversation/engine.js';
import { Runnable } from '../../src/conversation/runnable.js';
import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { elseOf } from '../../src/plugin.js';
import { publicDefinition } from '../../src/publishing/media/interactive/payload.js';
import { generate } from '../../src/script-tests/generate/index.js';
import { failuresOf } from '../script-tests/flow.js';
import { startServer } from '../support/server.js';

const PARK = {
  twiml({ response, args, action }) {
    response.dial({ action }).client(args[0]);
  },
  result: (params) => ({ result: params.DialCallStatus === 'failed' ? 'failed' : 'done' }),
};

const parking = (handover) => ({
  manifest: { name: 'Park' },
  install({ register }) {
    register.tag('park', {
      words: ['SLOT'],
      clauses: ['else'],
      compile(element, script) {
        const failed = elseOf(element, script);
        script.handOver('park', { args: [script.text(element.words[0].nodes)], on: failed && { failed } });
      },
    });
    if (handover) register.handover('park', handover);
  },
});

const SCRIPT = 'Wait. [[park a<b>&"c [[else It failed.]] ]] [[prompt More? [[response 1 [[ Bye. ]] ]] ]]';
const engineWith = (handover) =>
  createWordscriptEngine({ plugins: [...standardPlugins(), parking(handover)] });

describe.each(['webhook', 'relay'])('a handover from a plugin, over %s', (transport) => {
  async function callWith(handover) {
    const flows = { 'x.ws': `[[@ transport: ${transport}]] [[prompt Go? [[response 1]] ]] ${SCRIPT}` };
    const server = await startServer(flows, { plugins: [parking(handover)] });
    const call = await server.call('x');
    await call.press('1');
    return { server, call };
  }

  it.each([
    ['completed', 'More?'],
    ['failed', 'It failed. More?'],
  ])('is carried out, with its text kept as text: %s', async (result, heard) => {
    const { call } = await callWith(PARK);
    expect(call.events.findLast(({ type }) => type === 'dial').target).toBe('a<b>&"c');
    await call.answer(result);
    expect(call.heard).toBe(heard);
  });

  const broken = () => {
    throw new Error('no slot');
  };
  it.each([
    ['throws', { twiml: broken }, 'no slot'],
    ['rejects', { twiml: async () => broken() }, 'no slot'],
    ['writes too much', { twiml: ({ response }) => response.say('x'.repeat(70_000)) }, 'bytes'],
    ['is not registered', undefined, 'cannot do "park"'],
  ])('fails alone when it %s', async (_, handover, cause) => {
    const { server, call } = await callWith(handover);
    expect(call.heard).toBe('Wait. It failed. More?');
    expect(server.log.join()).toContain(cause);
    await call.press('1');
    expect(call.heard).toBe('Bye.');
  });

  it.each([broken, () => 'done'])('fails alone when its result cannot be read', async (result) => {
    const { call } = await callWith({ ...PARK, result });
    await call.answer('completed');
    expect(call.heard).toBe('It failed. More?');
  });

  it('goes on after verbs that have no action', async () => {
    const { call } = await callWith({ twiml: ({ response }) => response.say('Parked.') });
    expect(call.heard).toBe('Wait. Parked. More?');
  });
});

it('is a warning when nothing registers it', async () => {
  expect((await engineWith().compile(SCRIPT)).diagnostics).toMatchObject([{ id: 'unknown-handover' }]);
  expect((await engineWith(PARK).compile(SCRIPT)).diagnostics).toEqual([]);
});

it.each(['[[sms Hi [[park a]] ]]', '[[queue q [[park a]] ]]', '[[voicemail [[park a]] ]]'])(
  'is refused in %s',
  (script) =>
    expect(engineWith(PARK).compile(script)).rejects.toMatchObject({
      diagnostics: [{ id: 'misplaced-child', message: expect.stringMatching(/^"park"/) }],
    }),
);

it('has its own results in tests, also in generated ones', async () => {
  const results = { 'picked up': { result: 'done' }, forgotten: { result: 'failed', detail: 'timeout' } };
  const { runnable } = innerOf(await engineWith({ ...PARK, results }).compile(SCRIPT));
  expect(await failuresOf(runnable, 'Park: forgotten\nHear: It failed')).toEqual([]);
  await expect(failuresOf(runnable, 'Park: lost')).rejects.toThrow('A park is picked up or forgotten.');
  expect((await generate(runnable)).text).toMatch(/^(?=.*Park: picked up)(?=.*Park: forgotten)/s);
});

it('says its stand-in in writing', async () => {
  const engine = engineWith({ ...PARK, standIn: 'Phone us to be parked.' });
  const chat = engine.start(await engine.compile('[[park a]]'), { call: { medium: 'chat' } });
  await chat.next();
  expect((await chat.next({ result: 'failed' })).text).toBe('Phone us to be parked.');
});

it('says its stand-in on a published page, which has no plugin of its own', async () => {
  const { definition } = await engineWith({ ...PARK, standIn: 'Phone us.' }).compile('[[park a]]');
  const flow = await Runnable.from(publicDefinition(definition), createRegistry([], quietLogger));
  const page = startConversation(flow, { call: { medium: 'interactive' } });
  await page.next();
  expect((await page.next({ result: 'failed' })).text).toBe('Phone us.');
});

it.each([{ twiml: '<Dial/>' }, { results: ['done'] }, { results: null }])(
  'refuses the definition %j',
  (handover) => expect(() => engineWith(handover)).toThrow(/the handover "park" needs/),
);
