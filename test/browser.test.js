import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hasChromium, openPage } from './support/browser.js';
import { sectionOf } from './support/manual.js';
import { ROOT } from './support/project.js';

const BUNDLE = join(ROOT, 'dist/browser');

/** A page that has imported the entry as `wordscript`. */
async function host() {
  const server = express()
    .get('/', (_request, response) => response.send('<!doctype html><title>Host</title>'))
    .use('/flows', express.static(join(ROOT, 'flows')))
    .use(express.static(BUNDLE))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const page = await openPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.evaluate("import('/index.js').then((entry) => { globalThis.wordscript = entry; })");
  return page;
}

it('imports nothing but its own chunks, and exports little', async () => {
  const imported = readdirSync(BUNDLE).flatMap((name) =>
    [...readFileSync(join(BUNDLE, name), 'utf8').matchAll(/(?:(?<!")\bimport\(?|\}from)"([\w./:@-]+)"/g)].map(
      ([, path]) => path,
    ),
  );
  expect(imported.length).toBeGreaterThan(0);
  expect(imported.filter((path) => !path.startsWith('./'))).toEqual([]);
  const entry = await import('wordscript/browser');
  expect(Object.keys(entry).sort()).toEqual(['ScriptError', 'createWordscriptEngine', 'standardPlugins']);
  await expect(
    entry.createWordscriptEngine().deploy('local-storage', { to: 'x', files: [] }),
  ).rejects.toThrow('only in a web page');
});

describe.skipIf(!hasChromium)('in a browser', { timeout: 60_000 }, () => {
  it('loads a flow with its data and translation, and runs it', async () => {
    const page = await host();
    const said = await page.evaluate(async () => {
      const fetcher = {
        manifest: { name: 'Fetch' },
        install: ({ register }) =>
          register.resource('fetch', async (path) => {
            const response = await fetch(`/flows/${path}`);
            return response.ok ? response.text() : undefined;
          }),
      };
      const engine = wordscript.createWordscriptEngine({
        plugins: [...wordscript.standardPlugins(), fetcher],
      });
      const conversation = engine.start(await engine.load('helpdesk.ws'));
      const texts = [];
      for (const input of [undefined, { keys: '8' }, { keys: '1' }, { keys: '104233' }, { speech: 'sí' }])
        texts.push((await conversation.next(input)).text);
      return texts;
    });
    expect(said[0]).toContain('Thanks for calling Riverside Water.');
    expect(said[4]).toMatch(/Su saldo .*42\.50/);
    expect(page.faults).toEqual([]);
  });

  it('reports what the checks find', async () => {
    const page = await host();
    const found = await page.evaluate(() =>
      wordscript
        .createWordscriptEngine()
        .compile('[[! a]] [[go a]]')
        .catch((error) => error instanceof wordscript.ScriptError && error.diagnostics.map(({ id }) => id)),
    );
    expect(found).toContain('silent-loop');
  });

  it("runs the manual's example, and keeps the site when the store is full", async () => {
    const page = await host();
    const [, example] = /```js\n(.*?)```/s.exec(sectionOf('docs/reference/library.md', 'In a browser'));
    await page.evaluate(
      `(async () => { ${example.replace(/import (.*) from .*/, 'const $1 = wordscript;')} })()`,
    );
    const stored = () => page.evaluate(() => JSON.parse(localStorage.getItem('wordscript:site')));
    const before = await stored();
    expect(before['hello.html']).toMatch(/<!doctype html>.*Hello\./s);

    const deploy = (size, removed) =>
      page.evaluate(
        ([size, removed]) =>
          wordscript.createWordscriptEngine().deploy('local-storage', {
            to: 'site',
            files: [
              { path: 'a.bin', content: new Uint8Array([0, 255]) },
              { path: 'b.txt', content: 'x'.repeat(size) },
            ],
            removed,
          }),
        [size, removed],
      );
    await expect(deploy(20_000_000)).rejects.toThrow("The browser's storage is full");
    expect(await stored()).toEqual(before);
    await deploy(1, []);
    expect(await stored()).toEqual({ ...before, 'a.bin': { base64: 'AP8=' }, 'b.txt': 'x' });
    await deploy(1);
    expect(Object.keys(await stored())).toEqual(['a.bin', 'b.txt']);
  });
});
