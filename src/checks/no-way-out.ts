import { type Edge, isPrompt } from './paths/graph.js';
import { trapped } from './paths/reach.js';
import { teller } from './paths/story.js';
import { placeKey, type Rule } from './rule.js';

/** To be given up on, or cut off by a fault, is not a way out that a caller can choose. */
const byAnswering = ({ event, transition: { guard, actions } }: Edge): boolean =>
  event !== 'noinput' &&
  guard?.type !== 'lastAttempt' &&
  !(
    event === 'failed' &&
    actions?.some((action) => action.type === 'message' && action.params.name === 'failure')
  );

/** A prompt from which no answers lead to an end. A transfer that is answered is one. */
export const noWayOut: Rule = ({ warn }, { graph, callTo }) => {
  const stuck = trapped(graph, byAnswering, ({ state }) => state.type === 'final');
  const tell = teller();
  const reported = new Set<string>();
  for (const node of graph.nodes) {
    if (!isPrompt(node) || !stuck.has(node)) continue;
    const { wait, at } = node.state.meta;
    // A prompt that takes no answer at all has a warning of its own.
    if (
      (wait?.kind === 'prompt' && !wait.options.length && !wait.collect && !wait.choose) ||
      reported.has(placeKey(at))
    )
      continue;
    reported.add(placeKey(at));
    warn(
      'no-way-out',
      `From this prompt no answers lead to an end or a transfer, so the caller can only hang up. Add a response or a keyword that does.${tell(() => callTo(node))}`,
      at,
    );
  }
};
