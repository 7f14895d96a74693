import type { Attributes } from '../engine/definition.js';
import { messageOf } from '../engine/logger.js';
import type { Builder } from '../engine/tag.js';
import { MAX_NESTING, TOO_DEEP } from '../language/parse.js';
import type { Element, Node } from '../language/tree.js';
import type { Compilation } from './compilation.js';
import { innerScope } from './scope.js';
import { reportMisplacedClause, validate } from './validate.js';

/** Goes through the tree, handing each element to its tag. */
export class Walk {
  constructor(
    private readonly compilation: Compilation,
    private readonly builder: () => Builder,
  ) {}

  nodes(nodes: readonly Node[]): void {
    const { compilation } = this;
    const { prose, registry, report } = compilation;
    const parent = registry.tag.get(compilation.scope.element.tag);
    for (const node of nodes) {
      if (node.type === 'text') prose.add(node.text, compilation.site(node.at));
      else if (node.type === 'paragraph') prose.gap = 'paragraph';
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
    return compilation.within(innerScope(compilation.scope, element), () => {
      this.declare();
      return block();
    });
  }

  /** Lets the current element's children declare what holds for all of it. */
  declare(defaults?: Attributes): void {
    const { scope, registry, attributes } = this.compilation;
    for (const node of scope.element.children) {
      if (node.type !== 'element') continue;
      const tag = registry.tag.get(node.tag);
      if (tag?.declare) this.guarded(node, () => tag.declare?.(node, this.builder()));
    }
    attributes.settle(scope, defaults);
  }

  private element(element: Element): void {
    const { registry, report, loaded, scope } = this.compilation;
    if (scope.depth >= MAX_NESTING) {
      report.error('too-deep', TOO_DEEP, element.at);
      return;
    }
    const tag = validate(element, registry.tag, report) ? registry.tag.get(element.tag) : undefined;
    if (tag?.silent && !tag.compile) return;
    this.enter(element, () => {
      if (!tag?.compile) return this.nodes(element.children);
      this.guarded(element, () => tag.compile?.(element, this.builder(), loaded.get(element)));
    });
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
