// The machine as calls can walk it. What the end of a section does depends on how the call came in, so a
// state is a separate node for each detour that it can run under.

import {
  type Definition,
  type Guard,
  type State,
  type StateMeta,
  type Transition,
  transitionsOf,
} from '../../contracts/definition.js';

/** What runs under the detours into one section or handler; or, with no section, under none. */
export interface Frame {
  readonly section?: string;
  readonly nodes: Map<string | number, Node>;
  /** The detours into it. */
  readonly calls: Edge[];
  /** Where it returns from, if it ever does. */
  exit?: Node;
  /** A `go` can leave it for a detour that lies under it. */
  leaks?: true;
}

export interface Node {
  readonly id: number;
  readonly name: string;
  readonly state: State;
  readonly frame: Frame;
  readonly out: Edge[];
  /** The edges that lead here: at once, or when their detour returns. */
  readonly into: Edge[];
}

export interface Edge {
  readonly from: Node;
  readonly to: Node;
  /** Empty when the transition waits for nothing. */
  readonly event: string;
  readonly transition: Transition;
  /** The guard that did not hold, on the second way out of a branch. */
  readonly unless?: Guard;
  /** For a detour: where the call goes on when it returns, if it can. */
  resume?: Node;
}

export interface Graph {
  /** Only what a call can reach. */
  readonly nodes: readonly Node[];
  readonly starts: readonly Node[];
}

type Way = Omit<Edge, 'to'>;

/** A `go` out of a detour, with the frames that have been tried as what lies under it. */
interface Escape {
  readonly way: Way;
  readonly within: readonly string[];
  readonly tried: Set<Frame>;
}

/** After this many tries, a `go` out of a detour is taken to land in any frame that it could. */
const MOST_TRIES = 500_000;

export function jumpOf({ actions }: Transition) {
  const last = actions?.at(-1);
  return last?.type === 'go' || last?.type === 'detour' ? last : undefined;
}

export const isDetour = ({ transition }: Edge): boolean => jumpOf(transition)?.type === 'detour';
export const isGo = ({ transition }: Edge): boolean => jumpOf(transition)?.type === 'go';
export const isPrompt = ({ state }: Node): boolean => state.meta.wait?.kind === 'prompt';

/** A prompt's transitions for one event, less the retries that it has no attempts left for. */
function possible(transitions: readonly Transition[]): readonly Transition[] {
  const guard = transitions[0]?.guard;
  return guard?.type === 'lastAttempt' ? transitions.slice(0, guard.params.attempts) : transitions;
}

class Explorer {
  readonly nodes: Node[] = [];
  readonly root: Frame = { nodes: new Map(), calls: [] };
  private readonly frames = new Map<string, Frame>();
  private readonly returns = new Map<number, Transition>();
  /** The states at the end of what is detoured into, without their ways back. */
  private readonly ends = new Map<string, State>();
  private readonly under = new Map<Frame, Set<Frame>>();
  private readonly escapes = new Map<Frame, Escape[]>();
  private readonly landings: [Escape, Frame][] = [];
  private tries = 0;

  constructor(private readonly states: Definition['states']) {
    for (const [name, state] of Object.entries(states)) {
      for (const transition of state.always ?? []) {
        const { section } = state.meta;
        if (transition.guard?.type !== 'returnsTo' || section === undefined) continue;
        this.returns.set(transition.guard.params.from, transition);
        if (this.frames.has(section)) continue;
        this.frames.set(section, { section, nodes: new Map(), calls: [] });
        this.ends.set(name, { meta: state.meta, always: state.always?.filter(({ guard }) => !guard) });
      }
    }
  }

  node(frame: Frame, name: string): Node {
    const state = this.ends.get(name) ?? this.states[name];
    if (!state) throw new Error(`the machine has no state "${name}"`);
    return frame.nodes.get(name) ?? this.add(frame, name, name, state);
  }

  explore(): void {
    for (const node of this.nodes) {
      this.expand(node);
      for (let next = this.landings.pop(); next; next = this.landings.pop()) this.land(...next);
    }
  }

  private add(frame: Frame, key: string | number, name: string, state: State): Node {
    const node = { id: this.nodes.length, name, state, frame, out: [], into: [] };
    frame.nodes.set(key, node);
    this.nodes.push(node);
    return node;
  }

  private expand(from: Node): void {
    const { frame, state } = from;
    if (state === this.ends.get(from.name) && state.meta.section === frame.section) {
      frame.exit = from;
      for (const call of frame.calls) this.resume(call);
      return;
    }
    let unless: Guard | undefined;
    for (const transition of state.always ?? []) {
      // A form passes a prompt by only when the call has been through it, which is a path of its own.
      if (transition.guard?.type === 'field' && transition.guard.params.is === 'settled') continue;
      this.follow({ from, event: '', transition, unless });
      unless = transition.guard;
    }
    for (const [event, transitions] of Object.entries(state.on ?? {})) {
      for (const transition of possible(transitions)) this.follow({ from, event, transition });
    }
  }

  private follow(way: Way): void {
    const { frame } = way.from;
    const jump = jumpOf(way.transition);
    if (jump?.type === 'detour') this.call(way, jump.params.target);
    else if (!jump || frame === this.root) this.link(way, frame);
    else {
      const within = (jump.params.within ?? []).filter((section) => this.frames.has(section));
      if (within.length) this.landings.push([{ way, within, tried: new Set() }, frame]);
      else this.link(way, this.root);
    }
  }

  private link({ from, event, transition, unless }: Way, frame: Frame): Edge {
    const to = this.node(frame, transition.target ?? from.name);
    const edge = { from, to, event, transition, unless, resume: undefined };
    from.out.push(edge);
    to.into.push(edge);
    return edge;
  }

  private call(way: Way, section: string): void {
    const frame = this.frames.get(section);
    // Only a detour to an unknown target has no frame.
    if (!frame) return void this.link(way, this.root);
    const edge = this.link(way, frame);
    frame.calls.push(edge);
    if (frame.exit) this.resume(edge);
    const under = this.under.get(frame) ?? new Set();
    if (under.has(way.from.frame)) return;
    this.under.set(frame, under.add(way.from.frame));
    for (const leaving of this.escapes.get(frame) ?? []) this.landings.push([leaving, way.from.frame]);
  }

  /** The way back becomes a node of the caller's frame, standing where the detour does. */
  private resume(call: Edge): void {
    const jump = jumpOf(call.transition);
    const back = jump?.type === 'detour' && this.returns.get(jump.params.from);
    if (!back) return;
    const { frame, name, state } = call.from;
    const section = state.meta.kind === 'section' ? name : state.meta.section;
    const meta: StateMeta = { kind: 'junction', label: '', at: jump.params.at, section };
    const key = jump.params.from;
    call.resume = frame.nodes.get(key) ?? this.add(frame, key, name, { meta, always: [back] });
    call.resume.into.push(call);
  }

  /** A `go` drops detours until it comes to one that holds its target. */
  private land(leaving: Escape, frame: Frame): void {
    const { way, within, tried } = leaving;
    if (tried.has(frame)) return;
    tried.add(frame);
    if (frame.section === undefined || within.includes(frame.section)) {
      this.link(way, frame);
      if (frame !== this.root)
        for (const left of tried) if (this.escapes.has(left) && left !== frame) left.leaks = true;
    } else if (++this.tries > MOST_TRIES) {
      for (const section of within) this.landings.push([leaving, this.frames.get(section) ?? this.root]);
      this.landings.push([leaving, this.root]);
    } else {
      if (!this.escapes.get(frame)?.push(leaving)) this.escapes.set(frame, [leaving]);
      for (const under of this.under.get(frame) ?? []) this.landings.push([leaving, under]);
    }
  }
}

export function graphOf(definition: Definition): Graph {
  const explorer = new Explorer(definition.states);
  const entries = transitionsOf(definition).flatMap(([, { target }]) => target?.slice(1) ?? []);
  const starts = [definition.initial, ...entries].map((name) => explorer.node(explorer.root, name));
  explorer.explore();
  return { nodes: explorer.nodes, starts };
}
