import type { Action, Definition, Guard, TaskWait, Template } from '../contracts/definition.js';
import type { Registered } from '../contracts/plugin.js';
import { answersOn } from '../conversation/channels.js';
import { evaluate } from '../language/evaluate.js';
import { namesIn } from '../language/expression.js';
import { isTrue } from '../language/value.js';
import type { Edge, Node } from './paths/graph.js';
import { placeKey, type Rule } from './rule.js';

const NAMES = { sms: 'SMS', chat: 'chat' } as const;
type Medium = keyof typeof NAMES;

/** A phone number, a web address or an e-mail address. */
const ADDRESS = /\d(?:[\s().-]{0,2}\d){6}|\b(?:911|999|112)\b|https?:|\w@\w|\w\.(?:com|org|net|gov|edu)\b/i;
/** A lookup whose name says that it holds one. */
const HOLDS_ADDRESS = /phone|mobile|tel\b|url|link|site|mail/i;
const BUSY =
  /\b(?:busy|engaged|all out|unavailable|(?:is|are)(?:n't| not) (?:available|free)|no answer|(?:did|could)(?:n't| not) (?:answer|pick up)|(?:nobody|no one) (?:is (?:free|available)|answered|(?:could )?pick)|ocupad[oa]s?|occupée?s?|besetzt)/i;

const wordsOf = (template: Template): string =>
  template
    .map((part) => {
      if (typeof part === 'string') return part;
      const known = part.address || HOLDS_ADDRESS.test(`${part.name} ${part.params}`);
      return known ? ' https: ' : wordsOf(part.content ?? []);
    })
    .join('');

const said = (actions: readonly Action[] = []): string =>
  actions.map((action) => (action.type === 'say' ? wordsOf(action.params.parts) : '')).join(' ');

function isOpenTo(medium: Medium, { transition, unless }: Edge): boolean {
  const holds = (guard?: Guard): boolean | undefined => {
    if (guard?.type === 'medium') return guard.params.media.includes(medium);
    if (guard?.type !== 'if') return undefined;
    const { condition } = guard.params;
    if (namesIn(condition).some((name) => name.toLowerCase() !== 'call.medium')) return undefined;
    return isTrue(evaluate(condition, { read: () => medium, matches: () => true, language: 'en-US' }));
  };
  return holds(transition.guard) !== false && holds(unless) !== true;
}

/** What a conversation in one written medium can do with a flow. */
class Walk {
  constructor(
    private readonly medium: Medium,
    private readonly handovers: Registered['handover'],
  ) {}

  /** The handover that a node waits for, when it always fails in writing. */
  failing({ state: { meta } }: Node): TaskWait | undefined {
    const { wait } = meta;
    if (wait?.kind !== 'handover') return undefined;
    const { twiml, listens, instant } = this.handovers.get(wait.tag) ?? {};
    return twiml && !listens && !instant ? wait : undefined;
  }

  ways(node: Node): Edge[] {
    const fails = this.failing(node);
    return node.out.filter((edge) => (fails ? edge.event === 'failed' : isOpenTo(this.medium, edge)));
  }

  /** The edges that can be taken from these nodes on. With `turn`, only until the person is next asked. */
  from(starts: readonly Node[], turn = false): { nodes: Set<Node>; edges: Edge[] } {
    const nodes = new Set(starts);
    const edges: Edge[] = [];
    for (const node of nodes) {
      if (turn && this.engages(node)) continue;
      for (const edge of this.ways(node)) {
        edges.push(edge);
        nodes.add(edge.to);
        if (edge.resume && edge.to.frame.exit && nodes.has(edge.to.frame.exit)) nodes.add(edge.resume);
      }
      if (node !== node.frame.exit) continue;
      // A walk that began inside a detour may go back to any of its callers.
      const taken = node.frame.calls.filter((call) => nodes.has(call.from));
      for (const { resume } of taken.length ? taken : node.frame.calls) if (resume) nodes.add(resume);
    }
    return { nodes, edges };
  }

  /** It asks the person something, or acts for them. */
  engages(node: Node): boolean {
    const { wait } = node.state.meta;
    if (wait?.kind !== 'handover') return wait !== undefined;
    return !this.failing(node) && (this.medium === 'sms' || wait.listens === true);
  }
}

const mediaOf = (definition: Definition): Medium[] =>
  (['sms', 'chat'] as const).filter((medium) => answersOn(definition, medium));

/** A handover that only a phone can do, after which someone who writes is misled, or left with nothing to do. */
export const writtenDeadEnd: Rule = ({ definition, warn }, { graph }, { handover }) => {
  const reported = new Set<string>();
  for (const medium of mediaOf(definition)) {
    const walk = new Walk(medium, handover);
    const reached = walk.from(graph.starts.slice(0, 1));
    for (const node of reached.nodes) {
      const { tag } = walk.failing(node) ?? {};
      const { at } = node.state.meta;
      if (!tag || reported.has(placeKey(at))) continue;
      const { nodes, edges } = walk.from([node], true);
      const before = node.into.filter((edge) => reached.nodes.has(edge.from) && isOpenTo(medium, edge));
      const tells = ({ transition }: Edge): boolean => ADDRESS.test(said(transition.actions));
      const [busy] = BUSY.exec(said(edges[0]?.transition.actions)) ?? [];
      const goesOn =
        [...nodes].some((each) => walk.engages(each)) || edges.some(tells) || before.every(tells);
      if (goesOn && !busy) continue;
      reported.add(placeKey(at));
      const harm = goesOn
        ? `so "${busy}" is said of someone who was never tried`
        : 'and the conversation then ends with no number, link or question';
      warn(
        'written-dead-end',
        `In ${NAMES[medium]} this ${tag} always fails, ${harm}. Put [[media sms, chat …]] before it, with a number to phone or a [[record]], and then a go or an exit.`,
        at,
      );
    }
  }
};
