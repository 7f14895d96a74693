import { type Builder, type Element, elseOf, type Tag, type Template } from '../../plugin.js';
import { elementsIn, waits } from './body.js';

function nameOf({ words: [word] }: Element, script: Builder): Template {
  if (word && word.text.length > 64)
    script.error('bad-value', "A queue's name is at most 64 characters.", word.at);
  return script.text(word?.nodes);
}

export const queue: Tag = {
  description: 'Waits for an agent. The body is heard again and again, with the place in line.',
  words: ['NAME'],
  clauses: ['else'],
  compile(element, script) {
    const body = elementsIn(element);
    // A waiting caller can only be played to.
    for (const { tag, at } of body.filter(waits)) {
      script.error(
        'misplaced-child',
        `"${tag}" cannot run while a caller waits in a queue. Leave it first, with go.`,
        at,
      );
    }
    const saysPosition = body.some(({ words }) =>
      words.some(({ text }) => text.toLowerCase() === 'queue.position'),
    );
    const waiting = (again: () => void): void => {
      script.body();
      if (!saysPosition)
        script.message('position', { position: [{ name: 'queue.position', at: element.at }] });
      again();
    };
    const failed = elseOf(element, script);
    const on = { waiting, done: () => script.exit(), ...(failed && { failed }) };
    script.handOver('queue', { args: [nameOf(element, script)], sets: ['queue'], on });
  },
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
