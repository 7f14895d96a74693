// Loops that count their rounds, such as [[set tries = tries + 1]] [[if tries < 3 [[go menu]] ]].

import type { Action } from '../contracts/definition.js';
import type { Expression } from '../language/expression.js';
import { isTrue } from '../language/value.js';
import type { Edge, Frame, Graph } from './paths/graph.js';
import { namesSetBy } from './variables.js';

/** How a variable moves: a counter up or down, or a flag that is turned on. */
type Trend = 'up' | 'down' | 'on';

const nameOf = (part?: Expression): string | undefined =>
  part && 'name' in part ? part.name.toLowerCase() : undefined;
const numberOf = (part?: Expression): number | undefined =>
  part && 'value' in part && typeof part.value === 'number' ? part.value : undefined;

function trendOf(action: Action): Trend | undefined {
  if (action.type !== 'set') return undefined;
  const { name, value, text = [] } = action.params;
  if (!value) return text.some((part) => typeof part === 'string' && /\p{L}/u.test(part)) ? 'on' : undefined;
  if ('value' in value) return isTrue(value.value) ? 'on' : undefined;
  if (!('op' in value) || value.args.length !== 2) return undefined;
  const [left, right] = value.args;
  if (nameOf(left) !== name || !((numberOf(right) ?? 0) > 0)) return undefined;
  return value.op === '+' ? 'up' : value.op === '-' ? 'down' : undefined;
}

export const advances = ({ transition }: Edge): boolean => transition.actions?.some(trendOf) ?? false;

/** For each comparison with a number: the trends that end its being true, and its being false. */
const ENDED_BY: Readonly<Record<string, readonly [Trend[], Trend[]]>> = {
  '<': [['up'], ['down']],
  '<=': [['up'], ['down']],
  '>': [['down'], ['up']],
  '>=': [['down'], ['up']],
  '=': [
    ['up', 'down'],
    ['up', 'down'],
  ],
  '!=': [
    ['up', 'down'],
    ['up', 'down'],
  ],
};

function runsOut(
  condition: Expression,
  holds: boolean,
  trend: (name?: string) => Trend | undefined,
): boolean {
  if (!('op' in condition)) return !holds && trend(nameOf(condition)) === 'on';
  const { op, args } = condition;
  if (op === 'not' || op === 'and' || op === 'or') {
    const each = (arg: Expression): boolean => runsOut(arg, op === 'not' ? !holds : holds, trend);
    return (op === 'and') === holds ? args.some(each) : args.every(each);
  }
  const moving = trend(nameOf(args[0]));
  return !!moving && numberOf(args[1]) !== undefined && !!ENDED_BY[op]?.[holds ? 0 : 1].includes(moving);
}

/** Makes a function that gives those edges of a loop that its counters and flags close in the end. */
export function limitsIn(graph: Graph): (loop: readonly Edge[]) => Edge[] {
  // A loop's edges do not show what its detours set.
  const detoured = new Map<string, Set<Frame>>();
  for (const { frame, out } of graph.nodes) {
    if (frame.section === undefined) continue;
    for (const name of out.flatMap(({ transition }) => transition.actions?.flatMap(namesSetBy) ?? [])) {
      detoured.set(name, (detoured.get(name) ?? new Set()).add(frame));
    }
  }
  return (loop) => {
    const trends = new Map<string, Trend | undefined>();
    for (const action of loop.flatMap(({ transition, to }) => [
      ...(transition.actions ?? []),
      ...(to.state.entry ?? []),
    ])) {
      const trend = trendOf(action);
      for (const name of namesSetBy(action))
        trends.set(name, !trends.has(name) || trends.get(name) === trend ? trend : undefined);
    }
    const frames = new Set(loop.map(({ from }) => from.frame));
    if (loop.some(({ resume }) => resume)) {
      for (const name of trends.keys()) {
        for (const frame of detoured.get(name) ?? []) {
          if (frames.has(frame)) continue;
          trends.delete(name);
          break;
        }
      }
    }
    return loop.filter(({ transition, unless }) => {
      const guard = transition.guard ?? unless;
      return (
        guard?.type === 'if' &&
        runsOut(guard.params.condition, guard !== unless, (name) => trends.get(name ?? ''))
      );
    });
  };
}
