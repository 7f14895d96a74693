// What a flow's size costs in the console: opening its graph, and scrolling through it. It needs Chromium.

import { chromium } from 'playwright-core';
import { onPath } from '../test/support/needs.js';
import { longScript } from './support/menu.js';
import { folder, machine, median, serve } from './support/processes.js';

const SIZES = [20, 500];
const TOKEN = 'bench-admin-token';

const flows = Object.fromEntries(SIZES.map((size) => [`flows/long${size}.ws`, longScript(size)]));
const server = await serve(folder(flows), { WORDSCRIPT_ADMIN_TOKEN: TOKEN });
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome'),
});
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.goto(`${server.url}/console`);
await page.getByLabel('Admin token').fill(TOKEN);
await page.keyboard.press('Enter');
await page.locator('.graph').waitFor();

/** The mean time of a frame, while each frame scrolls the graph. */
async function scroll() {
  const pane = document.querySelector('.react-flow__pane');
  const started = performance.now();
  for (let frame = 0; frame < 100; frame++) {
    pane.dispatchEvent(
      new WheelEvent('wheel', { deltaY: 40, bubbles: true, cancelable: true, view: window }),
    );
    await new Promise(requestAnimationFrame);
  }
  return (performance.now() - started) / 100;
}

console.log(machine());
let baseline;
for (const size of SIZES) {
  const opens = [];
  for (let round = 0; round < 3; round++) {
    await page.goto(`${server.url}/console?flow=long${size}`);
    await page.locator('.react-flow:not(.graph-waiting) .graph-place').first().waitFor();
    opens.push(await page.evaluate(() => performance.now()));
  }
  const times = { open: median(opens), frame: await page.evaluate(scroll) };
  baseline ??= times;
  const shown = (name) => `${times[name].toFixed(0)} ms (${(times[name] / baseline[name]).toFixed(1)}×)`;
  console.log(`${size} prompts: opens in ${shown('open')}; a scrolling frame takes ${shown('frame')}`);
}
await browser.close();
await server.stop();
