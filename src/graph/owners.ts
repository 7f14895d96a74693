import { type Definition, type State, transitionsOf } from '../contracts/definition.js';
import { clarifyingParts } from './clarifications.js';

const targetsOf = (state: Pick<State, 'always' | 'on'> | undefined): string[] =>
  transitionsOf(state ?? {}).flatMap(([, { target }]) => target ?? []);

/** The states that can be reached from `starts`, going only through those that `passes` accepts. */
function reached({ states }: Definition, starts: string[], passes: (state: State) => boolean): Set<string> {
  const found = new Set(starts);
  for (const name of found) {
    for (const target of targetsOf(states[name])) {
      const state = states[target];
      if (state && passes(state)) found.add(target);
    }
  }
  return found;
}

/**
 * For each state to draw, the state whose node it is part of. Of a node's states, the way in comes first.
 * What an imported script holds and the flow never uses is left out.
 */
export function ownersOf(definition: Definition): Map<string, string> {
  const { states, initial, on } = definition;
  const entries = targetsOf({ on }).map((target) => target.slice(1));
  const used = reached(definition, [initial, ...entries], () => true);
  const owners = new Map([[initial, initial]]);
  for (const [name, { meta }] of Object.entries(states)) {
    if (used.has(name) || !meta.imported) owners.set(name, name);
  }
  for (const name of owners.keys()) {
    const state = states[name];
    // Conditions in a prompt's message only vary its words.
    const [asking = name] = targetsOf({ always: state?.on?.repeat });
    if (state?.meta.wait?.kind === 'prompt' && asking !== name) {
      const inMessage = ({ meta, always }: State): boolean =>
        meta.kind === 'branch' || (meta.kind === 'junction' && !always?.some(asksOrReturns));
      for (const part of reached(definition, [asking], inMessage)) owners.set(part, name);
    }
    // A section that only says something is one box with its end.
    const [next = name] = targetsOf(state);
    const end = states[next];
    if (end?.meta.section === name && end.always?.[0]?.guard?.type === 'returnsTo') owners.set(next, name);
  }
  for (const [part, { prompt }] of clarifyingParts(definition))
    if (owners.has(part)) owners.set(part, prompt);
  return owners;
}

const asksOrReturns = ({ actions }: NonNullable<State['always']>[number]): boolean =>
  actions?.some(({ type }) => type === 'ask' || type === 'return') ?? false;
