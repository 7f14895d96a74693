// Recordings stay with the carrier. We keep where each is, its length and its transcription.

import type { Exchange } from '../calls/exchange.js';
import type { Flows } from '../calls/flows.js';
import { isUnheard } from '../conversation/follow-up.js';
import { scrub } from '../conversation/secrets.js';
import { queueFollowUp } from '../store/follow-ups.js';
import { noteRecording } from '../store/recordings.js';
import type { Store } from '../store/store.js';
import { field, type SignedRequest } from './request.js';

const LONGEST_TEXT = 10_000;

export interface RecordingParts {
  readonly store: Store;
  readonly exchange: Exchange;
  readonly flows: Flows;
}

/** The call and the recording that a callback is about. A call that has been erased meanwhile gets nothing back. */
async function subjectOf({ exchange }: RecordingParts, { form, account }: SignedRequest) {
  const [id = '', sid = '', url = ''] = ['CallSid', 'RecordingSid', 'RecordingUrl'].map((name) =>
    field(form, name),
  );
  const state = /^[\w-]{1,200}$/.test(sid) ? await exchange.read({ id, carrier: account.name }) : undefined;
  return state && { state, row: { sid, call: id, carrier: account.name, url: url.slice(0, 1000) } };
}

/** Takes a recording's status callback. Only now is its audio sure to exist. */
export async function takeRecording(
  parts: RecordingParts,
  signed: SignedRequest,
  query: URLSearchParams,
): Promise<void> {
  const found = await subjectOf(parts, signed);
  if (!found || (field(signed.form, 'RecordingStatus') ?? 'completed') !== 'completed') return;
  const duration = field(signed.form, 'RecordingDuration') ?? '';
  await noteRecording(parts.store.db, {
    ...found.row,
    kind: query.get('kind') === 'call' ? 'call' : 'message',
    seconds: /^\d{1,7}$/.test(duration) ? Number(duration) : null,
    text: null,
  });
}

/** Takes a transcription, which may come after its call has ended, and queues the script's `transcribed`. */
export async function takeTranscription(
  parts: RecordingParts,
  signed: SignedRequest,
  query: URLSearchParams,
): Promise<void> {
  const found = await subjectOf(parts, signed);
  if (!found) return;
  const { state, row } = found;
  const given =
    field(signed.form, 'TranscriptionStatus') === 'failed'
      ? ''
      : (field(signed.form, 'TranscriptionText') ?? '');
  const text = scrub(state.snapshot.memory, given.trim().slice(0, LONGEST_TEXT));
  const entry = query.get('entry') ?? '';
  const { definition } = await parts.flows.version(state.call.version);
  await parts.store.db.transaction().execute(async (db) => {
    await noteRecording(db, { ...row, kind: 'message', seconds: null, text });
    if (!isUnheard(definition, entry)) return;
    const [, name = ''] = entry.split(' ');
    const target = query.get('sets');
    // The script's own variable may hold a later message by now, or not yet hold this one.
    const variables = { ...(target && text && { [target]: row.url }), [name]: text };
    await queueFollowUp(db, { id: `${row.call}-${row.sid}`, entry, call: state.call, variables });
  });
}
