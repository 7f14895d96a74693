import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { accessibilityFaults, hasChromium, openPage } from '../support/browser.js';
import { ADMIN_TOKEN, listen, startServer } from '../support/server.js';

const SHOP = `Welcome.

[[prompt Say order, or press 0.
  [[response order]]
  [[response 0 [[transfer +12025550111 [[else [[queue support Please hold.]] ]] ]] [[exit]] ]]
]]
[[prompt Your code?
  [[collect code digits [[@ length: 3]] [[@ secret: true]] ]]
]]
[[prompt Your name?
  [[collect name text]]
]]
Thanks, [[$ name]].`;

async function openConsole(flows = { 'shop.ws': SHOP }, prepare = () => {}) {
  const server = await startServer(flows);
  const page = await openPage({ viewport: { width: 1366, height: 768 }, reducedMotion: 'reduce' });
  await page.addInitScript(prepare);
  page.on(
    'console',
    (message) => /Content Security/.test(message.text()) && page.faults.push(message.text()),
  );
  await page.goto(server.link);
  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  const hear = (text) => page.getByRole('log').getByText(text).last().waitFor();
  const lit = (text) => page.locator('.graph [aria-current]', { hasText: text }).waitFor();
  return { ...server, page, click, hear, lit };
}

describe.skipIf(!hasChromium)('the console in a browser', { timeout: 90_000 }, () => {
  it('signs in by the link or the form, and out again', async () => {
    const { page, url, click } = await openConsole();
    expect(page.url()).toBe(`${url}/console`);
    expect(await page.evaluate(() => document.cookie)).toBe('');
    await click('Sign out');
    await page.getByLabel('Admin token').fill('wrong');
    await click('Sign in');
    await page.getByText('That is not the admin token.').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
    await click('Sign in');
    await page.getByText('Call shop').waitFor();
    expect(page.faults).toEqual([]);
  });

  it('gives a page on another port no socket, though the browser sends it the cookie', async () => {
    const { page, url } = await openConsole();
    const connect = () =>
      page.evaluate(
        (address) =>
          new Promise((resolve) => {
            const socket = new WebSocket(address);
            socket.onopen = socket.onerror = ({ type }) => resolve(type);
          }),
        `${url.replace('http', 'ws')}/console/phone`,
      );
    expect(await connect()).toBe('open');
    await page.goto(await listen((_request, response) => response.end('Another program.')));
    expect(await connect()).toBe('error');
  });

  it('holds a call, shows where it is, and saves it as a test that passes', async () => {
    const { page, files, click, hear, lit } = await openConsole();
    await click('Call');
    await lit('Say order');
    await page.locator('.source [data-line="3"][aria-current]').waitFor();
    await click('Silence');
    await hear(/didn.t hear/);
    await page.getByLabel('Your answer').fill('an order please');
    await page.keyboard.press('Enter');
    await lit('Your code?');
    for (const key of '917') await click(key);
    await lit('Your name?');
    await page.getByRole('region', { name: 'Variables' }).getByText('"****"').waitFor();
    expect(await page.getByRole('log').innerText()).not.toContain('917');

    for (const [colorScheme, width] of [
      ['light', 1366],
      ['dark', 360],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 768 });
      expect(await accessibilityFaults(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }

    await page.getByLabel('Your answer').fill('<b>Ada</b>');
    await click('Send');
    await hear('Thanks, <b>Ada</b>.');
    await click('TwiML');
    expect(await page.locator('details[open] pre').innerText()).toMatch(/\n {2}<Say.*&lt;b&gt;Ada/);
    const [download] = await Promise.all([page.waitForEvent('download'), click('Download as a test')]);
    await download.saveAs(files.path(`flows/${download.suggestedFilename()}`));
    expect(await files.run(['test'])).toMatchObject({ code: 0, stdout: expect.stringMatching(/1 passed/) });
    expect(page.faults).toEqual([]);
  });

  it('plays a transfer and a queue by keyboard alone', async () => {
    const { page, hear } = await openConsole();
    await page.locator('.dial:enabled').press('Enter');
    await page.locator('[aria-label="Your answer"]:focus').waitFor();
    await page.keyboard.type('0\n');
    await page.locator('button:focus', { hasText: 'Answered' }).waitFor();
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await hear('Please hold.');
    await page.locator('button:focus', { hasText: 'Agent answers' }).waitFor();
    await page.keyboard.press('Enter');
    await hear('The call has ended');
    expect(await page.getByRole('log').innerText()).toMatch(/Transferring to \+12025550111\s+Busy/);
  });

  it("speaks and listens with the browser's speech, when it has any", async () => {
    const { page, click, lit } = await openConsole(undefined, () => {
      window.spoken = [];
      window.SpeechSynthesisUtterance = class {
        constructor(text) {
          this.text = text;
        }
      };
      speechSynthesis.getVoices = () => [{ lang: 'en-GB', localService: true }];
      speechSynthesis.speak = (utterance) => window.spoken.push(utterance.text) && utterance.onend();
      window.SpeechRecognition = class {
        start = () => this.onresult({ results: [[{ transcript: 'order' }]] });
        abort() {}
      };
    });
    await click('Call');
    await lit('Say order');
    await click('Mute');
    await click('Speak');
    await lit('Your code?');
    expect(await page.evaluate(() => window.spoken)).toEqual(['Welcome.', 'Say order, or press 0.']);
    expect(await page.getByRole('button', { name: 'Speak' }).isDisabled()).toBe(true);
  });

  it('follows the folder as scripts are added, broken, mended and removed', async () => {
    const { page, files, click, hear, lit } = await openConsole({});
    await page.getByText('No scripts yet').waitFor();
    files.write('flows/shop.ws', SHOP);
    await click('Call');
    await lit('Say order');
    files.write('flows/shop.ws', `${SHOP}\n[[go nowhere]]`);
    await page.locator('[data-line="14"]', { hasText: 'unknown-target' }).waitFor();
    expect(await page.locator('.source u').innerText()).toBe('nowhere');
    expect(await accessibilityFaults(page)).toEqual([]);
    files.write('flows/shop.ws', SHOP.replace('Your code?', 'The digits?'));
    await page.locator('.graph').getByText('The digits?').waitFor();
    await page.getByText('The script has changed.').waitFor();
    await click('order');
    await hear('Your code?');
    rmSync(files.path('flows/shop.ws'));
    await page.getByText('No scripts yet').waitFor();
    expect(page.faults).toEqual([]);
  });

  it('takes a double click once, ends a message with #, and keeps the focus and the last line', async () => {
    const { page, url, click, hear } = await openConsole({
      'x.ws': `Hello [[$ contact.name]], on [[$ call.from]] in [[$ time.year]].\n\n[[record note]]\n\n[[if note [[ Got it. ]] ]]`,
    });
    const dial = page.locator('.dial:enabled');
    await page.goto(`${url}/`);
    await page.getByText('Caller and clock', { exact: true }).click();
    await page.getByLabel("Caller's number").fill('555');
    await dial.click();
    await page.getByRole('alert').getByText('country code').waitFor();
    await page.getByLabel("Caller's number").fill('+1 (202) 555-0177');
    await page.getByLabel('Clock').fill('2031-12-25T03:00');
    await page.getByLabel('contact.name').fill('Ada');
    await dial.dblclick({ delay: 50 });
    await hear('Hello Ada, on +12025550177 in 2031.');
    expect(await accessibilityFaults(page)).toEqual([]);
    await dial.dblclick({ delay: 100 });
    await hear('You hung up');
    expect(await dial.innerText()).toBe('Call');

    await dial.click();
    await page.getByPlaceholder('Type a message to leave').fill('Ring me back');
    await click('#');
    await hear('Got it.');
    await page.locator('.dial:focus').waitFor();
    await page.locator('[data-line="5"][aria-current]').waitFor();
    await page.getByRole('link', { name: 'Open in Calls' }).click();
    await page.getByRole('heading', { name: 'Transcript' }).waitFor();
    const [download] = await Promise.all([page.waitForEvent('download'), click('Download as a test')]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(
      /Clock: 2031-12-25 03:00.*From: \+12025550177.*Ada/s,
    );
    expect(page.faults).toEqual([]);
  });

  it('keeps a call while its script is gone, and ends it when another tab signs out', async () => {
    const { page, url, files, runtime, click, hear } = await openConsole({
      'shop.ws': SHOP,
      'zoo.ws': 'Hi.',
    });
    await click('Call');
    await hear('Say order');
    rmSync(files.path('flows/shop.ws'));
    await page.getByText('There is no flow “shop”').waitFor();
    files.write('flows/shop.ws', SHOP);
    await page.locator('.graph').waitFor();
    await click('order');
    await hear('Your code?');

    const other = await page.context().newPage();
    await other.goto(`${url}/console/calls`);
    await other.getByRole('button', { name: 'Sign out' }).click();
    await page.getByLabel('Admin token').waitFor();
    const statuses = () => runtime.store.db.selectFrom('calls').select('status').execute();
    await expect.poll(statuses, { timeout: 20_000 }).toEqual([{ status: 'hangup' }]);
  });

  it('draws only what is in view of 500 prompts, and finds and follows any of them', async () => {
    const prompts = Array.from(
      { length: 500 },
      (_, n) => `[[! q${n}]] [[prompt Question ${n}? [[response yes]] [[response no [[go q499]] ]] ]]`,
    );
    const { page, click, lit } = await openConsole({ 'long.ws': prompts.join('\n') });
    await page.getByLabel('Find in the graph').fill('question 250');
    await page.locator('.graph-place.found').click();
    await page.locator('[data-line="251"][aria-current]').waitFor();
    await click('Call');
    await click('no');
    await lit('Question 499?');
    expect(await page.locator('.graph-place').count()).toBeLessThan(60);
  });
});
