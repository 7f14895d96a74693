import type { CallEvent, Variables } from '../contracts/turn.js';
import type { Turn } from '../conversation/conversation.js';
import type { Runnable } from '../conversation/runnable.js';
import { MASK } from '../conversation/secrets.js';
import { toText } from '../language/value.js';
import { type Recording, replyOf, transcriptOf } from './record.js';

export type RecordedTurn = Pick<Turn, 'events' | 'variables' | 'prompt'>;

/** Writes a call as a test, taking each request's reply from the variables as they stood after its turn. */
export function transcriptOfTurns(
  flow: Runnable,
  turns: readonly RecordedTurn[],
  call: Omit<Recording, 'definition' | 'handovers' | 'types' | 'variables'>,
): string {
  const variables = turns.at(-1)?.variables ?? {};
  // An early reply may hold what the caller gave as a secret later, which only the last variables mask.
  const secret = turns.some(({ prompt }) => prompt?.secret);
  const events = turns.flatMap((turn) =>
    turn.events.map((event): CallEvent => {
      const { wait } = flow.meta(event.state);
      if (event.type !== 'result' || wait?.kind !== 'effect' || secret) return event;
      return { ...event, value: replyOf(wait, turn.variables) };
    }),
  );
  const given: Variables = Object.fromEntries(
    Object.entries(call.given ?? {}).map(([name, value]) => {
      const last = variables[name.toLowerCase()];
      return [name, toText(last).includes(MASK) ? last : value];
    }),
  );
  return transcriptOf(events, {
    ...call,
    given,
    variables,
    definition: flow.definition,
    handovers: flow.registry.handover,
    types: flow.registry.type,
  });
}
