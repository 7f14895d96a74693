import type { Definition } from '../contracts/definition.js';
import type { CallEvent, Variables } from '../contracts/turn.js';
import type { Snapshot } from '../conversation/machine/memory.js';
import { replyReader } from '../conversation/replies.js';
import type { Runnable } from '../conversation/runnable.js';
import { MASK, visibleVariables } from '../conversation/secrets.js';
import { toText } from '../language/value.js';
import { type Recording, replyOf, transcriptOf } from './record.js';

export interface RecordedTurn {
  readonly at: number;
  readonly events: readonly CallEvent[];
}

/** The smallest move of the clock that a script can notice, in milliseconds. */
function tickOf({ states }: Definition): number {
  const reads = JSON.stringify(states).match(/"name":"time(?:\.\w+)?"/gi) ?? [];
  if (!reads.length) return Infinity;
  return reads.some((read) => /"time(?:\.now)?"/i.test(read)) ? 1000 : 60_000;
}

/** Writes a call as a test, from its turns and the snapshot after the last. */
export function transcriptOfTurns(
  flow: Runnable,
  turns: readonly RecordedTurn[],
  snapshot: Snapshot,
  call: Pick<Recording, 'name' | 'medium' | 'from' | 'to' | 'given'>,
): string {
  const variables = visibleVariables(snapshot.memory);
  const nextReply = replyReader(snapshot);
  const { clockShift = 0 } = snapshot;
  const startedAt = (turns[0]?.at ?? Date.now()) + clockShift;
  const tick = tickOf(flow.definition);
  const events: CallEvent[] = [];
  const clocks = new Map<number, number>();
  let clock = startedAt;
  for (const turn of turns) {
    const at = turn.at + clockShift;
    if (Math.floor(at / tick) !== Math.floor(clock / tick)) clocks.set(events.length, at);
    clock = at;
    for (const event of turn.events) {
      const { wait } = flow.meta(event.state);
      if (event.type === 'result' && event.result === 'done' && wait?.kind === 'effect') {
        const replies = Object.fromEntries((wait.sets ?? []).map((name) => [name, nextReply(name)]));
        events.push({ ...event, value: replyOf(wait, replies) });
      } else events.push(event);
    }
  }
  const given: Variables = Object.fromEntries(
    Object.entries(call.given ?? {}).map(([name, value]) => {
      const last = variables[name.toLowerCase()];
      return [name, toText(last).includes(MASK) ? last : value];
    }),
  );
  const { definition, registry } = flow;
  return transcriptOf(events, {
    ...call,
    startedAt,
    clocks,
    given,
    definition,
    handovers: registry.handover,
    types: registry.type,
  });
}
