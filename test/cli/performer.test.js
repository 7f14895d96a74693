import { execFile } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { linesOf } from '../../src/cli/replies.js';
import { sectionOf } from '../support/manual.js';
import { CLI, cleanEnv, project, ROOT } from '../support/project.js';

/** Runs a script with --json. A reply that is text is sent as it stands. */
async function perform(script, replies = [], files = {}, args = []) {
  const home = project({ 'flows/a.ws': script, ...files });
  const input = replies
    .map((reply) => (typeof reply === 'string' ? reply : JSON.stringify(reply)))
    .join('\n');
  const result = await home.run(['run', 'a', '--json', ...args], { input });
  const lines = result.stdout.split('\n').filter(Boolean).map(JSON.parse);
  return { ...result, home, lines, of: (type) => lines.filter((line) => line.type === type) };
}

it('writes speech, pauses, audio, a prompt and the end', async () => {
  const { lines, stdout } = await perform(
    `[[@ expects: name]] [[em Hello]] [[$ name]]. [[pause 2s]] [[play bell.wav A bell.]]
     [[prompt Tea? [[@ save: tea]] [[response yes, 1 [[outcome tea]] ]] [[response 2, no]] ]]`,
    [{ keys: '1' }],
    { 'flows/bell.wav': 'RIFF' },
    ['--var', 'name=<A&\u2028B>'],
  );
  expect(lines).toMatchObject([
    { type: 'speech', text: 'Hello <A&\u2028B>.', language: 'en-US' },
    { type: 'pause', ms: 2000 },
    { type: 'audio', text: 'A bell.', url: `data:audio/wav;base64,${btoa('RIFF')}` },
    { type: 'speech', text: 'Tea?', asking: true },
    { type: 'prompt', input: 'both', choices: [{ keys: ['1'], phrases: ['yes'] }, { keys: ['2'] }] },
    { type: 'end', reason: 'completed', outcome: 'tea', variables: { tea: 'yes' } },
  ]);
  expect(lines[0].ssml).toMatch(
    /^<speak><emphasis level=.moderate.>Hello<\/emphasis> &lt;A&amp;.*<\/speak>$/s,
  );
  expect(stdout).not.toContain('\u2028');
});

it('hands over, and takes results with what they bring', async () => {
  const { of } = await perform('[[queue desk Hold on. [[else Full.]] ]] [[record note]] Got [[$ note]].', [
    { speech: 'hello' },
    { result: 'busy' },
    { result: 'waiting', variables: { queue: { position: 2 } } },
    { result: 'failed' },
    { result: 'done', value: 'one.wav' },
  ]);
  const [queue, , record] = of('handover');
  expect(queue).toMatchObject({ name: 'queue', args: ['desk'], results: ['done', 'failed', 'waiting'] });
  expect(record.name).toBe('record');
  expect(of('error').map(({ message }) => message)).toEqual(
    Array(2).fill('A handover is waiting. Give hangup, or a result: one of done, failed, waiting.'),
  );
  expect(
    of('speech')
      .map(({ text }) => text)
      .join(' '),
  ).toMatch(/^Hold on\..* 2 .*Full\. Got one\.wav\.$/);
});

it('answers each bad line with an error that repeats nothing, and loses no attempt', async () => {
  const bad = [
    ['908264', 'one JSON object'],
    ['{"keys": "908264"', 'one JSON object'],
    ['["908264"]', 'one JSON object'],
    [{ 908264: true }, 'only these fields'],
    [{ entry: 'voicemail' }, 'only these fields'],
    [{ keys: 908264 }, '"keys" must be text'],
    [{ keys: '908264x' }, '"keys" must be made of'],
    [{ silence: false }, '"silence" must be true'],
    [{ variables: [] }, '"variables" must be an object'],
    [{}, 'exactly one of'],
    [{ keys: '908264', speech: 'no' }, 'exactly one of'],
    [{ result: 'done' }, 'A prompt is waiting'],
    [`{"value":${'['.repeat(100_000)}${']'.repeat(100_000)}}`, 'A prompt is waiting'],
    [{ speech: '9'.repeat(3_000_000) }, 'at most 1,000,000'],
  ];
  const { code, of, stdout } = await perform(
    '[[prompt Code? [[@ attempts: 1]] [[collect code digits [[@ secret: true]] ]] ]] It is [[$ code]].',
    [...bad.map(([line]) => line), ' \r', '\ufeff{"keys":"908264"}\r'],
  );
  expect(of('error')).toEqual(
    bad.map(([, part], index) => ({
      type: 'error',
      line: index + 1,
      message: expect.stringContaining(part),
    })),
  );
  expect([code, of('prompt').length, of('end')[0].variables]).toEqual([0, 1, { code: '****' }]);
  const telling = stdout.split('\n').filter((line) => line.includes('908264'));
  expect(telling.map(JSON.parse)).toMatchObject([{ type: 'speech', secret: true }]);
});

it("hangs up at the end of the input, and keeps plugins' and --record's words off the lines", async () => {
  const plugin = "export default { manifest: { name: 'Loud' }, install() { console.log('Installed.'); } };";
  const { lines, stderr } = await perform(
    '[[prompt Tea? [[response yes]] ]]',
    [],
    { 'flows/plugins/loud.mjs': plugin },
    ['--record', 'flows/a.test'],
  );
  expect(lines.at(-1)).toMatchObject({ type: 'end', reason: 'hangup' });
  expect(stderr).toMatch(/Installed\..*saved as/s);
});

it('writes no line for a script that does not compile', async () => {
  expect(await perform('[[go nowhere]]')).toMatchObject({ code: 1, stdout: '' });
});

it('finds the same lines wherever the input is cut', async () => {
  const line = fc.string({ unit: 'grapheme' }).filter((text) => !text.includes('\n'));
  const property = fc.asyncProperty(fc.array(line), fc.integer({ min: 1, max: 9 }), async (lines, size) => {
    const bytes = Buffer.from(lines.map((text) => `${text}\n`).join(''));
    const chunks = [];
    for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
    const found = [];
    for await (const text of linesOf(Readable.from(chunks, { objectMode: false }))) found.push(text);
    expect(found).toEqual(lines);
  });
  await fc.assert(property, { seed: 6, numRuns: 50 });
});

it('is performed by the program in docs/reference/library.md', async () => {
  const page = sectionOf('docs/reference/library.md', 'Performing a script');
  const [, program, printed] = /```js perform.mjs\n(.*?)```\s+```text\n(.*?)```/s.exec(page);
  const home = project({
    'perform.mjs': program,
    'flows/hello.ws': readFileSync(join(ROOT, 'flows/hello.ws')),
    // The real npx would ask the registry for a package that this folder lacks.
    'bin/npx': `#!/bin/sh\nshift\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  });
  chmodSync(home.path('bin/npx'), 0o755);
  const env = cleanEnv({ PATH: `${home.path('bin')}${delimiter}${process.env.PATH}` });
  const { stdout } = await promisify(execFile)(process.execPath, ['perform.mjs'], { cwd: home.dir, env });
  expect(stdout).toBe(printed);
});
