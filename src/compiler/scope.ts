import type { Attributes } from '../contracts/definition.js';
import { messageOf } from '../contracts/logger.js';
import type { Attribute } from '../contracts/plugin.js';
import { didYouMean } from '../language/suggest.js';
import type { Element, Place } from '../language/tree.js';
import type { Report } from './report.js';

/** The targets of one file, as it is included at one place. */
export interface Targets {
  /** From a target's name to its state. */
  readonly names: Map<string, string>;
  readonly outer?: Targets;
}

/** An element while it is being compiled, with what it gets from those around it. */
export interface Scope {
  readonly element: Element;
  readonly outer?: Scope;
  readonly depth: number;
  targets: Targets;
  /** The state that opens the innermost section or handler. */
  section?: string;
  imported?: true;
  /** The index of the inherited attributes in the table. */
  index: number;
  /** The attributes written in this element. */
  own?: Map<string, { readonly value: string; readonly at: Place }>;
}

export function innerScope(outer: Scope, element: Element): Scope {
  const { targets, section, imported, index } = outer;
  return { element, outer, depth: outer.depth + 1, targets, section, imported, index };
}

function* namesAround(scope: Scope | undefined): Generator<string> {
  for (let holder = scope; holder; holder = holder.outer) yield* holder.own?.keys() ?? [];
}

/** The attributes of every scope, and which of them anything uses. */
export class AttributeTable {
  readonly scopes: Attributes[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly undeclared: { name: string; at: Place }[] = [];
  private readonly read = new Set<string>();

  constructor(
    private readonly declared: ReadonlyMap<string, Attribute>,
    private readonly report: Report,
  ) {}

  set(scope: Scope, name: string, value: string, at: Place): void {
    const attribute = this.declared.get(name);
    const earlier = scope.own?.get(name);
    if (earlier) {
      const message = `"${name}" is already set on line ${earlier.at.line}, for the same scope. This one wins.`;
      this.report.warn('duplicate-attribute', message, at);
    }
    if (!attribute) this.undeclared.push({ name, at });
    else if (attribute.on && !attribute.on.includes(scope.element.tag)) {
      const homes = attribute.on.map((tag) => `[[${tag}]]`).join(' or ');
      this.report.warn(
        'misplaced-attribute',
        `"${name}" does nothing here. Put it directly in ${homes}.`,
        at,
      );
    }
    try {
      attribute?.validate?.(value);
      scope.own ??= new Map();
      scope.own.set(name, { value, at });
    } catch (error) {
      this.report.error('bad-attribute', `The attribute "${name}" cannot be used. ${messageOf(error)}`, at);
    }
  }

  /**
   * Gives a scope its own row, once its attributes are all set. An inner row holds only what plugins
   * declare: the author's own attributes, which may be thousands, are read while compiling.
   */
  settle(scope: Scope, defaults?: Attributes): void {
    if (!scope.own && !defaults) return;
    const own = [...(scope.own ?? [])]
      .filter(([name]) => (this.declared.has(name) ? !this.declared.get(name)?.on : defaults))
      .map(([name, { value }]) => [name, value]);
    if (!own.length && !defaults) return;
    const key = JSON.stringify([defaults ?? scope.index, own]);
    const row = (): Attributes => ({ ...(defaults ?? this.inherited(scope)), ...Object.fromEntries(own) });
    scope.index = this.indexes.get(key) ?? this.scopes.push(row()) - 1;
    this.indexes.set(key, scope.index);
  }

  private inherited({ index }: Scope): Attributes {
    const row = this.scopes[index] ?? {};
    const names = [...this.declared.keys()].filter((name) => Object.hasOwn(row, name));
    return Object.fromEntries(names.map((name) => [name, row[name] ?? '']));
  }

  get(scope: Scope, name: string): string | undefined {
    this.read.add(name);
    if (this.declared.get(name)?.on) return scope.own?.get(name)?.value;
    for (let holder: Scope | undefined = scope; holder; holder = holder.outer) {
      const own = holder.own?.get(name);
      if (own) return own.value;
    }
    const [defaults = {}] = this.scopes;
    return Object.hasOwn(defaults, name) ? defaults[name] : undefined;
  }

  /** An attribute that a script reads. Its absence is an error. */
  require(scope: Scope, name: string, at: Place): string {
    // A lookup is an element too, so an attribute that is not inherited is on the element around it.
    const value = this.get(scope, name) ?? scope.outer?.own?.get(name)?.value;
    if (value !== undefined) return value;
    if (this.report.isFull('error')) return '';
    const mend = didYouMean(name, namesAround(scope), `Add [[@ ${name}: …]].`);
    this.report.error('missing-attribute', `No attribute "${name}" is set here. ${mend}`, at);
    return '';
  }

  warnOfUnused(): void {
    for (const { name, at } of this.undeclared) {
      if (this.read.has(name) || this.report.isFull('warning')) continue;
      const mend = didYouMean(name, this.declared.keys(), `Remove it, or say it with [[$ @${name}]].`);
      this.report.warn('unknown-attribute', `Nothing uses the attribute "${name}". ${mend}`, at);
    }
  }
}
