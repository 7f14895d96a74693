import { vi } from 'vitest';
import { ADMIN_TOKEN } from '../support/server.js';

export const FALLBACK = '+12025550199';
export const APOLOGY = 'something went wrong on our side';

export const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 50 });

export async function readiness({ url }) {
  const response = await fetch(`${url}/readyz`);
  return `${response.status} ${(await response.json()).status}`;
}

export async function metric({ url }, series) {
  const response = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } });
  const line = (await response.text()).split('\n').find((each) => each.startsWith(`wordscript_${series} `));
  return Number(line?.split(' ')[1]);
}
