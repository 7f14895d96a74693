import { onTestFinished } from 'vitest';
import { openStore } from '../../src/store/open.js';

export const newCall = (id, more) => ({
  id,
  flow: 'x',
  version: 'v',
  medium: 'phone',
  direction: 'inbound',
  from: null,
  to: null,
  carrier: 'local',
  ...more,
});

export const turn = (call, number, more) => ({
  call,
  number,
  at: number,
  status: 'in-progress',
  outcome: null,
  state: 's',
  snapshot: `s${number}`,
  reply: `r${number}`,
  events: '[]',
  ...more,
});

/** A store that lasts for the current test. */
export async function open(url) {
  const store = await openStore(url);
  onTestFinished(store.close);
  return store;
}

/** Commits the first turn of some calls, and gives them with their keys. */
export const begin = (store, count, prefix = 'CA') =>
  Promise.all(
    Array.from({ length: count }, async (_, index) => {
      const call = newCall(`${prefix}${index}`);
      return { ...call, key: await store.commit(turn(call, 1)) };
    }),
  );
