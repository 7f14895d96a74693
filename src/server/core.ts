import type { Exchange } from '../calls/exchange.js';
import type { Flows } from '../calls/flows.js';
import type { FollowUps } from '../calls/follow-ups.js';
import type { Load } from '../calls/load.js';
import type { Outages } from '../calls/outages.js';
import type { Logger } from '../contracts/logger.js';
import type { Engine } from '../conversation/engine.js';
import type { Settings } from '../project/settings.js';
import type { Seal } from '../store/seal.js';
import type { Store } from '../store/store.js';
import type { Accounts } from './accounts.js';
import type { Campaigns } from './campaigns.js';
import type { FlowFolder } from './flow-folder.js';

/** The parts that every door is built from. */
export interface Core {
  readonly settings: Settings;
  readonly engine: Engine;
  readonly logger: Logger;
  readonly store: Store;
  readonly load: Load;
  readonly outages: Outages;
  readonly seal: Seal;
  readonly flows: Flows;
  readonly folder: FlowFolder;
  readonly accounts: Accounts;
  readonly exchange: Exchange;
  readonly followUps: FollowUps;
  readonly campaigns: Campaigns;
}
