import { type Action, type Definition, type Transition, transitionsOf } from '../contracts/definition.js';
import type { Place } from '../language/tree.js';
import { actionsOf } from './actions.js';
import { jumpOf } from './paths/graph.js';
import { placeKey, type Rule } from './rule.js';

const placesOf = (actions: Iterable<Action>): Place[] =>
  [...actions].flatMap((action) =>
    action.type === 'say' || action.type === 'play' ? [action.params.at] : [],
  );

/** The text that follows from some transitions without a jump, as far as the states that `enter` refuses. */
function textAfter(
  states: Definition['states'],
  first: readonly Transition[],
  enter: (name: string) => boolean,
): Place[] {
  const transitions = [...first];
  const places: Place[][] = [];
  for (const transition of transitions) {
    const { actions = [], target = '' } = transition;
    places.push(placesOf(actions));
    const state = states[target];
    if (!state || jumpOf(transition) || !enter(target)) continue;
    places.push(placesOf(state.entry ?? []));
    for (const [, next] of transitionsOf(state)) transitions.push(next);
  }
  return places.flat();
}

const isNew = (seen: Set<string>, name: string): boolean => seen.size < seen.add(name).size;

/** Text that no call can hear. A stretch of it is reported once, at its start. */
export const unreachable: Rule = ({ definition: { states }, warn }, { graph, live }) => {
  const all = Object.values(states);
  const imported = new Set(all.flatMap(({ meta }) => (meta.imported ? [meta.at.file] : [])));
  const dead = all.filter((state) => placesOf(actionsOf(state).filter((action) => !live.has(action))).length);
  if (!dead.length) return;

  const settled = new Set(placesOf(live).map(placeKey));
  const settle = (places: readonly Place[]): void => {
    for (const at of places) settled.add(placeKey(at));
  };
  const reached = new Set(graph.nodes.map(({ name }) => name));
  // A document shows its text wherever it stands.
  const shown = new Set(reached);
  for (const { always: [body, past] = [] } of all) {
    if (
      body?.guard?.type !== 'medium' ||
      body.guard.params.media.some((medium) => /^(phone|robocall)$/.test(medium))
    )
      continue;
    settle(textAfter(states, [body], (name) => name !== past?.target && isNew(shown, name)));
  }

  const found = dead.flatMap((state) => {
    const ways = transitionsOf(state).map(([, transition]) => transition);
    return [
      ...placesOf(state.entry ?? []).map((at) => ({ at, ways })),
      ...ways.flatMap((way) => {
        const onward = [way];
        return placesOf(way.actions ?? []).map((at) => ({ at, ways: onward }));
      }),
    ].map((text) => ({ ...text, state }));
  });
  found.sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
  for (const { at, ways, state } of found) {
    if (settled.has(placeKey(at)) || imported.has(at.file)) continue;
    settle(placesOf(state.entry ?? []));
    settle(textAfter(states, ways, (name) => states[name]?.meta.kind !== 'section' && isNew(reached, name)));
    const retry = ways.length === 1 && ways[0]?.actions?.[0]?.type === 'missed';
    const mend = retry
      ? "The prompt's attempts are used up first. Raise [[@ attempts: …]], or remove it."
      : 'Nothing leads here: look for a go or an exit before it. Add a way in, or remove it.';
    warn('unreachable', `No caller can ever hear this. ${mend}`, at);
  }
};
