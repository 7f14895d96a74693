import { type Edge, type Graph, isDetour, type Node } from './graph.js';

/** Says which edges a question is about. */
export type Allow = (edge: Edge) => boolean;

const stays = (edge: Edge): boolean => !isDetour(edge) && edge.from.frame === edge.to.frame;

/** Grows a set of nodes backwards: an edge that leads into it adds its source when `joins` says so. */
function spread(found: Set<Node>, joins: (edge: Edge, found: ReadonlySet<Node>) => boolean): Set<Node> {
  for (const node of found) {
    for (const edge of node.into) if (!found.has(edge.from) && joins(edge, found)) found.add(edge.from);
  }
  return found;
}

/** Detours that a `go` may leave for the caller's own section. They are taken to let that section return. */
const leaking = (graph: Graph, allow: Allow): Node[] =>
  graph.nodes.filter(
    ({ frame, out }) =>
      frame.exit && out.some((edge) => isDetour(edge) && edge.to.frame.leaks && allow(edge)),
  );

/** The nodes from which the detour in hand can return. */
export function returning(graph: Graph, allow: Allow): Set<Node> {
  const exits = graph.nodes.filter((node) => node.frame.exit === node);
  return spread(
    new Set([...exits, ...leaking(graph, allow)]),
    (edge, found) =>
      allow(edge) && (edge.resume ? found.has(edge.to) && found.has(edge.resume) : stays(edge)),
  );
}

/** Those of the `returns` that can return by way of a marked edge. */
export function returningBy(
  graph: Graph,
  allow: Allow,
  returns: ReadonlySet<Node>,
  marked: Allow,
): Set<Node> {
  const onWay = (edge: Edge): boolean =>
    allow(edge) && returns.has(edge.to) && (edge.resume ? returns.has(edge.resume) : stays(edge));
  const sources = [...returns].filter(({ out }) => out.some((edge) => onWay(edge) && marked(edge)));
  return spread(new Set([...sources, ...leaking(graph, allow)]), onWay);
}

/** Where an edge can lead: into its target, and past it when that is a detour that returns. */
export const endsOf = ({ to, resume }: Edge, returns: ReadonlySet<Node>): Node[] =>
  resume && returns.has(to) ? [to, resume] : [to];

/** The nodes at which some call has no way left to any goal. */
export function trapped(graph: Graph, allow: Allow, isGoal: (node: Node) => boolean): Set<Node> {
  const returns = returning(graph, allow);
  const escapes = ({ out }: Node): boolean =>
    out.some((edge) => !isDetour(edge) && !stays(edge) && returns.has(edge.to) && allow(edge));
  const free = spread(
    new Set(graph.nodes.filter((node) => isGoal(node) || escapes(node))),
    (edge, found) => allow(edge) && endsOf(edge, returns).some((end) => found.has(end)),
  );
  const found = new Set(graph.nodes.filter((node) => !free.has(node) && !returns.has(node)));
  // To return is no way out when it leads back into a trap.
  const doomed = new Set<Node['frame']>();
  for (const node of found) {
    for (const { resume, to } of node.into) {
      if (resume !== node || doomed.has(to.frame)) continue;
      doomed.add(to.frame);
      for (const inner of to.frame.nodes.values()) if (!free.has(inner)) found.add(inner);
    }
  }
  return found;
}
