import { sql } from 'kysely';
import type { CallEvent } from '../contracts/turn.js';
import { isMessaging } from '../conversation/channels.js';
import { IDIOMS } from '../store/dialects.js';
import type { Store } from '../store/store.js';
import { readTurns } from '../store/turns.js';
import { LISTS } from './lists.js';
import { readQuery } from './query.js';
import { rowsOf } from './rows.js';
import type { CallItem, CallRecord } from './shapes.js';
import { iso } from './values.js';

const statesOf = (event: CallEvent): string[] =>
  event.type === 'start' ? [event.state] : event.type === 'transition' ? [event.to] : [];

function recordingOf(event: CallEvent): string | undefined {
  const url = event.type === 'result' && event.name === 'record' && event.value;
  return typeof url === 'string' && /^https?:\/\//i.test(url) ? url : undefined;
}

export async function readCall(store: Store, id: string): Promise<CallRecord | undefined> {
  const everything = readQuery(IDIOMS[store.dialect], LISTS.calls(), []);
  const [call] = await rowsOf<CallItem>(store, { ...everything, where: [sql`calls.id = ${id}`] });
  if (!call) return undefined;
  const turns = await readTurns(store.bulk, id);
  const attempt = await store.bulk
    .selectFrom('attempts')
    .select('campaign')
    .where('to', '=', call.to ?? '')
    .where('call', '=', id)
    .executeTakeFirst();
  const deliveries = await store.bulk
    .selectFrom('deliveries')
    .selectAll()
    .where('call', '=', id)
    .orderBy('key')
    .execute();
  const reported = await store.bulk
    .selectFrom('recordings')
    .selectAll()
    .where('call', '=', id)
    .orderBy('key')
    .execute();
  const followUps = await store.bulk
    .selectFrom('follow_ups')
    .select(['updated_at as at', 'events'])
    .where('call', '=', id)
    .where('events', '!=', '[]')
    .orderBy('key')
    .execute();
  // A follow-up is shown as one more turn.
  const all = [
    ...turns,
    ...followUps.map((each, index) => ({
      at: each.at,
      number: turns.length + index + 1,
      events: JSON.parse(each.events) as CallEvent[],
    })),
  ];
  const transcript = all.map(({ number, at, events }) => ({
    turn: number,
    at: iso(at),
    offset: at - Date.parse(call.startedAt),
    events,
  }));
  return {
    ...call,
    campaign: attempt?.campaign ?? null,
    transcript,
    path: transcript.flatMap(({ events }) => events.flatMap(statesOf)),
    texts: deliveries.map(({ sid, at, status, error }) => ({ id: sid, at: iso(at), status, error })),
    callRecordings: reported.flatMap(({ kind, url, seconds }) =>
      kind === 'call' ? { url, seconds: seconds ?? undefined } : [],
    ),
    recordings: transcript.flatMap(({ turn, events }) =>
      events.flatMap((event) => {
        // A typed message is no recording, even when it is a URL.
        const url = isMessaging(call.medium) ? undefined : recordingOf(event);
        const { seconds, text } = reported.find(({ sid }) => url?.endsWith(sid)) ?? {};
        return url
          ? { turn, state: event.state, url, seconds: seconds ?? undefined, text: text ?? undefined }
          : [];
      }),
    ),
  };
}
