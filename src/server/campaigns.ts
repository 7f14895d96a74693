import type { Exchange } from '../calls/exchange.js';
import { Dialer, type DialerParts } from '../campaigns/dialer/dialer.js';
import { Reconciler } from '../campaigns/dialer/reconciler.js';
import { type Scheduler, TimerScheduler } from '../campaigns/dialer/scheduler.js';
import type { Trunk } from '../campaigns/dialer/trunk.js';
import { loadRules, type Rules } from '../campaigns/rules/rules.js';
import { UserError } from '../contracts/user-error.js';
import type { Settings } from '../project/settings.js';
import { REAL } from '../store/dnc.js';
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
  /** Whether dialing must wait, since whoever picked up could not be served. */
  held(): boolean;
};

const LOOPBACK = /^https?:\/\/(?:127\.0\.0\.1|localhost|\[::1\])(?:[:/]|$)/;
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

  function trunk(carrier: string): Trunk {
    const lacking = (what: string): UserError =>
      new UserError(
        `Real calls need ${what}. Set it in .env and restart the server, or start a campaign with --simulate.`,
      );
    const account = accounts.all.find(({ name }) => name === carrier);
    if (!account || (carrier === REAL && !settings.TWILIO_ACCOUNT_SID))
      throw lacking('TWILIO_ACCOUNT_SID with its TWILIO_AUTH_TOKEN');
    if (!account.from) throw lacking('TWILIO_FROM_NUMBER, the Twilio number to call from');
    const nearby = LOOPBACK.test(settings.TWILIO_API_URL ?? '');
    const base = carrier === REAL ? (settings.PUBLIC_URL ?? (nearby ? local : undefined)) : local;
    // People would pick up and hear the carrier's apology.
    if (!base || (carrier === REAL && !nearby && LOOPBACK.test(base)))
      throw lacking('PUBLIC_URL, an address at which Twilio can reach this server');
    return { account, from: account.from, base };
  }

  const scheduler = heldWhile(held, await schedulerFor(parts, settings.DATABASE_URL));
  const dialer = new Dialer({ ...parts, scheduler, rules: currentRules(), trunk });
  const reconciler = new Reconciler(dialer, exchange);
  return {
    dialer,
    carrierFor: (simulate) => trunk(settings.TWILIO_ACCOUNT_SID && !simulate ? REAL : 'local').account.name,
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
