import { expect, it } from 'vitest';
import { hasChromium } from '../support/browser.js';
import { startServer } from '../support/server.js';
import { eventually, flawsOf, panel, press, visit } from './operator.js';

const SCRIPT = `[[recording start]] You owe five dollars.
[[! again]]
[[pay receipt 5 [[else That was [[$ pay.result]]. [[go again]] ]] ]]
Card [[$ receipt.last4]] was charged. [[sms Your receipt.]] Leave a message.
[[record message [[@ transcribe: true]] ]] Goodbye.`;

it.runIf(hasChromium)(
  'pays on the phone of the console, and plays the message afterwards',
  { timeout: 90_000 },
  async () => {
    const server = await startServer({ 'shop.ws': SCRIPT });
    const page = await visit(server, '');
    const hear = (text) => page.getByRole('log').getByText(text).last().waitFor();
    async function type(text) {
      await page.getByLabel('Your answer').fill(text);
      await page.keyboard.press('Enter');
    }
    await press(page, 'Call');
    await hear('Paying 5.00 USD');
    await press(page, 'Declined card');
    await hear('That was declined.');
    await type('5555555555554444');
    await hear('expiration date');
    await press(page, 'Good card');
    await hear('Card 4242 was charged.');
    expect(await page.content()).not.toContain('5555555555554444');
    await type('Please <b>call</b> me');
    await hear('The call has ended');

    const { id } = await server.runtime.store.db.selectFrom('calls').select('id').executeTakeFirst();
    await page.goto(`${server.url}/console/calls/${id}`);
    const recordings = panel(page, 'Recordings');
    await recordings.getByText('Please <b>call</b> me').waitFor();
    await recordings.getByText('The call, part 2').waitFor();
    await panel(page, 'Texts sent').getByText('delivered').waitFor();
    const audio = recordings.locator('audio').first();
    await audio.evaluate((element) => element.play());
    await eventually(() => audio.evaluate((element) => element.ended && element.duration > 0.5)).toBe(true);
    expect(await flawsOf(page)).toEqual([]);
  },
);
