import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { needs, onPath } from './needs.js';

const executablePath = process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');

export const hasChromium = needs('Chromium (on PATH, or named by CHROMIUM)', executablePath);

/** Chromium loads these pages of its own for each new profile, which takes more time than most tests do. */
const OWN_PAGES =
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,InitialWebUI,WebUIReloadButton';

/** One for all the files that a worker runs. Playwright closes it when the worker ends. */
let launched;

/** A page in a new profile. `faults` gathers its uncaught errors and its requests to other machines. */
export async function openPage(options) {
  launched ??= chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', `--disable-features=${OWN_PAGES}`],
  });
  const context = await (await launched).newContext(options);
  onTestFinished(() => context.close());
  const faults = [];
  await context.route(
    (url) => /^(http|ws)/.test(url.protocol) && !['127.0.0.1', 'localhost'].includes(url.hostname),
    (route) => {
      faults.push(`a request to ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on('pageerror', (error) => faults.push(error.message));
  return Object.assign(page, { faults });
}

/** What axe-core finds wrong with the page, a line for each rule. */
export async function accessibilityFaults(page) {
  await page.evaluate((await import('axe-core')).default.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(', ')}`);
}
