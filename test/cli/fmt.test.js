import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { project, ROOT } from '../support/project.js';
import { MENU, studioFlow } from '../support/studio.js';

const MESSY = '[[section  a\nCafé\u00a0?  “Oui”.\n\n\n      Two.]]';
const TIDY = '[[section a\n  Café\u00a0? “Oui”.\n\n  Two.\n]]\n';

it('lays out each script in the encoding and line endings that it has', async () => {
  const savings = {
    plain: (text) => Buffer.from(text),
    windows: (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    mac: (text) => Buffer.from(text.normalize('NFD').replaceAll('\n', '\r')),
    ansi: (text) => iconv.encode(text.replaceAll('\n', '\r\n'), 'windows-1252'),
    notepad: (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
    unmarked: (text) => iconv.encode(text, 'utf-16be'),
    _partial: (text) => Buffer.from(text.replace('Two', 'T\u200bwo')),
  };
  const home = project(
    Object.fromEntries(Object.entries(savings).map(([name, save]) => [`flows/${name}.ws`, save(MESSY)])),
  );
  chmodSync(home.path('flows/plain.ws'), 0o640);
  home.write('flows/real.txt', MESSY);
  symlinkSync('real.txt', home.path('flows/link.ws'));

  const checked = await home.run(['fmt', '--check']);
  expect(checked).toMatchObject({ code: 1, stdout: expect.stringContaining('flows/plain.ws\n') });
  expect(readFileSync(home.path('flows/plain.ws'), 'utf8')).toBe(MESSY);

  expect(await home.run(['fmt'])).toMatchObject({ code: 0, stdout: expect.stringContaining('8 laid out') });
  for (const [name, save] of Object.entries(savings))
    expect(readFileSync(home.path(`flows/${name}.ws`)), name).toEqual(save(TIDY));
  expect(statSync(home.path('flows/plain.ws')).mode & 0o777).toBe(0o640);
  expect(lstatSync(home.path('flows/link.ws')).isSymbolicLink()).toBe(true);
  expect(readFileSync(home.path('flows/real.txt'), 'utf8')).toBe(TIDY);
  expect(readdirSync(home.path('flows'))).toHaveLength(9);
}, 30_000);

it('leaves untouched what has errors, what it would change, and what it cannot write back', async () => {
  const untouched = {
    'flows/unclosed.ws': '[[prompt   Go on?',
    'flows/lost.ws': '[[go   nowhere]] [[include _lost]]',
    'flows/_lost.ws': '[[go   elsewhere]]',
    'flows/filtered.ws': '[[@ plugin: notes]]\n[[section a\n% Unsaid.\nHello.]]',
    'flows/damaged.ws': Buffer.concat([Buffer.from('Café  à côté '), Buffer.from([0xff])]),
  };
  const home = project({
    ...untouched,
    'flows/plugins/notes.mjs': `export default { manifest: { name: 'Notes' }, install({ register }) {
      register.filter('notes', { source: (text) => text.replace(/^%.*\\n/gm, '') });
      register.tag('when', { head: 'DAY' });
    } };`,
    'flows/good.ws':
      '[[! menu]] [[when  Monday\nHello.]] [[prompt Again? [[include _menu]] [[collect x text]] ]]',
    'flows/_menu.ws': '[[a   menu Back]]',
  });
  const { code, stdout, stderr } = await home.run(['fmt']);
  expect([code, stdout]).toEqual([1, expect.stringContaining('2 laid out, 5 left untouched')]);
  expect(stderr).toMatch(/flows\/lost\.ws:1:8 error unknown-target/);
  expect(stderr).toContain('flows/filtered.ws has a filter or a tag that depends on its layout');
  for (const [path, content] of Object.entries(untouched))
    expect(readFileSync(home.path(path))).toEqual(Buffer.from(content));
  expect(readFileSync(home.path('flows/good.ws'), 'utf8')).toContain('[[when Monday\n  Hello.\n]]');
  expect((await home.run(['fmt', 'flows/plugins/notes.mjs'])).stderr).toContain('is not a script');
}, 30_000);

it('has nothing to change in the shipped flows, or in what the importers write', async () => {
  const home = project({
    'flow.json': JSON.stringify(studioFlow(MENU)),
    'notes.md': '# Notes\n\n- one\n  - *two*\n\n> Quoted[^1]\n\n<div>\n  hi\n</div>\n\n[^1]: A note.\n',
  });
  await Promise.all(
    ['flow.json', 'notes.md'].map((file) => home.run(['import', file, '--out', `flows/${file}.ws`])),
  );
  const { code, stdout } = await home.run(['fmt', '--check', 'flows', join(ROOT, 'flows')]);
  const shipped = readdirSync(join(ROOT, 'flows')).filter((name) => name.endsWith('.ws')).length;
  expect([code, stdout]).toEqual([0, `Checked ${shipped + 2} scripts: nothing to change.\n`]);
}, 30_000);
