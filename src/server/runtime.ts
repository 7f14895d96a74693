import { type Door, joinDoors } from '../channels/door.js';
import { createErrands } from '../channels/errands.js';
import { Exchange } from '../channels/exchange.js';
import { Flows } from '../channels/flows.js';
import { type Engine, registryOf } from '../conversation/engine.js';
import { Upkeep } from '../operations/upkeep.js';
import { sealingSecret } from '../project/keys.js';
import { scriptsIn } from '../project/scripts.js';
import type { Settings } from '../project/settings.js';
import { type Counter, startCounter } from '../records/counter.js';
import { openStore } from '../store/open.js';
import { Seal } from '../store/seal.js';
import { openAccounts } from './accounts.js';
import { openCampaigns } from './campaigns.js';
import type { Core } from './core.js';
import { FlowFolder } from './flow-folder.js';
import { phoneDoor } from './phone-door.js';
import { textDoor } from './text-door.js';

/** How long plugins get to finish their work when the server stops. */
const STOP_BUDGET = 10_000;

/** The parts that answer calls, wired together. `serve` and `voiceRouter` each put one behind HTTP. */
export interface Runtime extends Core {
  /** Everything that carriers and chat clients reach. */
  readonly doors: Required<Door>;
  readonly upkeep: Upkeep;
  readonly counter: Counter;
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
  const seal = new Seal(sealingSecret(settings));
  const accounts = openAccounts(settings);
  const store = await openStore(settings.DATABASE_URL);
  const flows = new Flows(store, registry);
  const folder = new FlowFolder(root, { engine, store, flows, logger });
  const exchange = new Exchange({ store, flows, seal, logger, errands: createErrands(accounts.all, store) });
  const campaigns = openCampaigns({ settings, store, seal, logger, accounts, exchange });
  const core = { settings, engine, logger, store, seal, flows, folder, accounts, exchange, campaigns };
  const doors = joinDoors([phoneDoor(core), textDoor(core)]);
  await folder.open(watch);
  const upkeep = new Upkeep(core);
  upkeep.start();
  const counter = startCounter(store, logger);

  async function close(): Promise<void> {
    await upkeep.close();
    await counter.close();
    await campaigns.stop();
    await doors.close();
    await folder.close();
    await exchange.drain();
    await accounts.close();
    await store.close();
    await registry.hooks.plugins.willStop.settle({}, STOP_BUDGET);
  }
  return { ...core, doors, upkeep, counter, close };
}
