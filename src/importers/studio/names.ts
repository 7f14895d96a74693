import { FIRST_TEXT } from '../../conversation/channels.js';
import type { Survey } from './survey.js';

/** The variable that tells `finally` in which section the caller hung up. */
export const WAITING_IN = 'waiting_in';

const RESERVED = [
  ...['call', 'time', 'queue', 'transfer', 'pay', 'env', FIRST_TEXT, WAITING_IN],
  ...['and', 'or', 'not', 'contains', 'matches', 'true', 'false', 'in'],
];

/** Gives each thing one name that nothing else has. Studio's names differ by case, and a script's do not. */
class Namespace {
  private readonly given = new Map<string, string>();

  constructor(
    private readonly tidy: (wish: string) => string,
    private readonly taken: Set<string>,
  ) {}

  of(thing: string, wish: string): string {
    const known = this.given.get(thing);
    if (known) return known;
    const stem = this.tidy(wish.normalize('NFC'));
    let name = stem;
    for (let count = 2; this.taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    this.taken.add(name.toLowerCase());
    this.given.set(thing, name);
    return name;
  }
}

const joined = (wish: string, others: RegExp): string => wish.split(others).filter(Boolean).join('_');

/** The names of one flow's sections and variables. Those of a subflow begin with the widget that runs it. */
export class Names {
  private readonly sections: Namespace;
  private readonly variables: Namespace;

  constructor(
    { readers, values }: Survey,
    private readonly owner?: { readonly names: Names; readonly widget: string },
  ) {
    this.sections =
      owner?.names.sections ??
      new Namespace((wish) => joined(wish, /[^\p{L}\p{N}_-]+/u) || 'step', new Set());
    this.variables =
      owner?.names.variables ??
      new Namespace((wish) => joined(wish, /[^\p{L}\p{N}]+/u).replace(/^(?!\p{L})/u, 'v'), new Set(RESERVED));
    // What comes from outside has the first claim to its name, and then the author's variables.
    for (const path of readers.keys()) if (path.startsWith('flow.data.')) this.given(path.slice(10));
    for (const key of values.keys()) this.variable(key);
  }

  private own(space: Namespace, kind: string, wish: string): string {
    const prefix = this.owner?.widget ?? '';
    return space.of(JSON.stringify([prefix, kind, wish]), `${prefix} ${wish}`);
  }

  /** A widget has a section for each mode in which it is reached. */
  section(widget: string, mode: string): string {
    return this.own(this.sections, mode, mode === 'ended' ? `${widget} afterwards` : widget);
  }

  /** One of `flow.variables`. A subflow's are the results of the widget that runs it. */
  variable(key: string): string {
    return this.owner?.names.result(this.owner.widget, key) ?? this.own(this.variables, 'variable', key);
  }

  /** A value from outside the script. */
  given(key: string): string {
    return this.variables.of(`given ${key}`, key);
  }

  /** A value that a subflow is run with. */
  parameter(key: string): string {
    return this.owner ? this.own(this.variables, 'parameter', key) : this.given(key);
  }

  /** A Liquid variable, which matters only inside one widget. */
  local(key: string): string {
    return this.variables.of(`local ${key}`, key);
  }

  /** Something that a widget leaves behind, such as its digits. */
  result(widget: string, part = ''): string {
    return this.own(this.variables, `result ${part}`, `${widget} ${part}`);
  }
}
