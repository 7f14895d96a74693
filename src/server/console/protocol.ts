// What the console and its server say to each other. It holds only types, so the browser can import it.

import type { Prompt, Variables } from '../../contracts/turn.js';
import type { Diagram, Step } from '../../graph/diagram.js';
import type { Diagnostic } from '../../language/diagnostic.js';
import type { DialResult, Waiting } from '../../local-carrier/call.js';

export type { DialResult };

/** What the live socket sends: something has changed, and the API has the rest. */
export interface News {
  readonly topic: 'flows' | 'calls';
}

/** `GET /api/flows` answers an array of these. */
export interface FlowSummary {
  readonly name: string;
  /** What new calls get. Null for a script that has never compiled. */
  readonly version: string | null;
  readonly errors: number;
  readonly warnings: number;
  /** Whether it says who calls, why and how to call back, as a campaign needs. */
  readonly dials: boolean;
}

/** `GET /api/flows/:name`: the script as it is saved. With `?version=`, as a call had it. */
export interface FlowDetail {
  readonly name: string;
  readonly version: string | null;
  /** The script first, then the files that it uses. */
  readonly sources: readonly { readonly file: string; readonly text: string }[];
  readonly diagnostics: readonly Diagnostic[];
  /** While the script has errors, this and `version` are those of its last good version. */
  readonly diagram: Diagram | null;
}

/** What a trial call may be given in place of the usual. */
export interface Circumstances {
  readonly from?: string;
  /** When the call begins, as a test's `Clock` line writes it. */
  readonly clock?: string;
  readonly contact?: Readonly<Record<string, string>>;
}

/** What the phone sends. Each socket carries one call, which `call` begins and closing the socket ends. */
export type Act =
  | ({ readonly type: 'call'; readonly flow: string } & Circumstances)
  | { readonly type: 'say'; readonly speech: string }
  | { readonly type: 'press'; readonly keys: string }
  | { readonly type: 'silence' }
  | { readonly type: 'answer'; readonly result: DialResult; readonly target?: string }
  | { readonly type: 'hang-up' };

/** One line of the phone's transcript. */
export interface Line {
  readonly by: 'caller' | 'flow' | 'carrier' | 'fault';
  readonly text: string;
  readonly language?: string;
  /** Where this server has the audio that is played. */
  readonly audio?: string;
}

/** Sent after each act, and when the call moves by itself: what happened, and where the call now stands. Secret answers are masked throughout. */
export interface Progress {
  readonly id: string;
  readonly lines: readonly Line[];
  readonly twiml: readonly string[];
  readonly waiting: Waiting;
  /** The targets of a transfer that are still ringing. */
  readonly ringing: readonly string[];
  readonly queued: boolean;
  /** Absent when the call failed before its first turn. */
  readonly standing?: {
    readonly version: string;
    readonly state: string;
    /** Where the call waits. After the end, the last thing that it said or did, if anything. */
    readonly at?: Pick<Diagnostic, 'file' | 'line'>;
    readonly variables: Variables;
    readonly outcome?: string;
    /** The transitions taken since the last reply. */
    readonly steps: readonly Step[];
    readonly prompt?: Prompt;
    /** How many keys complete an answer to the prompt, if that is known. */
    readonly keyCount?: number;
    /** The whole call so far, as a conversation test. */
    readonly test: string;
  };
}

/** The reply to an act that could not be carried out. */
export interface Objection {
  readonly error: string;
}
