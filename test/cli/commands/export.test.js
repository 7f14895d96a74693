import { readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../../support/project.js';

const PO = 'msgid "Hello."\nmsgstr "Hola."\n';

test('json is the tree with positions', async () => {
  const { stdout } = await project({ 'a.ws': 'Hi.\n[[b there]]' }).run([
    'export',
    'a.ws',
    '--format',
    'json',
  ]);
  expect(JSON.parse(stdout).children[1]).toMatchObject({ tag: 'b', at: { line: 2, column: 1 } });
});

test.each([
  ['Hello.', ['--language', 'es'], PO, 'lose 1 of its translations'],
  ['[[language es]] Hello.', [], PO, 'lose 1 of its translations'],
  ['Hello.', [], `${PO}broken here`, 'cannot be read'],
])('translations are lost only by force: %s %j', async (script, more, po, cause) => {
  const { run, path } = project({ 'a.ws': script, 'a.es.po': po });
  const args = ['export', 'a.ws', '--format', 'po', '--out', 'a.es.po', ...more];
  expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  expect(readFileSync(path('a.es.po'), 'utf8')).toBe(po);
  expect((await run([...args, '--force'])).code).toBe(0);
  expect(readFileSync(path('a.es.po'), 'utf8')).not.toContain('Hola.');
});

test('a catalogue that keeps its translations is refreshed', async () => {
  const { run, path } = project({ 'a.ws': '[[language es]] Hello.\n\nNew.', 'a.es.po': PO });
  expect((await run(['export', 'a.ws', '--format', 'po', '--language', 'es', '--out', 'a.es.po'])).code).toBe(
    0,
  );
  expect(readFileSync(path('a.es.po'), 'utf8')).toMatch(/Hola\..*New\./s);
});

test.each(['./a.ws', 'link.txt', 'rows.json'])(
  '%s, which the script is made of, is not written over',
  async (out) => {
    const { run, path } = project({ 'a.ws': '[[import rows.json]] Hi.', 'rows.json': '[1]' });
    symlinkSync(path('a.ws'), path('link.txt'));
    const before = readFileSync(path(out), 'utf8');
    const result = await run(['export', 'a.ws', '--format', 'json', '--out', out]);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
    expect(readFileSync(path(out), 'utf8')).toBe(before);
  },
);
