import type { Attribute } from '../contracts/plugin.js';
import type { Element, Place } from '../language/tree.js';

/** The targets of one file, as it is included at one place. */
export interface Targets {
  /** From a target's name to its state. */
  readonly names: Map<string, string>;
  readonly outer?: Targets;
}

/** An attribute, as it is written in one scope. */
export interface Setting {
  readonly name: string;
  readonly value: string;
  readonly at: Place;
  readonly scope: Scope;
  /** The declaration that holds here. Without one, the attribute is the author's own. */
  readonly declared?: Attribute;
  /** Why the declaration refuses the value. */
  readonly fault?: string;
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
  own?: Map<string, Setting>;
}

export function innerScope(outer: Scope, element: Element): Scope {
  const { targets, section, imported, index } = outer;
  return { element, outer, depth: outer.depth + 1, targets, section, imported, index };
}
