import type { Generated, Kysely } from 'kysely';
import type { CampaignTables } from './campaign-tables.js';
import type { ReportTables } from './report-tables.js';

// Times are milliseconds since 1970, and structured values are JSON text, so both databases hold the same.

export interface CallRow {
  key: Generated<number>;
  id: string;
  flow: string;
  version: string;
  medium: string;
  direction: 'inbound' | 'outbound';
  from: string | null;
  to: string | null;
  /** `twilio`, `web` for a chat, or `local` for a trial of either. */
  carrier: string;
  /** `in-progress`, then why it ended: `completed`, `hangup` or `failed`. */
  status: string;
  outcome: string | null;
  state: string;
  /** The number of the last turn. */
  turn: number;
  /** Sealed when it holds a secret answer. */
  snapshot: string;
  started_at: number;
  updated_at: number;
  ended_at: number | null;
  /** Seconds, as the carrier counted them. */
  duration: number | null;
  /** When to look whether the call is over and its `finally` can be queued. It is null once that is done. */
  finally_at: number | null;
}

/** One unheard run of an entry of a flow. It stays when it is over, so that it cannot be queued again. */
export interface FollowUpRow {
  key: Generated<number>;
  id: string;
  /** The id of its call, which need not be in the store. */
  call: string;
  /** The other party, by which erasure finds it. */
  phone: string | null;
  /** `waiting`, then `done`, or `failed` if one of its steps did. */
  status: string;
  reason: string | null;
  /** Changes with each write, so that only one of several processes can take the next step. */
  claim: string;
  due_at: number | null;
  updated_at: number;
  /** What it needs to go on, sealed like a snapshot. It is null once the run is over. */
  progress: string | null;
  events: string;
}

export interface TurnRow {
  call: number;
  number: number;
  at: number;
  /** What the other party was given, so that a repeated request gets the same. Sealed like the snapshot. */
  reply: string;
  events: string;
  /** With a shape, `reply` and `events` hold only what fills it. Read them through turns.ts. */
  shape: number | null;
}

/** What the turns of many calls have in common. It holds nothing about any caller. */
export interface ShapeRow {
  id: number;
  version: string;
  events: string;
  reply: string;
}

export interface VersionRow {
  id: string;
  flow: string;
  definition: string;
  /** The text of its files, by name. */
  sources: string;
  loaded_at: number;
}

export interface DncRow {
  phone: string;
  /** `twilio` for the real list, or `local` for an opt-out in a trial call. */
  carrier: string;
  reason: string;
  /** The call in which the person asked, if they did. */
  call: string | null;
  added_at: number;
}

/** A text that came in, and the turn that it was given. Its words are not kept here. */
export interface TextRow {
  /** A digest of the carrier and the two numbers. */
  thread: string;
  number: number;
  sid: string;
  call: string | null;
  /** Null for a text that is no answer, such as STOP. */
  turn: number | null;
  at: number;
}

/** Something that a carrier holds for a call, under its own id. */
interface CarrierItem {
  key: Generated<number>;
  sid: string;
  call: string;
  carrier: string;
  at: number;
}

/** A text that was sent, and the carrier's last word on it. Its words and its numbers are not kept here. */
export interface DeliveryRow extends CarrierItem {
  status: string;
  /** The carrier's code for why it did not arrive. */
  error: number | null;
}

/** A recording. Its audio stays with the carrier. */
export interface RecordingRow extends CarrierItem {
  /** A `message` that the caller left, or a stretch of the `call`. */
  kind: 'message' | 'call';
  url: string;
  seconds: number | null;
  /** A message's transcription. It is empty when that failed, and null when none has come. */
  text: string | null;
}

export interface Tables extends CampaignTables, ReportTables {
  dnc: DncRow;
  deliveries: DeliveryRow;
  recordings: RecordingRow;
  /** The handovers that must not be sent twice, such as payments, and have been sent. `turn` takes the result. */
  starts: { call: string; turn: number };
  texts: TextRow;
  /** When to look next at whether a conversation in writing has expired. */
  expiries: { call: string; carrier: string; due_at: number };
  /** The calls that transfers with a `capacity` have under way. `call` is a call's key. */
  seats: { carrier: string; target: string; number: number; call: number; turn: number; expires_at: number };
  migrations: { name: string; applied_at: number };
  /** One row, which tells whether a process has the `WORDSCRIPT_SECRET` that the store is sealed with. */
  secret_check: { id: number; digest: string };
  calls: CallRow;
  turns: TurnRow;
  shapes: ShapeRow;
  follow_ups: FollowUpRow;
  versions: VersionRow;
  /** Synthesised speech goes with the `version` that said it last, or with the one `call` that it was made for. */
  assets: {
    id: string;
    bytes: Uint8Array;
    version: string | null;
    call: string | null;
    made_at: number | null;
  };
}

export type Db = Kysely<Tables>;
