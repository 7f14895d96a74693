import { once } from 'node:events';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createWordscriptEngine, voiceRouter } from '../../../src/index.js';
import { accessibilityFaults, hasChromium, openPage } from '../../support/browser.js';
import { project, ROOT } from '../../support/project.js';
import { listen, startServer } from '../../support/server.js';

const ECHO = `[[@ channels: chat]] [[keyword bye [[exit]] ]] [[! top]]
[[prompt Say something. [[collect words text]] [[response pin [[go pin]] ]] ]] You said [[$ words]] [[go top]]
[[section pin [[prompt Your PIN? [[collect pin digits [[@ secret: true]] ]] ]] Thanks. [[go top]] ]]`;

function controlsOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const said = (text) => page.getByRole('log').getByText(text).last().waitFor();
  const lines = () => page.getByRole('log').locator('p').allTextContents();
  async function type(text, label = 'Your message') {
    await button('Send').and(page.locator(':enabled')).waitFor();
    await page.getByLabel(label).fill(text);
    await page.keyboard.press('Enter');
  }
  return { button, said, lines, type };
}

describe.skipIf(!hasChromium)('the chat box', { timeout: 60_000 }, () => {
  it('completes the help desk on another site with a strict policy, across a reload', async () => {
    const site = await listen((_request, response) => {
      const policy = `default-src 'none'; script-src ${server.url}; connect-src ${server.url.replace('http', 'ws')}`;
      response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy });
      response.end(`<!doctype html><html lang="en"><title>Water</title><main><h1>Water</h1></main>
        <script src="${server.url}/chat.js" data-flow="helpdesk" defer></script>`);
    });
    const server = await startServer({}, { folder: `${ROOT}/flows`, env: { CHAT_ORIGINS: site } });
    const calls = () => server.runtime.store.db.selectFrom('calls').selectAll().execute();
    const page = await openPage();
    const { button, said, lines, type } = controlsOf(page);
    await page.goto(site);
    expect(await calls()).toEqual([]);
    await button('Chat').click();
    await button('billing').click();
    await type('104233');
    await button('yes').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);

    const before = await lines();
    await page.reload();
    await button('yes').waitFor();
    expect(await lines()).toEqual(before);
    await button('yes').click();
    await said('You owe $42.50');
    await button('yes').click();
    await said('You can pay on our website.');
    await button('no').click();
    await said('Goodbye.');
    await button('New chat').waitFor();
    expect(await calls()).toMatchObject([{ carrier: 'web', status: 'completed', outcome: 'balance' }]);
    expect(page.faults).toEqual([]);
  });

  it('works by keyboard, keeps markup as text and hides a secret, under the path of a router', async () => {
    const files = project({ 'flows/echo.ws': ECHO });
    vi.stubEnv('WORDSCRIPT_ADMIN_TOKEN', 'admin').stubEnv('WORDSCRIPT_SECRET', 'secret');
    const router = await voiceRouter({
      engine: createWordscriptEngine(),
      flows: files.path('flows'),
      databaseUrl: `file:${files.path('calls.db')}`,
    });
    const server = express().use('/help', router).listen(0, '127.0.0.1');
    router.upgrade(server, '/help');
    await once(server, 'listening');
    onTestFinished(() => router.close().then(() => server.close().closeAllConnections()));
    const url = `http://127.0.0.1:${server.address().port}/help`;
    const page = await openPage();
    const { button, said, lines, type } = controlsOf(page);
    const hasFocus = (locator) => locator.evaluate((element) => element.matches(':focus'));
    await page.goto(`${url}/chat/echo`);
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(await hasFocus(page.getByLabel('Your message'))).toBe(true);
    const markup = '<img src=x onerror="throw 1"><b>bold</b>';
    await type(markup);
    await said(`You said ${markup}`);
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Enter');
    expect(await page.getByLabel('Your answer, hidden').getAttribute('type')).toBe('password');
    await type('73919482', 'Your answer, hidden');
    await said('Thanks.');
    expect((await lines()).join()).not.toContain('7391');
    await page.reload();
    await said('Thanks.');
    expect(await lines()).toEqual(expect.arrayContaining([`You: ${markup}`, 'You: ****']));
    expect(await page.locator('img, b').count()).toBe(0);

    await button('End chat').press('Enter');
    expect(await hasFocus(button('New chat'))).toBe(true);
    await page.keyboard.press('Enter');
    await said('Say something.');
    expect(await lines()).toEqual(['Say something.']);
    await page.keyboard.press('Escape');
    expect(await hasFocus(button('echo'))).toBe(true);
    expect(page.faults).toEqual([]);
  });

  it('delivers an answer that was given while the server was down', async () => {
    const files = project({ 'flows/echo.ws': ECHO });
    const server = await files.serve();
    const page = await openPage();
    const { button, said, lines, type } = controlsOf(page);
    await page.goto(`${server.url}/chat/echo`);
    await button('echo').click();
    await said('Say something.');
    await server.stop('SIGKILL');
    await page.getByText('cannot be reached').waitFor();
    await type('hello.');
    await files.serve({ PORT: server.port });
    await said('You said hello.');
    expect(await lines()).toEqual(['Say something.', 'You: hello.', 'You said hello.', 'Say something.']);
  });
});
