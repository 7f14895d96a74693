import { setImmediate as breathe } from 'node:timers/promises';
import type { Accepted, Batch } from '../../campaigns/plan.js';
import { identityOf } from '../../campaigns/rules/identity.js';
import { nextAllowed, type Rules } from '../../campaigns/rules/rules.js';
import type { Runnable } from '../../conversation/runnable.js';
import { firstSnapshot, step, textOf } from '../../conversation/step.js';
import type { CampaignPlan } from './campaign-shapes.js';

/** Entries of each kind in a dry run's reply. */
const SHOWN = 1000;

/** What is said before the first answer or effect. One bare step, so no plugin is told of a call that never was. */
async function openingFor(flow: Runnable, { phone, fields }: Accepted, now: number): Promise<string> {
  const call = { id: 'plan', medium: 'robocall', direction: 'outbound', to: phone } as const;
  return textOf((await step({ flow, call, now }, firstSnapshot(flow, { contact: fields }), {})).cues);
}

/** Counts a whole plan, and keeps the first of its rows. */
export async function previewOf(
  batches: AsyncIterable<Batch>,
  flow: Runnable,
  { rules, startAt = 0, abandoned }: { rules: Rules; startAt?: number; abandoned(): boolean },
): Promise<Omit<CampaignPlan, 'simulated' | 'warnings'>> {
  const { purpose } = identityOf(flow.definition);
  const from = Math.max(startAt, Date.now());
  const counts = { accepted: 0, refused: 0, deferred: 0 };
  const accepted: CampaignPlan['accepted'] = [];
  const refused: CampaignPlan['refused'] = [];
  for await (const batch of batches) {
    if (abandoned()) break;
    for (const contact of batch.accepted) {
      const at = nextAllowed(rules, contact, purpose, from)?.at ?? from;
      if (at > from) counts.deferred++;
      if (++counts.accepted <= SHOWN)
        accepted.push({ ...contact, deferredUntil: at > from ? new Date(at).toISOString() : null });
    }
    refused.push(...batch.refused.slice(0, SHOWN - refused.length));
    counts.refused += batch.refused.length;
    await breathe();
  }
  const opening = accepted[0] ? await openingFor(flow, accepted[0], from) : null;
  return { purpose, counts, opening, accepted, refused };
}
