import { isPromise, LATE, orLate } from '../../contracts/deadline.js';
import type { Definition } from '../../contracts/definition.js';
import { messageOf } from '../../contracts/logger.js';
import { askLookup, type Lookup, type LookupContext, type LookupFunction } from '../../contracts/plugin.js';
import type { Reporter } from '../../contracts/tag.js';
import type { Variables } from '../../contracts/turn.js';
import type { Place } from '../../language/tree.js';
import { toValue, type Value } from '../../language/value.js';

/** The value of what only a live call knows. */
export const UNKNOWN = Symbol('unknown');
export type Known = Value | typeof UNKNOWN;

const DEADLINE = 15_000;

export interface Asking extends Pick<LookupContext, 'attributes' | 'language'> {
  readonly at: Place;
  readonly variables: ReadonlyMap<string, Known>;
}

/**
 * Plugins' lookups, each asked once for a document. Rendering cannot wait, so an async one is unknown at
 * first, and the document is rendered again once `settle` has the answers.
 */
export class Lookups {
  private readonly answers = new Map<string, Known>();
  /** The variables that each lookup has been seen to read. Only their values tell one asking from another. */
  private readonly reads = new Map<string, Set<string>>();
  /** The names that have had an answer without a call. */
  readonly answered = new Set<string>();
  private waiting: Promise<unknown>[] = [];
  private readonly now = Date.now();

  constructor(
    private readonly flow: Pick<Definition['meta'], 'name' | 'data'>,
    private readonly medium: string,
    private readonly report: Reporter,
  ) {}

  get unsettled(): boolean {
    return this.waiting.length > 0;
  }

  async settle(): Promise<void> {
    await Promise.all(this.waiting);
    this.waiting = [];
  }

  ask(lookup: Lookup | LookupFunction, name: string, asking: Asking): Known {
    if (typeof lookup !== 'function' && lookup.live) return UNKNOWN;
    const { at, attributes, language } = asking;
    const reads = this.reads.get(name) ?? new Set<string>();
    this.reads.set(name, reads);
    const keyOf = (values: Asking['variables']): string =>
      JSON.stringify([
        name,
        attributes,
        language,
        [...reads].map((read) => values.get(read) === UNKNOWN || [values.get(read)]),
      ]);
    const key = keyOf(asking.variables);
    if (this.answers.has(key)) return this.answers.get(key);

    // A lookup that asks who is calling, or for something that the caller says, needs a call.
    let live = false;
    const needsCall = (): undefined => {
      live = true;
    };
    const call = { id: '', medium: this.medium, direction: 'inbound' } as const;
    for (const fact of ['id', 'from', 'to', 'direction'])
      Object.defineProperty(call, fact, { get: needsCall });
    const variables = new Map(asking.variables);
    const given = new Proxy<Variables>(Object.fromEntries([...variables.keys()].map((each) => [each, ''])), {
      get(_, variable) {
        if (typeof variable !== 'string') return undefined;
        const value = variables.get(variable);
        reads.add(variable);
        return value === UNKNOWN ? needsCall() : value;
      },
    });

    const keep = (value: unknown): void => {
      if (value === LATE) fail(`it took more than ${DEADLINE / 1000} s`);
      else this.answers.set(keyOf(variables), live ? UNKNOWN : toValue(value));
      if (value !== LATE && !live) this.answered.add(name);
    };
    const fail = (error: unknown): void => {
      const message = `The lookup "${name}" failed, so it shows as a placeholder: ${messageOf(error)}`;
      this.answers.set(keyOf(variables), UNKNOWN);
      if (!live) this.report.warn('plugin-failed', message, at);
    };
    try {
      const { name: flow, data } = this.flow;
      const context = { call, flow, data, variables: given, attributes, language, now: this.now };
      const path = name.split('.').slice(1).join('.');
      const answer = askLookup(lookup, path, context);
      if (isPromise(answer)) {
        this.answers.set(keyOf(variables), UNKNOWN);
        this.waiting.push(orLate(Promise.resolve(answer), DEADLINE).then(keep).catch(fail));
      } else keep(answer);
    } catch (error) {
      fail(error);
    }
    return this.answers.get(keyOf(variables));
  }
}
