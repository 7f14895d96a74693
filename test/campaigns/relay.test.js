import { expect, it } from 'vitest';
import { startServer } from '../support/server.js';
import { client, people, phone, script, twilio } from './campaign.js';

it('runs a whole campaign over ConversationRelay', async () => {
  const sessions = [];
  const declining = {
    async talk(call) {
      await call.dropSocket();
      await call.press('2');
      sessions.push(...call.events.filter(({ xml }) => xml?.includes('<ConversationRelay')));
    },
  };
  const leaving = { talk: (call) => call.hangUp() };
  const callees = ['person', 'machine', 'fax', 'opt-out', 'screening', 'busy', declining, leaving];
  const { carrier, env } = await twilio({ population: (to) => callees[Number(to.slice(-1))] });
  const server = await startServer({ 'visit.ws': `[[@ transport: relay]] ${script()}` }, { env });
  const { start, reaches, results } = client(server.url);

  const id = await start(people(callees.length), { retryAfter: '10ms' });
  await reaches(id, 'completed');
  expect((await results(id)).map(({ outcome, attempts }) => `${outcome} ${attempts}`)).toEqual([
    'confirmed 1',
    'voicemail 1',
    'fax 1',
    'opted-out 1',
    'confirmed 1',
    'busy 3',
    'declined 1',
    'hung-up 1',
  ]);
  expect(sessions).toHaveLength(2);
  expect(carrier.placed.find(({ to }) => to === phone(0)).heard).toMatch(
    /^This is an automated call.*Hello Person 0\. Will you come\? Thank you\.$/,
  );
  expect(await server.runtime.store.db.selectFrom('dnc').select('phone').execute()).toEqual([
    { phone: phone(3) },
  ]);
}, 30_000);
