import { MAX_STEPS } from '../../compiler/limits.js';
import type { Block } from '../../contracts/media.js';
import type { Listening } from '../../contracts/tag.js';
import { itemsOf } from '../../conversation/machine/machine.js';
import { type Expression, printExpression } from '../../language/expression.js';
import type { Element } from '../../language/tree.js';
import { isTrue } from '../../language/value.js';
import { blocksIn } from './blocks.js';
import { UNKNOWN } from './lookups.js';
import type { Rendering } from './rendering.js';

type Render = () => void;
const nothing = (): void => {};

/** Where a call may go one way or another. The way is taken when it is known; otherwise every way is shown. */
export class Forks {
  /** How many conditions that were worked out stand around the current element. */
  private decided = 0;
  private readonly loops: Element[] = [];
  private rounds = 0;

  constructor(private readonly rendering: Rendering) {}

  /** Renders ways of which a call takes at most one. */
  ways(renders: readonly Render[]): Block[][] {
    const { outline, knowledge } = this.rendering;
    const { language, skipping } = outline;
    const { decided } = this;
    const way = (render: Render) => (): Block[] => {
      this.decided = 0;
      const blocks = outline.gather(render);
      Object.assign(outline, { language, skipping });
      this.decided = decided;
      return blocks;
    };
    return knowledge.either(renders.map(way));
  }

  /** After a `go` or an `exit` that known values led to, what follows is not for this reader. */
  leave(): void {
    if (this.decided) this.rendering.outline.skipping = true;
  }

  /** Takes the way that is known to be a call's. */
  take(render: Render | undefined): void {
    const { outline } = this.rendering;
    outline.interrupt();
    this.decided++;
    render?.();
    this.decided--;
    outline.loosen();
  }

  branch(condition: Expression, yes: Render, no?: Render): void {
    const value = this.rendering.evaluate(condition);
    if (value === UNKNOWN) this.open(`if ${printExpression(condition)}`, yes, no);
    else this.take(isTrue(value) ? yes : no);
  }

  repeat(name: string, list: Expression, body: Render): void {
    const { rendering } = this;
    const { knowledge, outline, element, work } = rendering;
    const items = rendering.evaluate(list);
    if (items === UNKNOWN || work.searches.has(element) || rendering.screen.hidesStep()) {
      this.open(`each ${name} in ${printExpression(list)}`, () => {
        knowledge.arrive();
        knowledge.set(name, UNKNOWN);
        body();
      });
      return;
    }
    this.loops.push(element);
    for (const item of itemsOf(items)) {
      if (outline.skipping || work.searches.has(element)) break;
      if (++this.rounds > 10 * MAX_STEPS) {
        const message = `A document may repeat at most ${10 * MAX_STEPS} times in all. Give each a shorter list.`;
        rendering.report.error('too-large', message, element.at);
        break;
      }
      knowledge.set(name, item);
      outline.add(' ', element.at);
      this.take(body);
    }
    this.loops.pop();
  }

  /** The item is never worked out: a search picks one caller's row. */
  find(name: string, list: Expression, found: Render, missing?: Render): void {
    this.rendering.knowledge.set(name, UNKNOWN);
    this.open(`find ${name} in ${printExpression(list)}`, found, missing);
  }

  listen({ message, options, choose, ...listening }: Listening): void {
    const collect = listening.collect ?? (choose && { ...choose, type: 'choice' });
    const { outline, knowledge, ids, screen, element, work } = this.rendering;
    outline.endParagraph();
    const blocks = outline.gather(message);
    const own = options.filter(({ keyword }) => !keyword);
    if (collect) knowledge.receive(collect.name);
    const bodies = this.ways(
      [...own, ...(collect ? [collect] : [])].map(
        ({ body }) =>
          () =>
            body(nothing),
      ),
    );
    const answers = own.flatMap(({ keys, phrases: written, at }, index) => {
      // The answer itself may be the password.
      const gate = work.screening.privacy?.answer(at);
      if (gate) screen.meet(gate);
      if (screen.withholds(gate)) return [];
      const phrases = work.flow.translator.phrases(written, outline.setting(element.at).language);
      return {
        keys,
        phrases,
        id: ids.unique(`answer ${phrases[0] ?? keys[0]}`),
        blocks: bodies[index] ?? [],
      };
    });
    const collected = collect && { name: collect.name, type: collect.type, blocks: bodies.at(-1) ?? [] };
    outline.push({ type: 'prompt', blocks, answers, collect: collected, at: element.at });
  }

  /** Leaves a condition out, with both its ways. A stranger's way stays when the rest of the flow is in it. */
  private close(yes: Render, no: Render, holds?: boolean): void {
    const { outline, screen, element } = this.rendering;
    const { dropped } = screen;
    outline.interrupt();
    const way = (render: Render, outcome: boolean) =>
      outcome === holds ? render : () => screen.mute(render);
    const ways = this.ways([way(yes, true), way(no, false)]);
    const open = (holds === undefined ? undefined : ways[holds ? 0 : 1]) ?? [];
    const isFlow = [...blocksIn(open)].some(({ type }) => ['prompt', 'section', 'heading'].includes(type));
    if (isFlow) for (const block of open) outline.push(block);
    else if (
      outline.unfinished &&
      (screen.dropped > dropped || open.some(({ type }) => type === 'paragraph'))
    )
      outline.inline({ type: 'placeholder', text: '…' }, element.at);
  }

  private open(label: string, yes: Render, no: Render = nothing): void {
    const { outline, screen, element, work } = this.rendering;
    const { at } = element;
    // A loop that picks rows by what a caller says would otherwise print every row, each meant for one caller.
    if (!work.lookups.unsettled) for (const loop of this.loops) work.searches.add(loop);
    const fork = work.screening.privacy?.fork(at);
    if (work.screening.timeless || screen.withholds(fork?.gate)) {
      this.close(yes, no, fork?.holds);
      return;
    }
    const [blocks = [], otherwise = []] = this.ways([yes, no]);
    if (!blocks.length && !otherwise.length) return;
    const isPhrase = ([first, second]: Block[]): boolean => !second && (!first || first.type === 'paragraph');
    if (!outline.unfinished || !isPhrase(blocks) || !isPhrase(otherwise)) {
      outline.push({ type: 'condition', label, blocks, otherwise, at });
      return;
    }
    for (const [text, [phrase]] of [[label, blocks] as const, ['else', otherwise] as const]) {
      if (text === 'else' && !phrase) break;
      outline.add(' ', at);
      outline.inline({ type: 'placeholder', text: `${text}:` }, at);
      outline.add(' ', at);
      for (const inline of phrase?.type === 'paragraph' ? phrase.content : []) outline.inline(inline, at);
    }
  }
}
