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
    await said('You can pay on our website');
    expect(await page.getByRole('log').getByRole('link').getAttribute('href')).toBe(
      'https://pay.example.org',
    );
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
    for (const _ of ['bye', 'pin']) await page.keyboard.press('Shift+Tab');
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

  it('leads to a person or a typed message, in Spanish too', async () => {
    const server = await startServer({}, { folder: `${ROOT}/flows` });
    const page = await openPage({ viewport: { width: 360, height: 740 } });
    const { button, said, lines, type } = controlsOf(page);
    await page.goto(`${server.url}/chat/helpdesk`);
    await button('Riverside Water').click();
    await button('a person').waitFor();
    await button('español').click();
    await button('una persona').click();
    expect(await page.getByRole('link').getAttribute('href')).toMatch(/^tel:(\+1)?2025550112$/);
    await button('sí').click();
    await said('Escriba su mensaje');
    await type('Soy Ana, 555 0199.');
    await said('Le devolveremos la llamada.');
    expect((await lines()).join(' ')).not.toMatch(/press|marque|tono|ocupad|llamar a|calling/i);
    expect(await accessibilityFaults(page)).toEqual([]);
  });

  it('takes a double tap as one answer, however fast the next question comes', async () => {
    const ask = (words) => `[[prompt ${words}? [[response yes]] [[response no]] ]]`;
    const server = await startServer({ 'x.ws': `[[@ channels: chat]] ${['One', 'Two'].map(ask).join('')}` });
    const page = await openPage({ hasTouch: true });
    const { button, said, lines } = controlsOf(page);
    await page.clock.install();
    await page.goto(`${server.url}/chat/x`);
    await button('x').press('Enter');
    const { x, y } = await button('yes').boundingBox();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.touchscreen.tap(x + 20, y + 20);
    await said('Two?');
    await page.touchscreen.tap(x + 20, y + 20);
    await page.clock.runFor(600);
    await button('no').tap();
    await button('New chat').waitFor();
    expect(await lines()).toEqual(['One?', 'You: yes', 'Two?', 'You: no']);
  });

  it('has buttons for the items of a choose, a "Did you mean" and the end of a form', async () => {
    const server = await startServer({
      'rooms.csv': 'name\nThe garden room\nThe garden terrace\n2\nBill Young\n',
      'x.ws': `[[@ channels: chat]] [[import rooms.csv]] [[keyword 0, a person [[exit]] ]]
        [[prompt Which room? [[choose room in rooms [[label [[$ room.name]] ]] ]] ]]
        [[prompt And another? [[choose other in rooms [[label [[$ other.name]] ]] ]] ]]
        [[form [[@ confirm: true]]
          [[prompt How many people? [[collect people number [[@ unit: people]] ]] ]]
          [[prompt On which day? [[collect day date]] ]]
        ]] Booked [[$ room.name]] and [[$ other.name]] for [[$ people]].`,
    });
    const page = await openPage({ viewport: { width: 360, height: 740 } });
    const { button, said, lines, type } = controlsOf(page);
    const choices = () => page.getByRole('group').getByRole('button').allTextContents();
    await page.goto(`${server.url}/chat/x`);
    await button('x').click();
    await type('garden');
    await said('Which one do you mean?');
    expect(await choices()).toEqual(['The garden room', 'The garden terrace', 'a person']);
    await button('The garden terrace').click();
    await type('there is a mistake on my bill');
    await said('Did you mean Bill Young?');
    expect(await choices()).toEqual(['yes', 'no', 'a person']);
    await button('no').click();
    await button('2').click();
    await type('4 people tomorrow');
    await said('Is that right?');
    expect(await choices()).toEqual(['yes', 'no', 'a person']);
    await button('yes').click();
    await said('Booked The garden terrace and 2 for 4.');
    expect((await lines()).join(' ')).not.toMatch(/press|say /i);
  });

  it.each([
    ['a wrong flow', 'nope', '*', /no flow "nope"/],
    ['a site that is not allowed', 'echo', '', /CHAT_ORIGINS does not list it/],
  ])('shows an error for %s, and stops trying', async (_what, flow, CHAT_ORIGINS, cause) => {
    const server = await startServer({ 'echo.ws': ECHO }, { env: { CHAT_ORIGINS } });
    const site = await listen((_request, response) => {
      response.writeHead(200, { 'content-type': 'text/html' });
      response.end(`<!doctype html><script src="${server.url}/chat.js" data-flow="${flow}" defer></script>`);
    });
    const page = await openPage();
    const [told, sockets] = [[], []];
    page.on('console', (message) => told.push(message.text())).on('websocket', (one) => sockets.push(one));
    await page.clock.install();
    await page.goto(site);
    await controlsOf(page).button('Chat').press('Enter');
    await page.getByText('the chat is not available').waitFor();
    await page.clock.runFor(60_000);
    expect([sockets.length, told.join()]).toEqual([1, expect.stringMatching(cause)]);
    await page.keyboard.press('Enter');
    await expect.poll(() => sockets.length).toBe(2);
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
