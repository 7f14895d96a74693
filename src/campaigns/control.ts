import type { Dialer } from './dialer/dialer.js';
import { Conflict, findCampaign } from './status.js';

export const CONTROLS = { pause: 'paused', resume: 'running', cancel: 'cancelled' } as const;

/** Pauses, resumes or cancels a campaign. Asking twice is harmless. */
export async function control(dialer: Dialer, id: string, verb: keyof typeof CONTROLS): Promise<void> {
  const { parts } = dialer;
  const { carrier } = await findCampaign(parts.store.db, id);
  if (verb === 'resume') parts.trunk(carrier);
  await dialer.transact(id, async (log) => {
    const { status } = log.campaign;
    const wanted = CONTROLS[verb];
    if (status === wanted) return;
    if (status === 'loading' && verb !== 'cancel')
      throw new Conflict(`The campaign ${id} is still loading its list. Wait, or cancel it.`);
    if (status === 'completed' || status === 'cancelled')
      throw new Conflict(`The campaign ${id} is ${status}, so there is nothing to ${verb}.`);
    if (verb !== 'resume') log.recordDecision(`The campaign was ${wanted} by its operator.`);
    log.update({
      status: wanted,
      reason: null,
      faults: 0,
      // A list that is still loading is discarded, and its contacts get no result.
      cancelling: verb === 'cancel' && status !== 'loading' ? 1 : 0,
      ended_at: verb === 'cancel' ? log.now : null,
    });
  });
  if (verb === 'resume') parts.scheduler.wake(id);
}
