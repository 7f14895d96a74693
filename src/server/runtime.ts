import { type CallLater, createChannelEffects } from '../calls/channel-effects.js';
import { Endings } from '../calls/endings.js';
import { Exchange } from '../calls/exchange.js';
import { Flows } from '../calls/flows.js';
import { FollowUps } from '../calls/follow-ups.js';
import { Load } from '../calls/load.js';
import { OptOuts } from '../calls/opt-outs.js';
import { Outages } from '../calls/outages.js';
import { LATE, orLate } from '../contracts/deadline.js';
import { type Engine, registryOf } from '../conversation/engine.js';
import { visibleVariables } from '../conversation/secrets.js';
import { scriptsIn } from '../files/scripts.js';
import { type Endpoint, joinEndpoints } from '../http/endpoint.js';
import { Upkeep } from '../operations/upkeep.js';
import { sealingSecret, wrongSecret } from '../project/keys.js';
import type { Settings } from '../project/settings.js';
import { type Counter, startCounter } from '../reports/counter.js';
import { spoolOf } from '../store/location.js';
import { openStore } from '../store/open.js';
import { Seal } from '../store/seal.js';
import { claimSecret } from '../store/secret-check.js';
import { openAccounts } from './accounts.js';
import { openCampaigns } from './campaigns.js';
import type { Core } from './core.js';
import { FlowFolder } from './flow-folder.js';
import { hushedDuring } from './hushed-logger.js';
import { phoneEndpoint } from './phone-endpoint.js';
import { textEndpoint } from './text-endpoint.js';

/** How long plugins get to finish their work when the server stops. */
const STOP_BUDGET = 10_000;
/** How long turns and effects get: an effect may take 10 s, and then its result has to be stored. */
const DRAIN_BUDGET = 12_000;
const OVERLOADED = 'The server is overloaded. While it is behind, it turns new calls away and dials none.';

/** The parts that answer calls, wired together. `serve` and `voiceRouter` each put one behind HTTP. */
export interface Runtime extends Core {
  /** Everything that carriers and chat clients reach. */
  readonly endpoints: Required<Endpoint>;
  readonly upkeep: Upkeep;
  readonly counter: Counter;
  close(): Promise<void>;
}

export async function openRuntime(
  engine: Engine,
  root: string,
  settings: Settings,
  { watch = true, reproducible = false } = {},
): Promise<Runtime> {
  // A wrong folder is refused before anything is written.
  scriptsIn(root);
  const registry = registryOf(engine);
  await registry.ready;
  const seal = new Seal(sealingSecret(settings));
  const accounts = openAccounts(settings);
  const store = await openStore(settings.DATABASE_URL);
  if (!(await claimSecret(store, seal))) {
    await store.close();
    throw wrongSecret(settings);
  }
  const load = new Load(() => registry.logger.warn({}, OVERLOADED));
  const outages = new Outages({ store, load, logger: registry.logger });
  const logger = hushedDuring(outages, registry.logger);
  const flows = new Flows(store, registry);
  const folder = new FlowFolder(root, { engine, reproducible, store, outages, flows, logger });
  const optOuts = new OptOuts(spoolOf(settings.DATABASE_URL), { store, outages, logger: registry.logger });
  await optOuts.allListed();
  const callLater: CallLater = async (call, flow, phone) => {
    const state = await exchange.read(call);
    const variables = state && visibleVariables(state.snapshot.memory);
    await campaigns.callLater({ flow, phone, carrier: call.carrier, call: call.id, variables });
  };
  const channelEffects = createChannelEffects(accounts.all, optOuts, store, outages, callLater);
  const parts = { store, flows, seal, logger, channelEffects, load, outages, optOuts };
  const exchange = new Exchange(parts);
  const followUps = new FollowUps(parts);
  const endings = new Endings({ ...parts, exchange, followUps, accounts: accounts.all });
  const held = async (): Promise<boolean> => outages.down || load.overloaded || !(await optOuts.allListed());
  const campaigns = await openCampaigns({
    settings,
    store,
    seal,
    logger,
    flows,
    followUps,
    hooks: registry.hooks.campaign,
    accounts,
    exchange,
    held,
  });
  const core = {
    settings,
    engine,
    logger,
    store,
    load,
    outages,
    seal,
    flows,
    folder,
    accounts,
    exchange,
    followUps,
    campaigns,
  };
  const endpoints = joinEndpoints([phoneEndpoint(core), textEndpoint(core)]);
  await folder.open(watch);
  const upkeep = new Upkeep(core);
  upkeep.start();
  endings.start();
  const counter = startCounter(store, logger);

  async function drain(): Promise<void> {
    await Promise.all([upkeep.close(), counter.close(), campaigns.stop(), endpoints.close(), folder.close()]);
    await outages.drain();
    await exchange.drain();
    await endings.close();
    outages.close();
    await accounts.close();
    await store.close();
  }

  async function close(): Promise<void> {
    if ((await orLate(drain(), DRAIN_BUDGET)) === LATE)
      logger.error({}, `Work that was not stored within ${DRAIN_BUDGET / 1000} s of stopping is given up.`);
    outages.close();
    load.close();
    await registry.hooks.plugins.willStop.settle({}, STOP_BUDGET);
  }
  return { ...core, endpoints, upkeep, counter, close };
}
