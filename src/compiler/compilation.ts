import type { Action, Definition, Site, State, StateMeta, Transition } from '../contracts/definition.js';
import type { Affected } from '../contracts/plugin.js';
import type { Registry } from '../contracts/registry.js';
import type { StepKind } from '../contracts/tag.js';
import type { Element, Place } from '../language/tree.js';
import type { Value } from '../language/value.js';
import { AttributeTable } from './attributes.js';
import { Graph } from './graph.js';
import { Prose } from './prose.js';
import type { Report } from './report.js';
import { Routes } from './routes.js';
import type { Scope } from './scope.js';

/** All that is known while one script is being turned into a machine. */
export class Compilation {
  readonly graph = new Graph();
  readonly prose = new Prose((params) => this.act({ type: 'say', params }));
  readonly routes: Routes;
  readonly attributes: AttributeTable;
  readonly data: Record<string, Value> = {};
  readonly entries: Record<string, Transition[]> = {};
  /** The patterns of `matches`, which are checked once the matcher is loaded. */
  readonly patterns = new Map<string, Place>();
  readonly finishers: ((definition: Definition) => void)[] = [];
  /** What may not be compiled here, innermost last. */
  readonly forbidden: { readonly kinds: readonly StepKind[]; readonly reason: string }[] = [];
  /** The one state that every `back` leads to. It is added last, so that a handler with a `back` needs no detour. */
  wayBack: State | undefined;
  scope: Scope;

  constructor(
    readonly registry: Registry,
    readonly report: Report,
    readonly loaded: ReadonlyMap<Element, unknown>,
    tree: Element,
  ) {
    this.routes = new Routes(this.graph, report);
    this.attributes = new AttributeTable(registry, report);
    this.scope = { element: tree, depth: 0, targets: { names: new Map() }, index: 0 };
  }

  site(at = this.scope.element.at): Site {
    return this.scope.index ? { at, scope: this.scope.index } : { at };
  }

  meta(kind: StateMeta['kind'], label: string, at?: Place): StateMeta {
    const { section, imported } = this.scope;
    return { kind, label, ...this.site(at), ...(section && { section }), ...(imported && { imported }) };
  }

  /** Compiles `block` in another scope. */
  within<T>(scope: Scope, block: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    try {
      return block();
    } finally {
      this.scope = outer;
    }
  }

  /** Reports the current element if it may not take this kind of step here. Then compiles what follows from it. */
  admit(kind: StepKind, block?: () => void): void {
    const { tag, at } = this.scope.element;
    const rule = this.forbidden.findLast(({ kinds }) => kinds.includes(kind));
    if (rule) this.report.error('misplaced-child', `"${tag}" ${rule.reason}`, at);
    // One error is enough for the element and all that it holds.
    const suspended = rule ? this.forbidden.splice(0) : [];
    block?.();
    this.forbidden.push(...suspended);
  }

  /** Takes note that the current scope holds something that attributes can affect. */
  affect(kind: Affected): void {
    // Words that become a value are said with the attributes of wherever that value is.
    if (kind !== 'speech' || !this.prose.isValue) this.attributes.affect(this.scope, kind);
  }

  /** Ends the words in hand, because the flow does something else now. */
  interrupt(): void {
    const { tag, at } = this.scope.element;
    if (this.prose.isValue) {
      const message = `"${tag}" cannot stand where only text is wanted. Move it out, and [[set]] a variable.`;
      this.report.error('misplaced-child', message, at);
    }
    this.prose.interrupt();
  }

  /** As `interrupt`, where the flow may arrive from elsewhere: words never run together across it. */
  divide(): void {
    this.interrupt();
    this.prose.space();
  }

  /** Makes sure that exactly one transition is open. */
  gather(at?: Place): void {
    const { graph } = this;
    if (graph.open.length === 1) return;
    const meta = this.meta('junction', '', at);
    graph.leave(graph.enter(`line ${meta.at.line}`, meta));
  }

  act(action: Action): void {
    if (action.type === 'set') this.affect('variables');
    else if (action.type === 'message' || action.type === 'play') this.affect('speech');
    this.interrupt();
    this.gather('params' in action && 'at' in action.params ? action.params.at : undefined);
    this.graph.append(action);
  }
}
