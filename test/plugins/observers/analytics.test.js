import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { registryOf } from '../../../src/conversation/engine.js';
import { analyticsPlugin, createWordscriptEngine, standardPlugins } from '../../../src/index.js';
import { dialing, people, until } from '../../campaigns/campaign.js';
import { project, ROOT } from '../../support/project.js';
import { ACCOUNT, listen, newSid, post, recordingLogger } from '../../support/server.js';

const linesOf = (file) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

async function engineWith(options, script = '[[@ expects: nth]] Hello [[$ nth]].') {
  const logger = recordingLogger();
  logger.isLevelEnabled = () => false;
  const engine = createWordscriptEngine({
    plugins: [...standardPlugins(), analyticsPlugin(options)],
    logger,
  });
  const flow = await engine.compile(script);
  return {
    log: logger.lines,
    start: () => engine.start(flow),
    async greet(count) {
      for (let nth = 0; nth < count; nth++) await engine.start(flow, { variables: { nth } }).next();
    },
    stop: () => registryOf(engine).hooks.plugins.willStop.settle({}, 10_000),
  };
}

/** An endpoint that keeps the batches to which `statusOf` says 200. */
async function endpoint(statusOf = () => 200) {
  const batches = [];
  const headers = [];
  const url = await listen(async (request, response) => {
    const batch = await json(request);
    const status = await statusOf(headers.push(request.headers));
    if (status === 200) batches.push(batch);
    response.writeHead(status).end();
  });
  return { url, batches, headers, texts: () => batches.flat().map(({ text }) => text) };
}

const greetings = (count) => Array.from({ length: count }, (_, nth) => `Hello ${nth}.`);

describe('analyticsPlugin', () => {
  it("passes on the result of a campaign's contact", async () => {
    const { url, batches } = await endpoint();
    const { start } = await dialing({
      population: () => 'busy',
      plugins: [analyticsPlugin({ url, interval: 10 })],
    });
    const [person] = people(1);
    const campaign = await start([person], { attempts: 1 });
    const result = { type: 'settle', campaign, row: 2, phone: person.phone, fields: person, outcome: 'busy' };
    await until(() => expect(batches.flat()).toMatchObject([result]));
  });

  it('writes each speech and prompt event as a line, with secrets masked', async () => {
    const file = project().path('new/events.jsonl');
    const { start } = await engineWith(
      { file, interval: 5 },
      '[[prompt Go on? [[response yes [[ Good. ]] ]] ]]\n[[prompt Code? [[collect code digits [[@ secret: true]] ]] ]]',
    );
    const conversation = start();
    const odd = 'a "b" \\ \n\u2028 é';
    for (const input of [
      undefined,
      { silence: true },
      { speech: odd },
      { speech: 'yes' },
      { keys: '471147' },
    ])
      await conversation.next(input);
    await until(() => expect(linesOf(file).filter(({ type }) => type === 'match')).toHaveLength(2));
    const events = linesOf(file);
    expect(events[0]).toEqual({
      at: expect.any(Number),
      call: expect.any(String),
      type: 'speech',
      flow: 'script',
      state: expect.any(String),
      file: 'script.ws',
      line: 1,
      text: 'Go on?',
    });
    expect(events.filter(({ type }) => type !== 'speech')).toMatchObject([
      { type: 'noinput' },
      { type: 'heard', speech: odd },
      { type: 'nomatch', speech: odd },
      { type: 'heard', speech: 'yes' },
      { type: 'match' },
      { type: 'heard', keys: '****' },
      { type: 'match', value: '****', line: 2 },
    ]);
  });

  it('posts full batches at once, and the rest at a stop, leaving no listener behind', async () => {
    const { url, batches, headers, texts } = await endpoint();
    const listeners = process.listenerCount('beforeExit');
    const { greet, stop } = await engineWith({
      url,
      headers: { 'x-key': 'k' },
      batchSize: 4,
      interval: 60_000,
    });
    await greet(10);
    await until(() => expect(batches).toHaveLength(2));
    await stop();
    expect(batches.map(({ length }) => length)).toEqual([4, 4, 2]);
    expect(texts()).toEqual(greetings(10));
    expect(headers[0]).toMatchObject({ 'x-key': 'k', 'content-type': 'application/json' });
    expect(process.listenerCount('beforeExit')).toBe(listeners);
  });

  it('sends again after a failure, in order, but not a batch that was rejected', async () => {
    const { url, texts } = await endpoint((nth) => [503, 429, 400][nth - 1] ?? 200);
    const { greet, log } = await engineWith({ url, batchSize: 2, interval: 5 });
    await greet(6);
    await until(() => expect(texts()).toEqual(greetings(6).slice(2)));
    await until(() =>
      expect(log).toEqual([expect.stringContaining('503'), expect.stringContaining('"dropped":2')]),
    );
  });

  it('holds no more than its buffer while the endpoint hangs, and counts the rest', async () => {
    let answer;
    const answered = new Promise((resolve) => {
      answer = resolve;
    });
    const { url, texts } = await endpoint(() => answered);
    const { greet, stop, log } = await engineWith({ url, batchSize: 2, bufferSize: 5 });
    await greet(50);
    answer(200);
    await stop();
    expect(texts()).toEqual(greetings(5));
    expect(log).toEqual([expect.stringContaining('"dropped":45')]);
  });

  it.each([
    ['ends, to an endpoint', 'url', '', 200, ''],
    ['ends, though its endpoint is down', 'url', '', 500, 'dropped'],
    ['ends, to a file', 'file', '', 200, ''],
    ['exits, to a file', 'file', 'process.exit()', 200, ''],
    ['exits, or says that it could not', 'url', 'process.exit()', 200, 'dropped'],
  ])('sends what is left when a program %s', async (_name, option, end, status, warning) => {
    const { url, texts } = await endpoint(() => status);
    const files = project(
      {
        'main.mjs': `import * as w from '${pathToFileURL(ROOT)}dist/index.js';
const analytics = w.analyticsPlugin({ ${option}: '${option === 'url' ? url : 'events.jsonl'}', interval: 3600000 });
const engine = w.createWordscriptEngine({ plugins: [...w.standardPlugins(), analytics] });
await engine.start(await engine.compile('Hello.')).next(); ${end}`,
      },
      'main.mjs',
    );
    const { code, stderr } = await files.run([]);
    const sent = option === 'url' ? texts() : linesOf(files.path('events.jsonl')).map(({ text }) => text);
    expect([code, sent, /dropped/.exec(stderr)?.[0] ?? '']).toEqual([0, warning ? [] : ['Hello.'], warning]);
  });

  it('loses nothing when the server is stopped', async () => {
    const { url, texts } = await endpoint();
    const server = await project({
      'flows/x.ws': 'Hello.',
      'wordscript.config.mjs': `import { analyticsPlugin } from 'wordscript';
export default { plugins: [analyticsPlugin({ url: '${url}', interval: 3600000 })] };`,
    }).serve({ TWILIO_AUTH_TOKEN: ACCOUNT.authToken });
    await post(`${server.url}/voice/x`, { CallSid: newSid() });
    await server.stop();
    expect(texts()).toEqual(['Hello.']);
  });

  it('refuses bad options, and a file that cannot be written', async () => {
    const url = 'http://127.0.0.1/events';
    for (const [options, cause] of [
      [undefined, 'needs one of'],
      [{ file: 'a', url }, 'not both'],
      [{ url: 'ftp://127.0.0.1' }, '"url" must be'],
      [{ url, headers: { a: 'b\r\nc: d' } }, '"headers" must be'],
      [{ url, batchSize: 0 }, '"batchSize" must be'],
      [{ path: 'a' }, 'has no option "path"'],
    ])
      expect(() => analyticsPlugin(options)).toThrow(cause);
    await expect(engineWith({ file: project().dir })).rejects.toThrow('"Analytics" failed to install');
  });
});
