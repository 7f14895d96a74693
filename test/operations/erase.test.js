import { describe, expect, it } from 'vitest';
import { addToDnc } from '../../src/store/dnc.js';
import { client, dialing, FROM, people, phone, until, zoneAt } from '../campaigns/campaign.js';
import { project } from '../support/project.js';
import { ACCOUNT, CALLER, newSid, ON_POSTGRES, post, startServer } from '../support/server.js';
import { bytesOf, dump, FLOWS, fill } from './stored.js';

const GONE = phone(1);
const ANYHOW = new RegExp([...GONE.slice(2)].join('\\W{0,3}'), 'g');

describe('erasing a number', () => {
  it('leaves it in no table and no byte of the files, but for its do-not-call entry', async () => {
    const { server, db, api, start, reaches, status, results } = await dialing();
    for (const [name, text] of Object.entries(FLOWS)) server.files.write(`flows/${name}`, text);
    await until(() =>
      expect(server.runtime.flows.names).toEqual(expect.arrayContaining(['ask', 'back', 'card'])),
    );
    const list = people(4).map((person, nth) => ({
      ...person,
      spouse: nth === 2 ? '(212) 555-0101' : 'none',
    }));
    const id = await start([...list, { ...list[1], phone: `${GONE} x12` }, list[1]]);
    const before = await reaches(id, 'completed');

    const theirs = await server.call('ask', { from: GONE });
    await theirs.say('my name is Zebedee');
    await theirs.say('yes');
    await server.call('ask', { from: GONE });
    await server.carrier.text({ url: `${server.url}/sms/ask`, from: GONE, body: 'hello' });
    const friend = await server.call('back');
    await friend.say('not 212 555 0101 surely 7');
    await friend.say('212 555 0101');
    const sealed = await server.call('card');
    await sealed.press('4711#');
    await sealed.press('2125550101#');
    await addToDnc(db, [{ phone: GONE, carrier: 'twilio', reason: 'asked', call: null }]);
    await until(async () => expect(JSON.stringify(await api('GET', '/reports/ask'))).toMatch(/zebedee/i));
    if (!ON_POSTGRES) expect(bytesOf(server.files.path('calls.db'))).toContain('Zebedee');

    const { body } = await api('POST', '/erase', { phone: '(212) 555-0101', country: 'US' });
    expect(body).toEqual({
      calls: 4,
      contacts: 2,
      mentions: 6,
      skipped: 0,
      purged: !ON_POSTGRES,
      doNotCall: true,
    });
    const { dnc, ...tables } = await dump(db);
    expect(dnc).toMatchObject([{ phone: GONE }]);
    expect(JSON.stringify(tables)).not.toMatch(ANYHOW);
    expect([tables.texts, tables.expiries]).toEqual([[], []]);
    const bytes = bytesOf(server.files.path('calls.db'));
    // The entry, and its index.
    if (!ON_POSTGRES) expect(bytes.match(ANYHOW)).toHaveLength(2);
    expect(bytes).not.toMatch(/zebedee|Person 1/i);

    const { snapshot } = await server.row(sealed.sid);
    expect(snapshot).toMatch(/^sealed/);
    expect(server.runtime.seal.read(snapshot).memory.variables).toEqual({ code: '4711', back: '[erased]' });
    expect(await status(id)).toEqual(before);
    expect((await results(id)).map((row) => row.phone.slice(-3))).toEqual(['100', '', '102', '103', '', '']);
    expect((await api('POST', '/erase', { phone: GONE })).body).toMatchObject({
      calls: 0,
      contacts: 0,
      mentions: 0,
    });
  });

  it('never dials a contact that was waiting, and keeps the counts whole', async () => {
    const { api, start, reaches, placed } = await dialing();
    const [first, second] = people(2);
    const id = await start([first, { ...second, timezone: zoneAt(3) }]);
    await reaches(id, ({ contacts }) => contacts.done === 1);
    await api('POST', '/erase', { phone: GONE });
    const { contacts, outcomes } = await reaches(id, 'completed');
    expect(contacts).toEqual({ total: 2, waiting: 0, calling: 0, done: 2, refused: 0 });
    expect(outcomes.erased).toBe(1);
    expect(placed.map(({ to }) => to)).toEqual([first.phone]);
  });

  it('frees the line of a contact whose phone is ringing, and stores nothing when they pick up', async () => {
    const population = (to) => ({ kind: 'person', ringMs: to === GONE ? 60_000 : 0 });
    const { server, db, api, start, reaches, attempts } = await dialing({ population });
    const id = await start(people(3), { concurrency: 1 });
    const attempt = await until(async () => {
      const ringing = (await attempts())[1];
      expect(ringing?.call).toBeTruthy();
      return ringing;
    });
    await api('POST', '/erase', { phone: GONE });
    expect((await reaches(id, 'completed')).contacts.done).toBe(3);
    const { xml } = await post(`${server.url}/voice/visit?attempt=${attempt.id}`, {
      CallSid: attempt.call,
      To: GONE,
    });
    expect(xml).toContain('<Response><Hangup/>');
    expect(JSON.stringify(await dump(db))).not.toMatch(ANYHOW);
  });

  it("leaves another's call in progress alone and says so, and spares numbers that only look alike", async () => {
    const server = await startServer(FLOWS);
    const { api } = client(server.url);
    const [open, other] = [await server.call('ask'), await server.call('ask')];
    await open.say('ring 212-555-0101');
    await other.say('order 92125550101 or 21255501012');
    await other.hangUp();
    expect((await api('POST', '/erase', { phone: GONE })).body).toMatchObject({ mentions: 0, skipped: 1 });
    await open.say('yes');
    expect((await api('POST', '/erase', { phone: GONE })).body).toMatchObject({ mentions: 1, skipped: 0 });
    expect(await server.events(open.sid)).toContainEqual(
      expect.objectContaining({ speech: 'ring [erased]' }),
    );
  });

  it('finds calls all through a long table', async () => {
    const { url, runtime, files } = await startServer();
    await fill(runtime.store.db, 4500, (nth) => ({ from: nth % 7 ? CALLER : GONE }));
    expect((await client(url).api('POST', '/erase', { phone: GONE })).body.calls).toBe(643);
    expect((await dump(runtime.store.db)).calls).toHaveLength(4500 - 643);
    expect(bytesOf(files.path('calls.db'))).not.toMatch(ANYHOW);
  });

  it('refuses a bad request with the cause, and one with no token', async () => {
    const { server, api } = await dialing();
    for (const [body, cause] of [
      [{}, 'Send JSON'],
      [{ phone: 2125550101 }, 'Send JSON'],
      [{ phone: GONE, dryRun: true }, 'Send JSON'],
      [{ phone: '%' }, 'not a phone number'],
      [{ phone: '2125550101' }, 'no country code'],
      [{ phone: FROM }, 'your own'],
    ])
      expect(await api('POST', '/erase', body)).toEqual({
        code: 400,
        body: { error: expect.stringContaining(cause) },
      });
    expect((await fetch(`${server.url}/api/erase`, { method: 'POST' })).status).toBe(401);
  });

  it('works as a command, beside a running server', async () => {
    const files = project({ 'flows/ask.ws': FLOWS['ask.ws'] });
    expect(await files.run(['erase', GONE])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no database'),
    });
    const { url } = await files.serve({ TWILIO_AUTH_TOKEN: ACCOUNT.authToken });
    const call = { CallSid: newSid(), From: GONE };
    const { next } = await post(`${url}/voice/ask`, call);
    const { stdout } = await files.run(['erase', '212.555.0101', '--country', 'US']);
    expect(stdout).toContain(`Erased ${GONE}: 1 call, 0 contacts and 0 mentions.`);
    expect((await post(next, { ...call, Digits: '1' })).xml).toContain('<Hangup/>');
    expect(bytesOf(files.path('.wordscript/wordscript.db'))).not.toMatch(ANYHOW);
  });
});
