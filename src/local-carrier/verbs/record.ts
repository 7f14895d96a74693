import { newSid } from '../identifiers.js';
import { newRecording } from '../recordings.js';
import { address, checkValue, flag, matching, method, recordingAttributes, whole } from '../schema.js';
import { actionOrSelf, CALLER_HUNG_UP, conclude, type Verb, webhookIn } from '../verb.js';

/** Takes a message. */
export const record: Verb = {
  attributes: {
    ...recordingAttributes,
    action: address,
    finishOnKey: matching(/^[\d*#]*$/, 'made of 0-9, * and #'),
    maxLength: whole(1, 86_400),
    method,
    playBeep: flag,
    timeout: whole(0),
    transcribe: flag,
    transcribeCallback: address,
  },

  check({ attributes: { transcribe, maxLength = '120' } }) {
    if (transcribe === 'true')
      checkValue('The maxLength of a transcribed <Record>', maxLength, whole(2, 120));
  },

  async run(tag, scene) {
    const { line } = scene;
    const { finishOnKey = '1234567890*#', maxLength = 3600, timeout = 5 } = tag.attributes;
    line.emit({ type: 'record' });
    let act = await line.wait('record');
    while (act.type === 'press' && ![...act.keys].some((key) => finishOnKey.includes(key))) {
      act = await line.wait('record');
    }
    const speech = act.type === 'say' ? act.speech.trim() : '';
    const hungUp = act.type === 'hang-up';
    const key = act.type === 'press' ? [...act.keys].find((each) => finishOnKey.includes(each)) : undefined;
    // A silent recording is kept too. The action is told the length before the closing silence is trimmed.
    const spoken = line.passWords(speech);
    const untrimmed = hungUp ? 1 : key ? 0 : spoken + (Number(timeout) || Number(maxLength));

    const recording = {
      ...newRecording(),
      RecordingDuration: String(Math.min(spoken || 1, Number(maxLength))),
    };
    const status = webhookIn(tag, 'recordingStatusCallback', scene, {
      ...recording,
      RecordingStatus: 'completed',
      RecordingChannels: '1',
      RecordingSource: 'RecordVerb',
    });
    const transcript = webhookIn(tag, 'transcribeCallback', scene, {
      ...recording,
      TranscriptionSid: newSid('TR'),
      TranscriptionStatus: speech ? 'completed' : 'failed',
      TranscriptionText: speech,
    });
    if (status) line.owed.push(status);
    // A callback's URL does not turn transcription on.
    if (transcript && tag.attributes.transcribe === 'true') line.transcriptions.push(transcript);
    const action = actionOrSelf(tag, scene, {
      ...recording,
      RecordingDuration: String(Math.min(untrimmed, Number(maxLength))),
      Digits: hungUp ? 'hangup' : (key ?? ''),
    });
    return conclude(scene, action, hungUp ? CALLER_HUNG_UP : undefined);
  },
};
