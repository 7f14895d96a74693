import { describe, expect, it } from 'vitest';
import { hasChromium } from '../support/browser.js';
import { startServer } from '../support/server.js';
import {
  column,
  DESK,
  eventually,
  flawsOf,
  follow,
  MARKUP,
  panel,
  press,
  textsOf,
  visit,
} from './operator.js';

describe.runIf(hasChromium)('reports in the console', { timeout: 90_000 }, () => {
  it('keeps a call from its phone out of the report, says so, and shows it when asked', async () => {
    const page = await visit(await startServer({ 'desk.ws': DESK }), '');
    await press(page, 'Call');
    await page.getByLabel('Your answer').fill('the manager');
    await page.keyboard.press('Enter');
    await page.getByRole('log').getByText('Sales or a message?').nth(1).waitFor();
    await press(page, 'Hang up');
    await page.getByRole('link', { name: 'Open in Calls' }).waitFor();

    await follow(page, 'Reports');
    await page.getByText('This flow had 1 trial call').waitFor();
    await press(page, 'Show trial calls');
    await eventually(() => textsOf(page.locator('.tiles > *'))).toContain('Hung up 1 100%');
    expect(await page.getByLabel('Include trial calls').isChecked()).toBe(true);
    await panel(page, 'Prompts').getByText('the manager').waitFor();

    await follow(page, 'List the calls');
    await eventually(() => column(page, 'Kind')).toEqual(['Trial']);
  });

  it('shows where real callers went and were lost, and leads to their calls', async () => {
    const server = await startServer({ 'desk.ws': DESK });
    for (const misses of [['a refund'], ['A refund', MARKUP]]) {
      const call = await server.call('desk');
      for (const speech of misses) await call.say(speech);
      await call.press('1');
      await call.answer('completed');
    }
    const quiet = await server.call('desk');
    await quiet.silence();
    await quiet.hangUp();

    const page = await visit(server, '/reports');
    await eventually(() => textsOf(page.locator('.tiles > *'))).toEqual(
      expect.arrayContaining(['Calls 3', 'Completed 2 67%', 'Hung up 1 33%', 'Transfers 2']),
    );
    expect(await textsOf(panel(page, 'Outcomes').getByRole('listitem'))).toEqual([
      'sold 2 67%',
      'No outcome 1 33%',
    ]);
    const prompts = panel(page, 'Prompts');
    await eventually(() => textsOf(prompts.locator('dl'))).toEqual([
      'Asked 7 Hung up 14% Silent 14% No match 43%',
    ]);
    expect(await textsOf(prompts.locator('li:has(bdi)'))).toEqual(['a refund ×2', `${MARKUP} ×1`]);

    const graph = panel(page, 'Traffic');
    await eventually(() =>
      textsOf(graph.locator('.graph-label', { hasText: 'sales' }).locator('.badge')),
    ).toEqual(['2']);
    await graph
      .getByRole('button', { name: /Sales or a message.*14% hung up.*14% silent.*43% no match/s })
      .click();
    await graph.getByText('a refund').waitFor();
    expect(await flawsOf(page)).toEqual([]);

    await follow(page, 'See the calls');
    await eventually(() => column(page, 'Text')).toEqual([MARKUP, 'A refund', 'a refund']);
    await page.goBack();
    await follow(page, 'No outcome');
    await eventually(() => column(page, 'Status')).toEqual(['hangup']);

    await page.goto(`${server.url}/console/reports?flow=desk&from=2020-01-01&to=2020-01-31`);
    await page.getByText('No calls in this period').waitFor();
    await page.goto(`${server.url}/console/reports?flow=desk&from=2020-02-30`);
    await page.getByRole('alert').getByText('from must be a date').waitFor();
  });
});
