import Database from 'better-sqlite3';
import { describe, expect, it, vi } from 'vitest';
import { CALLER, listen, newSid, ON_POSTGRES, post, startServer } from '../support/server.js';

const HEAD = '[[@ organization: Riverside Dental]] [[@ callback: +12025550100]] [[@ purpose: informational]]';
const CONFIRMED = /<Response><Say[^>]*>You will not get these calls again\. Goodbye\.<\/Say><Hangup\/>/;
const redirectIn = ({ xml }) => /<Redirect[^>]*>([^<]+)/.exec(xml)[1].replaceAll('&amp;', '&');

const outbound = (CallSid) => ({ CallSid, From: '+12025550100', To: CALLER, Direction: 'outbound-api' });

function listed({ db }) {
  const phones = db.selectFrom('dnc').select('phone');
  return vi.waitFor(async () => expect(await phones.execute()).toEqual([{ phone: CALLER }]), 15_000);
}

/** A campaign call that is hearing the holding line, for a request that lasts until `finish`. */
async function holding(rest) {
  const pending = [];
  const service = await listen((_request, response) => pending.push(response));
  const server = await startServer({ 'x.ws': `${HEAD} [[request a ${service}]] ${rest}` });
  const params = outbound(newSid());
  const send = (url, more) => post(url, { ...params, ...more });
  return {
    send,
    first: await send(`${server.url}/voice/x`),
    finish: () => pending.pop().end('{}'),
    hangUp: () => send(`${server.url}/status`, { CallStatus: 'completed' }),
    isListed: () => listed(server.runtime.store),
  };
}

describe('the opt-out key, during a slow effect', () => {
  it('is confirmed once the effect is over, and is listened for while the caller waits', async () => {
    const { first, send, finish, isListed } = await holding('[[prompt Coming? [[response 1]] ]]');
    const [held, pressed] = await Promise.all([send(redirectIn(first)), send(first.next, { Digits: '9' })]);
    expect(held.xml).toMatch(/<Gather action="[^"]*optout=9/);
    finish();
    expect((await send(redirectIn(pressed))).xml).toMatch(CONFIRMED);
    await isListed();
  }, 30_000);

  it('counts although the caller hangs up before the effect is over', async () => {
    const { first, send, finish, hangUp, isListed } = await holding('We are closed today.');
    await send(first.next, { Digits: '9' });
    const gone = hangUp();
    finish();
    await gone;
    await isListed();
  }, 30_000);
});

it.skipIf(ON_POSTGRES)(
  'stores an opt-out after the outage in which its caller pressed the key and left',
  async () => {
    const server = await startServer({ 'x.ws': `${HEAD} We are closed today.` });
    const { store, settings } = server.runtime;
    const { next } = await post(`${server.url}/voice/x`, outbound('CA1'));
    const other = new Database(settings.DATABASE_URL.slice('file:'.length));
    other.exec('begin immediate');
    const commit = vi.spyOn(store, 'commit').mockRejectedValue(new Error('The connection was cut.'));
    await post(next, { ...outbound('CA1'), Digits: '9' });
    await vi.waitFor(() => expect(server.log.join()).toContain('cannot be written'), 15_000);
    commit.mockRestore();
    other.close();
    await listed(store);
  },
  40_000,
);
