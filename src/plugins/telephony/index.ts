import type { Plugin } from '../../engine/plugin.js';
import type { Tag } from '../../engine/tag.js';
import { elseOf } from '../internal/action.js';
import { standardPlugin } from '../standard-plugin.js';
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
