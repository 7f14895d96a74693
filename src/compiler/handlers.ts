import type { Transition } from '../contracts/definition.js';
import type { Handler } from '../contracts/tag.js';
import { childrenOf, type Element } from '../language/tree.js';
import type { Compilation } from './compilation.js';
import { END } from './graph.js';
import type { Scope } from './scope.js';
import type { Walk } from './walk.js';

/**
 * A handler's body is compiled once. When that is a single transition, each prompt gets a copy of it;
 * when it has states of its own, prompts detour into it.
 */
interface Routine {
  readonly entry: string;
  inline?: { readonly transition: Transition; readonly returns: boolean };
}

interface Found extends Handler {
  define(): Routine;
}

/** Handlers that may be compiled one inside another, which keeps the stack small. */
const LONGEST_CHAIN = 3;

/** Keywords, and the handlers of silence, no match and giving up. */
export class Handlers {
  private readonly found = new WeakMap<Scope, Map<string, Map<Element, Found>>>();
  private readonly postponed: ((now: boolean) => void)[] = [];
  /** The handlers that are compiled, and those that a prompt runs. */
  private readonly defined = new Set<Element>();
  private readonly serving = new Set<Element>();
  private depth = 0;

  constructor(
    private readonly compilation: Compilation,
    private readonly walk: Walk,
  ) {
    compilation.finishers.push(() => this.warnOfIdle());
  }

  /** A handler does not serve the prompts in its own body: a caller could never get out. */
  around(tag: string): Handler[] {
    const handlers: Handler[] = [];
    let inner: Scope | undefined;
    for (
      let scope: Scope | undefined = this.compilation.scope;
      scope;
      [inner, scope] = [scope, scope.outer]
    ) {
      for (const handler of this.in(scope, tag).values()) {
        if (handler.element !== inner?.element) handlers.push(handler);
      }
    }
    return handlers;
  }

  defineCurrent(): void {
    const { element, outer } = this.compilation.scope;
    if (!this.compilation.scope.imported) this.defined.add(element);
    if (outer) this.in(outer, element.tag).get(element)?.define();
  }

  private warnOfIdle(): void {
    const { report } = this.compilation;
    for (const element of report.failed ? [] : this.defined) {
      if (this.serving.has(element)) continue;
      const message = `No prompt uses this ${element.tag}. It serves only the prompts in the element or file that holds it.`;
      report.warn('unreachable', message, element.at);
    }
  }

  private in(scope: Scope, tag: string): Map<Element, Found> {
    const byTag = this.found.get(scope) ?? new Map<string, Map<Element, Found>>();
    this.found.set(scope, byTag);
    const handlers =
      byTag.get(tag) ??
      new Map(childrenOf(scope.element, tag).map((element) => [element, this.handler(scope, element)]));
    byTag.set(tag, handlers);
    return handlers;
  }

  /** A handler's prompt needs the next handler, and so on. Far down such a chain, the work waits its turn. */
  private schedule(compile: (now: boolean) => void): void {
    if (this.depth >= LONGEST_CHAIN) {
      this.postponed.push(compile);
      return;
    }
    this.depth++;
    try {
      compile(true);
      while (this.depth === 1 && this.postponed.length) this.postponed.pop()?.(false);
    } finally {
      this.depth--;
    }
  }

  private handler(scope: Scope, element: Element): Found {
    const { compilation } = this;
    const { graph, routes, prose } = compilation;
    let routine: Routine | undefined;

    const label = `${element.tag} ${element.head?.text ?? ''}`.trim();

    const body = (built: Routine, mayInline: boolean): void => {
      const { entry } = built;
      const size = graph.states.size;
      graph.get(entry).meta = compilation.meta('handler', label);
      compilation.scope.section = entry;
      const transition = graph.leave(entry);
      this.walk.nodes(element.children);
      if (mayInline && graph.states.size === size && transition.actions?.at(-1)?.type !== 'detour') {
        built.inline = { transition, returns: graph.open.length > 0 };
        graph.states.delete(entry);
      } else {
        routes.end(entry);
        graph.close(END);
      }
    };
    const define = (): Routine => {
      if (routine) return routine;
      const built = { entry: graph.add(label, compilation.meta('handler', label)) };
      routine = built;
      this.schedule((now) =>
        graph.aside(() =>
          prose.apart(() =>
            compilation.within(scope, () => this.walk.enter(element, () => body(built, now))),
          ),
        ),
      );
      return built;
    };

    const run = (): void => {
      const { entry, inline } = define();
      this.serving.add(element);
      compilation.divide();
      if (!inline) routes.detour(entry, element.at);
      else {
        graph.append(...(inline.transition.actions ?? []));
        if (!inline.returns) graph.close(inline.transition.target ?? END);
      }
    };
    return { element, parent: scope.element, define, run };
  }
}
