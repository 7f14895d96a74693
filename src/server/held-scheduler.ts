import type { Scheduler } from '../campaigns/dialer/scheduler.js';

const LOOK_AGAIN = 1000;

/** Claims no contact while `held` says that this process must not dial. */
export function heldWhile(held: () => Promise<boolean>, scheduler: Scheduler): Scheduler {
  return {
    start: (tick) =>
      scheduler.start(async (campaign) => ((await held()) ? Date.now() + LOOK_AGAIN : tick(campaign))),
    wake: (campaign, at) => scheduler.wake(campaign, at),
    close: () => scheduler.close(),
  };
}
