import type { Guard, Miss, Option, PromptWait, TaskWait, Template } from '../contracts/definition.js';
import type { Listening, Task } from '../contracts/tag.js';
import type { Node } from '../language/tree.js';
import { listenAndClarify } from './clarify.js';
import type { Compilation } from './compilation.js';
import { END, slug } from './graph.js';

const DEFAULT_ATTEMPTS = 3;

/** The words of a prompt's message, without its handlers and responses. */
function wordsOf(nodes: readonly Node[], compilation: Compilation, clauses: readonly string[] = []): string {
  const words = nodes.map((node) => {
    if (node.type !== 'element') return node.type === 'text' ? node.text : ' ';
    const tag = compilation.registry.tag.get(node.tag);
    if (tag?.silent || tag?.clause || clauses.includes(node.tag)) return '';
    return tag?.inWord ? '…' : wordsOf(node.children, compilation);
  });
  return words.join('').replace(/\s+/g, ' ').trim();
}

const preview = (template: Template): string =>
  template
    .map((part) => (typeof part === 'string' ? part : (part.name ?? preview(part.content ?? []))))
    .join('');

/** Gives each option an event that is named in the author's words, and that no other option has. */
function optionsOf({ options }: Pick<Listening, 'options'>): Option[] {
  const counts = new Map<string, number>();
  return options.map(({ keys, phrases, examples, keyword, at }) => {
    const name = `${keyword ? 'keyword' : 'response'} ${slug(phrases[0] ?? keys[0] ?? '')}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const event = count > 1 ? `${name} (${count})` : name;
    return { event, keys, phrases, ...(examples && { examples }), ...(keyword && { keyword }), at };
  });
}

/** The state that begins a prompt's message, and the one that waits. Often they are the same. */
export interface Listened {
  readonly asking: string;
  readonly prompt: string;
}

export function listen(compilation: Compilation, listening: Listening): Listened {
  const clarifies = listening.clarify && listening.options.some(({ examples }) => examples);
  return clarifies ? listenAndClarify(compilation, listening, ask) : ask(compilation, listening);
}

/** Compiles a prompt: a state that says the message on entry, with a transition for each kind of answer. */
function ask(compilation: Compilation, listening: Listening): Listened {
  const { graph, scope, attributes, registry } = compilation;
  const { element } = scope;
  const label =
    listening.label ?? wordsOf(element.children, compilation, registry.tag.get(element.tag)?.clauses);
  const meta = compilation.meta('junction', label);
  compilation.affect('prompts');

  compilation.divide();
  const asking = graph.enter(`ask ${label}`, meta);
  const message = graph.leave(asking);
  graph.append({ type: 'ask' });
  listening.message();
  compilation.divide();
  // A message with no branches needs no states of its own.
  const plain = graph.open.length === 1 && graph.open[0] === message;
  const prompt = plain ? asking : graph.enter(`answer ${label}`, meta);
  const options = optionsOf(listening);
  const { body: collected, ...collecting } = listening.collect ?? {};
  const collect = 'name' in collecting ? { event: `collect ${collecting.name}`, ...collecting } : undefined;
  const secret = listening.secret ? { secret: true as const } : undefined;
  const wait: PromptWait = { kind: 'prompt', options, ...(collect && { collect }), ...secret };
  graph.states.set(prompt, {
    meta: { ...meta, kind: 'wait', wait },
    ...(plain && { entry: message.actions }),
  });

  const again = (): void => graph.close(asking);
  const answered = { type: 'answered', params: { prompt } } as const;
  const arm = (event: string, block: () => void, guard?: Guard) => (): void => {
    graph.leave(prompt, event, guard);
    block();
    compilation.divide();
  };
  const attempts = Number(attributes.get(scope, 'attempts') ?? DEFAULT_ATTEMPTS);
  const giveUp = (): void => {
    graph.append(answered);
    if (listening.giveup) listening.giveup();
    else {
      graph.append({ type: 'message', params: { name: 'giveup', ...compilation.site() } });
      graph.close(END);
    }
  };
  const misses = (kind: Miss): (() => void)[] => {
    const builtIn = (): void =>
      graph.append(
        { type: 'message', params: { name: kind, ...compilation.site() } },
        { type: 'choices', params: { prompt } },
      );
    const handlers = listening[kind].length ? listening[kind] : [builtIn];
    const retries = handlers.map((handler, times) => {
      const retry = (): void => {
        graph.append({ type: 'missed', params: { prompt, kind } });
        handler();
        again();
      };
      const last = times === handlers.length - 1;
      return arm(kind, retry, last ? undefined : { type: 'missedBefore', params: { prompt, kind, times } });
    });
    return [arm(kind, giveUp, { type: 'lastAttempt', params: { prompt, attempts } }), ...retries];
  };

  const answers = listening.options.map(({ body, keyword }, index) =>
    arm(options[index]?.event ?? '', () => {
      if (!keyword) graph.append(answered);
      body(again);
    }),
  );
  if (collect) {
    const store = (): void => {
      graph.append(answered, { type: 'receive', params: { names: [collect.name], ...secret } });
      collected?.(again);
    };
    answers.push(arm(collect.event, store));
  }
  graph.merge([...answers, ...misses('noinput'), ...misses('nomatch'), arm('repeat', again)]);
  return { asking, prompt };
}

/** Compiles an effect or a handover: a state with a transition for each result. */
export function waitFor(compilation: Compilation, kind: TaskWait['kind'], tag: string, task: Task): void {
  const { graph } = compilation;
  const { label: _, draft, on, args = [], options: choices = [], ...rest } = task;
  const options = optionsOf({ options: choices });
  compilation.divide();
  if (draft) {
    compilation.act({ type: 'draft' });
    draft();
    compilation.divide();
  }
  const subject = task.label ?? (compilation.scope.element.words[0]?.text || preview(args[0] ?? []));
  const label = `${tag} ${subject}`.trim();
  const { standIn, instant, listens } = compilation.registry.handover.get(tag) ?? {};
  const traits = {
    ...(on?.failed ? { hasElse: true as const } : standIn && { standIn }),
    ...(instant && { instant }),
    ...(listens && { listens }),
  };
  const state = graph.enter(label, {
    ...compilation.meta('wait', label),
    wait: {
      kind,
      tag,
      args,
      ...rest,
      ...(options.length > 0 && { options }),
      ...(kind === 'handover' && traits),
    },
  });
  const results = Object.entries({ done: undefined, failed: undefined, ...on });
  const again = (): void => graph.close(state);
  const answers = options.length ? [...choices.map(({ body }) => body), again] : [];
  graph.merge([
    ...results.map(([result, block]: [string, ((again: () => void) => void) | undefined]) => () => {
      graph.leave(state, result);
      // A failed effect sets nothing; a handover says how it went either way.
      if (result !== 'failed' || kind === 'handover') {
        graph.append({ type: 'receive', params: { names: task.sets ?? [] } });
      }
      block?.(again);
      compilation.divide();
    }),
    ...answers.map((body, index) => () => {
      graph.leave(state, options[index]?.event ?? 'nomatch');
      body(again);
      compilation.divide();
    }),
  ]);
}
