import { type Edge, type Frame, isDetour, isPrompt, type Node } from './graph.js';
import type { Allow } from './reach.js';

interface Arrival {
  readonly node: Node;
  readonly cost: number;
  readonly edge?: Edge;
}

/** Detours within detours can make a call longer than any script. Only its end is given then. */
const LONGEST = 50_000;

/** How many turns of the caller's an edge takes. */
export function turnsOf({ from, transition: { guard } }: Edge): number {
  if (guard?.type === 'lastAttempt') return guard.params.attempts;
  return isPrompt(from) ? 1 : 0;
}

/** A failure counts as a turn, so that a call in which all goes well is preferred. */
const costOf = (edge: Edge): number => (edge.event === 'failed' ? 1 : turnsOf(edge));

/** The ways from the starts that take the fewest turns. A detour returns only to where it came from. */
export class Shortest {
  private readonly arrivals = new Map<Node, Arrival>();

  /** The search stops at `goal`, when there is one. */
  constructor(starts: readonly Node[], allow: Allow = () => true, goal?: Node) {
    const { arrivals } = this;
    const byCost: Arrival[][] = [starts.map((node) => ({ node, cost: 0 }))];
    let now = 0;
    const offer = (node: Node, cost: number, edge: Edge): void => {
      if (arrivals.has(node)) return;
      const turn = Math.max(now, Math.min(cost, LONGEST));
      if (!byCost[turn]?.push({ node, cost, edge })) byCost[turn] = [{ node, cost, edge }];
    };
    const resume = (call: Edge): void => {
      const [from, entry, exit] = [call.from, call.to, call.to.frame.exit].map(
        (node) => node && arrivals.get(node),
      );
      if (!call.resume || !from || !exit || !allow(call)) return;
      offer(call.resume, from.cost + costOf(call) + exit.cost - (entry?.cost ?? 0), call);
    };
    for (; now < byCost.length; now++) {
      for (const arrival of byCost[now] ?? []) {
        const { node, cost } = arrival;
        if (arrivals.has(node)) continue;
        arrivals.set(node, arrival);
        if (node === goal) return;
        if (node.frame.exit === node) node.frame.calls.forEach(resume);
        for (const edge of node.out) {
          if (allow(edge)) offer(edge.to, cost + costOf(edge), edge);
          if (edge.resume) resume(edge);
        }
      }
    }
  }

  cost(node: Node): number {
    return this.arrivals.get(node)?.cost ?? Infinity;
  }

  /** The edges that lead to a node, with those inside the detours on the way. */
  to(goal: Node): Edge[] {
    const path: Edge[] = [];
    const open: { call: Edge; frame: Frame }[] = [];
    let node: Node | undefined = goal;
    for (let steps = 0; node && steps < LONGEST; steps++) {
      let edge: Edge | undefined = this.arrivals.get(node)?.edge;
      if (edge?.resume === node) {
        open.push({ call: edge, frame: edge.to.frame });
        node = edge.to.frame.exit;
        continue;
      }
      // The way through a section was found for its first caller, and serves for this one.
      if (!edge || (isDetour(edge) && edge.to.frame === open.at(-1)?.frame)) edge = open.pop()?.call;
      if (edge) path.push(edge);
      node = edge?.from;
    }
    return path.reverse();
  }
}
