import { expect, it } from 'vitest';
import { csvOf, dialing, people } from '../campaigns/campaign.js';
import { project } from '../support/project.js';
import { ADMIN_TOKEN } from '../support/server.js';

it('adds a list, withdraws a contact, and marks the export only for Excel', async () => {
  const { server, start } = await dialing();
  const [first, second, third] = people(3);
  const id = await start([first], { startAt: '2999-01-01T12:00Z' });
  const files = project({ 'night.csv': csvOf([first, second, { ...third, phone: '12' }]) });
  const env = { WORDSCRIPT_URL: server.url, WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN };
  const run = async (verb, ...args) => (await files.run(['campaign', verb, id, ...args], { env })).stdout;
  expect(await run('add', 'night.csv')).toMatch(
    /^Added 1 contact.*had 1 row already.*row 4 +Person 2 +"12"/s,
  );
  expect(await run('withdraw', '(212) 555-0101', '--where', 'name=Person 1')).toBe('Withdrew row 3.\n');
  const [plain, marked] = await Promise.all([run('export'), run('export', '--excel')]);
  expect(plain).toMatch(/^row,phone.*withdrawn/s);
  expect(marked).toBe(`\uFEFF${plain}`);
});
