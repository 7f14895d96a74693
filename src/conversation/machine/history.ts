// What `back` needs: the questions that were asked, and how to undo what their answers did.
// Only the machine of a script that has a `back` keeps this.

import type { Definition, State } from '../../contracts/definition.js';
import type { Asked, Memory } from './memory.js';

/** A caller can go back this many questions. */
const LONGEST = 10;

function undoable({
  variables,
  history,
  misses,
  language,
  secrets,
  entry,
  ...rest
}: Memory): Partial<Memory> {
  const begun = Object.entries(rest.loops ?? {}).filter(([, index]) => index > 0);
  return { ...rest, loops: begun.length ? Object.fromEntries(begun) : undefined };
}

/** A question in a loop, or in a section that two detours use, is another question each time. */
const roundOf = ({ loops, stack }: Partial<Memory>): string =>
  JSON.stringify([loops, stack?.map(({ from }) => from)]);

export function asked(memory: Memory, question: Pick<Asked, 'state' | 'place'>): Partial<Memory> {
  const history = memory.history?.filter(({ final }) => !final) ?? [];
  const last = history.at(-1);
  const was = undoable(memory);
  const again = last?.place === question.place && roundOf(last.was) === roundOf(was);
  const earlier = again ? history.slice(0, -1) : history.slice(-LONGEST);
  if (again && last.state !== question.state) return { history: [...earlier, { ...last, following: true }] };
  // What a retry has changed, such as a count of wrong PINs, is never undone.
  return { history: [...earlier, { ...question, was, secretNames: memory.secrets?.names, changed: [] }] };
}

/** The history once a variable is set. */
export function changing({ history, variables }: Memory, name: string): Memory['history'] {
  const last = history?.at(-1);
  if (!history || !last || last.final || last.changed.some(([other]) => other === name)) return history;
  const earlier = variables[name] === undefined ? ([name] as const) : ([name, variables[name]] as const);
  return [...history.slice(0, -1), { ...last, changed: [...last.changed, earlier] }];
}

export function effectRan({ history }: Memory): Partial<Memory> {
  return { history: history?.slice(-1).map((last) => ({ ...last, changed: [], final: true })) };
}

/** Undoes the memory to the question before, which is then the last in the history. */
export function wentBack(memory: Memory): Partial<Memory> {
  const { history = [], secrets } = memory;
  const undone = history.slice(history.at(-1)?.following ? -1 : -2);
  const [target] = undone;
  if (!target) return {};
  const variables = { ...memory.variables };
  for (const [name, value] of undone.flatMap(({ changed }) => changed).reverse()) {
    if (value === undefined) delete variables[name];
    else variables[name] = value;
  }
  const { stack, loops } = target.was;
  const cleared = Object.fromEntries(Object.keys(undoable(memory)).map((field) => [field, undefined]));
  return {
    ...(target.final ? { stack } : { ...cleared, ...target.was }),
    loops: { ...memory.loops, ...loops },
    variables,
    misses: undefined,
    secrets: secrets && (target.final ? secrets : { ...secrets, names: target.secretNames ?? [] }),
    history: history.slice(0, history.indexOf(target) + 1),
  };
}

const asks = ({ entry, always }: State): boolean => (entry ?? always?.[0]?.actions)?.[0]?.type === 'ask';

/**
 * The states with what `back` needs of them. Its ways out, one to each question, are added here and are not in
 * the definition, since the checks and the graph would take every one for a path that a call can follow.
 */
export function withWaysBack(states: Definition['states']): Record<string, object> {
  const all = Object.entries(states);
  const isBack = ({ entry }: State): boolean => entry?.[0]?.type === 'back';
  if (!all.some(([, state]) => isBack(state))) return states;
  const ways = all.flatMap(([target, state]) =>
    asks(state) ? { target, guard: { type: 'askedLast', params: { state: target } } } : [],
  );
  const extended = (name: string, state: State): object => {
    const { at, wait } = state.meta;
    const entering = (action: object): object => ({ ...state, entry: [action, ...(state.entry ?? [])] });
    if (isBack(state)) return { ...state, always: [...ways, ...(state.always ?? [])] };
    if (wait && wait.kind !== 'prompt') return entering({ type: 'effectRan' });
    const place = `${at.file}:${at.line}:${at.column}`;
    return asks(state) ? entering({ type: 'asked', params: { state: name, place } }) : state;
  };
  return Object.fromEntries(all.map(([name, state]) => [name, extended(name, state)]));
}
