import { describe, expect, it } from 'vitest';
import { addToDnc, listedInDnc, REAL } from '../../src/store/dnc.js';
import { phone } from '../campaigns/campaign.js';
import { hasChromium } from '../support/browser.js';
import { CALLER, startServer } from '../support/server.js';
import {
  column,
  DESK,
  downloadedCsv,
  eventually,
  flawsOf,
  follow,
  MARKUP,
  panel,
  press,
  textsOf,
  visit,
} from './operator.js';

async function filter(page, title, test, value) {
  await page.getByLabel('Column', { exact: true }).selectOption({ label: title });
  await page.getByLabel('Test').selectOption({ label: test });
  await page.getByLabel('Value').fill(value);
  await page.keyboard.press('Enter');
}

describe.runIf(hasChromium)('the tables of the console', { timeout: 90_000 }, () => {
  it('lists a call as it begins, and follows its transcript to the end', async () => {
    const server = await startServer({ 'desk.ws': DESK });
    const page = await visit(server, '/calls');
    await page.getByText('No calls yet').waitFor();
    const call = await server.call('desk');
    await eventually(() => column(page, 'Status')).toEqual(['in-progress']);

    await page.locator('tbody a').first().click();
    await page.getByRole('heading', { name: CALLER }).waitFor();
    await call.say(MARKUP);
    await call.press('2');
    await call.say('Call me back');
    await eventually(() => textsOf(panel(page, 'Transcript').locator('p'))).toEqual([
      'Flow: Welcome. Sales or a message?',
      `Caller: ${MARKUP}`,
      'No match',
      expect.stringMatching(/^Flow: .+ Sales or a message\?$/),
      'Caller: Pressed 2',
      expect.stringMatching(/^record/),
      'record done',
      'Flow: Thanks.',
      'The flow ended the call',
    ]);
    expect(await textsOf(panel(page, 'Path').locator('li'))).toContain('record note');
    expect(await panel(page, 'Recordings').getByRole('link').getAttribute('href')).toMatch(/^https?:/);
    expect(await flawsOf(page)).toEqual([]);

    await follow(page, 'All its events');
    await filter(page, 'Type', 'is', 'heard');
    await eventually(() => column(page, 'Text')).toEqual([MARKUP, '2']);
  });

  it('keeps filters, order, columns and page in the address, and downloads all that matches', async () => {
    const server = await startServer();
    const awkward = ['=1+1', '50%, or more', '50 or more', 'null', '!=null', 'a\\b'];
    const entries = Array.from({ length: 60 }, (_, nth) => ({
      phone: phone(nth),
      carrier: REAL,
      reason: awkward[nth] ?? 'asked',
      call: null,
    }));
    await addToDnc(server.runtime.store.db, entries);
    const page = await visit(server, '/records/dnc');
    const phones = () => column(page, 'Phone');

    await press(page, 'Phone');
    await eventually(phones).toEqual(entries.slice(0, 50).map((entry) => entry.phone));
    await press(page, 'Next');
    await page.reload();
    await eventually(phones).toEqual(entries.slice(50).map((entry) => entry.phone));
    expect(new URL(page.url()).search).toBe('?orderBy=phone&skip=50');

    await press(page, 'Columns');
    await page.getByRole('checkbox', { name: 'Added' }).uncheck();
    await page.keyboard.press('Escape');
    const rows = await downloadedCsv(page, 'Download CSV');
    expect(rows).toHaveLength(60);
    expect(rows[0]).toEqual({ phone: `'${phone(0)}`, simulated: 'false', reason: "'=1+1", call: '' });

    for (const reason of awkward) {
      await filter(page, 'Reason', 'is', reason);
      await eventually(() => column(page, 'Reason')).toEqual([reason]);
      await press(page, `Remove the filter: Reason is ${reason}`);
    }
    await filter(page, 'Reason', 'contains', '%');
    await eventually(phones).toEqual([phone(1)]);

    await page.goto(`${server.url}/console/records/dnc?phone=%5550159%`);
    await eventually(phones).toEqual([phone(59)]);
    await page.goto(`${server.url}/console/records/dnc?addedAt>2020-01-01&reasn=asked`);
    await page.getByRole('alert').getByText('Did you mean "reason"?').waitFor();
    await press(page, 'Remove the filter: reasn is asked');
    await eventually(phones).toHaveLength(50);
    await press(page, 'Remove the filter: Added is after 2020-01-01');
    expect(new URL(page.url()).search).toBe('');
  });

  it('removes a simulated do-not-call entry, and leaves the real one', async () => {
    const server = await startServer();
    const { db } = server.runtime.store;
    await addToDnc(
      db,
      [REAL, 'local'].map((carrier) => ({ phone: CALLER, carrier, reason: `by ${carrier}` })),
    );
    const page = await visit(server, '/records/dnc');
    await press(page.getByRole('row', { name: 'by local' }), `Remove ${CALLER}`);
    await press(page, 'Remove');
    await eventually(() => column(page, 'Reason')).toEqual([`by ${REAL}`]);
    expect(await listedInDnc(db, [CALLER], REAL)).toEqual(new Set([CALLER]));
  });

  it('adds a number to the do-not-call list, and asks before taking it off', async () => {
    const server = await startServer();
    const listed = () => listedInDnc(server.runtime.store.db, [CALLER], REAL);
    const page = await visit(server, '/campaigns');
    await follow(page, 'Do-not-call list');
    await page.getByLabel('Phone number').fill('12');
    await press(page, 'Add to the list');
    await page.getByRole('alert').waitFor();
    await page.getByLabel('Phone number').fill('+1 (202) 555-0123');
    await page.getByLabel('Reason (optional)').fill(MARKUP);
    await press(page, 'Add to the list');
    await eventually(() => column(page, 'Reason')).toEqual([MARKUP]);
    expect(await flawsOf(page)).toEqual([]);

    await press(page, `Remove ${CALLER}`);
    await page.keyboard.press('Escape');
    await press(page, `Remove ${CALLER}`);
    expect(await listed()).toEqual(new Set([CALLER]));
    await press(page, 'Remove');
    await page.getByText('Nobody is on the list').waitFor();
    expect(await listed()).toEqual(new Set());
  });
});
