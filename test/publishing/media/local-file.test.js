import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { quietLogger } from '../../../src/contracts/logger.ts';
import { createRegistry } from '../../../src/contracts/registry.ts';
import { deployTo } from '../../../src/publishing/documents/deploy.ts';
import { localFilePlugin } from '../../../src/publishing/media/local-file/index.ts';
import { project } from '../../support/project.js';

function folder(files) {
  const { path, write } = project(files);
  const to = path('site');
  const registry = createRegistry([localFilePlugin()], quietLogger);
  const deploy = (contents, removed) =>
    deployTo(registry, 'local-file', {
      to,
      files: Object.entries(contents).map(([path, content]) => ({ path, content })),
      removed,
    });
  const read = (name) =>
    statSync(join(to, name)).isFile() ? readFileSync(join(to, name), 'utf8') : 'a folder';
  const all = () =>
    Object.fromEntries(readdirSync(to, { recursive: true }).map((name) => [name, read(name)]));
  return { to, write, deploy, all, read };
}

it('replaces and deletes its own files, and no others', async () => {
  const { to, deploy, all, write } = folder({ 'site/CNAME': 'example.org' });
  mkdirSync(join(to, 'empty'));
  await deploy({ 'a.html': '1', 'old/b.html': '1' });
  write('site/old/mine.txt', 'mine');
  await deploy({ 'a.html': '2', 'c.html': '2' });
  await deploy({ 'd.html': '3' }, ['c.html', 'CNAME']);
  expect(all()).toEqual({
    '.wordscript-site': 'a.html\nd.html',
    CNAME: 'example.org',
    'a.html': '2',
    'd.html': '3',
    empty: 'a folder',
    old: 'a folder',
    'old/mine.txt': 'mine',
  });
  await expect(deploy({ CNAME: 'other' })).rejects.toThrow('CNAME was not made by Wordscript');
});

it('puts everything back when a file cannot be moved into place', async () => {
  const { to, deploy, all } = folder();
  const clashing = { 'a.html': '2', 'new/b.html': '2', c: '2', 'c/d.html': '2' };
  await expect(deploy(clashing)).rejects.toThrow('cannot be written, and is as it was');
  expect(existsSync(to)).toBe(false);
  await deploy({ 'a.html': '1', 'gone.html': '1' });
  const before = all();
  await expect(deploy(clashing)).rejects.toThrow('cannot be written, and is as it was');
  expect(all()).toEqual(before);
});

it('stays inside its folder, whatever a file or its record says', async () => {
  const { deploy, read } = folder({ 'keep.txt': 'mine', 'site/.wordscript-site': '../keep.txt' });
  for (const path of ['../keep.txt', '/keep.txt', 'a\\b', ''])
    await expect(deploy({ [path]: '' })).rejects.toThrow('is not a path inside a site');
  await deploy({ 'a.html': '' });
  expect(read('../keep.txt')).toBe('mine');
});
