import { text as textOf } from 'node:stream/consumers';
import { describe, expect, test, vi } from 'vitest';
import { diagnosticsOf } from '../../support/script.js';
import { CALLER, listen, newSid, post, startServer } from '../../support/server.js';
import { gather, imported, say, set, split, studioFlow, widget } from '../../support/studio.js';
import { talk } from '../../support/talk.js';

const send = (name, body, next) => widget(name, 'send-message', { body }, { sent: next });

async function served(flow) {
  const { script, warnings } = imported(flow);
  const server = await startServer({ 'main.ws': script });
  const text = async (body) =>
    (
      await server.carrier.text({ url: `${server.url}/sms/main`, from: CALLER, to: '+12025550100', body })
    ).replies.join('|');
  const begin = () =>
    post(`${server.url}/voice/main`, { CallSid: newSid(), From: CALLER, To: '+12025550100' });
  return { ...server, script, text, begin, warnings: [...warnings, ...(await diagnosticsOf(script))] };
}

/** A web service that keeps what it is sent. */
async function service(status = 200, reply = {}) {
  const got = [];
  const url = await listen(async (request, response) => {
    got.push({ url: request.url, headers: request.headers, body: await textOf(request) });
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
  });
  return { url, got };
}

describe('a flow of messages', () => {
  const widgets = [
    send('hi', 'Hill Street Library\n\nOpen till six.', 'ask'),
    widget('ask', 'send-and-wait-for-reply', { body: 'Reply RENEW\r\nor ROOM' }, { incomingMessage: 's' }),
    split(
      's',
      '{{widgets.ask.inbound.Body}}',
      [
        ['equal_to', 'renew', 'a'],
        ['equal_to', 'room', 'b'],
      ],
      'ask',
    ),
    send('a', 'Renewed.'),
    send('b', 'Booked.'),
  ];

  test.each(['incomingMessage', 'incomingConversationMessage'])(
    'from %s answers texts with its own lines, and offers no key',
    async (event) => {
      const { text, script, warnings } = await served(studioFlow(widgets, event));
      expect([script, warnings]).toEqual([expect.stringContaining('[[@ channels: sms]]'), []]);
      expect(await text('Hello')).toBe('Hill Street Library\n\nOpen till six.\nReply RENEW\nor ROOM');
      for (const key of ['1', '2', '*']) expect(await text(key)).toBe('Reply RENEW\nor ROOM');
      expect(await text('Room')).toBe('Booked.');
    },
  );

  test('reads the text that began it', async () => {
    const first = split('s', '{{trigger.message.Body}}', [['contains', 'hours', 'a']], 'b');
    const flow = studioFlow(
      [first, send('a', 'Till six.'), send('b', 'You said {{trigger.message.Body}}')],
      'incomingMessage',
    );
    const { text, warnings } = await served(flow);
    expect([await text('Your HOURS?'), await text('[[exit]]'), warnings]).toEqual([
      'Till six.',
      'You said [[exit]]',
      [],
    ]);
  });

  test('shares a script with the calls of the same flow', async () => {
    const flow = studioFlow([
      say('spoken', 'We will text you.', 'link'),
      send('link', 'Visit us:\nexample.org'),
    ]);
    flow.states[0].transitions.push({ event: 'incomingMessage', next: 'link' });
    const { text, call, carrier, warnings } = await served(flow);
    expect([await text('Hi'), warnings]).toEqual(['Visit us:\nexample.org', []]);
    await call('main');
    expect(carrier.messages).toMatchObject([{ body: 'Visit us:\nexample.org' }]);
  });

  test('sends its reminder when the conversation ends without a reply, and only then', async () => {
    const ask = widget(
      'ask',
      'send-and-wait-for-reply',
      { body: 'Name?' },
      { incomingMessage: 'a', timeout: 'b' },
    );
    const { script } = imported(
      studioFlow([ask, send('a', 'Thanks.'), send('b', 'Still there?')], 'incomingMessage'),
    );
    expect((await talk(script, [{ hangup: true }])).last.handover.text).toBe('Still there?');
    expect((await talk(script, ['Ada'])).last).toMatchObject({ text: 'Thanks.', done: true });
  });
});

test("a gather's speech timeout and hints reach Twilio", async () => {
  const settings = { speech_timeout: '3', hints: 'Ada,Bo' };
  const { begin, warnings } = await served([
    gather('q', 'Who?', { speech: 's' }, settings),
    say('s', 'Thanks.'),
  ]);
  expect([(await begin()).xml, warnings]).toEqual([
    expect.stringContaining('speechTimeout="3" hints="Ada,Bo"'),
    [],
  ]);
});

test('anyone starts a conference, and nobody ends it for the others', async () => {
  const { begin, warnings } = await served([
    widget('c', 'connect-call-to', { noun: 'conference', to: 'Our room' }),
  ]);
  expect((await begin()).xml).toContain(
    'startConferenceOnEnter="true" endConferenceOnExit="false">Our room<',
  );
  expect(warnings).toEqual([]);
});

test('a transcription is posted to its callback', { timeout: 30_000 }, async () => {
  const { url, got } = await service();
  const settings = { max_length: 60, transcribe: true, transcription_callback_url: `${url}/words` };
  const { call, warnings } = await served([widget('m', 'record-voicemail', settings)]);
  expect(warnings).toEqual([]);
  const line = await call('main');
  await line.say('Call me');
  await line.hangUp();
  await expect.poll(() => got, { timeout: 20_000 }).toHaveLength(1);
  expect(Object.fromEntries(new URLSearchParams(got[0].body))).toMatchObject({
    CallSid: line.sid,
    RecordingUrl: expect.stringMatching(/^http/),
    TranscriptionText: 'Call me',
    TranscriptionStatus: 'completed',
  });
});

describe('Make HTTP Request', () => {
  const variables = { who: 'Ada "A" & Bo', list: ['x'] };
  async function sent(properties) {
    const { url, got } = await service();
    const request = widget('r', 'make-http-request', { url, method: 'POST', ...properties });
    await talk(imported([set('n', { n: '3' }, 'r'), request]).script, [], { variables });
    return got[0];
  }

  test('sends nested JSON with its types', async () => {
    const body = `{"Patient": {"full name": "Dr {{flow.data.who}}", "tags": ["a", {"ok": false}]}, "zip": "007",
      "n": {{flow.variables.n}}, "list": {{flow.data.list | to_json}}, "or": "{{flow.data.no | default: "none"}}", "x": -1.5}`;
    expect(JSON.parse((await sent({ body, content_type: 'application/json;charset=utf-8' })).body)).toEqual({
      Patient: { 'full name': 'Dr Ada "A" & Bo', tags: ['a', { ok: false }] },
      zip: '007',
      n: 3,
      list: ['x'],
      or: 'none',
      x: -1.5,
    });
  });

  test('sends a form, and headers', async () => {
    const { body, headers } = await sent({
      content_type: 'application/x-www-form-urlencoded;charset=utf-8',
      parameters: [{ key: 'user.Name', value: '{{flow.data.who}}' }],
      body: 'a=1+2&n={{flow.variables.n}}',
      headers: [{ key: 'X-Count', value: '{{flow.variables.n}}' }],
    });
    expect([...new URLSearchParams(body)]).toEqual([
      ['user.Name', variables.who],
      ['a', '1 2'],
      ['n', '3'],
    ]);
    expect(headers['x-count']).toBe('3');
  });

  test('takes its credentials and a host that varies from settings', async () => {
    const { url, got } = await service();
    const headers = [{ key: 'X-API-Key', value: 'hunter2' }];
    const result = imported([
      widget('r', 'make-http-request', { url: 'https://{{flow.data.host}}/a', headers }),
    ]);
    expect(JSON.stringify(result)).not.toContain('hunter2');
    expect(result.warnings.join()).toMatch(/R_URL.*R_X_API_KEY/);
    vi.stubEnv('R_URL', url).stubEnv('R_X_API_KEY', 'k');
    await talk(result.script).finally(() => vi.unstubAllEnvs());
    expect(got).toMatchObject([{ url: '/a', headers: { 'x-api-key': 'k' } }]);
  });

  test.each([
    [200, 'Fine.'],
    [201, 'Made.'],
    [404, 'Not found: why.'],
    [403, 'Ours.'],
    [503, 'Theirs.'],
  ])('tells the status %i apart', async (status, heard) => {
    const { url } = await service(status, { error: 'why' });
    const tests = [
      ['equal_to', '200', 'a'],
      ['equal_to', '201', 'b'],
      ['equal_to', '404', 'c'],
      ['less_than', '500', 'd'],
    ];
    const { script, warnings } = imported([
      widget('r', 'make-http-request', { url }, { success: 's', failed: 's' }),
      split('s', '{{widgets.r.status_code}}', tests, 'e'),
      ...Object.entries({
        a: 'Fine.',
        b: 'Made.',
        c: 'Not found: {{widgets.r.parsed.error}}.',
        d: 'Ours.',
        e: 'Theirs.',
      }).map(([name, words]) => say(name, words)),
    ]);
    expect([(await talk(script)).said, warnings]).toEqual([[heard], []]);
  });
});
