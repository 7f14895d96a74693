import type { Guard } from '../contracts/definition.js';
import type { Builder, Listening } from '../contracts/tag.js';
import { isName } from '../language/attribute-values.js';
import {
  type Expression,
  ExpressionError,
  literal,
  mapNames,
  parseExpression,
  patternsIn,
  printExpression,
} from '../language/expression.js';
import { type Element, type Place, type Word, within } from '../language/tree.js';
import { listenAndChoose } from './choose.js';
import type { Compilation } from './compilation.js';
import { Forms } from './forms.js';
import { BACK, END } from './graph.js';
import { Handlers } from './handlers.js';
import type { Scope } from './scope.js';
import { validate } from './validate.js';
import { listen, waitFor } from './waits.js';
import { Walk } from './walk.js';

/** The nearest tag around an element that limits when its body runs. */
function enclosingTag({ outer }: Scope): string | undefined {
  if (!outer) return undefined;
  return ['', 'include', 'import'].includes(outer.element.tag) ? enclosingTag(outer) : outer.element.tag;
}

/** Makes what tags compile with, and the walk that hands it to them. */
export function createBuilder(compilation: Compilation): { builder: Builder; walk: Walk } {
  const { graph, prose, routes, attributes, report, registry } = compilation;
  const walk = new Walk(compilation, {
    prose,
    builder: () => builder,
    work: (tag, element, loaded) => tag.compile && (() => tag.compile?.(element, builder, loaded)),
  });
  const handlers = new Handlers(compilation, walk);
  const forms = new Forms(compilation);
  const site = () => compilation.site();

  function target(kind: 'location' | 'section', name: Word): string {
    compilation.admit('jump');
    compilation.divide();
    const state = graph.enter(name.text, compilation.meta(kind, name.text, name.at));
    routes.declare(name, state, compilation.scope.targets);
    graph.leave(state);
    return state;
  }

  /** Before a jump: one that nothing leads to still gets a state, so that it can be reported. */
  function depart(): void {
    compilation.admit('jump');
    compilation.divide();
    if (!graph.open.length) compilation.gather();
  }

  /** A state with two ways out: one under the guard, and one otherwise. */
  function fork(
    label: string,
    guard: (state: string) => Guard,
    yes: (state: string) => void,
    no?: () => void,
  ): void {
    compilation.interrupt();
    const state = graph.enter(label, compilation.meta('branch', label));
    const { gap } = prose;
    const arm = (test: Guard | undefined, block: () => void) => (): void => {
      graph.leave(state, undefined, test);
      prose.gap = gap;
      block();
      prose.interrupt();
    };
    graph.merge([arm(guard(state), () => yes(state)), arm(undefined, () => no?.())]);
    // The space before a branch that says nothing still has to part the words around it.
    prose.gap = gap === 'space' ? 'loose' : gap;
  }

  function importFile(tree: Element, alias: string): void {
    const { names } = compilation.scope.targets;
    const own = new Map<string, string>();
    walk.file(tree, own, () => {
      Object.assign(compilation.scope, { imported: true, section: undefined });
      walk.nodes(tree.children);
      graph.close(END);
    });
    for (const [name, state] of own) names.set(`${alias}.${name}`, state);
  }

  function expression(source: string, at: Place): Expression | undefined {
    compilation.affect('values');
    try {
      const parsed = mapNames(parseExpression(source), (name) => {
        if (!name.startsWith('@')) return undefined;
        return literal(attributes.require(compilation.scope, name.slice(1).toLowerCase(), at));
      });
      for (const pattern of patternsIn(parsed)) compilation.patterns.set(pattern, at);
      return parsed;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      report.error('bad-expression', error.message, within(at, error.offset, error.length));
      return undefined;
    }
  }

  function variable({ text, nodes, at }: Word): string {
    const name = text.toLowerCase();
    if (!isName(name) || name === '__proto__' || nodes.length > 1) {
      const mend = 'Use letters, digits and _, starting with a letter.';
      report.error('bad-name', `"${text}" cannot be the name of a variable. ${mend}`, at);
    } else if (registry.lookup.has(name)) {
      const message = `Once it is set, the variable "${name}" hides the built-in ${name}.… values. Rename it if you need those.`;
      report.warn('shadowed-name', message, at);
    }
    return name;
  }

  const builder: Builder = {
    error: report.error,
    warn: report.warn,
    attribute: (name) => attributes.get(compilation.scope, name.toLowerCase()),
    setAttribute: (name, value, at) => attributes.set(compilation.scope, name.toLowerCase(), value, at),
    body: (nodes = compilation.scope.element.children) => walk.nodes(nodes),
    inside<T>(clause: Element, block?: () => T): T {
      validate(clause, registry.tag, report);
      return walk.enter(clause, block ?? (() => walk.nodes(clause.children) as T));
    },
    file(tree, alias) {
      if (alias !== undefined) return graph.aside(() => prose.apart(() => importFile(tree, alias)));
      walk.file(tree, new Map(), () => walk.nodes(tree.children));
    },
    text: (nodes) => prose.capture(() => builder.body(nodes)),
    expression,
    variable,

    say(...parts) {
      compilation.affect('speech');
      for (const part of parts) prose.add(part, site());
    },
    lookup(name, at) {
      compilation.affect('speech');
      compilation.affect('values');
      if (!name.startsWith('@')) prose.add({ name, at }, site());
      else prose.add(attributes.require(compilation.scope, name.slice(1).toLowerCase(), at), site());
    },
    message(name, values) {
      compilation.divide();
      compilation.act({ type: 'message', params: { name, ...(values && { values }), ...site() } });
    },
    emphasise(level, block) {
      const outer = prose.emphasis;
      prose.emphasis = outer === 'strong' ? outer : level;
      block();
      prose.emphasis = outer;
    },
    paragraph: () => prose.paragraph(),
    pause: (ms) => compilation.act({ type: 'pause', params: { ms, ...site() } }),
    play: (audio) => compilation.act({ type: 'play', params: { ...audio, ...site() } }),

    assign: (name, value) => compilation.act({ type: 'set', params: { name, ...value, ...site() } }),
    note: (name, text) => compilation.act({ type: 'note', params: { name, text, ...site() } }),
    data(name, value) {
      compilation.data[name] = value;
    },

    location: (name) => void target('location', name),
    section(name, block) {
      const state = target('section', name);
      compilation.scope.section = state;
      block();
      compilation.divide();
      routes.end(state);
    },
    jump(word) {
      depart();
      routes.go(word, compilation.scope.targets);
    },
    detour(word) {
      depart();
      routes.detour({ word, targets: compilation.scope.targets }, word.at);
    },
    refer: (word) => routes.refer(word, compilation.scope.targets),
    exit({ reject } = {}) {
      depart();
      if (reject) graph.append({ type: 'reject', params: { at: site().at } });
      graph.append({ type: 'exit', params: { at: site().at } });
      graph.close(END);
    },
    branch(test, yes, no) {
      if ('media' in test)
        fork(`media ${test.media.join(', ')}`, () => ({ type: 'medium', params: test }), yes, no);
      else {
        const guard: Guard = {
          type: 'if',
          params: { ...test, ...compilation.site(compilation.scope.element.head?.at) },
        };
        fork(`if ${printExpression(test.condition)}`, () => guard, yes, no);
      }
    },
    repeat(name, list, block) {
      const loop = `${name} ${graph.states.size}`;
      const params = { loop, list, ...compilation.site(compilation.scope.element.head?.at) };
      compilation.act({ type: 'startLoop', params: { loop } });
      compilation.divide();
      const body = (state: string): void => {
        graph.append({ type: 'nextItem', params: { name, ...params } });
        block();
        graph.close(state);
      };
      fork(`each ${name} in ${printExpression(list)}`, () => ({ type: 'hasItem', params }), body);
    },
    find(name, list, condition, found, missing) {
      const at = compilation.site(compilation.scope.element.head?.at);
      compilation.act({ type: 'find', params: { name, list, condition, ...at } });
      const label = `find ${name} in ${printExpression(list)} where ${printExpression(condition)}`;
      fork(label, () => ({ type: 'found', params: { name } }), found, missing);
    },
    back() {
      depart();
      compilation.wayBack ??= { meta: compilation.meta('junction', 'back'), entry: [{ type: 'back' }] };
      graph.close(BACK);
    },
    entry(name, block, { unheard, topLevel } = {}) {
      const { at } = site();
      const around = topLevel && enclosingTag(compilation.scope);
      if (around) {
        const message = `"${name}" holds for the whole flow, so it cannot stand in "${around}". Move it to the top level.`;
        report.error('misplaced-child', message, at);
      }
      if (compilation.entries[name])
        report.error('duplicate-target', `A flow has only one ${name}. Remove one.`, at);
      const compile = (): void => {
        const state = graph.add(name, { ...compilation.meta('start', name), ...(unheard && { unheard }) });
        compilation.entries[name] = [{ target: `.${state}` }];
        graph.leave(state);
        block();
        graph.close(END);
      };
      graph.aside(() => prose.apart(compile));
    },

    hasEntry: (name) => Object.hasOwn(compilation.entries, name),

    handlers: (tag) => handlers.around(tag),
    defineHandler: () => handlers.defineCurrent(),
    listen(listening) {
      const plain = (each: Listening) =>
        each.choose ? listenAndChoose(compilation, each, each.choose) : listen(compilation, each);
      compilation.admit('prompt', () => forms.listen(listening, plain));
    },
    form: (form) => forms.compile(form),
    effect: (task) =>
      compilation.admit('effect', () => waitFor(compilation, 'effect', compilation.scope.element.tag, task)),
    handOver(name, task) {
      const handover = registry.handover.get(name.toLowerCase());
      if (!handover?.twiml && !handover?.instant) {
        const message = `No plugin carries out "${name}" on the phone, so it always fails. Declare it with register.handover.`;
        report.warn('unknown-handover', message, site().at);
      }
      const compile = (): void =>
        waitFor(compilation, 'handover', handover ? name.toLowerCase() : name, task);
      compilation.admit(handover?.instant ? 'effect' : 'handover', compile);
    },
    forbid(kinds, reason, block) {
      compilation.forbidden.push({ kinds, reason });
      try {
        block();
      } finally {
        compilation.forbidden.pop();
      }
    },
    afterwards: (finish) => void compilation.finishers.push(finish),
  };
  return { builder, walk };
}
