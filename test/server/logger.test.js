import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { maskLine } from '../../src/server/logger.js';
import { project } from '../support/project.js';
import { ACCOUNT, CALLER, newSid, post } from '../support/server.js';

const masked = (fields) => JSON.parse(maskLine(JSON.stringify(fields)));

describe('masking', () => {
  it.each([
    ['+12025550123', '+***23'],
    ['(202) 555-0123', '***23'],
    ['202.555.0123', '***23'],
    ['+44 (0)20 7946 0958', '+***58'],
    ['01 99 00 12 34', '***34'],
    ['2 0 2, 5 5 5, 0 1 2 3', '***23'],
    ['two oh two five five five zero one two three', '***'],
    ['To=%2B1%20%28202%29%20555-0123', 'To=%2B***23'],
    ['sip:2025550123@example.org', 'sip:***23@example.org'],
    ['２０２５５５０１２３', '***'],
  ])('hides %s', (text, shown) => {
    expect(masked({ msg: `Call ${text} now` }).msg).toBe(`Call ${shown} now`);
  });

  it('hides a number however it is grouped, and wherever in a line it is', () => {
    const gaps = fc.array(fc.constantFrom('', ' ', '-', '.', ', ', ') ', '\n', '–', '%20'), {
      minLength: 11,
      maxLength: 11,
    });
    fc.assert(
      fc.property(gaps, (between) => {
        const text = [...CALLER.slice(1)].map((digit, at) => between[at] + digit).join('');
        const line = maskLine(JSON.stringify({ msg: text, err: { [text]: [text] }, phone: 12025550123 }));
        expect(line.replaceAll('%20', '').replace(/\D/g, '')).not.toContain('555');
      }),
      { seed: 7 },
    );
  });

  it('keeps ids, times, places and counts', () => {
    const fields = {
      time: '2026-03-01T09:30:00.123Z',
      call: 'CA1234567890123456789012345678901a',
      chat: '12345678-1234-4234-8234-123456789012',
      campaign: 'c123456789012',
      attempt: '1234567890123456789012ab',
      calls: 1_000_000,
      msg: 'flows/menu.ws:140:31: http://127.0.0.1:3000 answered 503 at 2026-03-01 09:30',
    };
    expect(masked(fields)).toEqual(fields);
  });
});

describe("the server's log", () => {
  async function logOf(env) {
    const server = await project({
      'flows/x.ws': `You are [[$ call.from]]. [[action boom [[else Sorry.]] ]]
[[prompt Go on? [[response yes, 1 [[ Done. ]] ]] ]]`,
      'flows/plugins/boom.mjs': `export default { manifest: { name: 'Boom' }, install({ register, hooks }) {
        register.action('boom', ({ call }) => { throw new Error('no record of ' + call.from.slice(2)); });
        hooks.call.didStart.tap(({ from }) => { throw new Error(encodeURIComponent(from)); });
      } };`,
    }).serve({ TWILIO_AUTH_TOKEN: ACCOUNT.authToken, ...env });
    const call = { CallSid: newSid(), From: CALLER };
    const { next } = await post(`${server.url}/voice/x`, call);
    await post(next, { ...call, Digits: '1' });
    await post(`${server.url}/voice/missing`, call);
    await server.stop();
    const lines = server.output.split('\n').filter((line) => line.startsWith('{'));
    return { id: call.CallSid, lines: lines.map((line) => JSON.parse(line)) };
  }

  it('has the id on every line about a call, its start and end at debug, and its number nowhere', async () => {
    const { id, lines } = await logOf({ LOG_LEVEL: 'debug' });
    expect(lines.filter(({ call }) => call !== id)).toEqual([]);
    expect(lines).toContainEqual(expect.objectContaining({ msg: 'The call started.', from: '+***23' }));
    expect(lines).toContainEqual(expect.objectContaining({ msg: 'The call ended.', reason: 'completed' }));
    expect(JSON.stringify(lines.map(({ call, time, ...rest }) => rest))).not.toMatch(/5\W*5\W*5/);
  });

  it('has only what went wrong at the default level', async () => {
    const { lines } = await logOf();
    expect(lines.map(({ level }) => level).sort()).toEqual(['error', 'warn', 'warn']);
  });
});
