import { addressOf } from './address.js';
import type { Site } from './expressions.js';
import { attribute, block, clause, comment, element } from './markup.js';
import type { Section } from './section.js';

const STUDIO_LENGTH = 3600;
const LONGEST = 14_400;
const LONGEST_TRANSCRIBED = 120;

/** Posts the form that Twilio would have posted to a callback. */
function callback(section: Section, property: string, fields: Readonly<Record<string, string>>): string[] {
  const written = section.setting(property);
  if (!written) return [];
  const site: Site = { section, before: [] };
  const { url, headers } = addressOf(written, site);
  if (/\.twil\.io\b/.test(url))
    section.mark(
      `The ${property} is a Twilio Function. Make it accept a request without Twilio's signature.`,
    );
  const all = { CallSid: 'call.id', From: 'call.from', To: 'call.to', ...fields };
  return [
    ...site.before,
    ...comment("Twilio's callback, without its signature."),
    ...block(`request ${section.result('callback')} ${url}`, [
      attribute('encoding', 'form'),
      ...headers,
      ...Object.entries(all).map(([key, value]) => element('field', key, '=', value)),
      element('else', element('outcome callback-failed')),
    ]),
  ];
}

function transcription(section: Section, recording: string): string[] {
  const [text, status] = [section.result('text'), section.result('transcription')];
  const fields = { RecordingUrl: recording, TranscriptionText: text, TranscriptionStatus: status };
  const posted = callback(section, 'transcription_callback_url', fields);
  if (!posted.length) return [attribute('transcribe', 'true')];
  return block(`transcribed ${text}`, [
    section.set(status, 'failed'),
    element('if', text, section.set(status, 'completed')),
    ...posted,
  ]);
}

function lengthOf(section: Section, transcribed: boolean): number {
  const length = section.seconds('max_length', STUDIO_LENGTH, transcribed ? 2 : 1, LONGEST);
  if (!transcribed || length <= LONGEST_TRANSCRIBED) return length;
  section.mark(
    `The max_length was ${length}, but Twilio transcribes at most ${LONGEST_TRANSCRIBED} seconds, so a message ends then. For longer ones, remove the transcription.`,
  );
  return LONGEST_TRANSCRIBED;
}

/** Record Voicemail. */
export function voicemail(section: Section): string[] {
  const name = section.result('recording');
  const transcribed = section.setting('transcribe') === 'true';
  // Studio keeps this address when transcription is switched off.
  section.setting('transcription_callback_url');
  const finish = section.setting('finish_on_key');
  const finishes = /^[\d*#][\d*#\s,]*$/.test(finish);
  if (finish && !finishes) section.mark(`The finish_on_key was "${finish}". Here any key ends the message.`);
  const waiting = section.onEnding('hangup');
  const [recorded, silent] = [section.next('recordingComplete'), section.next('noAudio')];
  const posted = callback(section, 'recording_status_callback_url', {
    RecordingUrl: name,
    RecordingStatus: '"completed"',
  });
  section.sets.add(name);
  section.yields = true;
  return [
    ...waiting,
    ...clause(`record ${name}`, [
      attribute('length', String(lengthOf(section, transcribed))),
      ...(finishes ? [attribute('finish', finish)] : []),
      ...(transcribed ? transcription(section, name) : []),
    ]),
    ...(posted.length ? block(`if ${name}`, posted) : []),
    // After a hang-up the script would run on as if the recording had ended.
    ...(waiting.length && section.next('hangup') !== recorded ? [element('if call.over', '[[exit]]')] : []),
    ...(recorded === silent ? [] : [element('if not', name, section.go(silent))]),
    section.go(recorded),
  ];
}

/** Call Recording. */
export function callRecording(section: Section): string[] {
  const next = section.next('success');
  if (section.widget.wires.some((wire) => wire.event === 'failed' && wire.next === next))
    section.next('failed');
  return [
    element('recording', section.setting('record_call') === 'true' ? 'start' : 'stop'),
    section.go(next),
  ];
}
