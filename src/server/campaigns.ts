import type { Exchange } from '../calls/exchange.js';
import type { Flows, Served } from '../calls/flows.js';
import type { FollowUps } from '../calls/follow-ups.js';
import type { Trunk } from '../calls/outbound.js';
import type { CallRequest } from '../campaigns/call-later.js';
import { Dialer, type DialerParts } from '../campaigns/dialer/dialer.js';
import { withholdText } from '../campaigns/dialer/finally.js';
import { Reconciler } from '../campaigns/dialer/reconciler.js';
import { type Scheduler, TimerScheduler } from '../campaigns/dialer/scheduler.js';
import { loadRules, type Rules } from '../campaigns/rules/rules.js';
import { UserError } from '../contracts/user-error.js';
import { didYouMean } from '../language/suggest.js';
import type { Settings } from '../project/settings.js';
import { campaignCarrier } from '../twilio/account.js';
import { trunkOf } from '../twilio/trunk.js';
import type { Accounts } from './accounts.js';
import { heldWhile } from './held-scheduler.js';

export interface Campaigns {
  readonly dialer: Dialer;
  /** The carrier that a new campaign is bound to. Throws when it cannot place calls. */
  carrierFor(simulate: boolean): string;
  /** The flow that a new campaign gets. Throws when the server has none of that name. */
  servedAs(name: string): Served;
  /** Books a call to a caller who asked for it. Throws when it cannot be made. */
  callLater(request: CallRequest): Promise<void>;
  /** Begins to dial, once the server listens at this local address. */
  start(url: string): Promise<void>;
  stop(): Promise<void>;
}

type Parts = Pick<DialerParts, 'store' | 'seal' | 'logger' | 'hooks'> & {
  flows: Flows;
  followUps: FollowUps;
  settings: Settings;
  accounts: Accounts;
  exchange: Exchange;
  /** Whether dialing must wait, since whoever picked up could not be served, or may have opted out. */
  held(): Promise<boolean>;
};

const RULES_KEPT = 5000;

/** An operator's edit reaches campaigns that are running. */
function currentRules(): () => Promise<Rules> {
  let read: { rules: Rules; at: number } | undefined;
  return async () => {
    if (!read || Math.abs(Date.now() - read.at) > RULES_KEPT)
      read = { rules: await loadRules(), at: Date.now() };
    return read.rules;
  };
}

async function schedulerFor(
  { store, logger }: Pick<Parts, 'store' | 'logger'>,
  url: string,
): Promise<Scheduler> {
  if (store.dialect === 'sqlite') return new TimerScheduler();
  const { QueueScheduler } = await import('../campaigns/dialer/queue-scheduler.js');
  return QueueScheduler.open(url, logger);
}

function servedAs(flows: Flows, name: string): Served {
  const served = flows.get(name);
  if (served) return served;
  if (flows.has(name))
    throw new UserError(`The script of "${name}" has errors. "wordscript check ${name}" shows them.`);
  throw new UserError(
    `The server has no flow "${name}". ${didYouMean(name, flows.names, 'Put its script in the flows folder.')}`,
  );
}

export async function openCampaigns({
  settings,
  accounts,
  exchange,
  flows,
  followUps,
  held,
  ...parts
}: Parts): Promise<Campaigns> {
  let local: string | undefined;

  const trunk = (carrier: string): Trunk =>
    trunkOf(
      accounts.all.find(({ name }) => name === carrier),
      settings,
      local,
    );

  const scheduler = heldWhile(held, await schedulerFor(parts, settings.DATABASE_URL));
  const dialer = new Dialer({ ...parts, scheduler, rules: currentRules(), trunk });
  followUps.withhold = (followUp) => withholdText(parts.store.db, dialer.parts.rules, followUp);
  const reconciler = new Reconciler(dialer, exchange);
  return {
    dialer,
    carrierFor(simulate) {
      const carrier = campaignCarrier(settings, simulate);
      trunk(carrier);
      return carrier;
    },
    servedAs: (name) => servedAs(flows, name),
    async callLater(request) {
      trunk(request.carrier);
      const { callLater } = await import('../campaigns/call-later.js');
      await callLater(dialer, servedAs(flows, request.flow), request);
    },
    async start(url) {
      local = url;
      dialer.start();
      await reconciler.start();
    },
    async stop() {
      await Promise.all([dialer.close(), reconciler.close()]);
    },
  };
}
