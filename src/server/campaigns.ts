import type { Exchange } from '../calls/exchange.js';
import type { Trunk } from '../calls/outbound.js';
import { Dialer, type DialerParts } from '../campaigns/dialer/dialer.js';
import { Reconciler } from '../campaigns/dialer/reconciler.js';
import { type Scheduler, TimerScheduler } from '../campaigns/dialer/scheduler.js';
import { loadRules, type Rules } from '../campaigns/rules/rules.js';
import type { Settings } from '../project/settings.js';
import { campaignCarrier } from '../twilio/account.js';
import { trunkOf } from '../twilio/trunk.js';
import type { Accounts } from './accounts.js';
import { heldWhile } from './held-scheduler.js';

export interface Campaigns {
  readonly dialer: Dialer;
  /** The carrier that a new campaign is bound to. Throws when it cannot place calls. */
  carrierFor(simulate: boolean): string;
  /** Begins to dial, once the server listens at this local address. */
  start(url: string): Promise<void>;
  stop(): Promise<void>;
}

type Parts = Pick<DialerParts, 'store' | 'seal' | 'logger'> & {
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

export async function openCampaigns({
  settings,
  accounts,
  exchange,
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
  const reconciler = new Reconciler(dialer, exchange);
  return {
    dialer,
    carrierFor(simulate) {
      const carrier = campaignCarrier(settings, simulate);
      trunk(carrier);
      return carrier;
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
