// A prompt's own retries end at its last attempt. Only a `go`, which starts the count again, or a detour
// that never returns, can keep a silent caller for ever.

import { advances, limitsIn } from './counters.js';
import { components } from './paths/components.js';
import { type Edge, type Graph, isDetour, isGo, isPrompt, type Node } from './paths/graph.js';
import { type Allow, endsOf, returning, returningBy } from './paths/reach.js';
import { Shortest } from './paths/shortest.js';
import { nearest, teller } from './paths/story.js';
import type { Rule } from './rule.js';

function listens({ state }: Node): boolean {
  const { wait } = state.meta;
  return wait?.kind === 'prompt' || wait?.listens === true;
}

/** What silence does at a prompt: each retry in turn while they come back to it, and then giving up. */
function silenceAt({ out }: Node): Edge[] {
  const edges = out.filter(({ event }) => event === 'noinput');
  const retries = edges.filter(({ transition }) => transition.guard?.type !== 'lastAttempt');
  const leaving = retries.find((edge) =>
    isDetour(edge) ? !edge.resume : isGo(edge) || edge.to.state.type === 'final',
  );
  return leaving
    ? retries.slice(0, retries.findLastIndex(({ transition }) => transition === leaving.transition) + 1)
    : edges;
}

interface Loop {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
  /** An edge that starts the attempts again, and those that wait for the caller. */
  readonly restart: Edge;
  readonly asking: readonly Edge[];
}

function groupsOf(roots: readonly Node[], allow: Allow, returns: ReadonlySet<Node>): Map<Node, Node[]> {
  return components(roots, ({ out }) => out.flatMap((edge) => (allow(edge) ? endsOf(edge, returns) : [])));
}

function loopsOf(graph: Graph, allow: Allow): Loop[] {
  const returns = returning(graph, allow);
  const restarting = returningBy(graph, allow, returns, isGo);
  const waiting = returningBy(graph, allow, returns, ({ from }) => listens(from));
  const groups = groupsOf(graph.nodes, allow, returns);
  return [...new Set(groups.values())].flatMap((nodes) => {
    const within = (node: Node): boolean => groups.get(node) === nodes;
    const edges = nodes.flatMap(({ out }) =>
      out.filter((edge) => allow(edge) && endsOf(edge, returns).some(within)),
    );
    const restart =
      edges.find(isGo) ??
      edges.find((edge) => isDetour(edge) && (within(edge.to) || restarting.has(edge.to)));
    const asking = edges.filter((edge) => listens(edge.from) || (isDetour(edge) && waiting.has(edge.to)));
    return restart && asking.length ? [{ nodes, edges, restart, asking }] : [];
  });
}

/** The edges of these loops that are closed after some rounds. */
function limitsOf(graph: Graph, loops: readonly Loop[], silent: Allow): Set<Edge> {
  const limited = limitsIn(graph);
  const limits = loops.flatMap(({ edges }) => limited(edges));
  if (!limits.length) return new Set();
  // A limit is none if the call can come round to it without counting.
  const idle = groupsOf(graph.nodes, (edge) => silent(edge) && !advances(edge), returning(graph, silent));
  return new Set(limits.filter((edge) => advances(edge) || idle.get(edge.from) !== idle.get(edge.to)));
}

/** One round of a loop, from one of its nodes back to it. */
function roundOf({ nodes, edges, restart }: Loop, first: Node, silent: Allow): Edge[] {
  const [own, frames] = [new Set(edges), new Set(nodes.map(({ frame }) => frame))];
  const allow: Allow = (edge) => own.has(edge) || (!frames.has(edge.from.frame) && silent(edge));
  const way = (from: Node, to: Node): Edge[] => new Shortest([from], allow, to).to(to);
  const onward = nodes.includes(restart.to) ? restart.to : (restart.resume ?? restart.to);
  return [...way(first, restart.from), restart, ...way(onward, first)];
}

/** A loop in which a caller who says nothing is asked again and again. */
export const silentCallerLoop: Rule = ({ warn }, { graph, callTo, cost }) => {
  const silences = new Set(graph.nodes.filter(isPrompt).flatMap(silenceAt));
  const silent: Allow = (edge) => !isPrompt(edge.from) || silences.has(edge);
  let loops = loopsOf(graph, silent);
  if (!loops.length) return;
  const limits = limitsOf(graph, loops, silent);
  if (limits.size) loops = loopsOf(graph, (edge) => silent(edge) && !limits.has(edge));

  const [tell, tellRound] = [teller(), teller()];
  for (const loop of loops) {
    const waits = loop.asking.filter(({ from }) => listens(from));
    const first = nearest(
      (waits.length ? waits : loop.asking).map(({ from }) => from),
      cost,
    );
    if (!first) continue;
    const call =
      tell(() => callTo(first)) + tellRound(() => roundOf(loop, first, silent), 'Then, again and again:');
    warn(
      'silent-caller-loop',
      `A caller who stays silent comes back here for ever, and the line stays open. A go starts a prompt's attempts again: let [[noinput]] only speak, and let [[giveup]] lead to an end.${call}`,
      first.state.meta.at,
    );
  }
};
