import { LATE, orLate } from '../contracts/deadline.js';
import { messageOf } from '../contracts/logger.js';
import type { Input } from '../contracts/turn.js';
import type { Snapshot } from './machine/memory.js';
import { scrub } from './secrets.js';
import type { Effect, Setting } from './step.js';

export const DEFAULT_DEADLINE = 10_000;

/** Runs an effect, and gives the input for the next step. It never throws: a failure is a result. */
export async function runEffect({ flow, call }: Setting, snapshot: Snapshot, effect: Effect): Promise<Input> {
  const { state, memory, turns, steps } = snapshot;
  const { tag, args, values, params, deadline = DEFAULT_DEADLINE } = effect;
  const abort = new AbortController();
  let result = 'done';
  try {
    const running = flow.registry.tag.get(tag)?.run?.({
      args,
      values,
      takeResult(name) {
        result = name;
      },
      params,
      variables: structuredClone(memory.variables),
      call,
      flow: flow.name,
      signal: abort.signal,
      idempotencyKey: `${memory.followUp?.id ?? call.id}-${turns}-${steps}`,
    });
    if (!running) throw new Error('its plugin is no longer installed');
    const variables = await orLate(running, deadline);
    if (variables === LATE) throw new Error(`no answer in ${deadline / 1000} s`);
    return { result, variables };
  } catch (error) {
    abort.abort();
    const { at, label } = flow.meta(state);
    const detail = scrub(memory, messageOf(error));
    flow.registry.logger.warn({ call: call.id }, `${at.file}:${at.line}: ${label} failed: ${detail}`);
    return { result: 'failed', detail };
  }
}
