import { setTimeout as sleep } from 'node:timers/promises';
import { query } from '../../test/support/postgres.js';
import { ADMIN_TOKEN } from './cluster.js';
import { phone } from './town.js';

/** An attempt whose process died before it dialed is given up after a minute. This makes such attempts that old. */
const HURRY = `update attempts set check_at = 0, started_at = started_at - 60000
               where ended_at is null and status = 'unknown' and started_at < $1`;

/** Starts a campaign through the API. `results` waits for its end, and gives its export. */
export async function startCampaign({ cluster, database, count, hurry, first = 0 }) {
  async function api(path, body) {
    const response = await fetch(`${cluster.members[0].url}/api/campaigns${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`/api/campaigns${path}: ${await response.text()}`);
    return response.json();
  }
  const phones = Array.from({ length: count }, (_, nth) => phone(first + nth));
  const contacts = phones.map((number) => ({ phone: number }));
  const pace = { rate: 50, concurrency: 12, retryAfter: '200ms' };
  const { id } = await api('', { flow: 'notice', consent: 'fault run', contacts, ...pace });

  async function results() {
    for (;;) {
      const { status, reason } = await api(`/${id}`);
      if (status === 'completed') return (await api(`/${id}/export?format=json`)).contacts;
      if (status !== 'running') throw new Error(`The campaign is ${status}: ${reason}`);
      if (hurry) await query(database, HURRY, [Date.now() - 5000]);
      await sleep(500);
    }
  }
  return { phones, results };
}
