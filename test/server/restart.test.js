import { describe, expect, it, vi } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { project } from '../support/project.js';
import { ACCOUNT, listen, newSid, post, startServer } from '../support/server.js';

const env = { TWILIO_AUTH_TOKEN: ACCOUNT.authToken };
const version = (name) => `
[[prompt Code? [[collect code digits [[@ secret: true]] ]] ]]
[[prompt Sure? [[response yes [[ ${name} has [[$ code]]. ]] ]] ]]`;

describe('kill -9', () => {
  it('between any two turns, with an edit of the script, leaves the call on its own version', async () => {
    const files = project({ 'flows/x.ws': version('Old') });
    let server = await files.serve(env);
    const restart = async () => {
      await server.stop('SIGKILL');
      server = await files.serve({ ...env, PORT: server.port });
    };
    const carrier = createCarrier(ACCOUNT);
    const call = await carrier.call({ url: `${server.url}/voice/x` });
    await restart();
    await call.press('4711#');
    files.write('flows/x.ws', 'Quite another script.');
    await restart();
    await call.say('yes');
    expect(call.heard).toBe('Old has 4711.');
    expect((await carrier.call({ url: `${server.url}/voice/x` })).heard).toBe('Quite another script.');

    files.write('flows/x.ws', '[[broken');
    await restart();
    expect((await carrier.call({ url: `${server.url}/voice/x` })).heard).toBe('Quite another script.');
    await carrier.close();
  });

  it('during an effect does not repeat it: its else runs', async () => {
    let requests = 0;
    const service = await listen(() => requests++);
    const files = project({
      'flows/x.ws': `[[request r ${service}/pay [[@ deadline: 1s]] [[else Not sure.]] ]]`,
    });
    const first = await files.serve(env);
    const params = { CallSid: newSid() };
    const cut = post(`${first.url}/voice/x`, params).catch(() => 'cut');
    await vi.waitFor(() => expect(requests).toBe(1), { timeout: 10_000, interval: 5 });
    await first.stop('SIGKILL');
    expect(await cut).toBe('cut');

    const { url } = await files.serve({ ...env, PORT: first.port });
    let reply = await post(`${url}/voice/x`, params);
    for (let holds = 0; holds < 5 && reply.next; holds++) reply = await post(reply.next, params);
    expect([reply.xml, requests]).toEqual([expect.stringContaining('Not sure.'), 1]);
  });
});

describe('reloading', () => {
  const eventually = (server, flow, heard) =>
    vi.waitFor(async () => expect((await server.call(flow)).heard).toContain(heard), {
      timeout: 10_000,
      interval: 100,
    });

  it('follows edits of a script and its includes, and new files', async () => {
    const server = await startServer({ 'x.ws': '[[include part]]', '_part.ws': 'One.' });
    server.files.write('flows/_part.ws', 'Two.');
    await eventually(server, 'x', 'Two.');
    server.files.write('flows/deep/y.ws', '[[include ../later]]');
    await eventually(server, 'y', 'something went wrong');
    server.files.write('flows/_later.ws', 'Found.');
    await eventually(server, 'y', 'Found.');
  });

  it('keeps the last good version of a broken script, the other flows and live calls', async () => {
    const server = await startServer({ 'x.ws': version('Old'), 'other.ws': 'Fine.' });
    const call = await server.call('x');
    server.files.write('flows/x.ws', '[[go nowhere]]');
    await vi.waitFor(() => expect(server.log.join()).toContain('unknown-target'), { timeout: 10_000 });
    expect([(await server.call('x')).heard, (await server.call('other')).heard]).toEqual(['Code?', 'Fine.']);
    server.files.write('flows/x.ws', 'New.');
    await eventually(server, 'x', 'New.');
    await call.press('1#');
    await call.say('yes');
    expect(call.heard).toBe('Old has 1.');
  });
});
