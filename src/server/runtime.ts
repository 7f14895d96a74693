import { createErrands } from '../channels/errands.js';
import { Exchange } from '../channels/exchange.js';
import { Flows } from '../channels/flows.js';
import { createWebhooks, type Handler } from '../channels/twilio/webhooks.js';
import { type Engine, registryOf } from '../conversation/engine.js';
import type { Logger } from '../engine/logger.js';
import { sealingSecret } from '../project/keys.js';
import { scriptsIn } from '../project/scripts.js';
import type { Settings } from '../project/settings.js';
import { openStore } from '../store/open.js';
import { Seal } from '../store/seal.js';
import type { Store } from '../store/store.js';
import { type Accounts, openAccounts } from './accounts.js';
import { type Campaigns, openCampaigns } from './campaigns.js';
import { FlowFolder } from './flow-folder.js';

/** The parts that answer calls, wired together. `serve` and `voiceRouter` each put one behind HTTP. */
export interface Runtime {
  readonly settings: Settings;
  readonly engine: Engine;
  readonly logger: Logger;
  readonly store: Store;
  readonly seal: Seal;
  readonly flows: Flows;
  readonly folder: FlowFolder;
  readonly accounts: Accounts;
  readonly exchange: Exchange;
  readonly campaigns: Campaigns;
  readonly webhooks: Handler;
  close(): Promise<void>;
}

export async function openRuntime(
  engine: Engine,
  root: string,
  settings: Settings,
  watch = true,
): Promise<Runtime> {
  // A wrong folder is refused before anything is written.
  scriptsIn(root);
  const registry = registryOf(engine);
  const { logger } = registry;
  await registry.ready;
  const store = await openStore(settings.DATABASE_URL);
  const seal = new Seal(sealingSecret(settings));
  const flows = new Flows(store, registry);
  const folder = new FlowFolder(root, { engine, store, flows, logger });
  const accounts = openAccounts(settings);
  const exchange = new Exchange({ store, flows, seal, logger, errands: createErrands(accounts.all, store) });
  const campaigns = openCampaigns({ settings, store, seal, logger, accounts, exchange });
  const webhooks = createWebhooks({
    exchange,
    flows,
    store,
    logger,
    accounts: accounts.all,
    outbound: campaigns.dialer,
    publicUrl: settings.PUBLIC_URL,
  });
  await folder.open(watch);

  async function close(): Promise<void> {
    await campaigns.stop();
    await folder.close();
    await exchange.drain();
    await accounts.close();
    await store.close();
  }
  return {
    settings,
    engine,
    logger,
    store,
    seal,
    flows,
    folder,
    accounts,
    exchange,
    campaigns,
    webhooks,
    close,
  };
}
