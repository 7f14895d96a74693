// Where a stranger can get to in a flow, whatever its checks decide.

import type { Edge, Graph, Node } from '../../checks/paths/graph.js';
import { UserError } from '../../contracts/user-error.js';
import { inMedium } from '../../conversation/machine/machine.js';

/** How closely a step guards what follows it: not at all, as a look-up of the caller does, or as a password does. */
export const [OPEN, LOOKUP, CHECK] = [0, 1, 2] as const;
export type Strength = typeof OPEN | typeof LOOKUP | typeof CHECK;

export interface Gates {
  /** The ways that a stranger cannot take. */
  readonly shut: ReadonlyMap<Edge, Strength>;
  /** The forks where a stranger may be sent either way. Only what every way leads to is sure. */
  readonly unsure: ReadonlyMap<Node, Strength>;
}

export const NO_GATES: Gates = { shut: new Map(), unsure: new Map() };

/** The work grows with the square of this. */
const MOST_NODES = 10_000;

/** The ways out of a node, in a medium or in any. */
export function waysOf({ out }: Node, medium?: string): readonly Edge[] {
  const guard = out[0]?.transition.guard;
  if (guard?.type !== 'medium' || medium === undefined) return out;
  return inMedium(medium, guard.params.media) ? out.slice(0, 1) : out.slice(1);
}

/**
 * The nodes and edges that a stranger is sure to be able to reach, when the gates of at least this strength hold.
 * Each node's set of them is a row of bits, which grows until no row changes.
 */
export function reachOf(graph: Graph, gates: Gates, least: Strength, medium?: string): Set<Node | Edge> {
  const { nodes, starts } = graph;
  if (nodes.length > MOST_NODES) {
    throw new UserError(
      'This script is too large to tell what lies behind its checks of the caller. Split it, or add [[@ public]].',
    );
  }
  const items = [...nodes, ...nodes.flatMap(({ out }) => out)];
  const indexes = new Map(items.map((item, index) => [item, BigInt(index)]));
  const bit = (item: Node | Edge): bigint => 1n << (indexes.get(item) ?? 0n);
  const rows = new Map<Node, bigint>();
  const holds = (strength: Strength = OPEN): boolean => strength >= least;

  function through(edge: Edge): bigint {
    const { to, resume } = edge;
    const row = bit(edge) | (rows.get(to) ?? 0n);
    // What follows a detour is reached only if the detour is sure to come back.
    const returns = resume && to.frame.exit && row & bit(to.frame.exit);
    return returns ? row | (rows.get(resume) ?? 0n) : row;
  }

  const stale = new Set(nodes.toReversed());
  for (const node of stale) {
    stale.delete(node);
    const ways = waysOf(node, medium).filter((edge) => !holds(gates.shut.get(edge)));
    const isUnsure = holds(gates.unsure.get(node));
    const onward = ways.length ? ways.map(through).reduce((a, b) => (isUnsure ? a & b : a | b)) : 0n;
    const row = bit(node) | onward;
    if (row === rows.get(node)) continue;
    rows.set(node, row);
    for (const { from } of node.into) stale.add(from);
  }
  const reached = [...starts.reduce((all, start) => all | (rows.get(start) ?? 0n), 0n).toString(2)].reverse();
  return new Set(items.filter((_, index) => reached[index] === '1'));
}

/** Whether two ways can come to the same place before the end. A caller who is turned away never does. */
export function meetAgain(ways: readonly Edge[]): boolean {
  const [first, second] = ways.map((way) => {
    const found = new Set([way.to, way.resume]);
    for (const node of found) for (const { to, resume } of node?.out ?? []) found.add(to).add(resume);
    return found;
  });
  // The end of a detour leads back to wherever it was made, which these walks do not follow.
  if (ways[0]?.from.frame.section !== undefined) return true;
  return [...(first ?? [])].some((node) => node && node.state.type !== 'final' && second?.has(node));
}
