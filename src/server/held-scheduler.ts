import type { Scheduler } from '../campaigns/dialer/scheduler.js';

const LOOK_AGAIN = 1000;

/** Claims no contact while `held` says that this process could not serve the person who picks up. */
export function heldWhile(held: () => boolean, scheduler: Scheduler): Scheduler {
  return {
    start: (tick) => scheduler.start(async (campaign) => (held() ? Date.now() + LOOK_AGAIN : tick(campaign))),
    wake: (campaign, at) => scheduler.wake(campaign, at),
    close: () => scheduler.close(),
  };
}
