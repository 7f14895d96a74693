// Which places of a script lie behind a secret, a password or a check of the caller.

import { type Edge, type Graph, graphOf, type Node } from '../../checks/paths/graph.js';
import { Compilation } from '../../compiler/compilation.js';
import { build, type Compiled } from '../../compiler/compile.js';
import { Report } from '../../compiler/report.js';
import type { Scope } from '../../compiler/scope.js';
import {
  type Definition,
  type Site,
  type State,
  type Transition,
  transitionsOf,
} from '../../contracts/definition.js';
import { isOn } from '../../language/attribute-values.js';
import { keyOf, type Place } from '../../language/tree.js';
import { GateFinder, type Surroundings } from './gates.js';
import { CHECK, LOOKUP, NO_GATES, reachOf, type Strength, waysOf } from './reach.js';

/** The step that something lies behind. */
export interface Gate {
  readonly at: Place;
  readonly strength: Strength;
}

/** For each part that some call reaches: the gate in its way, or undefined when it is open to all. */
type Verdicts = Map<Transition | State, Gate | undefined>;

/** Compiles a script again, to learn on which transitions each of its places is compiled. */
class Trace extends Compilation {
  readonly visits: { at: Place; open: readonly Transition[]; scope: number }[] = [];

  override site(at = this.scope.element.at): Site {
    this.visits.push({ at, open: [...this.graph.open], scope: this.scope.index });
    return super.site(at);
  }

  override within<T>(scope: Scope, block: () => T): T {
    return super.within(scope, () => {
      const visit = { at: scope.element.at, open: [...this.graph.open], scope: scope.index };
      this.visits.push(visit);
      const result = block();
      // The element's own attributes are known only once it has been entered.
      visit.scope = scope.index;
      return result;
    });
  }
}

/** The place to name for a gate on this way: the answer, the condition, or else the step. */
function placeOf({ from: { state }, event }: Edge): Place {
  const { wait, at } = state.meta;
  return (wait?.kind === 'prompt' && wait.options.find((option) => option.event === event)?.at) || at;
}

export class Privacy {
  /** The machine that the verdicts are about. */
  readonly definition: Definition;
  readonly gates: GateFinder;
  private readonly graph: Graph;
  private readonly verdicts: Verdicts = new Map();
  /** The gates of each place: where it begins, and at any time that it is compiled. */
  private readonly first = new Map<string, Gate | undefined>();
  private readonly ever = new Map<string, Gate | undefined>();
  private readonly answers = new Map<string, Gate | undefined>();
  private readonly forks = new Map<string, { gate: Gate; holds?: boolean }>();

  constructor(compiled: Compiled, medium: string, around: Omit<Surroundings, 'definition' | 'sources'>) {
    const trace = new Trace(around.registry, new Report(), compiled.loaded, compiled.tree);
    const definition = build(trace, compiled.definition.meta.name);
    this.definition = definition;
    this.graph = graphOf(definition);
    this.gates = new GateFinder(this.graph, { ...around, definition, sources: compiled.sources });
    if (!this.gates.shut.size && !this.gates.unsure.size) return;
    // A check that only callers meet still guards its words, though a page would go straight past it.
    const forksByMedium = this.graph.nodes.some(({ out }) => out[0]?.transition.guard?.type === 'medium');
    for (const view of forksByMedium ? [medium, 'phone', 'robocall', 'sms', 'chat'] : [medium])
      this.judge(view);
    this.placeVisits(trace);
    this.placeStates();
  }

  /** Whether anything lies behind a secret, a password or a check of the caller. */
  get hasChecks(): boolean {
    return [...this.verdicts.values()].some((gate) => gate?.strength === CHECK);
  }

  /** The gate before a state or a transition. */
  before(part: Transition | State): Gate | undefined {
    return this.verdicts.get(part);
  }

  isReached(part: Transition | State): boolean {
    return this.verdicts.has(part);
  }

  /** The gate before the innermost of these places that is compiled: before its start, or any of its words. */
  at(places: Iterable<Place>, part: 'start' | 'words'): Gate | undefined {
    const gates = part === 'start' ? this.first : this.ever;
    if (gates.size) for (const place of places) if (gates.has(keyOf(place))) return gates.get(keyOf(place));
    return undefined;
  }

  /** The gate that this response is, or lies behind. */
  answer(at: Place): Gate | undefined {
    return this.answers.get(keyOf(at));
  }

  /** The gate that this element's condition is, with how it comes out for a stranger, where that is known. */
  fork(at: Place): { gate: Gate; holds?: boolean } | undefined {
    return this.forks.get(keyOf(at));
  }

  private judge(medium: string): void {
    const { graph, definition } = this;
    const partOf = (item: Node | Edge): Transition | State | undefined =>
      'transition' in item
        ? item.transition
        : item === item.frame.nodes.get(item.name)
          ? definition.states[item.name]
          : undefined;
    const all = reachOf(graph, NO_GATES, LOOKUP, medium);
    for (const part of [...all].flatMap((item) => partOf(item) ?? []))
      if (!this.verdicts.has(part)) this.verdicts.set(part, undefined);
    for (const strength of [LOOKUP, CHECK]) {
      const open = reachOf(graph, this.gates, strength, medium);
      const openParts = new Set([...open].map(partOf));
      for (const [item, at] of this.behind(open, medium)) {
        const part = partOf(item);
        if (part && all.has(item) && !openParts.has(part) && strength > (this.before(part)?.strength ?? 0))
          this.verdicts.set(part, { at, strength });
      }
    }
  }

  /** All that is not open, each with the place of the first gate on a way to it. */
  private behind(open: ReadonlySet<Node | Edge>, medium: string): Map<Node | Edge, Place> {
    const found = new Map<Node | Edge, Place>();
    const add = (item: Node | Edge | undefined, at: Place): void => {
      if (item && !open.has(item) && !found.has(item)) found.set(item, at);
    };
    const { nodes } = this.graph;
    for (const edge of nodes.flatMap((node) => (open.has(node) ? waysOf(node, medium) : [])))
      add(edge, placeOf(edge));
    for (const { resume, to } of nodes.flatMap(({ out }) => out.filter((edge) => open.has(edge)))) {
      const gate = [...to.frame.nodes.values()].flatMap(({ out }) => out).find((edge) => found.has(edge));
      if (resume && !open.has(resume)) add(resume, gate ? placeOf(gate) : resume.state.meta.at);
    }
    for (const [item, at] of found)
      for (const next of 'transition' in item ? [item.to, item.resume] : waysOf(item, medium)) add(next, at);
    return found;
  }

  private placeVisits({ visits }: Trace): void {
    const { states, meta } = this.definition;
    let gate: Gate | undefined;
    for (const { at, open, scope } of visits) {
      // Several ways meet in a state of their own. Words that no call reaches go with those before them.
      const part = open.length > 1 ? states[open[0]?.target ?? ''] : open[0];
      if (part && this.isReached(part)) gate = this.before(part);
      const own = isOn(meta.scopes[scope]?.public) ? undefined : gate;
      const key = keyOf(at);
      if (!this.first.has(key)) this.first.set(key, own);
      if (!this.ever.has(key) || (own?.strength ?? 0) > (this.ever.get(key)?.strength ?? 0))
        this.ever.set(key, own);
    }
  }

  private placeStates(): void {
    const { states, meta } = this.definition;
    for (const state of Object.values(states)) {
      const { kind, at, scope = 0, wait } = state.meta;
      const isPublic = isOn(meta.scopes[scope]?.public);
      if (kind === 'section' || kind === 'location')
        this.first.set(keyOf(at), isPublic ? undefined : this.before(state));
      if (wait?.kind !== 'prompt' || isPublic) continue;
      for (const [event, transition] of transitionsOf(state)) {
        const option = wait.options.find((each) => each.event === event);
        if (option && !this.answers.has(keyOf(option.at)))
          this.answers.set(keyOf(option.at), this.before(transition));
      }
    }
    for (const node of this.graph.nodes.filter(({ state }) => state.meta.kind === 'branch')) {
      const { at } = node.state.meta;
      const [yes, no] = node.out.map((edge) => this.gates.shut.get(edge));
      const strength = this.gates.unsure.get(node) ?? yes ?? no;
      if (strength)
        this.forks.set(keyOf(at), { gate: { at, strength }, holds: yes || no ? !yes : undefined });
    }
  }
}
