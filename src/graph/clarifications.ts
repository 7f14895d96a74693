import { type Definition, transitionsOf } from '../contracts/definition.js';

/** A state that is drawn as part of a prompt. Its ways out are drawn as those of the prompt's `event`. */
export interface Part {
  readonly prompt: string;
  readonly event: string;
}

/**
 * The states that join a "Did you mean…?" to its question. Drawn as they are, they would double every answer's edge;
 * as parts of the two prompts they leave one edge each way between them.
 */
export function clarifyingParts({ states }: Definition): Map<string, Part> {
  const parts = new Map<string, Part>();
  for (const [name, { meta, on = {} }] of Object.entries(states)) {
    if (meta.wait?.kind !== 'prompt' || !meta.wait.clarifies) continue;
    const { clarifies, options } = meta.wait;
    const branches = options.slice(0, 2).map(({ event }) => ({ event, state: on[event]?.[0]?.target ?? '' }));
    for (const { event, state } of branches) parts.set(state, { prompt: name, event });
    const joins = new Set(states[branches[0]?.state ?? '']?.always?.map(({ target }) => target));
    for (const [event, { target = '' }] of transitionsOf(states[clarifies] ?? {}))
      if (joins.has(target)) parts.set(target, { prompt: clarifies, event });
  }
  return parts;
}
