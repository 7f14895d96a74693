import { type Action, type State, transitionsOf } from '../contracts/definition.js';
import type { Graph } from './paths/graph.js';

/** Every action of a state: on entry, and on any way out. */
export function actionsOf(state: State): Action[] {
  const actions = [...(state.entry ?? [])];
  for (const [, transition] of transitionsOf(state))
    for (const action of transition.actions ?? []) actions.push(action);
  return actions;
}

/** The actions that some call can run. */
export function liveActions({ nodes }: Graph): Set<Action> {
  const live = new Set<Action>();
  for (const { state, out } of nodes) {
    for (const action of state.entry ?? []) live.add(action);
    for (const { transition } of out) for (const action of transition.actions ?? []) live.add(action);
  }
  return live;
}
