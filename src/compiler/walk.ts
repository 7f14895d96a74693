import type { Attributes } from '../contracts/definition.js';
import { messageOf } from '../contracts/logger.js';
import type { Builder, Tag } from '../contracts/tag.js';
import { MAX_NESTING, TOO_DEEP } from '../language/parse.js';
import type { Element, Node } from '../language/tree.js';
import type { Compilation } from './compilation.js';
import type { Prose } from './prose.js';
import { innerScope } from './scope.js';
import { reportMisplacedClause, validate } from './validate.js';

/** What becomes of the tree's words and elements: a machine, or a document. */
export interface Visitor {
  readonly prose: Pick<Prose, 'add' | 'space' | 'paragraph'>;
  builder(): Builder;
  /** What the tag does with its element; undefined when the body stands as it is. */
  work(tag: Tag, element: Element, loaded: unknown): (() => void) | undefined;
}

/** Goes through the tree, handing each element to its tag. */
export class Walk {
  /** The elements that have been gone through, and the lookups in their words, each with its owner's tag. */
  private readonly entered = new WeakSet<Element>();
  private readonly lookups = new Map<Element, string>();

  constructor(
    private readonly compilation: Compilation,
    private readonly visitor: Visitor,
  ) {}

  nodes(nodes: readonly Node[]): void {
    const { compilation } = this;
    const { registry, report } = compilation;
    const { prose } = this.visitor;
    const parent = registry.tag.get(compilation.scope.element.tag);
    for (const node of nodes) {
      if (node.type === 'text' && node.text.trim()) compilation.affect('speech');
      if (node.type === 'text') prose.add(node.text, compilation.site(node.at));
      else if (node.type === 'paragraph') prose.paragraph();
      else if (parent?.clauses?.includes(node.tag)) prose.space();
      else if (registry.tag.get(node.tag)?.clause) {
        // Under a misspelt tag a clause is probably where it belongs.
        if (parent) reportMisplacedClause(node, registry.tag, report);
        this.enter(node, () => this.nodes(node.children));
      } else this.element(node);
    }
  }

  /** Compiles `block` in an element's own scope. */
  enter<T>(element: Element, block: () => T): T {
    const { compilation } = this;
    this.entered.add(element);
    if (compilation.registry.owners.tag.get(element.tag)?.standard) {
      for (const word of element.head ? [element.head] : element.words)
        for (const node of word.nodes) if (node.type === 'element') this.lookups.set(node, element.tag);
    }
    return compilation.within(innerScope(compilation.scope, element), () => {
      this.declare();
      return block();
    });
  }

  /** A file is a scope with targets of its own, but not a level of nesting that the author wrote. */
  file(tree: Element, names: Map<string, string>, block: () => void): void {
    this.enter(tree, () => {
      const { scope } = this.compilation;
      Object.assign(scope, { targets: { names, outer: scope.targets }, depth: scope.depth - 1 });
      block();
    });
  }

  /** Lets the current element's children declare what holds for all of it. */
  declare(defaults?: Attributes): void {
    const { scope, registry, attributes } = this.compilation;
    for (const node of scope.element.children) {
      if (node.type !== 'element') continue;
      const tag = registry.tag.get(node.tag);
      if (tag?.declare) this.guarded(node, () => tag.declare?.(node, this.visitor.builder()));
    }
    attributes.settle(scope, defaults);
  }

  /** A tag that takes a word as it is written would otherwise drop a lookup there in silence. */
  warnOfUnfilled(): void {
    const { report } = this.compilation;
    for (const [lookup, tag] of report.failed ? [] : this.lookups) {
      if (this.entered.has(lookup) || this.compilation.registry.tag.get(lookup.tag)?.silent) continue;
      const message = `"${tag}" takes plain text here, so this is left out. Choose with [[if]].`;
      report.warn('not-literal', message, lookup.at);
    }
  }

  private element(element: Element): void {
    const { registry, report, loaded, scope } = this.compilation;
    if (scope.depth >= MAX_NESTING) {
      report.error('too-deep', TOO_DEEP, element.at);
      return;
    }
    const tag = validate(element, registry.tag, report) ? registry.tag.get(element.tag) : undefined;
    const work = tag && this.visitor.work(tag, element, loaded.get(element));
    if (tag?.silent && !work) return;
    this.enter(element, () => (work ? this.guarded(element, work) : this.nodes(element.children)));
  }

  /** Turns what a tag throws into a diagnostic. A standard tag throws only for a value that it cannot read. */
  private guarded(element: Element, work: () => void): void {
    const { registry, report } = this.compilation;
    try {
      work();
    } catch (error) {
      const standard = registry.owners.tag.get(element.tag)?.standard;
      if (standard) report.error('bad-value', messageOf(error), element.words[0]?.at ?? element.at);
      else report.error('plugin-failed', `The tag "${element.tag}" failed: ${messageOf(error)}`, element.at);
    }
  }
}
