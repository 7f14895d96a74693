import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadRules, nextAllowed } from '../../src/campaigns/rules/rules.js';
import { addToDnc, REAL } from '../../src/store/dnc.js';
import { openStore } from '../../src/store/open.js';
import { campaignScript } from '../support/plan.js';
import { project, ROOT } from '../support/project.js';

const PLAN = ['campaign', 'plan', 'notice', 'list.csv'];
const folder = (list, body) => project({ 'flows/notice.ws': campaignScript(body), 'list.csv': list });

it('says who will be called, who will not, and what the first will hear, and runs no request', async () => {
  const body = '[[request log http://127.0.0.1:1/ [[else Failed.]] ]] Hello [[$ contact.name]].';
  const { run, path } = folder('name,phone\n,2025550101\nBo,2025550102', body);
  const { code, stdout, stderr } = await run(PLAN);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /1 to call, 1 refused.*simulated.*row 3 .*America\/New_York.*row 2 .*name is missing/s,
  );
  expect(stdout).toMatch(/Row 3 will hear:.*Riverside Clinic.*Hello Bo\./s);
  expect(stdout).not.toContain('Failed');
  expect(stderr).toMatch(/warning: list.csv shows no consent/);
  expect(existsSync(path('.wordscript'))).toBe(false);
});

it('prints JSON, without the numbers on the do-not-call list', async () => {
  const { run, path } = folder('name,phone,consent\nAda,2025550101,yes\nBo,2025550102,yes');
  const DATABASE_URL = `file:${path('calls.db')}`;
  const store = await openStore(DATABASE_URL);
  await addToDnc(store.db, [{ phone: '+12025550102', carrier: REAL, reason: 'asked' }]);
  await store.close();
  expect(JSON.parse((await run([...PLAN, '--json'], { env: { DATABASE_URL } })).stdout)).toMatchObject({
    accepted: [{ row: 2, phone: '+12025550101', timezone: 'America/New_York', fields: { name: 'Ada' } }],
    refused: [{ row: 3, reason: 'The number is on the do-not-call list.' }],
  });
});

it('plans simulated calls with --simulate, although there is a Twilio account', async () => {
  const { run } = folder('name,phone,consent\nAda,2025550101,yes');
  const env = { TWILIO_ACCOUNT_SID: 'AC1', TWILIO_AUTH_TOKEN: 'token' };
  expect((await run(PLAN, { env })).stdout).not.toContain('simulated');
  expect((await run([...PLAN, '--simulate'], { env })).stdout).toContain('simulated');
});

it('prints no JSON when a late row stops the list', async () => {
  const list = `phone,date\n${'2025550101,2027-01-05\n'.repeat(3000)}2025550102,01/02/2027`;
  const result = await folder(list, '[[say-as date [[$ contact.date]] ]]').run([...PLAN, '--json']);
  expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(/row 3002.*ambiguous/) });
});

it('finds someone to call on the sample list at every hour of the year', async () => {
  const { run, dir } = project();
  const files = ['recall.ws', 'contacts.csv'].map((file) => join(ROOT, 'flows', file));
  const { accepted } = JSON.parse((await run(['campaign', 'plan', ...files, '--json'])).stdout);
  const rules = await loadRules(dir);
  for (let time = Date.UTC(2027, 0); time < Date.UTC(2028, 0); time += 3_600_000)
    expect(accepted.some((who) => nextAllowed(rules, who, 'informational', time).at === time)).toBe(true);
});
