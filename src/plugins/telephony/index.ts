import { type Plugin, standardPlugin, type Tag } from '../../plugin.js';
import { callLater, callLaterHandover } from './call-later.js';
import { conference, conferenceAttributes, conferenceHandover } from './conference.js';
import { dequeue, dequeueHandover, queue, queueHandover } from './queue.js';
import { record, recordAttributes, recordHandover, transcribed } from './record.js';
import { recording, recordingHandover } from './recording.js';
import { sms, smsHandover } from './sms.js';
import { after, transfer, transferAttributes, whisper } from './transfer.js';
import { transferHandover } from './transfer-dial.js';

const reject: Tag = {
  description: 'Refuses the call unanswered, when nothing has been said.',
  body: false,
  compile: (_element, script) => script.exit({ reject: true }),
};

export const telephonyPlugin = (): Plugin =>
  standardPlugin(
    'telephony',
    {
      name: 'Telephony',
      description: 'Transfers, conferences, queues, recordings and texts.',
      usage: '[[transfer +12025550100]]',
    },
    {
      tags: {
        transfer,
        whisper,
        after,
        conference,
        reject,
        'call-later': callLater,
        queue,
        dequeue,
        record,
        transcribed,
        recording,
        sms,
      },
      install({ register }) {
        for (const [name, attribute] of Object.entries({
          ...transferAttributes,
          ...conferenceAttributes,
          ...recordAttributes,
        }))
          register.attribute(name, attribute);
        register.handover('transfer', transferHandover);
        register.handover('conference', conferenceHandover);
        register.handover('call-later', callLaterHandover);
        register.handover('queue', queueHandover);
        register.handover('dequeue', dequeueHandover);
        register.handover('record', recordHandover);
        register.handover('recording', recordingHandover);
        register.handover('sms', smsHandover);
      },
    },
  );
