import { describe, expect, test } from 'vitest';
import { application, codes } from './application.js';

describe('Dial', () => {
  const pages = { '/': '<Dial action="/after"><Number>+12025550199</Number></Dial><Say>Never</Say>' };

  test.each(['completed', 'busy', 'no-answer', 'failed'])('tells its action of %s', async (result) => {
    const app = await application(pages);
    const call = await app.ring();
    await call.say('anyone?');
    expect(call.events.at(-1)).toEqual({ type: 'dial', target: '+12025550199' });
    await call.answer(result);
    expect(app.sent('/after')).toMatchObject({ DialCallStatus: result, CallStatus: 'in-progress' });
    expect(call.heard).toBe('');
  });

  test('fails when it has no number to show', async () => {
    const app = await application(pages);
    expect(codes(await app.ring('/', { from: 'anonymous' }))).toEqual([13214]);
    expect(app.sent('/after').DialCallStatus).toBe('failed');
  });

  test('goes on to the next verb when it has no action', async () => {
    const call = await (
      await application({ '/': '<Dial><Sip>sip:a@example.com</Sip></Dial><Say>Next</Say>' })
    ).ring();
    await call.silence();
    expect(call.heard).toBe('Next');
  });
});

test.each([
  ['<Dial action="/after"><Client>desk</Client></Dial>', { DialCallStatus: 'no-answer' }],
  ['<Enqueue action="/after">desk</Enqueue>', { QueueResult: 'hangup' }],
  ['<Record action="/after"/>', { Digits: 'hangup' }],
])('hanging up in %s tells the action, whose TwiML does not run', async (verb, params) => {
  const app = await application({ '/': verb, '/after': '<Say>Too late</Say>' });
  const call = await app.ring();
  await call.hangUp();
  expect(app.paths()).toEqual(['/', '/after', '/status']);
  expect(app.sent('/after')).toMatchObject({ ...params, CallStatus: 'completed' });
  expect(call).toMatchObject({ heard: '', waiting: 'ended' });
});

describe('Record', () => {
  const pages = {
    '/': '<Record action="/after" finishOnKey="#" recordingStatusCallback="/ready" transcribe="true" transcribeCallback="/text"/><Say>Empty</Say>',
  };

  test('delivers a message, then its callbacks', async () => {
    const app = await application(pages);
    const call = await app.ring();
    await call.press('1');
    await call.say('Please call me back');
    expect(app.paths()).toEqual(['/', '/after', '/ready', '/status', '/text']);
    expect(app.sent('/ready').RecordingUrl).toBe(app.sent('/after').RecordingUrl);
    expect(app.sent('/text').TranscriptionText).toBe('Please call me back');
  });

  test('keeps a silent recording, and reports its length before and after trimming', async () => {
    const app = await application(pages);
    const call = await app.ring();
    await call.silence();
    expect(call.heard).toBe('');
    expect(app.sent('/after')).toMatchObject({ RecordingDuration: '5', Digits: '' });
    expect(app.sent('/ready')).toMatchObject({
      RecordingUrl: app.sent('/after').RecordingUrl,
      RecordingDuration: '1',
    });
  });
});

describe('a queue', () => {
  const pages = {
    '/': '<Enqueue action="/after" waitUrl="/wait" maxQueueSize="2">desk</Enqueue>',
    '/wait': ({ QueuePosition }) => `<Say>Number ${QueuePosition}</Say>`,
    '/after': ({ QueueResult }) => `<Say>${QueueResult}</Say>`,
    '/agent': '<Dial action="/done"><Queue url="/connecting">desk</Queue></Dial>',
    '/connecting': '<Say>Connecting</Say>',
    '/done': ({ DialCallStatus }) => `<Say>${DialCallStatus}</Say>`,
  };

  test('gives real positions, fills up, and serves the first caller first', async () => {
    const app = await application(pages);
    const [first, second, third] = [await app.ring(), await app.ring(), await app.ring()];
    expect([first.heard, second.heard, third.heard]).toEqual(['Number 1', 'Number 2', 'queue-full']);
    const agent = await app.ring('/agent');
    await second.silence();
    expect([agent.waiting, second.heard]).toEqual(['dial', 'Number 1']);
    await agent.hangUp();
    expect(first).toMatchObject({ waiting: 'ended', heard: 'Number 1 Connecting bridged' });
    const other = await app.ring('/agent');
    await second.hangUp();
    expect(other.heard).toBe('completed');
    expect((await app.ring('/agent')).heard).toBe('no-answer');
  });

  test('gives a caller to one of two agents, and survives both hanging up at once', async () => {
    const app = await application(pages);
    const caller = await app.ring();
    const agents = await Promise.all([app.ring('/agent'), app.ring('/agent')]);
    expect(agents.map(({ waiting }) => waiting).sort()).toEqual(['dial', 'ended']);
    await Promise.all([caller, ...agents].map((call) => call.hangUp()));
    expect(app.paths().filter((path) => path === '/status')).toHaveLength(3);
  });

  test('frees the agent when the announcement fails', async () => {
    const app = await application({ ...pages, '/connecting': '<Record/>' });
    const caller = await app.ring();
    expect((await app.ring('/agent')).waiting).toBe('ended');
    expect(codes(caller)).toEqual([12200]);
  });

  test.each([
    ['completed', 'bridged'],
    ['busy', 'queue-full'],
    ['failed', 'error'],
  ])('answered as %s reports %s', async (result, heard) => {
    const call = await (await application(pages)).ring();
    await call.answer(result);
    expect(call.heard).toBe(heard);
  });

  test('can be left by a key, or answered, during a Gather', async () => {
    const app = await application({ ...pages, '/wait': ({ Digits }) => (Digits ? '<Leave/>' : '<Gather/>') });
    const [leaving, staying] = [await app.ring(), await app.ring()];
    await leaving.press('1');
    await staying.answer('completed');
    expect([leaving.heard, staying.heard]).toEqual(['leave', 'bridged']);
  });

  test('plays a waitUrl that redirects to itself once a round', async () => {
    const call = await (
      await application({ ...pages, '/wait': '<Say>Hold</Say><Redirect>/wait</Redirect>' })
    ).ring();
    await call.silence();
    expect(call).toMatchObject({ waiting: 'queue', heard: 'Hold' });
  });
});
