// What the API answers about campaigns. docs/reference/campaigns.md has the routes.

import type { Wording } from '../../campaigns/contacts/permission.js';
import type { Preview } from '../../campaigns/preview.js';

export type { CampaignStatus } from '../../campaigns/status.js';

/** `POST /api/campaigns/plan` */
export interface CampaignPlan extends Preview {
  readonly simulated: boolean;
  readonly purpose: string;
  readonly warnings: readonly string[];
  /** The warning, if any, that would stop the list from being started. */
  readonly blocked: string | null;
  /** The wordings that count as consent without being a plain yes. */
  readonly wordings: readonly Wording[];
}
