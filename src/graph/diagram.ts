// A flow as its author thinks of it, in plain JSON. Nothing here knows how it will be drawn.

import { type Definition, type State, type Transition, transitionsOf } from '../contracts/definition.js';
import type { Place } from '../language/tree.js';
import { clarifyingParts } from './clarifications.js';
import { ownersOf } from './owners.js';
import { DEFAULT_GIVEUP, optionOf, type Way, wayOf, wordsOf } from './wording.js';

/** A transition of the machine. An eventless one has the empty event; a way in has the empty `from`. */
export interface Step {
  readonly from: string;
  readonly event: string;
  readonly to: string;
}

export interface DiagramNode {
  readonly id: string;
  /** A `shared` node stands for no state: it is where a way out of many prompts is drawn from, once. */
  readonly kind: 'start' | 'end' | 'section' | 'prompt' | 'condition' | 'task' | 'junction' | 'shared';
  readonly label: string;
  /** A second line: what is said here, or where it applies. */
  detail: string;
  readonly states: string[];
  /** The transitions that have no edge, such as asking again. */
  readonly transitions: Step[];
  readonly file: string;
  readonly line: number;
}

export interface DiagramEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: Way['kind'];
  readonly label: string;
  /** What the caller hears on the way. */
  readonly says: string;
  readonly transitions: Step[];
}

export interface Diagram {
  readonly title: string;
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
}

interface Link extends Way {
  from: DiagramNode;
  readonly to: DiagramNode;
  readonly step: Step;
  readonly says: string;
  readonly transition: Transition;
}

/** Up to this many prompts each keep an edge of their own to the same handler. */
const FEW = 4;

function kindOf({ meta: { kind, wait } }: State): DiagramNode['kind'] {
  if (kind === 'wait') return wait?.kind === 'prompt' ? 'prompt' : 'task';
  if (kind === 'branch') return 'condition';
  return kind === 'location' || kind === 'handler' ? 'section' : kind;
}

function groups<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string | undefined,
): [Item, ...Item[]][] {
  const found = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && !found.get(key)?.push(item)) found.set(key, [item]);
  }
  return [...found.values()];
}

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)].filter(Boolean);

/** Every transition of every state that is drawn belongs to one edge or one node. */
export function diagramOf(definition: Definition): Diagram {
  const { states, meta } = definition;
  const nodes: DiagramNode[] = [];
  const add = (
    kind: DiagramNode['kind'],
    label: string,
    { file, line }: Pick<Place, 'file' | 'line'>,
  ): DiagramNode => {
    const node = { id: `n${nodes.length}`, kind, label, detail: '', states: [], transitions: [], file, line };
    nodes.push(node);
    return node;
  };

  const nodeOf = new Map<string, DiagramNode>();
  for (const members of groups([...ownersOf(definition)], ([, owner]) => owner)) {
    const state = states[members[0][1]];
    if (!state) continue;
    const node = add(kindOf(state), state.meta.label, state.meta.at);
    for (const [name] of members) {
      node.states.push(name);
      nodeOf.set(name, node);
    }
  }

  const parts = clarifyingParts(definition);
  const links: Link[] = [];
  for (const [name, from] of nodeOf) {
    const state = states[name];
    for (const [event, transition] of state ? transitionsOf(state) : []) {
      const step = { from: name, event, to: transition.target ?? name };
      const to = nodeOf.get(step.to);
      if (!state || !to) continue;
      const part = transition.guard?.type === 'lastAttempt' ? undefined : parts.get(name);
      const way = wayOf(definition, states[part?.prompt ?? name] ?? state, part?.event ?? event, transition);
      let says = wordsOf(transition);
      if ((from.kind === 'start' || from.kind === 'section') && name === from.states[0]) {
        [from.detail, says] = [says, ''];
      }
      const inside = from === to && (way.kind === 'miss' || way.kind === 'keyword' || event === 'repeat');
      const within = from === to && !event && step.to !== from.states[0] && step.to !== name;
      if (inside || (within && !part) || (from === to && parts.has(step.to))) from.transitions.push(step);
      else links.push({ ...way, from, to, step, says, transition });
    }
  }
  for (const [event, transition] of transitionsOf({ on: definition.on })) {
    const step = { from: '', event, to: transition.target?.slice(1) ?? '' };
    const to = nodeOf.get(step.to);
    if (to?.kind === 'start') to.transitions.push(step);
    else if (to) {
      const from = add('start', event, to);
      links.push({ from, to, step, transition, kind: 'next', label: '', says: wordsOf(transition) });
    }
  }

  const prompts = nodes.filter(({ kind }) => kind === 'prompt').length;
  const keywordOf = ({ step }: Link) => {
    const { prompt = step.from, event = step.event } = parts.get(step.from) ?? {};
    return optionOf(states[prompt], event);
  };
  const sharing = (link: Link): string | undefined => {
    if (link.kind === 'keyword') return JSON.stringify(keywordOf(link)?.at);
    return link.kind === 'miss' ? `${link.to.id} ${link.label}` : undefined;
  };
  for (const group of groups(links, sharing)) {
    const [first] = group;
    const count = new Set(group.map(({ from }) => from)).size;
    if (count <= (first.kind === 'keyword' || first.label === DEFAULT_GIVEUP ? 1 : FEW)) continue;
    const at = keywordOf(first)?.at ?? first.to;
    const shared = add('shared', first.label, at);
    shared.detail = count === prompts ? 'at any prompt' : `at ${count} prompts`;
    for (const link of group) Object.assign(link, { from: shared, label: '' });
  }

  const folded = new Set<Link>();
  const returning = ({ transition, step }: Link): string | undefined =>
    transition.guard?.type === 'returnsTo' &&
    states[states[step.from]?.meta.section ?? '']?.meta.kind === 'handler'
      ? step.from
      : undefined;
  for (const group of groups(links, returning).filter(({ length }) => length > 1)) {
    const [{ from }] = group;
    from.detail = `${from.detail} Then back to where the caller was.`.trim();
    for (const link of group) {
      from.transitions.push(link.step);
      folded.add(link);
    }
  }

  const edges = groups(links, (link) => (folded.has(link) ? undefined : `${link.from.id} ${link.to.id}`)).map(
    (group): DiagramEdge => {
      const [{ from, to, kind }] = group;
      const label = distinct(group.map((link) => link.label)).join(' / ');
      const says = distinct(group.map((link) => link.says)).join(' / ');
      return { from: from.id, to: to.id, kind, label, says, transitions: group.map(({ step }) => step) };
    },
  );
  return { title: meta.scopes[0]?.title ?? meta.name, nodes, edges };
}
