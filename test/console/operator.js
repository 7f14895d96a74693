import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished } from 'vitest';
import { accessibilityFaults, openPage } from '../support/browser.js';
import { ADMIN_TOKEN } from '../support/server.js';

export const MARKUP = '<img src=x onerror=alert(1)>';

export const DESK = `Welcome.
[[prompt Sales or a message?
  [[response 1, sales [[outcome sold]] [[transfer +12025550111]] ]]
  [[response 2, message [[record note]] Thanks.]]
]]
`;

/** A signed-in operator at a page of the console. The test fails if the page has thrown or left this machine. */
export async function visit({ url }, path) {
  const page = await openPage({ locale: 'en-US', timezoneId: 'Asia/Kathmandu', reducedMotion: 'reduce' });
  page.on('console', (said) => /Content Security/.test(said.text()) && page.faults.push(said.text()));
  page.setDefaultTimeout(20_000);
  onTestFinished(() => expect(page.faults).toEqual([]));
  await page.goto(`${url}/console${path}`);
  await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
  await page.keyboard.press('Enter');
  await page.getByRole('navigation', { name: 'Console' }).waitFor();
  return page;
}

export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 50 });

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const follow = (page, name) => page.getByRole('link', { name, exact: true }).first().click();
export const panel = (page, name) => page.getByRole('region', { name, exact: true });

/** The words of each element, with its white space made single. */
export const textsOf = async (locator) =>
  (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

/** The cells under a heading of the page's table. */
export async function column(page, title) {
  const place = (await textsOf(page.locator('thead th'))).findIndex((text) => text.startsWith(title));
  return textsOf(page.locator(`tbody td:nth-child(${place + 1})`));
}

export async function downloadedCsv(page, link) {
  const [download] = await Promise.all([page.waitForEvent('download'), follow(page, link)]);
  return parse(await readFile(await download.path()), { columns: true, bom: true });
}

/** What axe finds in the light on a laptop and in the dark on a phone, where the page must not scroll sideways. */
export async function flawsOf(page) {
  const laptop = page.viewportSize();
  const flaws = await accessibilityFaults(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 360, height: 740 });
  flaws.push(...(await accessibilityFaults(page)));
  if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) flaws.push('too wide');
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(laptop);
  return flaws;
}
