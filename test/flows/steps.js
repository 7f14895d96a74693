import { expect } from 'vitest';

export const of = (call, type) => call.events.filter((event) => event.type === type);

/** Plays steps such as "press 1" or "answer busy". Any other must have been heard since the last of those. */
export async function play(call, steps) {
  for (const step of steps) {
    const [, act, words] = /^(press|say|answer|silence|hangUp|waiting|ringing)\b ?(.*)$/.exec(step) ?? [];
    if (!act) expect(call.heard).toContain(step);
    else if (act === 'waiting' || act === 'ringing') expect(String(call[act])).toBe(words);
    else await call[act](...(act === 'answer' ? words.split(' ') : [words]));
  }
  expect([...of(call, 'error'), ...of(call, 'cut-off')]).toEqual([]);
  return call;
}
