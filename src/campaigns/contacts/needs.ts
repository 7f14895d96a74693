import {
  type Attributes,
  type Definition,
  type Span,
  type Transition,
  transitionsOf,
} from '../../contracts/definition.js';
import type { Expression } from '../../language/expression.js';
import { duePartsOf } from './due.js';

/** What a script asks of one of a contact's values. */
export interface Need {
  /** It may be spoken without having been tested, so a row that lacks it would leave a hole. */
  required: boolean;
  /** The kinds that `say-as` reads it as, each with the attributes in force there. */
  readonly kinds: Map<string, Attributes>;
}

type Node = Span & { readonly scope?: number; readonly op?: string };

const fieldOf = (name: unknown): string | undefined =>
  typeof name === 'string' ? /^contact\.([^.]+)/i.exec(name)?.[1]?.toLowerCase() : undefined;

/** Every object in a part of a definition, with the scope that it stands in. */
function* nodesIn(part: unknown, scope = 0): Generator<[Node, number]> {
  if (typeof part !== 'object' || !part) return;
  const node: Node = part;
  if (!Array.isArray(part)) yield [node, node.scope ?? scope];
  for (const child of Object.values(part)) yield* nodesIn(child, node.scope ?? scope);
}

/** Whether a condition can only come out this way when the field has a value. */
function proves(condition: Expression, outcome: boolean, field: string): boolean {
  if ('name' in condition) return outcome && fieldOf(condition.name) === field;
  if (!('op' in condition)) return false;
  const { op, args } = condition;
  if (op === 'not') return args.some((arg) => proves(arg, !outcome, field));
  if (op === 'and' || op === 'or') {
    const proofs = args.map((arg) => proves(arg, outcome, field));
    return (op === 'and') === outcome ? proofs.includes(true) : !proofs.includes(false);
  }
  if (!args.some((arg) => proves(arg, true, field))) return false;
  const withEmpty = args.some((arg) => 'value' in arg && arg.value === '');
  return outcome === ((op === '!=') === withEmpty);
}

/** The ways out of a state that an outbound call may take while a field is empty. */
function waysOut(transitions: readonly Transition[], field: string): Transition[] {
  const ways: Transition[] = [];
  for (const transition of transitions) {
    const { guard } = transition;
    if (guard?.type === 'medium') {
      if (guard.params.media.some((name) => name === 'phone' || name === 'robocall')) return [transition];
    } else if (guard?.type === 'if') {
      if (!proves(guard.params.condition, true, field)) ways.push(transition);
      if (proves(guard.params.condition, false, field)) break;
    } else if (guard?.type !== 'returnsTo') ways.push(transition);
  }
  return ways;
}

/** Whether a call can come to speak a field while it is empty. */
function isSpokenUntested({ states, initial, on }: Definition, field: string): boolean {
  // A detour returns only to where it was taken from.
  const returns = new Map<number, Transition>();
  for (const [, transition] of Object.values(states).flatMap(transitionsOf))
    if (transition.guard?.type === 'returnsTo') returns.set(transition.guard.params.from, transition);

  const ways = new Set<Transition>([{ target: initial }, ...Object.values(on ?? {}).flat()]);
  const seen = new Set<unknown>();
  for (const { target = '', actions = [] } of ways) {
    const next = states[target.replace(/^\./, '')];
    const state = seen.has(next) ? undefined : next;
    seen.add(next);
    const taken = [...actions, ...(state?.entry ?? [])];
    for (const [node] of nodesIn([taken, state?.meta.wait]))
      if (node.at && fieldOf(node.name) === field) return true;
    for (const action of taken) {
      // A copy is made in order to be spoken.
      const copied = action.type === 'set' && action.params.value;
      if (copied && 'name' in copied && fieldOf(copied.name) === field) return true;
      const back = action.type === 'detour' && returns.get(action.params.from);
      if (back) ways.add(back);
    }
    for (const transitions of [state?.always ?? [], ...Object.values(state?.on ?? {})])
      for (const way of waysOut(transitions, field)) ways.add(way);
  }
  return false;
}

/** The contact's fields that a script reads, by name. */
export function needsOf(definition: Definition): Map<string, Need> {
  const needs = new Map<string, Need>();
  const need = (field: string): Need => {
    const found = needs.get(field) ?? { required: isSpokenUntested(definition, field), kinds: new Map() };
    needs.set(field, found);
    return found;
  };
  for (const [node, scope] of nodesIn(definition.states)) {
    const reads = 'reads' in node && Array.isArray(node.reads) ? node.reads : [];
    for (const field of [node.name, ...reads].map(fieldOf)) if (field) need(field);
    const [only, other] = node.tag === 'say-as' ? (node.content ?? []) : [];
    const field = typeof only === 'object' && !other && fieldOf(only.name);
    if (field) need(field).kinds.set(String(node.params), definition.meta.scopes[scope] ?? {});
  }
  for (const [index, part] of duePartsOf(definition).entries())
    if ('column' in part)
      need(part.column).kinds.set(index ? 'time' : 'date', definition.meta.scopes[0] ?? {});
  return needs;
}
