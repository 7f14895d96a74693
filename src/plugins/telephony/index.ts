import { elseOf, type Plugin, standardPlugin, type Tag } from '../../plugin.js';
import { elementsIn, waits } from './body.js';
import { dequeue, queue } from './queue.js';
import { transfer } from './transfer.js';

const record: Tag = {
  description: 'Takes a message. NAME holds its URL, or is empty when nothing was said.',
  words: ['NAME'],
  body: false,
  compile({ words: [word] }, script) {
    if (!word) return;
    const name = script.variable(word);
    script.assign(name, { text: [] });
    script.handOver('record', { sets: [name] });
  },
};

const sms: Tag = {
  description: 'Texts the other party.',
  clauses: ['else'],
  compile(element, script) {
    for (const inner of elementsIn(element)) {
      // Leaving the body half way would speak the draft to the caller.
      if (waits(inner) || ['go', 'exit', 'action', 'detour', '!', 'section'].includes(inner.tag)) {
        script.error(
          'misplaced-child',
          `"${inner.tag}" cannot be part of a text. Put it before or after the sms.`,
          inner.at,
        );
      } else if (inner.tag === 'a') {
        script.warn(
          'misplaced-child',
          'A text has no links, so the address is left out. Write it as plain text.',
          inner.at,
        );
      }
    }
    const failed = elseOf(element, script);
    script.handOver('sms', { draft: () => script.body(), on: failed && { failed } });
  },
};

export const telephonyPlugin = (): Plugin =>
  standardPlugin(
    'telephony',
    {
      name: 'Telephony',
      description: 'Transfers, queues, recordings and texts.',
      usage: '[[transfer +12025550100]]',
    },
    { tags: { transfer, queue, dequeue, record, sms } },
  );
