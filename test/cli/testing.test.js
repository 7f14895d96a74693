import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT } from '../support/project.js';
import { elementsIn } from '../support/xml.js';

const ASK = 'Hello.\n[[prompt Ready?\n[[response yes [[ Good. ]] ]]\n[[response no]]\n]]';
const read = (home, path) => readFileSync(home.path(path), 'utf8');

test('every shipped flow has tests, which pass and reach all of it', async () => {
  const { code, stdout } = await project().run([
    'test',
    join(ROOT, 'flows'),
    '--json',
    '--min-coverage',
    '100',
  ]);
  const { scripts } = JSON.parse(stdout);
  expect(scripts.filter(({ tests }) => !tests.length || tests.some(({ failure }) => failure))).toEqual([]);
  expect(code).toBe(0);
});

test('generated tests alone reach every prompt and response of the shipped flows', async () => {
  const home = project();
  cpSync(join(ROOT, 'flows'), home.path('flows'), {
    recursive: true,
    filter: (path) => !path.endsWith('.test'),
  });
  const { stdout } = await home.run(['test', '--generate', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ failed: 0, coverage: 100 });
});

test("a new project's tests pass", async () => {
  const home = project();
  await home.run(['init']);
  expect((await home.run(['test'])).stdout).toContain('6 passed, 0 failed');
});

test('the example in the manual passes', async () => {
  const page = readFileSync(join(ROOT, 'docs/guides/testing.md'), 'utf8');
  const files = [...page.matchAll(/```\w+ (\S+)\n(.*?)```/gs)].map(([, name, text]) => [
    `flows/${name}`,
    text,
  ]);
  expect((await project(Object.fromEntries(files)).run(['test'])).stdout).toContain('2 passed, 0 failed');
});

test('a failure has both lines, and a malformed file stops no other', async () => {
  const home = project({
    'flows/a.ws': ASK,
    'flows/a.test': 'Test: <b> & "c"\nSay: yes\nHear: Bad',
    'flows/a.more.test': 'Sya: yes',
  });
  const { code, stdout } = await home.run(['test', 'a', '--junit', 'out/junit.xml']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/a\.test:3 .*expected: Bad\s+heard: +Good\.\s+script: +flows\/a\.ws:3/s);
  expect(stdout).toMatch(/a\.more\.test:1:1.*Did you mean "say"/s);
  expect(stdout).toContain('flows/a.ws:4 response "no"');
  const xml = read(home, 'out/junit.xml');
  expect(elementsIn(xml, 'failure').length).toBe(2);
  expect(elementsIn(xml, 'testcase')[1].attributes.name).toBe('<b> & "c"');
});

test('too little coverage, no tests and a test with no script all fail', async () => {
  const home = project({ 'flows/a.ws': ASK });
  expect(await home.run(['test'])).toMatchObject({ code: 1, stderr: expect.stringContaining('--generate') });
  home.write('flows/a.test', 'Say: yes');
  expect((await home.run(['test', '--min-coverage', '66'])).code).toBe(0);
  expect((await home.run(['test', '--min-coverage', '67'])).stderr).toContain('66.6%');
  home.write('flows/b.test', 'End');
  expect((await home.run(['test'])).stderr).toContain('b.test has no script');
});

test('generating again replaces its own file, but not one that was edited', async () => {
  const home = project({ 'flows/a.ws': ASK });
  await home.run(['test', '--generate']);
  home.write('flows/a.ws', ASK.replace('Good', 'Fine'));
  expect((await home.run(['test', '--generate', '--min-coverage', '100'])).code).toBe(0);
  expect(existsSync(home.path('flows/a.generated-2.test'))).toBe(false);
  const edited = `${read(home, 'flows/a.generated.test')}# Mine.\n`;
  home.write('flows/a.generated.test', edited);
  expect((await home.run(['test', '--generate'])).stdout).toContain('a.generated-2.test');
  expect(read(home, 'flows/a.generated.test')).toBe(edited);
});

test('a recording is added to the tests there are, passes, and holds no secret', async () => {
  const script = `[[@ expects: code]] [[prompt PIN? [[collect pin digits [[@ length: 6]] [[@ secret: true]] ]] ]]
    [[if pin = code [[ You said [[$ pin]]. ]] ]]`;
  const home = project({ 'flows/a.ws': script, 'flows/a.test': 'Test: Mine\nHear: PIN' });
  for (const file of ['flows/a.test', 'elsewhere/call.test'])
    await home.run(['run', 'a', '--var', 'code=908264', '--record', file], {
      input: '90826\npress 908264\n',
    });
  expect(read(home, 'flows/a.test')).not.toContain('9082');
  expect((await home.run(['test', 'flows', 'elsewhere/call.test'])).stdout).toContain('3 passed, 0 failed');
  expect((await home.run(['run', 'a', '--record', 'flows/a.ws'])).code).toBe(1);
  expect(read(home, 'flows/a.ws')).toBe(script);
});
