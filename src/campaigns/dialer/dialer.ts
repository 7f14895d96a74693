import { randomUUID } from 'node:crypto';
import type { CallRef } from '../../calls/exchange.js';
import type { Briefing, Outbound, Trunk } from '../../calls/outbound.js';
import { Recent } from '../../calls/recent.js';
import type { HookSet } from '../../contracts/hooks.js';
import { type Logger, messageOf } from '../../contracts/logger.js';
import { isSimulated } from '../../store/carriers.js';
import type { Seal } from '../../store/seal.js';
import type { Store } from '../../store/store.js';
import type { Rules } from '../rules/rules.js';
import type { Attempt, AttemptLog } from './attempt-log.js';
import { claim } from './claim.js';
import type { Scheduler } from './scheduler.js';
import { Settlement, WITHDRAWN } from './settle.js';
import { Transactions } from './transactions.js';

export interface DialerParts {
  readonly store: Store;
  readonly seal: Seal;
  readonly logger: Logger;
  readonly scheduler: Scheduler;
  readonly hooks: HookSet['campaign'];
  /** The calling rules as they stand now. */
  rules(): Promise<Rules>;
  /** Throws a UserError that says what is missing when the carrier cannot place calls. */
  trunk(carrier: string): Trunk;
}

type Placed = Pick<Attempt, 'id' | 'campaign' | 'row' | 'carrier'>;

/** A carrier may report about a second even when nothing is ahead of a call. */
const NORMAL_QUEUE_MS = 2000;
const LISTED_MEANWHILE = {
  outcome: 'do-not-call',
  reason: 'The number joined the do-not-call list while it rang.',
};

/** Places the calls of every campaign, and records what the carrier reports about them. */
export class Dialer implements Outbound {
  /** Each is told the result of every request for a call: `placed`, or the kind of fault. */
  readonly watchers = new Set<(carrier: string, result: string) => void>();
  /** Marks the simulated calls of this process, because only its own local carrier knows them. */
  readonly id: string = randomUUID();
  private readonly transactions: Transactions;
  /** This process's latest attempts. It spares each of their callbacks a query. */
  private readonly placed = new Recent<Placed>(2000);
  private readonly requests = new Set<Promise<void>>();

  constructor(readonly parts: DialerParts) {
    this.transactions = new Transactions(parts.store, (log, was) => this.committed(log, was));
  }

  start(): void {
    const { scheduler, logger } = this.parts;
    scheduler.start((campaign) =>
      this.tick(campaign).catch((error) => void logger.error({ campaign }, messageOf(error))),
    );
  }

  /** Places no more calls, and waits for the replies to those that were asked for. */
  async close(): Promise<void> {
    await this.parts.scheduler.close();
    await Promise.all(this.requests);
  }

  async answered(id: string, party: CallRef, answeredBy?: string): Promise<Briefing | undefined> {
    const attempt = await this.attemptOf(id, party);
    if (!attempt) return undefined;
    return this.settle(attempt, async (settlement) => {
      const report = { call: party.id, status: 'in-progress', answeredBy };
      if (!(await settlement.report(report))) return undefined;
      const { log } = settlement;
      const { fields, withdrawn_at } = await settlement.contact();
      const stop = (await settlement.isListed()) ? LISTED_MEANWHILE : withdrawn_at !== null && WITHDRAWN;
      if (stop) {
        log.recordDecision(stop.reason, attempt.row);
        await settlement.end({ status: 'completed', ...stop });
        return undefined;
      }
      const { flow, version } = log.campaign;
      return { flow, version, variables: { contact: JSON.parse(fields) } };
    });
  }

  async status(id: string, party: CallRef, status?: string, answeredBy?: string): Promise<void> {
    const attempt = await this.attemptOf(id, party);
    if (!attempt || !status) return;
    await this.settle(attempt, (settlement) => settlement.report({ call: party.id, status, answeredBy }));
  }

  /** Runs `work` with a campaign locked. It may be run twice, so it must change nothing outside the log. */
  transact<T>(campaign: string, work: (log: AttemptLog) => Promise<T>): Promise<T> {
    return this.transactions.run(campaign, work);
  }

  /** Changes an attempt in a transaction, and wakes its campaign when that has freed a line. An erased one is ignored. */
  async settle<T>(
    { id, campaign }: Pick<Attempt, 'id' | 'campaign'>,
    work: (settlement: Settlement) => Promise<T>,
  ): Promise<T | undefined> {
    const { seal, scheduler } = this.parts;
    const rules = await this.parts.rules().catch(() => undefined);
    const settled = await this.transactions.run(
      campaign,
      async (log, reported) => {
        const attempt = await reported.attempt(id);
        return (
          attempt && {
            log,
            attempt,
            result: await work(new Settlement({ log, reported, seal, rules }, attempt)),
          }
        );
      },
      id,
    );
    if (!settled) return undefined;
    const { status, paced_at } = settled.log.campaign;
    if (status === 'running' && settled.attempt.ended_at !== null) scheduler.wake(campaign, paced_at);
    return settled.result;
  }

  private committed({ campaign, settled }: AttemptLog, was: string): void {
    const { logger, hooks } = this.parts;
    const { id, flow, carrier, status, reason } = campaign;
    // Only a pause that has a cause is the dialer's own.
    if (status === 'paused' && was !== status && reason)
      logger.warn({ campaign: id }, `The campaign is paused. ${reason}`);
    if (!hooks.didSettle.tapped) return;
    for (const { row, phone, fields, outcome, reason, attempts, call } of settled) {
      const result = { outcome: outcome ?? '', reason, attempts, call, simulated: isSimulated(carrier) };
      hooks.didSettle.notify({
        campaign: id,
        flow,
        row,
        phone: phone ?? '',
        fields: JSON.parse(fields),
        ...result,
      });
    }
  }

  private async attemptOf(id: string, { carrier }: CallRef): Promise<Placed | undefined> {
    const attempts = this.parts.store.db.selectFrom('attempts').select(['id', 'campaign', 'row', 'carrier']);
    const attempt = this.placed.get(id) ?? (await attempts.where('id', '=', id).executeTakeFirst());
    return attempt?.carrier === carrier ? attempt : undefined;
  }

  private async tick(id: string): Promise<number | undefined> {
    const { store, logger } = this.parts;
    const campaign = await store.db
      .selectFrom('campaigns')
      .select(['carrier', 'flow'])
      .where('id', '=', id)
      .executeTakeFirst();
    if (!campaign) return undefined;
    let trunk: Trunk;
    let rules: Rules;
    try {
      // This comes before the claim, so that nothing can fail or wait between the stored attempt and its request.
      trunk = this.parts.trunk(campaign.carrier);
      await trunk.prepare();
      rules = await this.parts.rules();
    } catch (error) {
      await this.transact(id, async (log) => log.pause(messageOf(error)));
      return undefined;
    }
    const origin = { from: trunk.from, held_by: isSimulated(campaign.carrier) ? this.id : null };
    const { attempts, next } = await this.transact(id, (log) => claim(log, rules, origin));
    for (const attempt of attempts) {
      this.placed.set(attempt.id, attempt);
      const request: Promise<void> = this.dial(trunk, campaign.flow, attempt)
        .catch((error) => logger.error({ campaign: id, attempt: attempt.id }, messageOf(error)))
        .finally(() => this.requests.delete(request));
      this.requests.add(request);
    }
    return next;
  }

  private async dial(trunk: Trunk, flow: string, attempt: Attempt): Promise<void> {
    const reply = await trunk.place(flow, attempt);
    for (const watcher of this.watchers) watcher(attempt.carrier, 'kind' in reply ? reply.kind : 'placed');
    if ('kind' in reply) return this.settle(attempt, (settlement) => settlement.fault(reply));
    const ringsAt = Date.now() + reply.queued;
    await this.settle(attempt, async (settlement) => {
      const { log } = settlement;
      await settlement.report(reply);
      if (reply.queued) settlement.update({ rings_at: ringsAt });
      if (log.campaign.faults && log.campaign.status === 'running') log.update({ faults: 0, reason: null });
    });
    if (reply.queued > NORMAL_QUEUE_MS) await this.delayCampaigns(attempt.carrier, ringsAt - NORMAL_QUEUE_MS);
  }

  /** The carrier has one queue for the account, so every campaign of that account waits for it to drain. */
  private async delayCampaigns(carrier: string, paced_at: number): Promise<void> {
    const { db } = this.parts.store;
    const running = db.selectFrom('campaigns').select('id').where('status', '=', 'running');
    const early = db.updateTable('campaigns').set({ paced_at }).where('paced_at', '<', paced_at);
    // Campaigns are updated one at a time, because two processes that each locked several could deadlock.
    for (const { id } of await running
      .where('carrier', '=', carrier)
      .where('paced_at', '<', paced_at)
      .execute())
      await early.where('id', '=', id).execute();
  }
}
