// Finds the steps of a flow that depend on who is calling or on what they know.

import type { Edge, Graph, Node } from '../../checks/paths/graph.js';
import { rootOf } from '../../checks/variables.js';
import type { Action, Definition, TaskWait } from '../../contracts/definition.js';
import type { Registry } from '../../contracts/registry.js';
import type { Variables } from '../../contracts/turn.js';
import { isOn } from '../../language/attribute-values.js';
import { evaluate } from '../../language/evaluate.js';
import { type Expression, namesIn, patternsIn } from '../../language/expression.js';
import { dig, isTrue, toText, type Value } from '../../language/value.js';
import { namesUnder, readBy, setBy } from './names.js';
import { Passwords } from './passwords.js';
import { CHECK, type Gates, LOOKUP, meetAgain, OPEN, reachOf, type Strength, waysOf } from './reach.js';

/** What a value depends on, from least to most private. */
const [NOTHING, CALL, CALLER, SECRET] = [0, 1, 2, 3];

const SHARED_FACT = /^(time\.|call\.(language|medium|channel|flow|direction)$)/i;
const IDENTITY = /^(call\.from$|contact\b)/i;
/** The guards that count a caller's tries, or that steer the machine itself. */
const STEERING = ['medium', 'lastAttempt', 'missedBefore', 'returnsTo', 'onlyOneFits'];

export interface Surroundings {
  readonly definition: Definition;
  readonly registry: Registry;
  readonly sources: ReadonlyMap<string, string>;
  /** The variables that were given for the build. They stand for one reader's answers. */
  readonly given: Variables;
  /** Whether a plugin's lookup has answered without a call. */
  isAnswered(name: string): boolean;
}

/**
 * A gate makes what is set behind it private, and a condition on that is another gate. So both are worked out
 * in turn, until neither grows.
 */
export class GateFinder implements Gates {
  readonly shut = new Map<Edge, Strength>();
  readonly unsure = new Map<Node, Strength>();
  /** As `unsure`, with the gates whose way for a stranger is known: what is set on that way tells of the gate too. */
  private readonly forks = new Map<Node, Strength>();
  private readonly levels = new Map<string, number>();
  /** The variables that hold a caller's answer or a copy of one, and those that anything else sets. */
  private readonly answers = new Set<string>();
  private readonly computed = new Set<string>();
  private readonly items = new Set<string>();
  private readonly hasSecrets: boolean;
  private grew = true;

  constructor(
    private readonly graph: Graph,
    private readonly around: Surroundings,
  ) {
    const { definition, sources } = around;
    const passwords = new Passwords(definition, sources);
    const gated = graph.nodes.filter(
      ({ state }) => !isOn(definition.meta.scopes[state.meta.scope ?? 0]?.public),
    );
    this.hasSecrets = graph.nodes.some(
      ({ state: { meta } }) => meta.wait?.kind === 'prompt' && meta.wait.secret,
    );
    this.eachAction((action) => this.classify(action));
    while (this.grew) {
      this.grew = false;
      this.eachAction((action, edge) => this.spread(action, edge));
      if (this.grew) continue;
      for (const map of [this.shut, this.unsure, this.forks]) map.clear();
      for (const node of gated) this.judge(node, passwords);
      this.markWhatIsSetBehind(LOOKUP, CALL);
      this.markWhatIsSetBehind(CHECK, CALLER);
    }
  }

  /** Whether a variable tells who is calling, or holds anything of a secret. */
  isPrivate(name: string): boolean {
    return (this.levels.get(name) ?? NOTHING) >= CALLER;
  }

  private eachAction(visit: (action: Action, edge: Edge) => void): void {
    for (const { out, state } of this.graph.nodes) {
      for (const edge of out)
        for (const action of [...(state.entry ?? []), ...(edge.transition.actions ?? [])])
          visit(action, edge);
    }
  }

  private classify(action: Action): void {
    const isCleared = action.type === 'set' && action.params.text?.length === 0;
    for (const name of setBy(action)) {
      this.levels.set(name, NOTHING);
      if (action.type === 'nextItem') this.items.add(name);
      if (action.type !== 'receive' && !isCleared) this.computed.add(name);
    }
  }

  private raise(name: string, level: number, isAnswer = false): void {
    if (level <= (this.levels.get(name) ?? NOTHING) && (!isAnswer || this.answers.has(name))) return;
    this.levels.set(name, Math.max(level, this.levels.get(name) ?? NOTHING));
    if (isAnswer) this.answers.add(name);
    this.grew = true;
  }

  private spread(action: Action, { from }: Edge): void {
    const names = setBy(action);
    if (!names.length) return;
    const { wait } = from.state.meta;
    const { scope = 0, secret } = ('params' in action ? action.params : {}) as {
      scope?: number;
      secret?: true;
    };
    const reads = readBy(action).filter((read) => action.type === 'set' || !names.includes(rootOf(read)));
    const isSecret =
      secret || (action.type === 'set' && isOn(this.around.definition.meta.scopes[scope]?.secret));
    for (const name of names) {
      if (isSecret) this.raise(name, SECRET, action.type === 'receive');
      else if (action.type === 'set' || action.type === 'nextItem')
        this.raise(
          name,
          this.levelOf(reads),
          action.type === 'set' && reads.some((read) => this.isAnswer(read)),
        );
      else if (action.type === 'receive' && wait && wait.kind !== 'prompt') {
        this.computed.add(name);
        this.raise(name, this.levelOfTask(wait));
      } else
        this.raise(
          name,
          Math.max(wait?.kind === 'prompt' ? CALL : NOTHING, this.levelOf(reads)),
          action.type === 'receive',
        );
    }
  }

  private givenValue(name: string): Value {
    return dig(this.around.given, name.split('.'));
  }

  private isAnswer(name: string): boolean {
    return this.answers.has(rootOf(name));
  }

  private levelOf(names: readonly string[], withGiven = true): number {
    const { definition, registry, isAnswered } = this.around;
    const levels = names.map((name) => {
      const root = rootOf(name);
      const set = this.levels.get(root);
      if (withGiven && set !== SECRET && this.givenValue(name) !== undefined) return NOTHING;
      if (IDENTITY.test(name)) return Math.max(set ?? NOTHING, CALLER);
      if (set !== undefined) return set;
      if (Object.hasOwn(definition.meta.data, root) || SHARED_FACT.test(name)) return NOTHING;
      const owner = registry.owners.lookup.get(root);
      if (owner && root !== 'call') return owner.standard || isAnswered(name) ? NOTHING : CALLER;
      // It comes from outside, or from an action that does not say what it sets.
      return this.hasSecrets && root !== 'call' ? SECRET : CALL;
    });
    return Math.max(NOTHING, ...levels);
  }

  /** A request sees only what it is sent. A plugin's step, and a payment, may decide by anything. */
  private levelOfTask({ kind, tag, args, values, reads = [] }: TaskWait): number {
    const { owners } = this.around.registry;
    if (kind === 'handover' && owners.handover.get(tag)?.standard) return tag === 'pay' ? CALL : NOTHING;
    const sent = this.levelOf([...namesUnder([args, values]), ...reads]);
    if (tag === 'request' && owners.tag.get(tag)?.standard) return sent;
    return Math.max(sent, this.hasSecrets ? SECRET : CALL);
  }

  private judge(node: Node, passwords: Passwords): void {
    const { meta } = node.state;
    const { wait } = meta;
    if (wait?.kind === 'prompt') {
      for (const edge of node.out) {
        const strength = passwords.strengthOf(meta, wait, edge.event);
        if (strength) this.shut.set(edge, strength);
        if (strength > (this.forks.get(node) ?? OPEN) && !edge.event.startsWith('keyword'))
          this.forks.set(node, strength);
      }
    } else if (wait) {
      const level = this.levelOfTask(wait);
      for (const map of level ? [this.unsure, this.forks] : [])
        map.set(node, level === SECRET ? CHECK : LOOKUP);
    } else this.judgeBranch(node);
  }

  private judgeBranch(node: Node): void {
    const ways = waysOf(node);
    const guards = ways.flatMap(({ transition: { guard } }) =>
      guard && !STEERING.includes(guard.type) ? guard : [],
    );
    const [guard] = guards;
    const names = namesUnder(guard?.type === 'hasChoices' ? guard.params.list : guards);
    const strengthAt = (level: number): Strength =>
      level >= CALLER || (guard?.type === 'if' && this.isPassword(guard.params.condition)) ? CHECK : LOOKUP;
    const level = this.levelOf(names);
    const condition = guard?.type === 'if' ? guard.params.condition : undefined;
    const shutUnless = (holds: boolean, strength: Strength): void => {
      for (const edge of holds ? ways.slice(1) : ways.slice(0, 1)) this.shut.set(edge, strength);
    };
    if (level) {
      const holds = condition && this.forStranger(condition);
      if (holds === undefined) this.unsure.set(node, strengthAt(level));
      else shutUnless(holds, strengthAt(level));
      if (holds === undefined || meetAgain(ways)) this.forks.set(node, strengthAt(level));
    } else if (condition && this.levelOf(names, false) && !patternsIn(condition).length) {
      if (names.some((name) => this.givenValue(name) === undefined)) return;
      const value = evaluate(condition, { read: (name) => this.givenValue(name), matches: () => false });
      shutUnless(isTrue(value), strengthAt(this.levelOf(names, false)));
    }
  }

  /** Whether a condition compares an answer with a value that the script fixes, and that is too long to guess. */
  private isPassword(condition: Expression): boolean {
    if (!('op' in condition)) return false;
    if (!['=', '!=', 'contains'].includes(condition.op))
      return condition.args.some((arg) => this.isPassword(arg));
    const isFixed = (side: Expression): boolean => {
      const names = namesIn(side);
      if ('value' in side) return toText(side.value).length >= 3;
      return (
        !this.levelOf(names, false) &&
        !names.some((name) => SHARED_FACT.test(name) || this.items.has(rootOf(name)))
      );
    };
    const { args } = condition;
    return args.some(isFixed) && args.flatMap(namesIn).some((name) => this.isAnswer(name));
  }

  /** How a condition comes out for a caller whose number and answers match nothing; undefined if that is unknown. */
  private forStranger(condition: Expression): boolean | undefined {
    if (!('op' in condition)) return undefined;
    const { op, args } = condition;
    const each = args.map((arg) => this.forStranger(arg));
    if (op === 'not') return each[0] === undefined ? undefined : !each[0];
    if (op === 'and' || op === 'or') {
      const decisive = op === 'or';
      return each.includes(decisive) ? decisive : each.includes(undefined) ? undefined : !decisive;
    }
    const isOwn = (side: Expression): boolean =>
      'name' in side &&
      (/^call\.from$/i.test(side.name) ||
        (this.isAnswer(side.name) && !this.computed.has(rootOf(side.name))));
    const isComparison = args.some(isOwn) && args.some((side) => !this.levelOf(namesIn(side)));
    return isComparison && ['=', '!=', 'contains'].includes(op) ? op === '!=' : undefined;
  }

  private markWhatIsSetBehind(least: Strength, level: number): void {
    if (![...this.forks.values(), ...this.shut.values()].some((strength) => strength >= least)) return;
    const shut = new Map([...this.shut].filter(([{ from }]) => !this.forks.has(from)));
    const sure = reachOf(this.graph, { shut, unsure: this.forks }, least);
    this.eachAction((action, edge) => {
      if (!sure.has(edge)) for (const name of setBy(action)) this.raise(name, level);
    });
  }
}
