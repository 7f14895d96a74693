// What the API answers about stored calls. docs/reference/api.md has the routes and the query grammar.

import type { CallEvent } from '../contracts/turn.js';

/** ISO 8601 in UTC, like `2026-03-01T09:30:00.000Z`. */
export type Time = string;

export interface CallItem {
  readonly id: string;
  readonly flow: string;
  readonly version: string;
  readonly medium: string;
  readonly direction: 'inbound' | 'outbound';
  readonly from: string | null;
  readonly to: string | null;
  /** It went through the local carrier. */
  readonly trial: boolean;
  /** `in-progress`, then why it ended: `completed`, `hangup` or `failed`. */
  readonly status: string;
  readonly outcome: string | null;
  /** Where it is, or where it ended. */
  readonly state: string;
  readonly turns: number;
  readonly startedAt: Time;
  readonly endedAt: Time | null;
  /** Seconds: the carrier's count, or else from the first turn to the end. */
  readonly duration: number | null;
}

export interface EventItem {
  /** The call's id. */
  readonly call: string;
  readonly flow: string;
  readonly trial: boolean;
  readonly turn: number;
  /** Its place in the turn, from 0. */
  readonly index: number;
  readonly at: Time;
  readonly type: CallEvent['type'];
  readonly state: string;
  /** What was said or keyed by either side, or a task's target. */
  readonly text: string | null;
  /** The machine's event in a match or transition; the tag of a task or result; an outcome; why the call ended. */
  readonly name: string | null;
  /** The state that a transition leads to. */
  readonly to: string | null;
  readonly result: string | null;
  readonly detail: string | null;
  readonly file: string;
  readonly line: number;
}

export interface AttemptItem {
  readonly id: string;
  readonly campaign: string;
  /** The contact's row in its list. */
  readonly row: number;
  /** Which of the contact's attempts it is. */
  readonly number: number;
  readonly from: string;
  readonly to: string;
  readonly simulated: boolean;
  readonly status: string;
  /** The call's id. Only a call that was answered is among the calls. */
  readonly call: string | null;
  readonly answeredBy: string | null;
  readonly outcome: string | null;
  readonly reason: string | null;
  readonly startedAt: Time;
  readonly endedAt: Time | null;
}

export interface DncItem {
  readonly phone: string;
  /** An opt-out in a trial call. It stops only simulated calls. */
  readonly simulated: boolean;
  readonly reason: string;
  readonly call: string | null;
  readonly addedAt: Time;
}

/**
 * `GET /api/NAME` answers a plain array of these: newest first, 100 unless `take` says otherwise, and with a
 * `Link: <…>; rel="next"` header when more follow. Every property is a column of the query grammar.
 */
export interface Lists {
  readonly calls: CallItem;
  readonly events: EventItem;
  readonly attempts: AttemptItem;
  readonly dnc: DncItem;
}

/** `GET /api/calls/:id` */
export interface CallRecord extends CallItem {
  /** The campaign that placed it. */
  readonly campaign: string | null;
  readonly transcript: readonly {
    readonly turn: number;
    readonly at: Time;
    /** Milliseconds since the call began. */
    readonly offset: number;
    readonly events: readonly CallEvent[];
  }[];
  /** The states that it went through, in order. */
  readonly path: readonly string[];
  /** The texts that it sent, with the carrier's last word on each. `error` is the carrier's code. */
  readonly texts: readonly {
    readonly id: string;
    readonly at: Time;
    readonly status: string;
    readonly error: number | null;
    readonly reason?: string;
  }[];
  /** The stretches of the call that `recording` kept, in order. */
  readonly callRecordings: readonly { readonly url: string; readonly seconds?: number }[];
  /** The messages. Each `url` is http or https, and the carrier's own. `text` is empty when transcription failed. */
  readonly recordings: readonly {
    readonly turn: number;
    readonly state: string;
    readonly url: string;
    readonly seconds?: number;
    readonly text?: string;
  }[];
}

export interface PromptReport {
  readonly state: string;
  /** Every asking counts, repeats too. Divide the next three by it for rates. */
  readonly asked: number;
  readonly hangups: number;
  readonly silences: number;
  readonly nomatches: number;
  /** The 20 most frequent first. Speech is in lower case; keys read `press 9`. */
  readonly unmatched: readonly { readonly text: string; readonly count: number }[];
}

/** `GET /api/reports/:flow?from&to&trials=true`: the calls that began in a period. */
export interface Report {
  readonly flow: string;
  /** Widened to quarter hours. By default, from the day of the first call until now. */
  readonly from: Time;
  readonly to: Time;
  /** Whether trial calls are counted too. */
  readonly trials: boolean;
  readonly calls: number;
  /** The period's trial calls, whether or not they are counted. */
  readonly trialCalls: number;
  /** Milliseconds from one point of `overTime` to the next: an hour, a day, or whole weeks. */
  readonly step: number;
  /** Starts at `from`, and has no gaps. */
  readonly overTime: readonly { readonly at: Time; readonly calls: number }[];
  readonly statuses: readonly { readonly status: string; readonly count: number }[];
  /** Of the calls that have ended, most frequent first. Null counts those with no outcome. */
  readonly outcomes: readonly { readonly outcome: string | null; readonly count: number }[];
  readonly transfers: readonly {
    readonly state: string;
    readonly count: number;
    readonly answered: number;
    readonly failed: number;
  }[];
  /** In seconds, of the calls that have ended. The last band's `under` is null. */
  readonly duration: {
    readonly total: number;
    readonly mean: number | null;
    readonly bands: readonly { readonly under: number | null; readonly count: number }[];
  };
  readonly transitions: readonly {
    readonly from: string;
    readonly event: string;
    readonly to: string;
    readonly count: number;
  }[];
  /** The most asked first. */
  readonly prompts: readonly PromptReport[];
}

/** The body of `POST /api/dnc`. `country`, like `GB`, is for a number written without its country code. */
export interface DncAddition {
  readonly phone: string;
  readonly reason?: string;
  readonly country?: string;
}

/** Its reply: 201, or 200 when the number was listed already. */
export interface DncAdded {
  readonly phone: string;
  readonly added: boolean;
}

/** `DELETE /api/dnc/:phone`. A number that is not listed gets 404. */
export interface DncRemoved {
  readonly phone: string;
  readonly removed: true;
}
