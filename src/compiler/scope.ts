import type { Attributes } from '../engine/definition.js';
import { messageOf } from '../engine/logger.js';
import type { Attribute } from '../engine/plugin.js';
import type { Reporter } from '../engine/tag.js';
import { didYouMean } from '../language/suggest.js';
import type { Element, Place } from '../language/tree.js';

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

/** The attributes of every scope, and which of them anything uses. */
export class AttributeTable {
  readonly scopes: Attributes[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly undeclared: { name: string; at: Place }[] = [];
  private readonly read = new Set<string>();

  constructor(
    private readonly declared: ReadonlyMap<string, Attribute>,
    private readonly report: Reporter,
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

  /** Gives a scope its own row, once its attributes are all set. */
  settle(scope: Scope, defaults?: Attributes): void {
    if (!scope.own && !defaults) return;
    const inherited = [...(scope.own ?? [])].filter(([name]) => !this.declared.get(name)?.on);
    const own = Object.fromEntries(inherited.map(([name, { value }]) => [name, value]));
    const attributes = { ...(defaults ?? this.scopes[scope.index]), ...own };
    const key = JSON.stringify(attributes);
    scope.index = this.indexes.get(key) ?? this.scopes.push(attributes) - 1;
    this.indexes.set(key, scope.index);
  }

  get(scope: Scope, name: string): string | undefined {
    this.read.add(name);
    const inherited = this.scopes[scope.index] ?? {};
    return scope.own?.get(name)?.value ?? (Object.hasOwn(inherited, name) ? inherited[name] : undefined);
  }

  /** An attribute that a script reads. Its absence is an error. */
  require(scope: Scope, name: string, at: Place): string {
    // A lookup is an element too, so an attribute that is not inherited is on the element around it.
    const value = this.get(scope, name) ?? scope.outer?.own?.get(name)?.value;
    if (value !== undefined) return value;
    const mend = didYouMean(name, Object.keys(this.scopes[scope.index] ?? {}), `Add [[@ ${name}: …]].`);
    this.report.error('missing-attribute', `No attribute "${name}" is set here. ${mend}`, at);
    return '';
  }

  warnOfUnused(): void {
    for (const { name, at } of this.undeclared) {
      if (this.read.has(name)) continue;
      const mend = didYouMean(name, this.declared.keys(), `Remove it, or say it with [[$ @${name}]].`);
      this.report.warn('unknown-attribute', `Nothing uses the attribute "${name}". ${mend}`, at);
    }
  }
}
