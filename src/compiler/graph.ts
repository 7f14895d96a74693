import type { Action, Guard, State, StateMeta, Transition } from '../contracts/definition.js';

export const START = 'start';
export const END = 'end';
/** No slug begins with a parenthesis, so no section can take this name. */
export const BACK = '(back)';

/** A name that XState takes for a state or an event, and that a person can still read. */
export function slug(words: string): string {
  return words
    .slice(0, 200)
    .replaceAll('*', ' star ')
    .replaceAll('#', ' pound ')
    .replace(/['’]/g, '')
    .replace(/[^\p{L}\p{N}_<>=!-]+/gu, ' ')
    .trim()
    .toLowerCase()
    .split(' ', 10)
    .join(' ');
}

/**
 * The machine while it is being built. `open` holds the transitions that have no target yet: whatever is
 * compiled next adds its actions to them, or closes them with a new state.
 */
export class Graph {
  readonly states = new Map<string, State>();
  open: Transition[] = [];
  private readonly repeats = new Map<string, number>();

  /** Adds a state that nothing leads to yet, and gives its name. */
  add(words: string, meta: StateMeta): string {
    const base = slug(words) || meta.kind;
    const count = (this.repeats.get(base) ?? 0) + 1;
    this.repeats.set(base, count);
    // XState keeps states in plain objects, which already have a `constructor`.
    const name = count > 1 || base in Object.prototype ? `${base} (${count})` : base;
    this.states.set(name, { meta });
    return name;
  }

  get(name: string): State {
    const state = this.states.get(name);
    if (!state) throw new Error(`The compiler lost the state "${name}".`);
    return state;
  }

  /** Points the open transitions at a state. */
  close(target: string): void {
    for (const transition of this.open) transition.target = target;
    this.open = [];
  }

  /** Adds a state that the open transitions lead to. */
  enter(words: string, meta: StateMeta): string {
    const name = this.add(words, meta);
    this.close(name);
    return name;
  }

  /** Adds a transition out of a state, as the only open one. Without an event it is taken at once. */
  leave(name: string, event?: string, guard?: Guard): Transition {
    const state = this.get(name);
    const transition: Transition = guard ? { guard } : {};
    if (event === undefined) state.always = [...(state.always ?? []), transition];
    else {
      state.on ??= {};
      state.on[event] = [...(state.on[event] ?? []), transition];
    }
    this.open = [transition];
    return transition;
  }

  /** Adds actions to every open transition. */
  append(...actions: Action[]): void {
    for (const transition of this.open) {
      transition.actions ??= [];
      transition.actions.push(...actions);
    }
  }

  /** Compiles each arm from where it chooses, and leaves open whatever any of them does. */
  merge(arms: readonly (() => void)[]): void {
    this.open = arms.flatMap((arm) => {
      arm();
      return this.open;
    });
  }

  /** Compiles something out of the normal order. */
  aside<T>(block: () => T): T {
    const { open } = this;
    this.open = [];
    const result = block();
    this.open = open;
    return result;
  }
}
