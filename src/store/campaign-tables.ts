import type { Generated } from 'kysely';

export interface CampaignRow {
  id: string;
  flow: string;
  version: string;
  /** The name of the list's file. */
  list: string | null;
  /** `twilio`, or `local` when its calls are simulated. */
  carrier: string;
  purpose: string;
  /** How consent was obtained for the whole list. */
  consent: string | null;
  status: 'loading' | 'running' | 'paused' | 'cancelled' | 'completed';
  /** Why it is paused, or is backing off. */
  reason: string | null;
  rate: number;
  concurrency: number;
  attempts: number;
  retry_after: number;
  start_at: number;
  /** No call is placed before this. */
  paced_at: number;
  /** Requests that the carrier has failed in a row. */
  faults: number;
  faulted_at: number | null;
  /** The names of the list's columns, and of the answers saved so far. */
  fields: string;
  answers: string;
  /** The options for reading the list, as JSON. They hold for the lists that are added. */
  reading: string | null;
  /** The targets to which its script transfers with a `capacity`, as JSON, if there are any. */
  capped_targets: string | null;
  /** 1 when its script has `finally`. */
  has_finally: number;
  /** 1 from a cancellation until every waiting contact has been given its result. */
  cancelling: number;
  /** 1 once contacts have been added to it. */
  standing: number;
  idempotency_key: string | null;
  /** A digest of the request that brought that key. */
  request: string | null;
  created_at: number;
  updated_at: number;
  ended_at: number | null;
}

/** The contacts of a campaign who share calling hours. Nightfall puts off one region, not each of its contacts. */
export interface RegionRow {
  key: Generated<number>;
  campaign: string;
  /** What the calling rules go by. */
  place: string;
  /** None of its contacts can be called before this. Null when none is waiting. */
  due_at: number | null;
  next_row: number;
  reason: string | null;
}

export interface ContactRow {
  key: Generated<number>;
  campaign: string;
  row: number;
  phone: string | null;
  region: number | null;
  fields: string;
  status: 'waiting' | 'calling' | 'done' | 'refused';
  /** It is not called before this. */
  due_at: Generated<number>;
  /** The script's `due`. It is not called after this. */
  expires_at: number | null;
  withdrawn_at: number | null;
  /** When it got its result, or was refused. */
  ended_at: number | null;
  attempts: Generated<number>;
  /** Its one result, once it is done. */
  outcome: string | null;
  reason: string | null;
  /** The last call that was placed to it. */
  call: string | null;
}

/** How many contacts have a status and outcome, so that a million rows need never be counted. */
export interface TallyRow {
  campaign: string;
  status: ContactRow['status'];
  outcome: string;
  count: number;
}

/** One request to the carrier. It is stored before the request is sent. */
export interface AttemptRow {
  key: Generated<number>;
  id: string;
  campaign: string;
  contact: number;
  row: number;
  /** Which of the contact's attempts it is. One that rang no phone leaves its number to the next. */
  number: number;
  from: string;
  to: string;
  carrier: string;
  /** `unknown` until the carrier says otherwise; then the carrier's word for the call, or `not-placed`. */
  status: string;
  call: string | null;
  answered_by: string | null;
  outcome: string | null;
  reason: string | null;
  started_at: number;
  /** When the carrier expected its queue to reach the call. */
  rings_at: number | null;
  /** A call that starts to ring after this would outlast calling hours. */
  ring_by: number | null;
  /** When to ask the carrier, if no callback has ended it. */
  check_at: number;
  failed_checks: number;
  /** For a simulated call, the dialer whose local carrier has it in memory. */
  held_by: string | null;
  ended_at: number | null;
}

/** A decision not to call a row, or with no row a whole region or campaign. With `until`, it only puts the call off. */
export interface DecisionRow {
  key: Generated<number>;
  campaign: string;
  row: number | null;
  at: number;
  reason: string;
  until: number | null;
}

export interface CampaignTables {
  campaigns: CampaignRow;
  regions: RegionRow;
  contacts: ContactRow;
  tallies: TallyRow;
  attempts: AttemptRow;
  decisions: DecisionRow;
}
