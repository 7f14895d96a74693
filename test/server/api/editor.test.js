import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { BEARER } from '../../support/console-socket.js';
import { startServer } from '../../support/server.js';

async function editor(flows, edit = true) {
  const server = await startServer(flows, { edit });
  async function ask(method, route, body) {
    const query = method === 'GET' ? `?${new URLSearchParams(body)}` : '';
    const response = await fetch(`${server.url}/api/editor${route}${query}`, {
      method,
      headers: { ...BEARER, 'content-type': 'application/json' },
      body: method === 'GET' ? undefined : JSON.stringify(body),
    });
    return { status: response.status, body: await response.json() };
  }
  const fileOf = (path) => `${server.files.path('flows')}/${path}`;
  const read = async (path) => (await ask('GET', '/script', { file: fileOf(path) })).body;
  const save = (script, text) => ask('PUT', '/script', { ...script, text });
  return { ...server, ask, fileOf, read, save };
}

it('has a save in service when it answers, and keeps how the file was saved', async () => {
  const windows = (text, encoding) => iconv.encode(text.replaceAll('\n', '\r\n'), encoding);
  const { read, save, call, fileOf, files } = await editor({
    'a.ws': windows('Café.\nBye.\n', 'windows-1252'),
  });
  const script = await read('a.ws');
  expect(script.text).toBe('Café.\nBye.\n');
  const { body: saved } = await save(script, 'Thé.\nBye.\n');
  expect((await call('a')).heard).toBe('Thé. Bye.');
  expect(readFileSync(fileOf('a.ws'))).toEqual(windows('Thé.\nBye.\n', 'windows-1252'));
  await save(saved, 'Łódź.\n');
  expect(readFileSync(fileOf('a.ws'))).toEqual(windows('Łódź.\n', 'utf-8'));
  expect(readdirSync(files.path('flows')).sort()).toEqual(['.keep', 'a.ws']);
});

it('overwrites no change made meanwhile, on disk or by another save', async () => {
  const { read, save, files } = await editor({ 'a.ws': 'One.' });
  const script = await read('a.ws');
  files.write('flows/a.ws', 'Two.');
  expect(await save(script, 'Mine.')).toMatchObject({
    status: 409,
    body: { error: expect.stringContaining('changed on disk') },
  });
  const again = await read('a.ws');
  expect(again.text).toBe('Two.');
  const saves = await Promise.all(['A.', 'B.', 'C.'].map((text) => save(again, text)));
  expect(saves.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
  expect(await read('a.ws')).toEqual(saves.find(({ status }) => status === 200).body);
});

it('reads and writes only the scripts of the flows folder', async () => {
  const others = [
    'outside.ws',
    'flows-old/a.ws',
    'flows/data.csv',
    'flows/plugins/a.ws',
    'flows/.hidden/a.ws',
  ];
  const { ask, fileOf, files } = await editor({ 'a.ws': 'One.' });
  for (const path of others) files.write(path, 'One.');
  symlinkSync('../outside.ws', fileOf('_out.ws'));
  symlinkSync('data.csv', fileOf('_data.ws'));
  symlinkSync('../flows-old', fileOf('old'));
  const { revision } = (await ask('GET', '/script', { file: fileOf('a.ws') })).body;
  const names = [
    ...others.map((path) => `../${path}`),
    '_out.ws',
    '_data.ws',
    'old/a.ws',
    'new.ws',
    'a\0.ws',
    '',
  ];
  for (const file of names.map(fileOf)) {
    for (const [method, route] of [
      ['GET', '/script'],
      ['PUT', '/script'],
      ['POST', '/check'],
    ])
      expect([400, 404], file).toContain((await ask(method, route, { file, text: 'Two.', revision })).status);
  }
  expect(others.map((path) => readFileSync(files.path(path), 'utf8'))).toEqual(others.map(() => 'One.'));
  expect((await ask('PUT', '/script', { file: fileOf('a.ws'), text: 1 })).body.error).toMatch(
    /"text".*"revision"/,
  );
  expect(
    (await ask('PUT', '/script', { file: fileOf('a.ws'), text: 'x'.repeat(11e6), revision })).status,
  ).toBe(413);
});

it('starts a flow that works, under a name that is free', async () => {
  const { ask, call, fileOf } = await editor({ 'old/Desk.ws': 'One.' });
  const create = async (name) => (await ask('POST', '/flows', { name })).status;
  const { body } = await ask('POST', '/flows', { name: 'línea-2' });
  expect((await call(encodeURIComponent('línea-2'))).heard).toContain('thanks for calling');
  expect((await ask('POST', '/check', body)).body).toEqual([]);
  expect((await ask('POST', '/format', body)).body.text).toBe(body.text);
  symlinkSync('../nowhere', fileOf('link.ws'));
  expect(await Promise.all(['desk', 'línea-2', 'link'].map(create))).toEqual([409, 409, 409]);
  expect(await Promise.all(['../a', '_a', 'a.js', '', 'a/b'].map(create))).toEqual([400, 400, 400, 400, 400]);
});

it('shows what an example would change among the stored answers, and writes nothing', async () => {
  const { ask, call, read, fileOf, runtime } = await editor({
    'a.ws': '[[keyword 0, agent]]\n[[include _ask]]\n',
    '_ask.ws':
      '[[prompt Yes? [[@ attempts: 9]]\n  [[response billing [[@ confirm: true]] ]]\n  [[response repairs]]\n]]\n',
  });
  const line = await call('a');
  for (const speech of [
    'My tap is dripping.',
    'my tap is dripping',
    'the tap is dripping again',
    'bananas',
    'billing',
  ])
    await line.say(speech);
  const states = Object.entries(runtime.flows.get('a').flow.definition.states).filter(
    ([, { meta }]) => meta.wait,
  );
  const [state, confirming] = ['Yes?', 'to confirm'].map(
    (words) => states.find(([, { meta }]) => meta.label.startsWith(words))[0],
  );
  const lesson = { flow: 'a', state, sentence: 'my tap is dripping' };
  const labels = async (asked) =>
    (await ask('POST', '/example', asked)).body.choices.map(({ label }) => label);
  expect(await labels(lesson)).toEqual(['billing', 'repairs', 'agent']);
  expect(await labels({ ...lesson, state: confirming })).toEqual(['agent']);

  const { trial } = (await ask('POST', '/example', { ...lesson, event: 'response repairs' })).body;
  expect(trial.answers).toEqual([
    {
      text: 'my tap is dripping',
      count: 2,
      now: { kind: 'nomatch' },
      after: { kind: 'option', label: 'repairs' },
    },
    {
      text: 'the tap is dripping again',
      count: 1,
      now: { kind: 'nomatch' },
      after: expect.objectContaining({ label: 'repairs' }),
    },
    { text: 'bananas', count: 1, now: { kind: 'nomatch' } },
    { text: 'billing', count: 1, now: { kind: 'option', label: 'billing' } },
  ]);
  expect(trial.script.file).toBe(fileOf('_ask.ws'));
  expect((await read('_ask.ws')).text).not.toContain('tap');

  const status = async (more) =>
    (await ask('POST', '/example', { ...lesson, event: 'response repairs', ...more })).status;
  for (const sentence of ['?', 'pin ****', 'a [[exit]]', 'long '.repeat(99)])
    expect(await status({ sentence }), sentence).toBe(400);
  for (const more of [{ flow: 'b' }, { state: 'constructor' }, { event: 'x' }])
    expect(await status(more)).toBe(404);
});

it('changes nothing without --edit', async () => {
  const { ask, fileOf, files } = await editor({ 'a.ws': 'One.' }, false);
  expect((await ask('GET', '')).body.editable).toBe(false);
  const refusal = { status: 403, body: { error: expect.stringContaining('serve --edit') } };
  expect(await ask('PUT', '/script', { file: fileOf('a.ws'), text: 'Two.', revision: '' })).toEqual(refusal);
  expect(await ask('POST', '/flows', { name: 'b' })).toEqual(refusal);
  expect(readdirSync(files.path('flows')).sort()).toEqual(['.keep', 'a.ws']);
  expect(readFileSync(fileOf('a.ws'), 'utf8')).toBe('One.');
});
