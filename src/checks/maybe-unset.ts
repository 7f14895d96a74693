// Sets of variables are the bits of a bigint, so that thousands are followed in one pass over the graph.

import type { Action } from '../contracts/definition.js';
import { actionsOf } from './actions.js';
import { postorder } from './paths/components.js';
import { type Edge, type Graph, isDetour, type Node } from './paths/graph.js';
import { Shortest } from './paths/shortest.js';
import { teller } from './paths/story.js';
import { Sweep } from './paths/sweep.js';
import { placeKey, type Rule } from './rule.js';
import { expectedBy, namesSetBy, provedBy, type Read, readsAt, readsOf, rootOf } from './variables.js';

type Including = (set: bigint, names: readonly string[]) => bigint;

/** A `find` may come up empty, so its item counts as set only on the way that says it was found. */
const surelySetBy = (action: Action): readonly string[] => (action.type === 'find' ? [] : namesSetBy(action));
const setBy = (actions: readonly Action[] = []): string[] => actions.flatMap(surelySetBy);

/** What is known to be set as an edge is taken, before its own actions. */
function settledBy({ from, transition, unless }: Edge): string[] {
  const guard = transition.guard ?? unless;
  const proved = guard?.type === 'if' ? provedBy(guard.params.condition, guard !== unless) : [];
  const found = transition.guard?.type === 'found' ? [transition.guard.params.name] : [];
  return [...setBy(from.state.entry), ...proved, ...found];
}

const gainedBy = (edge: Edge): string[] => [...settledBy(edge), ...setBy(edge.transition.actions)];

/** The variables that are set on every way to each node, by its id. */
function alwaysSet({ nodes, starts }: Graph, including: Including): bigint[] {
  const order = postorder(starts, ({ out }) =>
    out.flatMap(({ to, resume }) => (resume ? [to, resume] : [to])),
  ).reverse();
  // `inner` leaves out what was set before the detour in hand began, which differs from caller to caller.
  const [all, inner] = [new Array<bigint>(nodes.length), new Array<bigint>(nodes.length)];
  const due = new Sweep(order);
  const arrive = (node: Node, set: bigint, since: bigint): void => {
    const [before, sinceBefore] = [all[node.id], inner[node.id]];
    all[node.id] = before === undefined || before === set ? set : before & set;
    inner[node.id] = node.frame.exit ? (sinceBefore ?? since) & since : 0n;
    if (all[node.id] !== before || inner[node.id] !== sinceBefore) due.add(node);
  };
  const take = (edge: Edge): void => {
    const { from, to, resume } = edge;
    const [before, sinceBefore = 0n] = [all[from.id], inner[from.id]];
    if (before === undefined) return;
    const gained = gainedBy(edge);
    const [set, since] = [including(before, gained), from.frame.exit ? including(sinceBefore, gained) : 0n];
    arrive(to, set, isDetour(edge) ? 0n : to.frame === from.frame ? since : set);
    const inside = to.frame.exit && inner[to.frame.exit.id];
    if (resume && inside !== undefined) arrive(resume, set | inside, since | inside);
  };

  // A caller may hang up anywhere, so an unheard entry would be warned of for every variable that it reports.
  for (const start of starts) arrive(start, start.state.meta.unheard ? -1n : 0n, 0n);
  for (let node = due.take(); node; node = due.take()) {
    (node.frame.exit === node ? node.frame.calls : node.out).forEach(take);
  }
  return all;
}

/** A variable that is read on a path that has not set it. */
export const maybeUnset: Rule = ({ definition, warn }, { graph, live }, { lookup }) => {
  const provided = new Set([
    ...expectedBy(definition),
    ...Object.keys(definition.meta.data),
    ...lookup.keys(),
  ]);
  const variables = new Set(Object.values(definition.states).flatMap(actionsOf).flatMap(namesSetBy));
  const bits = new Map<string, bigint>();
  for (const { name, guarded } of [
    ...[...live].flatMap(readsOf),
    ...graph.nodes.flatMap(({ state }) => readsAt(state)),
  ]) {
    const root = rootOf(name);
    if (!guarded && variables.has(root) && !provided.has(root) && !bits.has(root))
      bits.set(root, 1n << BigInt(bits.size));
  }
  if (!bits.size) return;
  const including: Including = (set, names) =>
    names.reduce((all, name) => (bits.has(name) ? all | (bits.get(name) ?? 0n) : all), set);
  const sets = alwaysSet(graph, including);

  const tell = teller();
  const reported = new Set<string>();
  const check = (reads: readonly Read[], set: bigint, node: Node, edge?: Edge): void => {
    for (const { name, at, guarded } of reads) {
      const root = rootOf(name);
      const bit = bits.get(root);
      if (guarded || !bit || set & bit || reported.has(`${root} ${placeKey(at)}`)) continue;
      reported.add(`${root} ${placeKey(at)}`);
      const call = (): Edge[] => [
        ...new Shortest(graph.starts, (way) => !gainedBy(way).includes(root), node).to(node),
        ...(edge ? [edge] : []),
      ];
      warn(
        'maybe-unset',
        `"${root}" may have no value yet. Set it on every way here, or test it first with [[if ${root} …]].${tell(call)}`,
        at,
      );
    }
  };
  const run = (actions: readonly Action[], before: bigint, node: Node, edge?: Edge): bigint =>
    actions.reduce((set, action) => {
      check(readsOf(action), set, node, edge);
      return including(set, surelySetBy(action));
    }, before);

  for (const node of graph.nodes) {
    const before = sets[node.id];
    if (before === undefined) continue;
    check(readsAt(node.state), run(node.state.entry ?? [], before, node), node);
    for (const edge of node.out)
      run(edge.transition.actions ?? [], including(before, settledBy(edge)), node, edge);
  }
};
