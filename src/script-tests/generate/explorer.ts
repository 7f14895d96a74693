import { type Transition, transitionsOf } from '../../contracts/definition.js';
import type { CallEvent, Input } from '../../contracts/turn.js';
import { settledOffer } from '../../conversation/choosing/offer.js';
import { stepWithFinally } from '../../conversation/follow-up.js';
import type { Memory, Snapshot } from '../../conversation/machine/memory.js';
import { World } from '../../conversation/machine/world.js';
import { Runnable } from '../../conversation/runnable.js';
import { firstSnapshot, type Setting } from '../../conversation/step.js';
import { effectInput, settingOf } from '../rehearse.js';
import type { Setup } from '../transcript.js';
import { Hints } from './hints.js';
import { choosingMoves, type Move, movesAt } from './moves.js';

export interface Edge {
  readonly state: string;
  readonly event: string;
  readonly transition: Transition;
}

/** A call so far. */
export interface Position {
  readonly setup: Setup;
  readonly setting: Setting;
  readonly before?: Position;
  readonly move?: Move;
  readonly depth: number;
  readonly snapshot: Snapshot;
  /** The call is over, and so is its `finally`. */
  readonly done: boolean;
  readonly events: readonly CallEvent[];
  /** The transitions that the last move took. */
  readonly took: readonly Edge[];
}

const MARK = 'mark\n';

const unmarked = (loops: Memory['loops'] = {}): Memory['loops'] =>
  Object.fromEntries(Object.entries(loops).filter(([loop]) => !loop.startsWith(MARK)));

/** Plays single moves on a flow, and tells which transitions each took. */
export class Explorer {
  readonly hints: Hints;
  /** Moves and transitions played so far: the measure by which a search is bounded. */
  work = 0;
  private readonly moves = new Map<string, Move[]>();

  private constructor(
    private readonly flow: Runnable,
    readonly edges: readonly Edge[],
  ) {
    this.hints = new Hints(flow.definition);
  }

  /**
   * Events cannot tell two transitions between the same states apart. So in a copy of the flow each one starts
   * a loop of its own, which nothing reads, and which shows in the memory.
   */
  static async of({ definition, registry }: Runnable): Promise<Explorer> {
    // Through JSON, as transitions may share an object.
    const marked: typeof definition = JSON.parse(JSON.stringify(definition));
    const edges = Object.entries(marked.states).flatMap(([state, config]) =>
      transitionsOf(config).map(([event, transition]) => ({ state, event, transition })),
    );
    for (const [index, { transition }] of edges.entries())
      transition.actions = [
        ...(transition.actions ?? []),
        { type: 'startLoop', params: { loop: MARK + index } },
      ];
    return new Explorer(await Runnable.from(marked, registry), edges);
  }

  begin(setup: Setup): Promise<Position | undefined> {
    const { flow } = this;
    const setting = { flow, ...settingOf(flow.definition, setup) };
    return this.take({ setup, setting, depth: 0 }, firstSnapshot(flow, setup.given), { entry: setup.start });
  }

  /** The positions that are one move on. */
  async after(before: Position): Promise<Position[]> {
    const { setup, setting, snapshot, depth } = before;
    if (before.done) return [];
    const { state, memory } = snapshot;
    const key = `${state}\n${memory.language}`;
    const moves = this.moves.get(key) ?? movesAt(this.flow, state, memory.language, this.hints);
    this.moves.set(key, moves);
    const { wait } = this.flow.meta(state);
    const found: Position[] = [];
    const world = new World(this.flow, setting.call, setting.now);
    const offer = wait?.kind === 'prompt' && (await settledOffer(this.flow, world, snapshot));
    const choices = offer ? choosingMoves(offer, this.flow.prompt(state, memory.language)) : [];
    for (const move of [...choices, ...moves]) {
      const input = wait?.kind === 'effect' ? effectInput(wait, move.input) : move.input;
      const next = await this.take({ setup, setting, before, move, depth: depth + 1 }, snapshot, input);
      if (next) found.push(next);
    }
    return found;
  }

  /** At "Did you mean…?": the guess, and how the question has gone so far. Both decide where a yes or a no leads. */
  guessAt({ state, memory }: Snapshot): unknown {
    const { wait } = this.flow.meta(state);
    const asked = wait?.kind === 'prompt' && wait.clarifies;
    return asked && [memory.shortlists?.[asked], memory.misses?.[asked]];
  }

  /** Whether a test cannot stop here, because a request or an action is under way. */
  isBusy({ snapshot, done }: Position): boolean {
    return !done && this.flow.meta(snapshot.state).wait?.kind === 'effect';
  }

  private async take(
    way: Omit<Position, 'snapshot' | 'done' | 'events' | 'took'>,
    from: Snapshot,
    input: Input,
  ): Promise<Position | undefined> {
    const { snapshot, events, wait } = await stepWithFinally(way.setting, from, input);
    this.work += 1 + events.filter(({ type }) => type === 'transition').length;
    if (snapshot.ended === 'failed') return undefined;
    const { loops = {}, stack } = snapshot.memory;
    const took = Object.keys(loops).flatMap(
      (loop) => (loop.startsWith(MARK) && this.edges[Number(loop.slice(MARK.length))]) || [],
    );
    const memory = {
      ...snapshot.memory,
      loops: unmarked(loops),
      stack: stack?.map((frame) => ({ ...frame, loops: unmarked(frame.loops) })),
    };
    return { ...way, snapshot: { ...snapshot, memory }, done: wait.kind === 'end', events, took };
  }
}
