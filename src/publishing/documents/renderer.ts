import { createBuilder } from '../../compiler/builder.js';
import { Walk } from '../../compiler/walk.js';
import type { Part } from '../../contracts/definition.js';
import type { Block, Inline } from '../../contracts/media.js';
import type { Renderer, Task } from '../../contracts/tag.js';
import { inMedium } from '../../conversation/machine/machine.js';
import { type Element, keyOf, type Word } from '../../language/tree.js';
import { unsafeLink, unsafeScheme } from '../../plugins/text/links.js';
import { wordsOf } from './blocks.js';
import { Forks } from './forks.js';
import { UNKNOWN } from './lookups.js';
import type { Rendering } from './rendering.js';

const nothing = (): void => {};
const contentOf = (blocks: readonly Block[]): Inline[] =>
  blocks.flatMap((block) => (block.type === 'paragraph' ? block.content : []));

/** Walks a script once. It gives the script's own blocks, and those of the scripts that it imports. */
export function render(rendering: Rendering): { own: Block[]; imported: Block[] } {
  const { compilation, outline, knowledge, ids, screen, work } = rendering;
  const { builder } = createBuilder(compilation);
  const forks = new Forks(rendering);
  const imports: (() => Block[])[] = [];
  const aliases: (() => void)[] = [];
  const here = () => rendering.element.at;
  const say = (...parts: Part[]): void => {
    for (const part of parts) outline.add(part, here());
  };
  const phrase = (parts: readonly Part[]): Inline[] => contentOf(outline.gather(() => say(...parts)));
  const walk: Walk = new Walk(compilation, {
    prose: {
      add: (part, { at }) => outline.add(part, at),
      space: () => say(' '),
      paragraph: () => outline.endParagraph(),
    },
    builder: () => builder,
    work(tag, element, loaded) {
      const show = tag.render ?? tag.compile;
      return show && (() => show.call(tag, element, renderer, loaded));
    },
  });

  function target({ text, at }: Word): { name: string; id: string; at: Word['at'] } {
    const { names } = compilation.scope.targets;
    const id = ids.unique(text);
    outline.endParagraph();
    outline.skipping = false;
    if (work.survey.landings.has(keyOf(at))) knowledge.arrive();
    if (!names.has(text.toLowerCase())) names.set(text.toLowerCase(), id);
    return { name: text, id, at };
  }

  function jump({ text, at }: Word, returns: boolean): void {
    outline.push({
      type: 'jump',
      name: text,
      returns,
      target: ids.find(text, compilation.scope.targets),
      at,
    });
    if (returns) knowledge.arrive();
    else forks.leave();
  }

  function aside(label: string, block: () => void): void {
    const [blocks = []] = screen.aside(() => forks.ways([block]));
    if (blocks.length) outline.push({ type: 'aside', label, blocks, at: here() });
  }

  function step(
    name: string,
    { args = [], params, draft, sets = [], options = [] }: Task,
    results: Task['on'] = {},
  ): void {
    outline.interrupt();
    const subject = name === 'action' ? [[String(params)], ...args] : args;
    const parts = subject.flatMap((arg, index) => [name === 'transfer' && index ? ', ' : ' ', ...arg]);
    const words = (): Inline[] => phrase(parts.slice(1));
    // Of all steps, a reader sees only the number that a transfer rings.
    const content = name === 'transfer' ? words() : screen.aside(words);
    const blocks = screen.aside(() => outline.gather(draft ?? nothing));
    outline.push({ type: 'step', name, content, blocks, at: here() });
    for (const set of sets) knowledge.receive(set);
    for (const [result, then] of Object.entries(results)) aside(`${name} ${result}`, () => then(nothing));
    for (const { keys, phrases, body } of options)
      aside(`${name} ${phrases[0] ?? keys[0]}`, () => body(nothing));
  }

  function addressOf(word: Word): string | undefined {
    const template = builder.text(word.nodes);
    const setting = outline.setting(word.at);
    const texts = template.map((part, index) => {
      const text = knowledge.text([part], setting);
      if (text === undefined || typeof part === 'string' || index === 0) return text;
      // A value inside an address cannot change what the rest of it means.
      return encodeURIComponent(text.replace(/\p{Cs}/gu, '')).replace(/%2B|%40/g, decodeURIComponent);
    });
    if (texts.includes(undefined) || screen.hidesStep()) return undefined;
    screen.show(knowledge.dataIn(template));
    const url = texts.join('').trim();
    const id = /[:/]/.test(url) ? undefined : ids.find(url.replace(/^#/, ''), compilation.scope.targets);
    if (id) return `#${id}`;
    const scheme = unsafeScheme(url);
    if (scheme)
      renderer.warn('unsafe-link', `${unsafeLink(scheme)} The words are shown without it.`, word.at);
    // A bare name is a target that this medium leaves out.
    return scheme || !/[:/.#?]/.test(url) ? undefined : url.replace(/\p{Cc}/gu, '');
  }

  /** An imported script plays only when it is jumped to, so it comes after everything else. */
  function importFile(tree: Element, alias: string): void {
    const { scope } = compilation;
    const own = ids.file();
    const file = (): void => walk.file(tree, own, () => walk.nodes(tree.children));
    imports.push(() => compilation.within(scope, () => outline.gather(file)));
    aliases.unshift(() => {
      for (const [name, id] of own) scope.targets.names.set(`${alias}.${name}`, id);
    });
  }

  const renderer: Renderer = {
    // What only reads the script, such as `attribute`, `text` and `expression`, is as it is when compiling.
    ...builder,
    medium: work.medium,
    body: (nodes = rendering.element.children) => walk.nodes(nodes),
    inside: <T>(clause: Element, block?: () => T): T =>
      walk.enter(clause, block ?? (() => walk.nodes(clause.children) as T)),
    file(tree, alias) {
      if (alias === undefined) walk.file(tree, ids.file(), () => walk.nodes(tree.children));
      else importFile(tree, alias);
    },

    say,
    lookup: (name, at) => say(...compilation.prose.capture(() => builder.lookup(name, at))),
    message(name, values) {
      const { parts } = work.flow.translator.builtIn(name, rendering.setting().language, values);
      say(' ', { content: parts }, ' ');
      outline.interrupt();
    },
    emphasise: (level, block) =>
      outline.dressed({ emphasis: outline.dress.emphasis === 'strong' ? 'strong' : level }, block),
    paragraph: () => outline.endParagraph(),
    pause: (ms) => outline.inline({ type: 'pause', ms }, here()),
    play: ({ text, ...audio }) => outline.inline({ type: 'clip', ...audio, content: phrase(text) }, here()),

    heading(level, block) {
      outline.endParagraph();
      const blocks = outline.gather(block);
      const content = contentOf(blocks);
      const id = ids.unique(wordsOf(content));
      if (content.length) outline.push({ type: 'heading', level, id, content, at: here() });
      for (const other of blocks) if (other.type !== 'paragraph') outline.push(other);
    },
    item(block) {
      outline.endParagraph();
      const blocks = outline.gather(block);
      if (blocks.length) outline.push({ type: 'list', items: [blocks], at: here() });
    },
    style: (style, block) => outline.dressed({ styles: [...(outline.dress.styles ?? []), style] }, block),
    link: (word, block) => outline.dressed({ link: addressOf(word) }, block),
    html: (html, block) =>
      outline.dressed({ markup: [...(outline.dress.markup ?? []), { html }] }, () => {
        // The markup counts even when it has no words.
        say('');
        block();
      }),

    assign(name, source) {
      const value =
        'value' in source
          ? rendering.evaluate(source.value)
          : (knowledge.text(source.text, rendering.setting()) ?? UNKNOWN);
      if (!outline.skipping) knowledge.set(name, screen.hidesStep() ? UNKNOWN : value);
    },
    note(name, text) {
      const value = knowledge.text(text, rendering.setting());
      if (name === 'language' && !outline.skipping) outline.language = value;
    },
    data: nothing,

    location: (word) => outline.push({ type: 'location', ...target(word) }),
    section(word, block) {
      const section = { type: 'section', ...target(word), blocks: outline.gather(block) } as const;
      const { skipping } = outline;
      outline.skipping = false;
      outline.push(section);
      outline.skipping = skipping;
    },
    jump: (word) => jump(word, false),
    detour: (word) => jump(word, true),
    refer: nothing,
    exit() {
      step('exit', {});
      forks.leave();
    },
    branch(test, yes, no) {
      if ('media' in test) forks.take(inMedium(work.medium, test.media) ? yes : no);
      else forks.branch(test.condition, yes, no);
    },
    repeat: (name, list, block) => forks.repeat(name, list, block),
    find: (name, list, _condition, found, missing) => forks.find(name, list, found, missing),
    back: () => step('back', {}),
    entry: aside,

    handlers: (tag) => builder.handlers(tag).map((handler) => ({ ...handler, run: nothing })),
    defineHandler() {
      const { tag, head } = rendering.element;
      if (head && screen.withholds(work.screening.privacy?.answer(head.at))) return;
      aside(`${tag} ${head?.text ?? ''}`.trim(), () => renderer.body());
    },
    // A reader gives one value at a time, and cannot be misheard.
    form({ intro, questions, outro }) {
      for (const block of [intro, questions, outro]) block();
    },
    listen(listening) {
      forks.listen(listening);
      if (listening.choose?.empty) aside(`no ${listening.choose.name}`, listening.choose.empty);
    },
    effect(task) {
      const { done, ...others } = task.on ?? {};
      step(rendering.element.tag, task, others);
      done?.(nothing);
    },
    handOver: (name, task) => step(name, task, task.on),
    afterwards: nothing,
  };

  walk.declare({ title: work.flow.definition.meta.name });
  const own = outline.gather(() => renderer.body());
  const imported: Block[] = [];
  // The list grows while it is gone through, as imported scripts import others.
  for (const next of imports) {
    outline.language = work.language;
    imported.push(...next());
  }
  for (const alias of aliases) alias();
  return { own, imported };
}
