// A path, told as what happens to a caller.

import { CORRECTION, type Guard, OTHER_VALUES } from '../../contracts/definition.js';
import { printExpression } from '../../language/expression.js';
import type { Edge, Node } from './graph.js';
import { turnsOf } from './shortest.js';

/** Each call costs a search, so a rule shows one for its first findings only. */
const MOST_CALLS = 20;
const MOST_LINES = 12;

export const quoted = (text: string): string =>
  `"${text.length > 60 ? `${text.slice(0, 59).trimEnd()}…` : text}"`;

function answerOf(edge: Edge): string {
  const { wait } = edge.from.state.meta;
  const turns = turnsOf(edge);
  const times = turns > 1 ? ` ${turns} times` : '';
  if (edge.event === 'noinput') return `stays silent${times}`;
  if (edge.event === 'nomatch') return `is not understood${times}`;
  if (edge.event === 'repeat' || wait?.kind !== 'prompt') return 'asks to hear it again';
  if (edge.event === CORRECTION) return 'corrects a value';
  if (edge.event === OTHER_VALUES) return 'gives other values of the form';
  const option = wait.options.find(({ event }) => event === edge.event);
  if (!option) return `gives the ${(wait.collect ?? wait.choose)?.name}`;
  return option.phrases[0] === undefined ? `presses ${option.keys[0]}` : `says ${quoted(option.phrases[0])}`;
}

function branchOf(guard: Guard | undefined, holds: boolean): string | undefined {
  if (guard?.type === 'if') return `${quoted(printExpression(guard.params.condition))} is ${holds}`;
  if (guard?.type === 'medium')
    return `the medium is ${holds ? '' : 'not '}${guard.params.media.join(' or ')}`;
  if (guard?.type === 'field' && holds) return `the ${guard.params.name} was given already`;
  if (guard?.type === 'found') return `${holds ? 'the' : 'no'} ${guard.params.name} is found`;
  if (guard?.type === 'hasChoices' && !holds) return `${quoted(printExpression(guard.params.list))} is empty`;
  if (guard?.type !== 'hasItem') return undefined;
  return `${quoted(printExpression(guard.params.list))} has ${holds ? 'an item' : 'no more items'}`;
}

function lineOf(edge: Edge): string[] {
  const { wait, label, at, kind } = edge.from.state.meta;
  let told = branchOf(edge.transition.guard, true) ?? branchOf(edge.unless, false);
  if (wait?.kind === 'prompt') told = `asked ${quoted(label)}, the caller ${answerOf(edge)}`;
  else if (wait) told = `${label} ${{ done: 'succeeds', failed: 'fails' }[edge.event] ?? `is ${edge.event}`}`;
  else if (kind === 'start' && edge.from.id > 0) told = `the call begins at ${label}`;
  return told ? [`  line ${at.line}: ${told}`] : [];
}

/** Further lines for a message. */
function story(path: readonly Edge[], heading = 'The shortest call that shows it:'): string {
  const lines = path.flatMap(lineOf);
  if (lines.length > MOST_LINES) lines.splice(3, lines.length - MOST_LINES + 1, '  …');
  return lines.length ? `\n${[heading, ...lines].join('\n')}` : '';
}

/** Tells the call for a rule's first findings, and nothing for the rest. */
export function teller(): (path: () => readonly Edge[], heading?: string) => string {
  let told = 0;
  return (path, heading) => {
    if (++told > MOST_CALLS) return '';
    return story(path(), heading) || (heading ? '' : '\nA call gets there with no input at all.');
  };
}

/** Of some nodes, the one that a call reaches first. */
export const nearest = (nodes: readonly Node[], cost: (node: Node) => number): Node | undefined =>
  nodes.reduce<Node | undefined>(
    (best, node) => (!best || (cost(node) - cost(best) || node.id - best.id) < 0 ? node : best),
    undefined,
  );
