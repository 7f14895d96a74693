// What the API answers about campaigns. docs/reference/campaigns.md has the routes.

import type { Added } from '../../campaigns/add.js';
import type { Wording } from '../../campaigns/contacts/permission.js';
import type { Preview } from '../../campaigns/preview.js';
import type { Result } from '../../campaigns/results.js';
import type { CampaignStatus } from '../../campaigns/status.js';

export type { Withdrawal } from '../../campaigns/withdraw.js';
export type { CampaignStatus, Result };

/** `POST /api/campaigns/plan` */
export interface CampaignPlan extends Preview {
  readonly simulated: boolean;
  readonly purpose: string;
  readonly warnings: readonly string[];
  /** The warning, if any, that would stop the list from being started. */
  readonly blocked: string | null;
  /** The wordings that count as consent without being a plain yes. */
  readonly wordings: readonly Wording[];
  /** The rows that the campaign has already, when the list is to be added to one. */
  readonly known: number;
}

/** `POST /api/campaigns/:id/contacts` */
export interface ContactsAdded extends CampaignStatus, Added {
  /** The waiting contacts whose numbers the list says not to call. */
  readonly withdrawn: number;
  readonly warnings: readonly string[];
}

/** `GET /api/campaigns/:id/contacts` */
export interface ContactPage {
  readonly contacts: readonly Result[];
  /** The `after` of the next page, if there is one. */
  readonly next: number | null;
}
