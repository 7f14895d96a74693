import { describe, expect, it } from 'vitest';
import { csvOf, dialing, people, phone, script, setClock, zoneAt } from '../campaigns/campaign.js';
import { hasChromium } from '../support/browser.js';
import { startServer } from '../support/server.js';
import {
  column,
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

async function fillIn(page, contacts) {
  await page.getByLabel('Flow').selectOption('visit');
  const file = { name: 'visits.csv', mimeType: 'text/csv', buffer: Buffer.from(csvOf(contacts)) };
  await page.getByLabel('Contact list').setInputFiles(file);
  await page.getByLabel('Consent').fill('signed at the desk');
  await page.getByText('Pace, retries').click();
  await page.getByLabel('Calls a second').fill('100');
}

const standsAt = (page, status) => page.getByRole('status').getByText(status, { exact: true }).waitFor();

describe.runIf(hasChromium)('campaigns in the console', { timeout: 90_000 }, () => {
  it('plans, runs, pauses and cancels a simulated campaign, though the server could ring real phones', async () => {
    const { server, placed } = await dialing();
    const [first, second, asleep] = people(3);
    const contacts = [
      { ...first, name: MARKUP },
      second,
      { ...asleep, timezone: zoneAt(3) },
      { ...first, phone: '12' },
    ];
    const page = await visit(server, '/campaigns');
    await follow(page, 'New campaign');
    await fillIn(page, contacts);
    await page.getByLabel('Attempts').fill('many');
    await press(page, 'See the plan');
    await page.getByRole('alert').getByText('attempts must be a whole number').waitFor();
    await page.getByLabel('Attempts').fill('1');
    await press(page, 'See the plan');
    await eventually(() => textsOf(page.locator('.tiles > *'))).toEqual([
      'To call at the start 2',
      'To wait for calling hours 1',
      'Refused 1',
    ]);
    expect(await textsOf(panel(page, 'Refused').locator('tbody tr'))).toEqual([
      expect.stringMatching(/^5 .*"12"/),
    ]);
    await panel(page, 'What row 2 hears first').getByText(`Hello ${MARKUP}`).waitFor();
    expect(await flawsOf(page)).toEqual([]);

    await press(page, 'Start simulated calls');
    await panel(page, 'Results').getByText('2 of 3').waitFor();
    await page.getByText('no phone rings').waitFor();
    await press(page, 'Pause');
    await standsAt(page, 'paused');
    await press(page, 'Resume');
    await standsAt(page, 'running');
    await press(page, 'Cancel…');
    await press(page, 'Cancel the campaign');
    await standsAt(page, 'cancelled');
    await eventually(() => column(page.locator('table').last(), 'To')).toEqual(
      expect.arrayContaining([phone(0), phone(1)]),
    );
    expect(await flawsOf(page)).toEqual([]);

    expect(await downloadedCsv(page, 'Download results')).toMatchObject([
      { row: '2', attempts: '1', calls: 'simulated' },
      { row: '3', attempts: '1' },
      { row: '4', outcome: 'cancelled' },
      { row: '5', outcome: 'refused' },
    ]);
    await follow(page, 'Campaigns');
    await eventually(() => textsOf(page.locator('main li'))).toEqual([
      expect.stringMatching(/^visit · visits.csv .* Simulated cancelled 3 of 3$/),
    ]);
    expect(placed).toEqual([]);
  });

  it('starts real calls only from a plan of the form as it stands, and after a typed confirmation', async () => {
    const { server, placed, api } = await dialing();
    const page = await visit(server, '/campaigns/new');
    await fillIn(page, people(2));
    await press(page, 'See the plan');
    await page.getByRole('heading', { name: 'The plan' }).waitFor();
    await page.getByLabel('Real calls').check();
    expect(await page.getByRole('button', { name: 'Start' }).count()).toBe(0);

    await press(page, 'See the plan');
    await press(page, 'Start real calls…');
    await page.keyboard.type('yes\n');
    expect(await page.getByRole('dialog').getByRole('button', { name: 'Start' }).isDisabled()).toBe(true);
    expect((await api('GET', '/campaigns')).body.campaigns).toEqual([]);
    await page.getByLabel('Type “call 2”').fill('call 2');
    await page.keyboard.press('Enter');

    await standsAt(page, 'completed');
    await page.getByText('people’s phones ring').waitFor();
    expect(await textsOf(panel(page, 'Results').locator('li'))).toEqual(['confirmed 2 100%']);
    expect(placed.map(({ to }) => to).sort()).toEqual([phone(0), phone(1)]);
    await page.locator('tbody a:has(code)').first().click();
    await panel(page, 'Transcript').getByText('Outcome: confirmed').waitFor();
  });

  it('lets a receptionist check a list by name, add to it and withdraw from it', async () => {
    setClock('2027-03-02T10:00-05:00');
    const flows = {
      'remind.ws': `[[@ due: contact.date, contact.time]] [[@ lead: 24h]] ${script()}`,
      'hi.ws': 'Hi.',
    };
    const { server } = await dialing({ flows });
    const page = await visit(server, '/campaigns/new');
    const isOff = (name) => page.getByRole('button', { name }).isDisabled();
    async function plan(...rows) {
      await page
        .getByLabel('Contact list')
        .setInputFiles({ name: 'day.csv', mimeType: 'text/csv', buffer: Buffer.from(rows.join('\n')) });
      await press(page, 'See the plan');
      await page.getByRole('heading', { name: 'The plan' }).waitFor();
    }
    await page.getByLabel('Flow').selectOption('remind');
    expect(await page.getByRole('option', { name: /^hi .cannot dial/ }).isDisabled()).toBe(true);
    await plan('Name,Mobile,Date,Time', 'Ada King,2025550101,2027-03-05,10:00');
    await page.getByText('or fill in “Consent”').waitFor();
    expect(await isOff('Start')).toBe(true);

    const list = [
      'Name,Mobile,Date,Time,Consent',
      'Ada King,2025550101,2027-03-05,10:00,yes',
      'José Muñoz,2025550102,2027-03-05,11:30,kiosk',
      'Bo Lind,2025550103,2027-03-05,12:00,"ask daughter, first"',
      'Cy Young,555-01,2027-03-05,14:00,yes',
    ];
    await plan(...list, 'Total: 4');
    await page.getByRole('button', { name: 'Show the message for José Muñoz' }).click();
    await panel(page, 'What row 3 hears first').getByText('Hello José Muñoz').waitFor();
    await page.getByLabel('“kiosk”').check();
    expect(await isOff('Start')).toBe(true);
    expect(await page.locator('main').innerText()).not.toMatch(/--[a-z]/);
    expect(await flawsOf(page)).toEqual([]);
    await press(page, 'Do not call the unticked');
    await panel(page, 'Refused').getByText('Bo Lind').waitFor();
    await press(page, 'Start simulated calls');

    await panel(page, 'Not called').getByText('mobile: 555-01 · date: 2027-03-05').waitFor();
    await press(page, 'Withdraw Ada King');
    await press(page, 'Withdraw');
    await panel(page, 'Results').getByText('withdrawn').waitFor();
    expect(await flawsOf(page)).toEqual([]);
    await follow(page, 'Add contacts');
    await plan(list[0], list[1], 'Di Ross,2025550104,2027-03-06,10:00,yes');
    expect(await textsOf(page.locator('.tiles > *'))).toContain('In the campaign already 1');
    await press(page, 'Add simulated calls');
    await page.getByLabel('Find a contact').fill('ross');
    await eventually(() => textsOf(panel(page, 'Contacts').locator('tbody tr'))).toEqual([
      expect.stringMatching(/^6 Di Ross .* waiting .*Next call/),
    ]);
  });

  it('says so when real calls are asked of a server with no account', async () => {
    const env = { TWILIO_ACCOUNT_SID: undefined, TWILIO_AUTH_TOKEN: undefined, TWILIO_API_URL: undefined };
    const page = await visit(await startServer({ 'visit.ws': script() }, { env }), '/campaigns/new');
    await fillIn(page, people(1));
    await page.getByLabel('Real calls').check();
    await press(page, 'See the plan');
    await page.getByRole('alert').getByText('no Twilio account').waitFor();
    expect(await page.getByRole('button', { name: 'Start' }).count()).toBe(0);
  });
});
