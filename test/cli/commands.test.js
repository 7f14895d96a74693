import { readFileSync, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { createMachine } from 'xstate';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { project } from '../support/project.js';
import { ACCOUNT, listen } from '../support/server.js';

const ASK = '[[@ expects: name]] Hello [[$ name]]. [[prompt Code? [[collect code digits]] ]] Got [[$ code]].';

describe('a new project', () => {
  it('answers a call by speech and keys, with a plugin seeing every utterance', async () => {
    const files = project({
      'flows/plugins/tap.mjs': `import { appendFileSync } from 'node:fs';
        export default { manifest: { name: 'Tap' }, install({ hooks }) {
          hooks.speech.willSpeak.tap(({ text }) => appendFileSync('said.txt', text + '\\n')); } };`,
    });
    expect((await files.run(['init'])).code).toBe(0);
    const server = await files.serve();
    const { code, stdout } = await files.run(['call', 'menu'], {
      input: 'opening hours please\nyes\n\npress 2\npress 2\n',
      env: { WORDSCRIPT_URL: server.url },
    });
    expect(code).toBe(0);
    expect(stdout).toMatch(/open from nine.*didn't hear.*Mill Lane.*Goodbye\.\n\(the call has ended\)/s);
    const heard = stdout.split('\n').filter((line) => /^[^>(]/.test(line));
    expect(readFileSync(files.path('said.txt'), 'utf8').trim().split('\n')).toEqual(heard);
    for (const name of ['admin-token', 'secret', 'wordscript.db']) {
      expect(statSync(files.path(`.wordscript/${name}`)).mode & 0o777).toBe(0o600);
    }
    const missing = await files.run(['call', 'nothing'], { env: { WORDSCRIPT_URL: server.url } });
    expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('has no flow "nothing"') });
  });

  it('keeps the files that are there', async () => {
    const files = project({ 'flows/hello.ws': 'Mine.' });
    await files.run(['init']);
    expect(readFileSync(files.path('flows/hello.ws'), 'utf8')).toBe('Mine.');
  });
});

describe('commands without a server', () => {
  it('run takes variables and keys, and hangs up at the end of its input', async () => {
    const files = project({ 'ask.ws': ASK });
    const run = async (input) =>
      (await files.run(['run', 'ask.ws', '--var', 'name=Ash = Oak'], { input })).stdout;
    expect(await run('press 12#\n')).toMatch(/Hello Ash = Oak\. Code\?.*Got 12\./s);
    expect(await run('')).toBe('Hello Ash = Oak. Code?\n(the call has ended)\n');
  });

  it('check prints diagnostics as JSON, and fails on errors', async () => {
    const { code, stdout } = await project({
      'flows/a.ws': 'Hi.\n[[go nowhere]]',
      'flows/b.ws': 'Fine.',
    }).run(['check', '--json']);
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toEqual([
      {
        id: 'unknown-target',
        severity: 'error',
        message: expect.any(String),
        file: 'flows/a.ws',
        line: 2,
        column: 6,
      },
    ]);
  });

  it('compile prints a config that XState accepts', async () => {
    const { stdout } = await project({ 'flows/ask.ws': ASK }).run(['compile', 'ask']);
    expect(createMachine(JSON.parse(stdout)).states['ask code'].ownEvents).toContain('collect code');
  });

  it('plugins lists manifests, and explains one', async () => {
    const files = project();
    expect(JSON.parse((await files.run(['plugins', '--json'])).stdout)).toContainEqual(
      expect.objectContaining({ id: 'heading', tags: ['h'] }),
    );
    expect((await files.run(['plugins', 'prompt'])).stdout).toContain('[[collect NAME TYPE …]]');
  });

  it.each([
    [['frobnicate'], {}, 2, 'unknown command'],
    [['run'], {}, 2, 'missing required argument'],
    [['run', 'ask', '--var', 'oops'], {}, 2, 'name=value'],
    [['run', 'aks'], {}, 1, 'Did you mean "ask"?'],
    [['export', 'ask', '--format', 'doc'], {}, 1, 'no format "doc"'],
    [['export', 'ask', '--format', 'po', '--out', 'flows/ask.ws/dir.po'], {}, 1, 'flows/ask.ws/dir.po'],
    [['serve', 'elsewhere'], {}, 1, 'no folder "elsewhere"'],
    [['serve'], { PORT: 'http', PUBLIC_URL: 'example.org' }, 1, /PORT must.*PUBLIC_URL must/s],
    [['connect', '+12025550100', 'ask'], {}, 1, 'needs a Twilio account'],
  ])('%j is refused with the cause, and no stack trace', async (args, env, status, cause) => {
    const { code, stderr } = await project({ 'flows/ask.ws': ASK }).run(args, { env });
    expect([code, /\n\s+at /.test(stderr)]).toEqual([status, false]);
    expect(stderr).toMatch(cause);
  });
});

describe('a real number', () => {
  const agent = () =>
    listen((_request, response) => {
      const other = { name: 'web', url: 'https://web.example.org', upstream: { url: '8080' } };
      response.end(
        JSON.stringify({ endpoints: [other, { name: 'wordscript', url: 'https://ivr.example.org' }] }),
      );
    });

  it("is pointed at ngrok's address by connect, with the settings of a .env saved on Windows", async () => {
    const api = await listen(createCarrier(ACCOUNT).rest);
    const settings = `\ufeffTWILIO_ACCOUNT_SID=${ACCOUNT.accountSid}\r\nTWILIO_AUTH_TOKEN=${ACCOUNT.authToken}\r\nTWILIO_API_URL=${api}\r\nPUBLIC_URL=\r\n`;
    const files = project({ 'flows/ask.ws': ASK, '.env': settings });
    const env = { NGROK_API_URL: await agent() };
    const connect = (number) => files.run(['connect', number, 'ask', '--ngrok'], { env });
    expect((await connect('+1 (202) 555-0100')).code).toBe(0);
    expect((await connect('+12025550100')).stdout).toContain(
      'Before, it went to https://ivr.example.org/voice/ask#rc=2&rp=ct,rt,5xx',
    );
    expect((await connect('+12025550199')).stderr).toContain('not a number of this Twilio account');
  });

  it('is phoned by call --to, unless it is on the do-not-call list', async () => {
    const dialed = [];
    const api = await listen(async (request, response) => {
      dialed.push(new URLSearchParams(await text(request)).get('To'));
      response.writeHead(201, { 'content-type': 'application/json' }).end('{"sid":"CA1"}');
    });
    const env = {
      TWILIO_ACCOUNT_SID: ACCOUNT.accountSid,
      TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
      TWILIO_FROM_NUMBER: '+12025550100',
      TWILIO_API_URL: api,
      PUBLIC_URL: 'https://ivr.example.org',
    };
    const files = project({ 'flows/ask.ws': ASK });
    await files.run(['dnc', 'add', '+12025550123']);
    const call = (to) => files.run(['call', 'ask', '--to', to], { env });
    expect((await call('+12025550123')).stderr).toContain('is on the do-not-call list');
    expect((await call('+12025550124')).stdout).toContain('(CA1)');
    expect(dialed).toEqual(['+12025550124']);
  });

  it('is served at that address by serve --ngrok', async () => {
    const server = await project({ 'flows/ask.ws': ASK }).serve({ NGROK_API_URL: await agent() }, [
      '--ngrok',
    ]);
    expect(server.output).toContain('https://ivr.example.org/voice/ask');
  });
});
