import { describe, expect, it } from 'vitest';
import { dialing, people, until } from '../campaigns/campaign.js';
import { project } from '../support/project.js';
import { ACCOUNT, ADMIN_TOKEN, newSid, post, startServer } from '../support/server.js';
import { FLOWS } from './stored.js';

async function scrape(url) {
  const response = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } });
  const samples = (await response.text()).matchAll(/^(?:wordscript_)?([^#\s]\S*) (\S+)$/gm);
  return Object.fromEntries([...samples].map(([, name, value]) => [name, Number(value)]));
}

const shows = (url, samples) => until(async () => expect(await scrape(url)).toMatchObject(samples));

describe('/metrics', () => {
  it('needs the admin token, and times turns and counts live conversations by medium', async () => {
    const { url, call, carrier } = await startServer(FLOWS);
    expect((await fetch(`${url}/metrics`)).status).toBe(401);
    const [caller] = [await call('ask'), await call('ask')];
    await carrier.text({ url: `${url}/sms/ask`, body: 'hello' });
    await shows(url, { 'live_calls{medium="phone"}': 2, 'live_calls{medium="sms"}': 1 });
    await caller.say('yes');
    await shows(url, {
      'live_calls{medium="phone"}': 1,
      'turn_seconds_count{medium="phone"}': 3,
      'turn_seconds_bucket{medium="phone",le="+Inf"}': 3,
      'turn_seconds_count{medium="sms"}': 1,
      process_resident_memory_bytes: expect.any(Number),
    });
  });

  it("counts a campaign's dials", async () => {
    const { server, start, reaches } = await dialing();
    await reaches(await start(people(3)), 'completed');
    await shows(server.url, { 'dials_total{carrier="twilio",result="placed"}': 3 });
  });

  it('counts errors of each kind, even when the log is silent', async () => {
    const { url } = await project({
      'flows/x.ws': '[[action boom [[else Sorry.]] ]]',
      'flows/spin.ws': '[[set n = 0]] [[section again [[set n = n + 1]] [[if n > 0 [[go again]] ]] ]]',
      'flows/plugins/boom.mjs': `export default { manifest: { name: 'Boom' },
        install({ register }) { register.action('boom', () => { throw new Error('no'); }); } };`,
    }).serve({
      TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
      WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN,
      LOG_LEVEL: 'silent',
    });
    const errors = (server, task, call) =>
      shows(url, {
        'errors_total{kind="server"}': server,
        'errors_total{kind="task"}': task,
        'errors_total{kind="call"}': call,
      });
    await errors(0, 0, 0);
    await post(`${url}/voice/x`, { CallSid: newSid() });
    await post(`${url}/voice/x?turn=2`, { CallSid: newSid() });
    await errors(1, 1, 0);
    await post(`${url}/voice/spin`, { CallSid: newSid() });
    await errors(2, 1, 1);
  });
});
