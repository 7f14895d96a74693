// Says what starting a list, or adding it to a campaign, would do. Nothing is stored.

import type { Request, Response } from 'express';
import { newRowFinder, requireOpen } from '../../campaigns/add.js';
import { forecast } from '../../campaigns/forecast.js';
import type { Batch } from '../../campaigns/plan.js';
import { previewOf } from '../../campaigns/preview.js';
import { identityOf } from '../../campaigns/rules/identity.js';
import { findCampaign } from '../../campaigns/status.js';
import { isSimulated } from '../../store/carriers.js';
import type { Runtime } from '../runtime.js';
import type { CampaignPlan } from './campaign-shapes.js';
import { askedBy } from './launch.js';
import { additionTo, batchesOf, givenIn, type ListRequest } from './list-request.js';
import { withUpload } from './upload.js';

/** Entries of each kind in the reply. */
const SHOWN = 1000;

/** With `id`, the plan is for adding to that campaign. */
export async function dryRun(
  runtime: Runtime,
  request: Request,
  response: Response,
  id?: string,
): Promise<void> {
  const { db } = runtime.store;
  const { contacts: _, hear, ...given } = givenIn(request);
  let asked: ListRequest;
  if (id === undefined) {
    const { flow, list, options } = askedBy(given);
    const served = runtime.campaigns.servedAs(flow);
    asked = { flow: served.flow, carrier: runtime.campaigns.carrierFor(options.simulate), list, options };
  } else {
    const campaign = await findCampaign(db, id);
    requireOpen(campaign);
    asked = await additionTo(runtime, campaign, given);
  }
  const { flow, carrier } = asked;
  const { startAt } = asked.options;
  const { purpose } = identityOf(flow.definition);
  const rules = await runtime.campaigns.dialer.parts.rules();
  const warnings: string[] = [];
  let blocked: string | null = null;
  let wordings: CampaignPlan['wordings'] = [];
  let known = 0;

  async function* onlyNew(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    if (id === undefined) return yield* batches;
    const newRows = newRowFinder(id, flow.definition);
    for await (const batch of batches) {
      const fresh = await newRows(db, batch);
      known += batch.accepted.length + batch.refused.length - fresh.accepted.length - fresh.refused.length;
      yield fresh;
    }
  }

  const preview = await withUpload(request, (upload) => {
    const batches = batchesOf(runtime, asked, upload, {
      warn: (message) => warnings.push(message),
      blocked(message) {
        warnings.push(message);
        blocked = message;
      },
      unclear(found) {
        wordings = found.all;
      },
    });
    const planned = forecast(onlyNew(batches), { rules, purpose, startAt, history: { db, carrier } });
    const abandoned = (): boolean => response.destroyed;
    return previewOf(planned, flow, { shown: SHOWN, hear: hear?.toString(), startAt, abandoned });
  });
  const simulated = isSimulated(carrier);
  response.json({
    simulated,
    purpose,
    warnings,
    blocked,
    wordings,
    known,
    ...preview,
  } satisfies CampaignPlan);
}
