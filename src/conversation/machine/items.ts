// The lists that `find` and `choose` go through.

import type { Definition, Find, Items, Site, Template } from '../../contracts/definition.js';
import { equalityKey } from '../../language/compare.js';
import { type Expression, namesIn, printExpression } from '../../language/expression.js';
import { dig, isList, isTrue, type Value } from '../../language/value.js';
import { marked, writtenText } from '../secrets.js';
import type { Memory } from './memory.js';
import type { World } from './world.js';

const rootOf = (name: string): string => name.replace(/\..*/, '').toLowerCase();

/** Whether only the item's own fields are among these names. */
export const readsOnly = (item: string, names: readonly string[]): boolean =>
  names.every((name) => rootOf(name) === item);

/** The imported data that an expression names, if it does. */
export function importedAs({ meta: { data } }: Definition, list: Expression): Value {
  if (!('name' in list) || !Object.hasOwn(data, rootOf(list.name))) return undefined;
  return dig(data[rootOf(list.name)], list.name.split('.').slice(1));
}

/** The memory as it would be with this item in its variable. */
export const withItem = (memory: Memory, name: string, item: Value, secret: boolean): Memory => ({
  ...memory,
  variables: { ...memory.variables, [name]: item },
  secrets: marked(memory, name, secret),
});

/** An item's label as it is written. `memory` holds the item. One that fills in nothing has no label. */
export function labelIn(world: World, memory: Memory, label: Template, site: Site): string {
  const runs = world.runs(memory, label, site);
  const values = runs.filter(({ value }) => value);
  if (values.length && !values.some(({ text }) => text.trim())) return '';
  return writtenText(runs).replace(/\s+/g, ' ').trim();
}

/** What is no list has no items: one of its fields must not be taken for a choice. */
export function itemsIn(
  world: World,
  memory: Memory,
  of: Items,
): { items: readonly Value[]; secret: boolean } {
  const { value, secret } = world.evaluate(memory, of.list, of);
  if (!isList(value)) {
    const what = value === undefined ? 'has no value' : 'is not a list';
    world.warn(of, `"${printExpression(of.list)}" ${what}, so it counts as an empty list.`);
  }
  return { items: isList(value) ? value : [], secret };
}

/** A part of a condition that must hold, and that compares a field of the item with something else. */
function equalityIn({ name, condition }: Find): { path: string[]; other: Expression } | undefined {
  const parts = 'op' in condition && condition.op === 'and' ? condition.args : [condition];
  for (const part of parts) {
    const [left, right] = 'op' in part && part.op === '=' ? part.args : [];
    for (const [field, other] of [[left, right] as const, [right, left] as const]) {
      if (!field || !other || !('name' in field) || rootOf(field.name) !== name) continue;
      if (!namesIn(other).map(rootOf).includes(name)) return { path: field.name.split('.').slice(1), other };
    }
  }
  return undefined;
}

/** From a field's value to the rows that have it. A single row is not kept in a list, which saves most of the memory. */
type Index = Map<string | number, number | number[]>;
const indexes = new WeakMap<readonly Value[], Map<string, Index>>();

/** Indexes imported data for a `find`. It yields now and then, so that a large table does not hold up calls. */
export function* indexFor(definition: Definition, find: Find): Generator<void> {
  const rows = importedAs(definition, find.list);
  const path = equalityIn(find)?.path;
  if (!isList(rows) || !path || indexes.get(rows)?.has(path.join('.'))) return;
  const index: Index = new Map();
  for (const [at, row] of rows.entries()) {
    const key = equalityKey(dig(row, path));
    const others = index.get(key);
    if (Array.isArray(others)) others.push(at);
    else index.set(key, others === undefined ? at : [others, at]);
    if (at % 2000 === 1999) yield;
  }
  indexes.set(rows, (indexes.get(rows) ?? new Map()).set(path.join('.'), index));
}

/** The first item for which the condition holds. */
export function findItem(world: World, memory: Memory, find: Find): { item: Value; secret: boolean } {
  const { items, secret } = itemsIn(world, memory, find);
  const equality = equalityIn(find);
  const index = equality && indexes.get(items)?.get(equality.path.join('.'));
  const rows = index && (index.get(equalityKey(world.evaluate(memory, equality.other, find).value)) ?? []);
  const variables = { ...memory.variables };
  const trying = { ...memory, variables, secrets: undefined };
  const item = (rows === undefined ? items : [rows].flat().map((at) => items[at])).find((candidate) => {
    variables[find.name] = candidate;
    return isTrue(world.evaluate(trying, find.condition, find).value);
  });
  return { item: item ?? undefined, secret };
}
