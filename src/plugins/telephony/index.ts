import { type Plugin, standardPlugin } from '../../plugin.js';
import { dequeue, dequeueHandover, queue, queueHandover } from './queue.js';
import { record, recordHandover } from './record.js';
import { sms, smsHandover } from './sms.js';
import { transfer, transferHandover } from './transfer.js';

export const telephonyPlugin = (): Plugin =>
  standardPlugin(
    'telephony',
    {
      name: 'Telephony',
      description: 'Transfers, queues, recordings and texts.',
      usage: '[[transfer +12025550100]]',
    },
    {
      tags: { transfer, queue, dequeue, record, sms },
      install({ register }) {
        register.handover('transfer', transferHandover);
        register.handover('queue', queueHandover);
        register.handover('dequeue', dequeueHandover);
        register.handover('record', recordHandover);
        register.handover('sms', smsHandover);
      },
    },
  );
