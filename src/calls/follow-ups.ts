import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import { messageOf } from '../contracts/logger.js';
import type { CallEvent, Handover, Input } from '../contracts/turn.js';
import { destinationOf } from '../conversation/destination.js';
import { runEffect } from '../conversation/effect.js';
import { forkOf } from '../conversation/follow-up.js';
import type { Snapshot } from '../conversation/machine/memory.js';
import { OPT_OUT } from '../conversation/outbound.js';
import { scrub } from '../conversation/secrets.js';
import { firstSnapshot, type Setting, step } from '../conversation/step.js';
import { announce } from '../conversation/taps.js';
import { listedInDnc } from '../store/dnc.js';
import { type FollowUp, otherPartyOf } from '../store/follow-ups.js';
import type { FollowUpRow } from '../store/tables.js';
import { withoutRounds } from './shapes.js';
import { type ExchangeParts, holdFor, LOST_RESULT, settingOf } from './turn-log.js';

const AT_ONCE = 50;

type Row = Selectable<FollowUpRow>;

/** What is stored of a follow-up until it is over. */
interface Progress {
  readonly followUp: FollowUp;
  /** The step to take when the row is next due. A follow-up that has not begun has none. */
  readonly next?: { readonly snapshot: Snapshot; readonly input: Input };
}

/** Why the other party must not be texted or called, or the time until which it must wait. Undefined lets it go. */
export type TextGate = (followUp: FollowUp) => Promise<string | number | undefined>;

function firstFailure(events: readonly CallEvent[]): string | undefined {
  const event = events.find((each) => each.type === 'result' && each.result === 'failed');
  if (event?.type !== 'result') return undefined;
  return `${event.file}:${event.line}: ${event.name} failed${event.detail ? `: ${event.detail}` : '.'}`;
}

/**
 * Runs the follow-ups that are due, in any number of processes. A process claims the row before each effect, so an
 * effect never runs twice. The claim stores what to do if that process dies: the effect counts as failed.
 */
export class FollowUps {
  withhold: TextGate | undefined;
  private readonly running = new Map<string, Promise<void>>();

  constructor(private readonly parts: ExchangeParts) {}

  /** Begins the follow-ups that are due, without waiting for them. It tells whether more may be due. */
  async startDue(): Promise<boolean> {
    const { store, logger } = this.parts;
    const rows = await store.db
      .selectFrom('follow_ups')
      .selectAll()
      .where('due_at', '<=', Date.now())
      .orderBy('due_at')
      .limit(AT_ONCE)
      .execute();
    for (const row of rows) {
      if (this.running.has(row.id) || this.running.size >= AT_ONCE) continue;
      const run = this.run(row)
        .catch((error) => this.giveUp(row, error))
        .catch((error) => logger.error({ call: row.call }, messageOf(error)))
        .finally(() => this.running.delete(row.id));
      this.running.set(row.id, run);
    }
    return rows.length === AT_ONCE;
  }

  async drain(): Promise<void> {
    await Promise.all(this.running.values());
  }

  private async run(row: Row): Promise<void> {
    const { seal, flows, outages } = this.parts;
    const { followUp, next } = seal.read<Progress>(row.progress ?? '');
    const flow = await outages.retryUntilRecovery(async () => flows.version(followUp.call.version));
    const start = () => this.firstStep(followUp, settingOf(flow, followUp.call));
    let { snapshot, input } = next ?? (await outages.retryUntilRecovery(start));
    const keep = (at: Snapshot, then: Input, due_at: number): Partial<Row> => ({
      due_at,
      progress: seal.write(
        { followUp, next: { snapshot: at, input: then } },
        at.memory.secrets !== undefined,
      ),
    });
    for (;;) {
      const setting = settingOf(flow, followUp.call);
      const { wait, events, snapshot: after } = await step(setting, snapshot, input);
      const withheld = wait.kind === 'handover' ? await this.gate(followUp, wait) : undefined;
      // The step changed nothing outside, so it is simply taken again at that time.
      if (typeof withheld === 'number') return void (await this.save(row, keep(snapshot, input, withheld)));

      const all: CallEvent[] = [...JSON.parse(row.events), ...withoutRounds(events)];
      const waits = wait.kind === 'effect' || wait.kind === 'handover';
      const until = holdFor(wait.kind === 'effect' ? wait.deadline : undefined).until;
      const changes = waits ? keep(after, LOST_RESULT, until) : this.ending(setting, after, all);
      if (!(await this.save(row, { ...changes, events: JSON.stringify(all) }))) return;
      announce(flow, setting.call, events);
      if (!waits) return this.keepOutcome(followUp, all);

      snapshot = after;
      if (wait.kind === 'effect') input = await runEffect(setting, after, wait);
      else
        input = withheld
          ? { result: 'failed', detail: withheld }
          : await this.handOver(followUp, after, wait);
    }
  }

  private async firstStep(followUp: FollowUp, { flow }: Setting): Promise<NonNullable<Progress['next']>> {
    const { store, seal } = this.parts;
    const call = await store.db
      .selectFrom('calls')
      .select(['snapshot', 'started_at', 'ended_at', 'duration'])
      .where('id', '=', followUp.call.id)
      .where('carrier', '=', followUp.call.carrier)
      .executeTakeFirst();
    const lasted = call ? (call.ended_at ?? Date.now()) - call.started_at : 0;
    const seconds = call?.duration ?? Math.round(lasted / 1000);
    const snapshot = call ? seal.read<Snapshot>(call.snapshot) : firstSnapshot(flow);
    return { snapshot: forkOf(snapshot, { ...followUp, seconds }), input: { entry: followUp.entry } };
  }

  /** Somebody who phoned us may be texted although they are listed. Somebody whom we phoned, or who texted, may not. */
  private async gate(followUp: FollowUp, { name }: Handover): Promise<string | number | undefined> {
    if (name === OPT_OUT) return undefined;
    const { store, outages } = this.parts;
    const { call } = followUp;
    const phone = destinationOf(otherPartyOf(call) ?? '')?.address;
    return outages.retryUntilRecovery(async () => {
      const listed =
        phone && call.medium !== 'phone' && (await listedInDnc(store.db, [phone], call.carrier)).size;
      return listed ? 'the number is on the do-not-call list' : this.withhold?.(followUp);
    });
  }

  private async handOver(
    { call }: FollowUp,
    { state, memory }: Snapshot,
    handover: Handover,
  ): Promise<Input> {
    try {
      const work = this.parts.channelEffects(call, handover);
      if (!work) throw new Error('nobody is on the line');
      return await work();
    } catch (error) {
      const detail = scrub(memory, messageOf(error));
      this.parts.logger.warn({ call: call.id }, `${state} failed: ${detail}`);
      return { result: 'failed', detail };
    }
  }

  private ending({ flow }: Setting, { state }: Snapshot, events: readonly CallEvent[]): Partial<Row> {
    const { kind, at } = flow.meta(state);
    const cutShort =
      kind === 'end' ? undefined : `${at.file}:${at.line}: The script could not go on from here.`;
    const reason = cutShort ?? firstFailure(events) ?? null;
    return { status: reason ? 'failed' : 'done', reason, due_at: null, progress: null };
  }

  /** An outcome that the follow-up sets becomes the call's. */
  private async keepOutcome({ call }: FollowUp, events: readonly CallEvent[]): Promise<void> {
    const outcome = events.findLast((event) => event.type === 'outcome')?.outcome;
    if (outcome === undefined) return;
    const update = this.parts.store.bulk.updateTable('calls').set({ outcome }).where('id', '=', call.id);
    await this.parts.outages.retryUntilRecovery(() => update.execute());
  }

  /** Its script or its secret may be gone for good, and it must not be tried for ever. */
  private async giveUp(row: Row, error: unknown): Promise<void> {
    const reason = `The follow-up could not run: ${messageOf(error)}`;
    if (await this.save(row, { status: 'failed', reason, due_at: null, progress: null }))
      this.parts.logger.error({ call: row.call }, reason);
  }

  /** Changes the row, unless another process has. A retry after a cut connection finds its own claim, and succeeds. */
  private async save(row: Row, changes: Partial<Row>): Promise<boolean> {
    const { store, outages } = this.parts;
    const values = { ...changes, claim: randomUUID(), updated_at: Date.now() };
    // On SQLite, `bulk` waits for the disk on a thread of its own.
    const update = store.bulk
      .updateTable('follow_ups')
      .set(values)
      .where('key', '=', row.key)
      .where('claim', 'in', [row.claim, values.claim]);
    const { numUpdatedRows } = await outages.retryUntilRecovery(() => update.executeTakeFirstOrThrow());
    Object.assign(row, values);
    return numUpdatedRows > 0;
  }
}
