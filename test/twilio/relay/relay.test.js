import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect, createServer as createProxy } from 'node:net';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createWordscriptEngine, voiceRouter } from '../../../src/index.js';
import { createCarrier } from '../../../src/local-carrier/carrier.js';
import { project } from '../../support/project.js';
import { ACCOUNT, listen, startServer } from '../../support/server.js';
import { eventually, ring } from '../../support/sockets.js';

const RELAY = '[[@ transport: relay]] [[@ timeout: 60s]]';
const TWO = `${RELAY} Welcome. [[prompt First? [[response 1, yes [[ One. ]] ]] ]]
[[prompt Second? [[response 2, yes [[ Two. ]] ]] ]] Goodbye.`;
const faults = ({ events }) => events.filter(({ type }) => type === 'error' || type === 'cut-off');
const sessions = ({ events }) => events.filter(({ xml }) => xml?.includes('<Connect')).length;
const dial = async (script, files) => {
  const server = await startServer({ 'x.ws': script, ...files });
  return { server, call: await server.call('x') };
};

describe('a relay call', () => {
  it('goes through the help desk in two languages, on one session', async () => {
    const names = readdirSync('flows').filter((name) => /^(helpdesk\.(ws|es)|accounts)/.test(name));
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(`flows/${name}`, 'utf8')]));
    const server = await startServer({ ...files, 'helpdesk.ws': `${RELAY}\n${files['helpdesk.ws']}` });
    const call = await server.call('helpdesk');
    expect(call.heard).toMatch(/^Thanks for calling Riverside Water\. For your bill/);
    await call.say('my bill');
    await call.press('104233#');
    await call.say('yes');
    expect(call.heard).toMatch(/^You owe/);
    await call.say('yes');
    expect(call.heard).toBe('I have sent it. Is there anything else?');
    await call.say('yes');
    await call.press('8');
    expect(call.events.findLast(({ type }) => type === 'say').language).toBe('es-MX');
    expect(call.events.some(({ json }) => json?.includes('"transcriptionLanguage":"es-MX"'))).toBe(true);
    expect([sessions(call), faults(call)]).toEqual([1, []]);
  });

  it('plays a long goodbye whole, and only then hangs up', async () => {
    const goodbye =
      'Thank you very much for calling us today, and we hope to hear from you again before long.';
    const { server, call } = await dial(`${RELAY} [[prompt Done? [[response yes [[ ${goodbye} ]] ]] ]]`);
    await call.say('yes');
    expect([call.heard, call.waiting, faults(call)]).toEqual([goodbye, 'ended', []]);
    expect((await server.row(call.sid)).status).toBe('completed');
  });

  it.each([
    ['transfer', '[[transfer +12025550111 [[else Busy.]] ]]', 'dial', (call) => call.answer('busy')],
    ['queue', '[[queue support [[else Busy.]] ]]', 'queue', (call) => call.answer('failed')],
    ['record', '[[record message]] Busy.', 'record', (call) => call.say('Call me.')],
  ])('hands a %s to TwiML, and comes back', async (_name, element, waiting, finish) => {
    const { call } = await dial(
      `${RELAY} [[prompt Go? [[response 1]] ]] Hold on. ${element} [[prompt More? [[response 1 [[ Bye. ]] ]] ]]`,
    );
    await call.press('1');
    expect([call.heard, call.waiting]).toEqual([expect.stringMatching(/^Hold on\./), waiting]);
    await finish(call);
    expect(call.heard).toBe('Busy. More?');
    await call.press('1');
    expect([call.heard, sessions(call), faults(call)]).toEqual(['Bye.', 2, []]);
  });

  it('says what comes before a quick effect as well as before a slow one, once', async () => {
    const pending = [];
    const service = await listen((request, response) =>
      request.url === '/quick' ? response.end('{}') : pending.push(response),
    );
    const server = await startServer({
      'x.ws': `${RELAY} [[prompt Go? [[response 1]] ]] Quick. [[request a ${service}/quick]]
        [[prompt On? [[response 1]] ]] Slow. [[request b ${service}/slow]] [[prompt Done? [[response 1]] ]]`,
    });
    const onEvent = ({ xml }) => xml?.includes('held=1') && pending.pop()?.end('{}');
    const call = await server.call('x', { onEvent });
    await call.press('1');
    expect(call.heard).toBe('Quick. On?');
    await call.press('1');
    expect(call.heard).toMatch(/^Slow\. One moment[^.]*\. Done\?$/);
  });

  it("plays audio and pauses, and keeps users' text as text", async () => {
    const { call } = await dial(
      `${RELAY} [[set who "Ash & Oak <break/>"]] It's [[$ who]]. [[pause 12s]] [[play a.mp3]] [[prompt Go? [[response 1]] ]]`,
      { 'a.mp3': 'ID3' },
    );
    expect(call.heard).toMatch(/^It's "?Ash & Oak <break\/>"?\. Go\?$/);
    expect(call.events.find(({ type }) => type === 'play').contentType).toBe('audio/mpeg');
    expect(call.events.filter(({ json }) => json?.includes('<break time'))).toHaveLength(2);
    expect(faults(call)).toEqual([]);
  });

  it('asks again after silence, and gives up in the end', async () => {
    const { server, call } = await dial(
      '[[@ transport: relay]] [[@ timeout: 1s]] [[prompt Go? [[response 1]] ]]',
    );
    await eventually(() => expect(call.waiting).toBe('ended'));
    expect((await server.events(call.sid)).filter(({ type }) => type === 'noinput')).toHaveLength(3);
  });

  it('records an interruption with what was heard, but for a secret', async () => {
    const { server, call } = await dial(
      `${RELAY} [[prompt Your code, please. [[collect code digits [[@ secret: true]] [[@ confirm: true]] ]] ]]`,
    );
    await call.interrupt('Your code');
    await call.press('4711#');
    await call.interrupt('four seven');
    await call.say('yes');
    expect((await server.events(call.sid)).filter(({ type }) => type === 'interrupt')).toMatchObject([
      { heard: 'Your code', ms: 600, line: 1 },
      { heard: '****' },
    ]);
  });

  it('is stored as a hang-up when the caller leaves', async () => {
    const { server, call } = await dial(TWO);
    await call.hangUp();
    expect((await server.row(call.sid)).status).toBe('hangup');
  });

  it('works under a path in an application', async () => {
    const files = project({ 'flows/x.ws': `[[play a.mp3]] ${TWO}`, 'flows/a.mp3': 'ID3' });
    vi.stubEnv('WORDSCRIPT_ADMIN_TOKEN', 'admin').stubEnv('WORDSCRIPT_SECRET', 'secret');
    const router = await voiceRouter({
      engine: createWordscriptEngine(),
      flows: files.path('flows'),
      authToken: ACCOUNT.authToken,
      databaseUrl: `file:${files.path('calls.db')}`,
    });
    const server = createServer(express().use('/phone', router));
    router.upgrade(server, '/phone');
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => router.close().then(() => server.close().closeAllConnections()));
    const call = await createCarrier(ACCOUNT).call({
      url: `http://127.0.0.1:${server.address().port}/phone/voice/x`,
    });
    await call.say('yes');
    expect([call.heard, sessions(call), faults(call)]).toEqual(['One. Second?', 1, []]);
    await call.hangUp();
  });
});

describe('resuming', () => {
  it('comes back to the same prompt each time that the socket dies, and takes no turn', async () => {
    const { server, call } = await dial(TWO);
    for (const [heard, key] of [
      ['Welcome. First?', '1'],
      ['One. Second?', '2'],
    ]) {
      await call.dropSocket();
      expect(call.heard).toBe(heard);
      await call.press(key);
    }
    expect([call.heard, sessions(call)]).toEqual(['Two. Goodbye.', 3]);
    expect((await server.row(call.sid)).turn).toBe(3);
  });

  it('goes on over webhooks when sessions keep failing', async () => {
    const { server, call } = await dial(TWO);
    for (let drops = 0; drops < 3; drops++) await call.dropSocket();
    await call.press('1');
    expect([call.heard, sessions(call)]).toEqual(['One. Second?', 3]);
    expect(server.log.join()).toContain('goes on over webhooks');
  });

  it('hands calls back at close, asking only the question again', async () => {
    const { server, call } = await dial(TWO);
    await call.press('1');
    await server.runtime.endpoints.close();
    await eventually(() => expect(call.heard).toBe('One. Second? Second?'));
    await call.press('2');
    expect([call.heard, faults(call)]).toEqual(['Two. Goodbye.', []]);
  });

  it('survives kill -9, in another process', async () => {
    const files = project({ 'flows/x.ws': TWO });
    const servers = [];
    // A balancer: whatever comes goes to the first server that is alive.
    const proxy = createProxy((inner) => {
      const outer = connect(servers[0].port, '127.0.0.1');
      for (const [from, to] of [
        [inner, outer],
        [outer, inner],
      ])
        from.on('error', () => to.destroy()).pipe(to);
    });
    await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));
    const env = { TWILIO_AUTH_TOKEN: ACCOUNT.authToken };
    servers.push(await files.serve(env), await files.serve(env));
    const carrier = createCarrier(ACCOUNT);
    onTestFinished(() => carrier.close().then(() => void proxy.close()));

    const call = await carrier.call({ url: `http://127.0.0.1:${proxy.address().port}/voice/x` });
    await call.press('1');
    await servers.shift().stop('SIGKILL');
    await eventually(() => expect(call.heard).toBe('One. Second? One. Second?'));
    await call.press('2');
    expect([call.heard, sessions(call)]).toEqual(['Two. Goodbye.', 2]);
  });
});

describe("a flow's channels", () => {
  it('keep inbound calls from a flow that does not list the phone', async () => {
    const server = await startServer({ 'x.ws': '[[@ channels: sms, chat]] Hello.' });
    const { status, xml, sid } = await ring(server, 'x');
    expect([status, await server.row(sid)]).toEqual([404, undefined]);
    expect(xml).toContain('Add phone to its channels');
  });
});
