// What the API answers about campaigns. docs/reference/campaigns.md has the routes.

import type { Accepted, Refused } from '../../campaigns/plan.js';

export type { CampaignStatus } from '../../campaigns/status.js';

/** `POST /api/campaigns/plan` */
export interface CampaignPlan {
  readonly simulated: boolean;
  readonly purpose: string;
  /** `deferred` counts the accepted contacts who must wait for calling hours. */
  readonly counts: Record<'accepted' | 'refused' | 'deferred', number>;
  readonly warnings: readonly string[];
  /** What the first accepted contact hears first. */
  readonly opening: string | null;
  readonly accepted: (Accepted & { readonly deferredUntil: string | null })[];
  readonly refused: Refused[];
}
