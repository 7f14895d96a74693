import type { Action } from '../contracts/definition.js';
import { isDetour, type Node } from './paths/graph.js';
import { placeKey, type Rule } from './rule.js';
import { readsAt, readsOf } from './variables.js';

const KNOWN_AT_THE_END = /^call\.(outcome|seconds)$/i;

const actionsAt = ({ state, out }: Node): Action[] => [
  ...(state.entry ?? []),
  ...out.flatMap(({ transition }) => transition.actions ?? []),
];

/** The nodes that can be reached from some starts, without going past one that `stops` picks. */
export function reachedFrom(
  starts: readonly Node[],
  stops: (node: Node) => boolean = () => false,
): Set<Node> {
  const reached = new Set(starts);
  for (const node of reached) {
    for (const edge of stops(node) ? [] : node.out) {
      reached.add(edge.to);
      if (isDetour(edge) && edge.resume) reached.add(edge.resume);
    }
  }
  return reached;
}

/** The words that nodes say, less those that are the text of a handover. */
function spokenIn(start: Node, nodes: ReadonlySet<Node>): Action[] {
  const spoken: Action[] = [];
  const drafting = new Map([[start, false]]);
  for (const [node, inDraft] of drafting) {
    for (const { transition, to, resume } of nodes.has(node) ? node.out : []) {
      let draft = inDraft && !node.state.meta.wait;
      for (const action of transition.actions ?? []) {
        if (action.type === 'draft') draft = true;
        else if (!draft && (action.type === 'say' || action.type === 'play')) spoken.push(action);
      }
      for (const next of resume ? [to, resume] : [to]) if (!drafting.has(next)) drafting.set(next, draft);
    }
  }
  return spoken;
}

/** What cannot work when nobody is on the line, as in `finally`, and what can work only then. */
export const unheard: Rule = ({ error, warn }, { graph }, { handover }) => {
  const needsCaller = ({ state }: Node): boolean => {
    const { wait } = state.meta;
    return (
      wait?.kind === 'prompt' ||
      (wait?.kind === 'handover' && (!wait.instant || handover.get(wait.tag)?.twiml !== undefined))
    );
  };
  const starts = graph.starts.filter(({ state }) => state.meta.unheard);
  const heard = reachedFrom(graph.starts.filter((start) => !starts.includes(start)));
  const heardStates = new Set([...heard].map(({ state }) => state));
  const reported = new Set<string>();
  const once: typeof warn = (id, message, at) => {
    if (!reported.has(id + placeKey(at))) (id === 'waits-unheard' ? error : warn)(id, message, at);
    reported.add(id + placeKey(at));
  };

  for (const start of starts) {
    const { label, at } = start.state.meta;
    const name = `"${label.split(' ')[0]}" (line ${at.line})`;
    const reached = [...reachedFrom([start], needsCaller)];
    for (const { state } of reached.filter(needsCaller)) {
      const tag = state.meta.wait?.kind === 'prompt' ? 'prompt' : state.meta.wait?.tag;
      const message = `This ${tag} waits for the caller, but ${name} reaches it when nobody is on the line. Move it out, or [[exit]] before it.`;
      once('waits-unheard', message, state.meta.at);
    }
    const own = new Set(reached.filter((node) => !needsCaller(node) && !heardStates.has(node.state)));
    for (const action of spokenIn(start, own)) {
      if (action.type !== 'say' && action.type !== 'play') continue;
      const message = `Nobody hears this, because ${name} runs when nobody is on the line. Remove it, or send it with [[sms …]].`;
      once('said-unheard', message, action.params.at);
    }
  }

  const afterwards = new Set([...reachedFrom(starts)].map(({ state }) => state));
  for (const node of heard) {
    if (afterwards.has(node.state)) continue;
    for (const { name, at } of [...actionsAt(node).flatMap(readsOf), ...readsAt(node.state)]) {
      if (KNOWN_AT_THE_END.test(name))
        once('maybe-unset', `"${name}" has no value until the call is over. Read it in [[finally …]].`, at);
    }
  }
};
