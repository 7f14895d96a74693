import {
  alternativesOf,
  type Builder,
  childrenOf,
  type Element,
  elseOf,
  type HandoverDefinition,
  type Node,
  type Tag,
  type Template,
} from '../../plugin.js';
import { DIAL_RESULTS, resultOf } from './dial-results.js';

const LONGEST_NAME = 64;
/** Dial waits at an empty queue until its timeout, and this is the shortest. */
const SECONDS_AT_EMPTY_QUEUE = 5;
const FIRST_IN_LINE = { position: 1, size: 1, waited: 0, average: 0 };

/** A name that comes from a variable is known only during the call. */
function checked([name = '']: readonly string[]): string {
  if (!name || name.length > LONGEST_NAME)
    throw new Error(`a queue's name is 1 to ${LONGEST_NAME} characters`);
  return name;
}

const saysPosition = (nodes: readonly Node[]): boolean =>
  nodes.some(
    (node) =>
      node.type === 'element' &&
      !['ignore', 'else', 'response'].includes(node.tag) &&
      (node.words.some(({ text }) => text.toLowerCase() === 'queue.position') || saysPosition(node.children)),
  );

function nameOf({ words: [word] }: Element, script: Builder): Template {
  if (word && word.text.length > LONGEST_NAME)
    script.error('bad-value', `A queue's name is at most ${LONGEST_NAME} characters.`, word.at);
  return script.text(word?.nodes);
}

export const queue: Tag = {
  description:
    'Waits for an agent. The body is heard again and again, with the place in line. A response leaves the queue.',
  words: ['NAME'],
  clauses: ['response', 'else'],
  compile(element, script) {
    const waiting = (again: () => void): void => {
      script.forbid(
        ['prompt', 'handover', 'effect'],
        'cannot run while a caller waits in a queue. Leave it first, with go.',
        () => script.body(),
      );
      if (!saysPosition(element.children))
        script.message('position', { position: [{ name: 'queue.position', at: element.at }] });
      again();
    };
    const options = childrenOf(element, 'response').map((response) => {
      const { keys, phrases, examples, at } = alternativesOf(response, script);
      return { keys, phrases, examples, at, body: () => script.inside(response) };
    });
    const failed = elseOf(element, script);
    const on = { waiting, done: () => script.exit(), ...(failed && { failed }) };
    script.handOver('queue', { args: [nameOf(element, script)], sets: ['queue'], options, on });
  },
};

export const queueHandover: HandoverDefinition = {
  twiml({ response, args, action, waitUrl }) {
    response.enqueue({ action, method: 'POST', waitUrl, waitUrlMethod: 'POST' }, checked(args));
  },
  result: ({ QueueResult }) =>
    resultOf(QueueResult, ['bridged', 'bridging-in-process', 'redirected-from-bridged']),
  waiting: (params) => ({
    result: 'waiting',
    value: {
      position: Number(params.QueuePosition) || 1,
      size: Number(params.CurrentQueueSize) || 0,
      waited: Number(params.QueueTime) || 0,
      average: Number(params.AvgQueueTime) || 0,
    },
  }),
  results: { waiting: { result: 'waiting', value: FIRST_IN_LINE }, ...DIAL_RESULTS },
  standIn: 'cannotConnect',
};

export const dequeue: Tag = {
  description: "The agent's side: connects to the first caller in a queue, then goes on.",
  words: ['NAME'],
  body: false,
  clauses: ['else'],
  compile(element, script) {
    const failed = elseOf(element, script);
    script.handOver('dequeue', { args: [nameOf(element, script)], on: failed && { failed } });
  },
};

export const dequeueHandover: HandoverDefinition = {
  twiml({ response, args, action }) {
    response.dial({ action, method: 'POST', timeout: SECONDS_AT_EMPTY_QUEUE }).queue(checked(args));
  },
  result: ({ DequeueResult, DialCallStatus }) =>
    resultOf(DequeueResult ?? DialCallStatus, ['bridged', 'completed', 'answered']),
  results: DIAL_RESULTS,
  standIn: 'cannotConnect',
};
