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
  const wanted = record === true && !('secret' in reply.wait && reply.wait.secret) && !saysSecret(reply);
  return wanted !== (recording !== undefined);
}

/** The document that makes that change and then asks for the reply to `turn` again, if a change is needed. */
export function switchRecording(reply: Reply, links: Links, turn: number, skip?: number): string | undefined {
  const { query } = links.webhook;
  if (!mustSwitchRecording(query, reply)) return undefined;
  const again = (recording?: number): string =>
    redirect(
      links.turn(turn, { recording, skip, held: query.held, optout: query.held ? query.optout : undefined }),
    );
  if (query.recording !== undefined)
    return document(`<Stop><Recording name="turn-${query.recording}"/></Stop>${again()}`);
  const callback = escapeXml(recordingUrl(links.base, 'call'));
  const start = `<Start><Recording name="turn-${reply.next}" recordingStatusCallback="${callback}"/></Start>`;
  return document(start + again(reply.next));
}
