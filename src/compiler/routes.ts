import { type Action, type StateMeta, type Transition, transitionsOf } from '../contracts/definition.js';
import { didYouMean } from '../language/suggest.js';
import type { Place, Word } from '../language/tree.js';
import { END, type Graph } from './graph.js';
import type { Report } from './report.js';
import type { Targets } from './scope.js';

type Jump = Extract<Action, { type: 'go' | 'detour' }>;

/** The end of a section or handler, where a detour comes back from. */
interface Ending {
  /** The state and the transitions into it, when the body can reach its end. */
  readonly state?: string;
  readonly arrivals: readonly Transition[];
}

/** Targets, jumps and returns. Names are resolved by `link`, once every target is known. */
export class Routes {
  private readonly wanted = new Map<Jump, { readonly word: Word; readonly targets: Targets }>();
  private readonly referred: { readonly word: Word; readonly targets: Targets }[] = [];
  private readonly returns = new Map<Jump, Transition>();
  private readonly endings = new Map<string, Ending>();

  constructor(
    private readonly graph: Graph,
    private readonly report: Report,
  ) {}

  declare(word: Word, state: string, targets: Targets): void {
    const name = this.literal(word);
    const earlier = targets.names.get(name);
    if (earlier === undefined) targets.names.set(name, state);
    else {
      const { line } = this.graph.get(earlier).meta.at;
      this.report.error(
        'duplicate-target',
        `"${word.text}" already names line ${line}. Rename one.`,
        word.at,
      );
    }
  }

  go(word: Word, targets: Targets): void {
    const action: Jump = { type: 'go', params: { target: END, at: word.at } };
    this.wanted.set(action, { word, targets });
    this.graph.append(action);
    this.graph.open = [];
  }

  refer(word: Word, targets: Targets): void {
    this.referred.push({ word, targets });
  }

  /** Runs a section by its name, or a handler by its state. The way back is left open. */
  detour(to: string | { word: Word; targets: Targets }, at: Place): void {
    const from = this.returns.size + 1;
    const action: Jump = { type: 'detour', params: { target: typeof to === 'string' ? to : END, from, at } };
    const back: Transition = {
      guard: { type: 'returnsTo', params: { from } },
      actions: [{ type: 'return' }],
    };
    if (typeof to !== 'string') this.wanted.set(action, to);
    this.returns.set(action, back);
    this.graph.append(action);
    this.graph.open = [back];
  }

  /** Marks the end of the section or handler that `entry` opens. */
  end(entry: string): void {
    const arrivals = this.graph.open;
    const state = arrivals.length ? this.graph.enter(`end of ${entry}`, this.endMeta(entry)) : undefined;
    this.endings.set(entry, { state, arrivals });
    if (state) this.graph.leave(state);
  }

  link(): void {
    for (const [action, { word, targets }] of this.wanted)
      action.params.target = this.resolve(action.type, word, targets);
    for (const { word, targets } of this.referred) this.resolve('go', word, targets);
    const returning = this.addReturns();
    for (const state of this.graph.states.values()) {
      for (const [, transition] of transitionsOf(state)) {
        const last = transition.actions?.at(-1);
        if (last?.type === 'go' || last?.type === 'detour') transition.target = last.params.target;
        if (last?.type === 'go' && returning.size) last.params.within ??= this.around(last.params.target);
      }
    }
    for (const [entry, ending] of [...this.endings].reverse()) if (!returning.has(entry)) this.bypass(ending);
    for (const [name, state] of this.graph.states) {
      for (const [, transition] of transitionsOf(state))
        if (transition.target === name) transition.reenter = true;
    }
  }

  private endMeta(entry: string): StateMeta {
    const { meta } = this.graph.get(entry);
    return { ...meta, kind: 'junction', label: `end of ${meta.label}`, section: entry };
  }

  private literal(word: Word): string {
    if (word.nodes.some((node) => node.type === 'element')) {
      this.report.error('not-literal', 'A target cannot hold a lookup. Choose one with [[if …]].', word.at);
    }
    return word.text.toLowerCase();
  }

  private resolve(kind: Jump['type'], word: Word, innermost: Targets): string {
    const name = this.literal(word);
    const tables: Map<string, string>[] = [];
    for (let targets: Targets | undefined = innermost; targets; targets = targets.outer)
      tables.push(targets.names);
    const state = tables.find((names) => names.has(name))?.get(name);
    if (state === undefined) {
      if (this.report.isFull('error')) return END;
      const known = (function* () {
        for (const names of tables) yield* names.keys();
      })();
      const mend = didYouMean(name, known, `Add [[section ${word.text} …]] or [[! ${word.text}]].`);
      if (name)
        this.report.error(
          'unknown-target',
          `No section or location is named "${word.text}". ${mend}`,
          word.at,
        );
    } else if (kind === 'detour' && !this.endings.has(state)) {
      const message = `"${word.text}" is a location, so it has no end to come back from. Make it a section, or use go.`;
      this.report.error('bad-detour', message, word.at);
    } else return state;
    return END;
  }

  /** Puts each way back at the end of what it detours into, and gives those sections. */
  private addReturns(): Set<string> {
    const backs = new Map<string, Transition[]>();
    for (const [{ params }, back] of this.returns) {
      if (!backs.get(params.target)?.push(back)) backs.set(params.target, [back]);
    }
    for (const [entry, transitions] of backs) {
      const name = this.endings.get(entry)?.state ?? this.graph.add(`end of ${entry}`, this.endMeta(entry));
      const state = this.graph.get(name);
      state.always = [...transitions, ...(state.always ?? [])];
    }
    return new Set(backs.keys());
  }

  private around(name: string): string[] {
    const sections = this.endings.has(name) ? [name] : [];
    for (
      let outer = this.graph.get(name).meta.section;
      outer;
      outer = this.graph.states.get(outer)?.meta.section
    ) {
      sections.push(outer);
    }
    return sections;
  }

  /** An end that nothing returns from needs no state, unless several ways join there before saying more. */
  private bypass({ state, arrivals }: Ending): void {
    const onward = state === undefined ? undefined : this.graph.get(state).always?.[0];
    if (state === undefined || !onward || (onward.actions && arrivals.length > 1)) return;
    for (const arrival of arrivals) {
      arrival.target = onward.target;
      if (onward.actions) arrival.actions = [...(arrival.actions ?? []), ...onward.actions];
    }
    this.graph.states.delete(state);
  }
}
