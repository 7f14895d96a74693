// Records a call. Twilio may not be able to pause a recording that TwiML began, so it is stopped before each secret
// and another is started afterwards. The URLs carry what is wanted and what is running, so any process can go on.

import type { Reply } from '../../calls/exchange.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { recordingUrl } from '../callback-urls.js';
import type { Links } from '../twiml/links.js';
import { document, redirect } from '../twiml/twiml.js';
import type { Query } from './query.js';

export type RecordingState = Pick<Query, 'record' | 'recording'>;

export const saysSecret = ({ cues }: Reply): boolean =>
  cues.some((cue) => cue.type === 'speech' && cue.runs.some((run) => run.secret));

/** Whether a recording must start or stop before a reply is played. */
export function mustSwitchRecording({ record, recording }: RecordingState, reply: Reply): boolean {
  // Callers answer early, so all the words before a secret prompt are left out. Those before a payment are kept.
  const asksSecret = reply.wait.kind === 'prompt' && reply.wait.secret;
  const wanted = record === true && !asksSecret && !saysSecret(reply);
  return wanted !== (recording !== undefined);
}

/** The verb that stops the recording, if one is running, and the links that hold after it. */
export function stopRecording(links: Links): { verb: string; links: Links } {
  const { recording } = links.webhook.query;
  return {
    verb: recording === undefined ? '' : `<Stop><Recording name="turn-${recording}"/></Stop>`,
    links: { ...links, turn: (turn, query) => links.turn(turn, { ...query, recording: undefined }) },
  };
}

/** If a recording must start or stop, the document that does so and then asks for the reply to `turn` again. */
export function switchRecording(reply: Reply, links: Links, turn: number, skip?: number): string | undefined {
  const { query } = links.webhook;
  if (!mustSwitchRecording(query, reply)) return undefined;
  const again = (recording?: number): string =>
    redirect(
      links.turn(turn, { recording, skip, held: query.held, optout: query.held ? query.optout : undefined }),
    );
  if (query.recording !== undefined) return document(stopRecording(links).verb + again());
  const callback = escapeXml(recordingUrl(links.base, 'call'));
  const start = `<Start><Recording name="turn-${reply.next}" recordingStatusCallback="${callback}"/></Start>`;
  return document(start + again(reply.next));
}
