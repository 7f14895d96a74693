// A machine for a public page: what lies behind a check is gone, and so is all that only it used.

import { actionsOf } from '../../checks/actions.js';
import { rootOf } from '../../checks/variables.js';
import { END } from '../../compiler/graph.js';
import {
  type Action,
  type Definition,
  type State,
  type Transition,
  transitionsOf,
} from '../../contracts/definition.js';
import { entriesOf } from '../../conversation/speech/catalogue/entries.js';
import { MESSAGES } from '../../conversation/speech/messages.js';
import { isList, type Value } from '../../language/value.js';
import { namesUnder, readBy, setBy } from './names.js';
import type { Privacy } from './privacy.js';
import { CHECK } from './reach.js';

/** Only these paths of a value. */
function picked(value: Value, paths: readonly (readonly string[])[]): Value {
  if (!value || typeof value !== 'object' || paths.some((path) => !path.length)) return value;
  const under = (key: string) =>
    paths.filter(([first]) => first === key.toLowerCase()).map((path) => path.slice(1));
  if (isList(value)) {
    if (paths.some(([first = '']) => !/^\d+$/.test(first))) return value;
    return value.map((item, index) => (under(`${index}`).length ? picked(item, under(`${index}`)) : ''));
  }
  const entries = Object.entries(value).filter(([key]) => under(key).length);
  return Object.fromEntries(entries.map(([key, item]) => [key, picked(item, under(key))]));
}

/** The states that a stranger reaches, each with only a stranger's ways out. */
function openStates(privacy: Privacy): Record<string, State> {
  const { states } = privacy.definition;
  const isHidden = (part: Transition | State): boolean => privacy.before(part)?.strength === CHECK;
  const isKept = (name = ''): boolean => {
    const state = states[name];
    return name === END || (state !== undefined && privacy.isReached(state) && !isHidden(state));
  };
  /** Goes past what is hidden, to where the ways meet again. */
  const past = (transition: Transition | undefined): Transition => {
    let target = transition?.target;
    for (const seen = new Set(); target && !isKept(target) && !seen.has(target); ) {
      seen.add(target);
      target = states[target]?.always?.at(-1)?.target;
    }
    return { target: isKept(target) ? target : END };
  };
  const open = (transitions: readonly Transition[]): Transition[] => {
    const kept = transitions.filter((transition) => !isHidden(transition) && isKept(transition.target));
    if (!transitions.some(isHidden) || kept.some(({ guard }) => guard?.type === 'returnsTo')) return kept;
    // A guard that is left would still hold the password.
    const { guard, ...last } = kept.at(-1) ?? past(transitions.at(-1));
    return [...kept.slice(0, -1), last];
  };

  const renamed = new Map<string, string>();
  const entries = Object.entries(states)
    .filter(([name]) => isKept(name))
    .map(([name, state], index): [string, State] => {
      const { always, on, meta } = state;
      const { wait } = meta;
      const isPrompt = wait?.kind === 'prompt';
      const events = Object.entries(on ?? {}).filter(([, ways]) => !isPrompt || !ways.every(isHidden));
      const has = ({ event }: { event: string }): boolean => events.some(([kept]) => kept === event);
      const isGate = meta.kind === 'branch' && transitionsOf(state).some(([, way]) => isHidden(way));
      if (isGate) renamed.set(name, `check~${index}`);
      const asked = isPrompt && {
        wait: {
          ...wait,
          options: wait.options.filter(has),
          collect: wait.collect && has(wait.collect) ? wait.collect : undefined,
        },
      };
      return [
        renamed.get(name) ?? name,
        {
          ...state,
          meta: { ...meta, ...asked, ...(isGate && { label: 'check' }) },
          ...(always && { always: open(always) }),
          ...(on && { on: Object.fromEntries(events.map(([event, ways]) => [event, open(ways)])) }),
        },
      ];
    });
  const text = JSON.stringify(Object.fromEntries(entries), (key, value) =>
    key === 'target' ? (renamed.get(value) ?? value) : value,
  );
  return JSON.parse(text);
}

/** Takes away the steps that set what nothing reads any more, or what a check would have told. Gives what is read. */
function dropUnread(states: readonly State[], privacy: Privacy): Set<string> {
  const isWork = (action: Action): boolean => setBy(action).length > 0 && action.type !== 'receive';
  const actions = states.flatMap(actionsOf);
  const guards = states.flatMap((state) => transitionsOf(state).flatMap(([, { guard }]) => guard ?? []));
  const read = new Set([
    ...actions.filter((action) => !isWork(action)).flatMap(readBy),
    ...namesUnder(guards.filter(({ type }) => type !== 'hasItem')),
    ...namesUnder(states.flatMap(({ meta: { wait } }) => (wait?.kind === 'prompt' ? wait : []))),
  ]);
  const needed = new Set<Action>();
  for (const name of read) {
    if (privacy.gates.isPrivate(rootOf(name))) continue;
    for (const action of actions.filter((each) => isWork(each) && setBy(each).includes(rootOf(name)))) {
      needed.add(action);
      for (const further of readBy(action)) read.add(further);
    }
  }
  // A loop that did not go on to its next item would never end.
  const stays = (action: Action): boolean =>
    !isWork(action) || needed.has(action) || action.type === 'nextItem';
  for (const state of states) {
    state.entry &&= state.entry.filter(stays);
    for (const [, transition] of transitionsOf(state))
      transition.actions &&= transition.actions.filter(stays);
  }
  return read;
}

/** `declared` tells the attributes of plugins from the author's own, which only compiling needs. */
export function pruned(privacy: Privacy, whole: Definition, declared: (name: string) => boolean): Definition {
  const states = openStates(privacy);
  const paths = [...dropUnread(Object.values(states), privacy)].map((name) => name.toLowerCase().split('.'));
  const { scopes, catalogues, patterns, data } = whole.meta;
  const only = <T>(record: Readonly<Record<string, T>>, keeps: (key: string) => boolean) =>
    Object.fromEntries(Object.entries(record).filter(([key]) => keeps(key)));
  const said = entriesOf({ ...whole, states });
  const text = JSON.stringify(states);
  const builtIn = new Set(Object.values(MESSAGES.en ?? {}));
  const isSaid = (id: string): boolean => said.has(id) || builtIn.has(id);
  // A file or a feed is kept under its kind and its name, and only its address is there.
  const readData = Object.entries(data).flatMap(([key, value]): [string, Value][] => {
    const under = paths.filter((path) => path[0] === key || path.slice(0, 2).join('.') === key);
    return under.length
      ? [
          [
            key,
            key.includes('.')
              ? value
              : picked(
                  value,
                  under.map((path) => path.slice(1)),
                ),
          ],
        ]
      : [];
  });
  const meta = {
    ...whole.meta,
    scopes: scopes.map((attributes) => only(attributes, declared)),
    data: Object.fromEntries(readData),
    patterns: patterns.filter((pattern) => text.includes(JSON.stringify(pattern))),
    catalogues: Object.fromEntries(
      Object.entries(catalogues).map(([language, all]) => [language, only(all, isSaid)]),
    ),
  };
  return { ...whole, states, meta };
}
