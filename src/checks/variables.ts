// What the parts of a machine read and set.

import {
  type Action,
  type Definition,
  type Guard,
  lookupsIn,
  type State,
  type Template,
} from '../contracts/definition.js';
import { readList } from '../language/attribute-values.js';
import { type Expression, namesIn } from '../language/expression.js';
import type { Place } from '../language/tree.js';

export interface Read {
  /** As it was written, dots and all. */
  readonly name: string;
  readonly at: Place;
  /** The script allows for its having no value here. */
  readonly guarded?: boolean;
  /** The name of the item, when it is read as a list to go through. */
  readonly item?: string;
}

export const rootOf = (name: string): string => (name.split('.', 1)[0] ?? name).toLowerCase();

/** The variables that are given from outside. */
export const expectedBy = ({ meta }: Definition): Set<string> =>
  new Set(
    [...new Set(meta.scopes.map(({ expects }) => expects ?? ''))].flatMap((names) =>
      readList(names).map(rootOf),
    ),
  );

/** The variables that must have a value for a condition to come out this way. */
export function provedBy(condition: Expression, holds: boolean): string[] {
  if (!('op' in condition)) return holds && 'name' in condition ? [rootOf(condition.name)] : [];
  const { op, args } = condition;
  if (op === 'not') return args.flatMap((arg) => provedBy(arg, !holds));
  if (op === 'and' || op === 'or') {
    const each = args.map((arg) => provedBy(arg, holds));
    return (op === 'and') === holds
      ? each.flat()
      : each.reduce((all, names) => all.filter((name) => names.includes(name)));
  }
  // A comparison with a missing value is false, but for `!=`.
  return holds === (op !== '!=') ? args.flatMap((arg) => provedBy('name' in arg ? arg : {}, true)) : [];
}

/** `tested` says that only its truth is asked for, which is how a script asks whether a name is set. */
function readsIn(expression: Expression, at: Place, tested: boolean): Read[] {
  if ('name' in expression) return [{ name: expression.name, at, guarded: tested }];
  if (!('op' in expression)) return [];
  const { op, args } = expression;
  if (op !== 'and' && op !== 'or' && op !== 'not') return namesIn(expression).map((name) => ({ name, at }));
  const proved = new Set<string>();
  return args.flatMap((arg) => {
    const reads = readsIn(arg, at, true).map((read) =>
      proved.has(rootOf(read.name)) ? { ...read, guarded: true } : read,
    );
    for (const name of provedBy(arg, op === 'and')) proved.add(name);
    return reads;
  });
}

const lookups = (template: Template, place: Place): Read[] =>
  lookupsIn(template).map(({ name = '', at = place }) => ({ name, at }));

const listOf = (item: string, list: Expression, at: Place): Read[] =>
  readsIn(list, at, false).map((read) => ({ ...read, item }));

/** The item of a `find` or a `choose` has a value in its own condition and label. */
const besides = (item: string, reads: Read[]): Read[] => reads.filter(({ name }) => rootOf(name) !== item);

export function readsOf(part: Action | Guard): Read[] {
  switch (part.type) {
    case 'say':
      return lookups(part.params.parts, part.params.at);
    case 'message':
      return lookups(Object.values(part.params.values ?? {}).flat(), part.params.at);
    case 'play':
    case 'note':
      return lookups(part.params.text, part.params.at);
    case 'set': {
      const { value, text = [], at } = part.params;
      return value ? readsIn(value, at, false) : lookups(text, at);
    }
    case 'if':
      return readsIn(part.params.condition, part.params.at, true);
    case 'find': {
      const { name, list, condition, at } = part.params;
      return [...listOf(name, list, at), ...besides(name, readsIn(condition, at, true))];
    }
    case 'hasItem':
      return readsIn(part.params.list, part.params.at, false);
    default:
      return [];
  }
}

/** What a state reads after its entry actions: in its guards, or for the task that it waits on. */
export function readsAt({ meta: { wait, at }, always = [] }: State): Read[] {
  if (wait?.kind === 'prompt' && wait.choose && !wait.choose.stage) {
    const { name, list, label, key = {}, at: head } = wait.choose;
    const own = [...lookups(label, head), ...readsIn(key, head, false)];
    return [...listOf(name, list, head), ...besides(name, own)];
  }
  if (!wait || wait.kind === 'prompt') return always.flatMap(({ guard }) => (guard ? readsOf(guard) : []));
  return [
    ...lookups(wait.args.flat(), at),
    ...[...(wait.reads ?? []), ...(wait.values ?? []).flatMap(namesIn)].map((name) => ({ name, at })),
  ];
}

export function namesSetBy(action: Action): readonly string[] {
  if (action.type === 'set' || action.type === 'nextItem' || action.type === 'find' || action.type === 'pick')
    return [action.params.name];
  return action.type === 'receive' ? action.params.names : [];
}
