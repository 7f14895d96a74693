import { type Definition, lookupsIn, type Template, transitionsOf } from '../../contracts/definition.js';
import { type Expression, namesIn } from '../../language/expression.js';
import { isList, toText, type Value } from '../../language/value.js';
import { recordOf } from '../values.js';

const MOST_VALUES = 16;
const MOST_SAMPLES = 40;
const FROM_DATA = 5;

const rootOf = (name: string): string => name.split('.', 1)[0] ?? '';
const lower = (name: string): string => name.toLowerCase();

/** A number with its neighbours, which fall on either side of any comparison with it. */
const around = (value: Value): Value[] =>
  typeof value === 'number' ? [value, value + 1, value - 1] : [value];

/** Texts that may match a pattern. Playing them shows which do. */
const examplesOf = (pattern: string): string[] =>
  pattern
    .replace(/\\d|\[0-9\]/g, '1')
    .replace(/\[(\w)[^\]]*\]/g, '$1')
    .replace(/(\w)\{(\d\d?)[^}]*\}/g, (_, one, times) => one.repeat(Number(times)))
    .replace(/\(\?\w*:?|\\b|\.[*+]|[()^$*+?\\]/g, '')
    .split('|');

/** The first values under a key, at any depth of imported data. */
function cellsOf(data: Value, key: string): Value[] {
  if (typeof data !== 'object') return [];
  if (isList(data)) return data.slice(0, FROM_DATA).flatMap((row) => cellsOf(row, key));
  return Object.entries(data).flatMap(([name, value]) =>
    typeof value === 'object' ? cellsOf(value, key) : lower(name) === key ? [value] : [],
  );
}

/** What a script's conditions tell of the values that are worth trying. */
export class Hints {
  /** The variables that can change which way a call goes. */
  readonly deciding = new Set<string>();
  private readonly values = new Map<string, Set<Value>>();
  /** From a name to those that it is copied to or compared with. */
  private readonly links = new Map<string, Set<string>>();
  /** From a list to the name of its items. */
  private readonly lists = new Map<string, string>();

  constructor(private readonly definition: Definition) {
    const sources: [target: string, source: string][] = [];
    const names = (template: Template = []): string[] =>
      lookupsIn(template).map(({ name = '' }) => lower(name));
    for (const state of Object.values(definition.states)) {
      const transitions = transitionsOf(state).map(([, transition]) => transition);
      for (const { guard } of transitions) {
        if (guard?.type === 'hasChoices') for (const name of names(guard.params.label)) this.offer(name, []);
        const read =
          guard?.type === 'if' ? guard.params.condition : guard?.type === 'hasItem' && guard.params.list;
        if (!read) continue;
        for (const name of namesIn(read)) this.deciding.add(rootOf(lower(name)));
        if (guard?.type === 'if') this.learn(read);
      }
      for (const action of [...(state.entry ?? []), ...transitions.flatMap(({ actions = [] }) => actions)]) {
        if (action.type === 'say') for (const name of names(action.params.parts)) this.offer(name, []);
        if (action.type === 'nextItem' && 'name' in action.params.list) {
          const list = lower(action.params.list.name);
          this.lists.set(list, action.params.name);
          this.offer(list, []);
        }
        if (action.type === 'find' || action.type === 'pick') {
          const { name, list } = action.params;
          const condition = action.type === 'find' ? action.params.condition : {};
          for (const read of [...namesIn(list), ...namesIn(condition)])
            this.deciding.add(rootOf(lower(read)));
          this.learn(condition);
          if ('name' in list) this.lists.set(lower(list.name), name);
          if ('name' in list) this.offer(lower(list.name), []);
        }
        if (action.type !== 'set') continue;
        const { name, text, value } = action.params;
        if (value && 'op' in value) this.learn(value);
        for (const source of value ? namesIn(value).map(lower) : names(text)) {
          sources.push([name, rootOf(source)]);
          this.link(source, name);
        }
        if (value && 'value' in value) this.offer(name, [value.value]);
        if (text?.length === 1 && typeof text[0] === 'string') this.offer(name, [text[0]]);
      }
    }
    for (const name of this.deciding)
      for (const [target, source] of sources) if (target === name) this.deciding.add(source);
  }

  reads(variable: string): boolean {
    return [...this.values.keys()].some((name) => rootOf(name) === variable);
  }

  /** Values that conditions compare a name with, directly or after it has been copied. */
  valuesFor(name: string): Value[] {
    const related = new Set([name]);
    for (const each of related) for (const other of this.links.get(each) ?? []) related.add(other);
    const found = [...related].flatMap((each) => [
      ...(this.values.get(each) ?? []),
      ...(each !== name && each.includes('.')
        ? cellsOf(this.definition.meta.data, each.replace(/.*\./, ''))
        : []),
    ]);
    return [...new Set(found)].filter((value) => value !== undefined).slice(0, 100);
  }

  /** Sets of values for variables from outside, with every field that the script reads. */
  samples(roots: readonly string[], depth = 0): Record<string, Value>[] {
    const read = [...new Set([...roots, ...this.values.keys()])].filter((name) =>
      roots.includes(rootOf(name)),
    );
    const counted = (name: string): string => name.replace(/\.(length|count)$/, '');
    const paths = [...new Set(read.map(counted))];
    const fields = paths
      .filter((name) => !paths.some((other) => other.startsWith(`${name}.`)))
      .map((name): [string, Value[]] => {
        const item = this.lists.get(name);
        if (item && depth < 2)
          return [name, [this.samples([item], depth + 1).map((sample) => sample[item]), []]];
        if (read.some((other) => other !== name && counted(other) === name))
          return [name, [['one'], [], ['one', 'two', 'three']]];
        const values = this.valuesFor(name).slice(0, MOST_VALUES);
        return [name, values.length ? [...new Set([...values, 'sample'])] : ['sample']];
      });
    const usual = fields.map(([name, [first]]): [string, Value] => [name, first]);
    // One field at a time differs from the usual; then all do.
    const varied = fields.flatMap(([name, [, ...others]]) =>
      others.map((value) => [...usual, [name, value] as const]),
    );
    const unusual = fields.map(([name, values]): [string, Value] => [name, values.at(-1)]);
    const samples = [usual, ...varied, unusual].map((pairs) => recordOf(pairs));
    return [...new Map(samples.map((sample) => [JSON.stringify(sample), sample])).values()].slice(
      0,
      MOST_SAMPLES,
    );
  }

  private learn(condition: Expression): void {
    if ('name' in condition) this.offer(lower(condition.name), [true, false]);
    if (!('op' in condition)) return;
    const { op, args } = condition;
    if (op === 'and' || op === 'or' || op === 'not') {
      for (const arg of args) this.learn(arg);
      return;
    }
    const names = namesIn(condition).map(lower);
    const literals = args.flatMap((arg) =>
      'decimal' in arg ? [arg.decimal] : 'value' in arg ? [arg.value] : [],
    );
    for (const name of names) {
      this.offer(
        name,
        literals.flatMap((value) => (op === 'matches' ? examplesOf(toText(value)) : around(value))),
      );
      if (!literals.length && /[<>]/.test(op)) this.offer(name, [25, 1, 1000]);
      for (const other of names) if (other !== name) this.link(name, other);
    }
  }

  private offer(name: string, values: readonly Value[]): void {
    const known = this.values.get(name) ?? new Set();
    for (const value of values) known.add(value);
    this.values.set(name, known);
  }

  private link(from: string, to: string): void {
    this.links.set(from, (this.links.get(from) ?? new Set<string>()).add(to));
    this.offer(from, []);
  }
}
