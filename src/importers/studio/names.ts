import type { Survey } from './survey.js';

const RESERVED = ['call', 'time', 'queue', 'and', 'or', 'not', 'contains', 'matches', 'true', 'false', 'in'];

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

/** The names of a script's sections and variables. */
export class Names {
  private readonly sections = new Namespace((wish) => joined(wish, /[^\p{L}\p{N}_-]+/u) || 'step', new Set());
  private readonly variables = new Namespace(
    (wish) => joined(wish, /[^\p{L}\p{N}]+/u).replace(/^(?!\p{L})/u, 'v'),
    new Set(RESERVED),
  );

  constructor({ readers, values }: Survey) {
    // What comes from outside has the first claim to its name, and then the author's variables.
    for (const path of readers.keys()) if (path.startsWith('flow.data.')) this.given(path.slice(10));
    for (const key of values.keys()) this.variable(key);
  }

  section(widget: string): string {
    return this.sections.of(widget, widget);
  }

  /** One of `flow.variables`. */
  variable(key: string): string {
    return this.variables.of(`variable ${key}`, key);
  }

  /** A value from outside the script. */
  given(key: string): string {
    return this.variables.of(`given ${key}`, key);
  }

  /** A Liquid variable or a request's parameter, which matters only inside one widget. */
  local(key: string): string {
    return this.variables.of(`local ${key}`, key);
  }

  /** Something that a widget leaves behind, such as its digits. */
  result(widget: string, part = ''): string {
    return this.variables.of(`result ${part} of ${widget}`, `${widget} ${part}`);
  }
}
