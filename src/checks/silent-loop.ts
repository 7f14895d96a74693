import { components } from './paths/components.js';
import { type Edge, jumpOf, type Node } from './paths/graph.js';
import { endsOf, returning, trapped } from './paths/reach.js';
import { nearest, quoted, teller } from './paths/story.js';
import type { Rule } from './rule.js';

/** Effects and texts are over at once. Every other wait gives the caller time. */
function pauses({ state }: Node): boolean {
  const { wait } = state.meta;
  return (
    state.type === 'final' ||
    (!!wait && wait.kind !== 'effect' && !(wait.kind === 'handover' && wait.instant))
  );
}

/** A loop that only a failure would end is as endless as any. */
const runsOn = ({ from, event }: Edge): boolean => !pauses(from) && event !== 'failed';

/** A loop that never waits for the caller, and that no condition leads out of. */
export const silentLoop: Rule = ({ error }, { graph, callTo, cost }) => {
  const stuck = trapped(graph, runsOn, pauses);
  if (!stuck.size) return;
  const returns = returning(graph, runsOn);
  const next = (edge: Edge): Node[] =>
    runsOn(edge) ? endsOf(edge, returns).filter((end) => stuck.has(end)) : [];
  const groups = components(stuck, ({ out }) => out.flatMap(next));
  const tell = teller();
  for (const group of new Set(groups.values())) {
    const edges = group.flatMap(({ out }) => out);
    const within = (node: Node): boolean => groups.get(node) === group;
    // A loop that leads on to another trap is not the cause.
    if (edges.some((edge) => next(edge).some((end) => !within(end) && !returns.has(end)))) continue;
    const jumps = edges
      .filter((edge) => runsOn(edge) && within(edge.to) && jumpOf(edge.transition))
      .sort((a, b) => a.from.id - b.from.id);
    const closing = jumps.at(-1);
    const at = closing && jumpOf(closing.transition)?.params.at;
    const first = nearest(group, cost);
    if (!at || !first) continue;
    const names = [...new Set([closing, ...jumps].map(({ to }) => quoted(to.state.meta.label)))];
    const round = `${names.slice(0, 5).join(', ')}${names.length > 5 ? ' and more' : ''}`;
    error(
      'silent-loop',
      `The call goes round ${round} for ever, and never waits for the caller. Add a [[prompt]], an [[exit]] or an [[if]] that leads out.${tell(() => callTo(first))}`,
      at,
    );
  }
};
