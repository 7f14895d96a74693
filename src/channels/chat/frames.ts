// What crosses a chat's socket, as JSON. The widget shares these types, and docs/reference/sms-and-chat.md describes them.

export const LONGEST_MESSAGE = 2000;

/** A browser is not told the status of a refused socket. With this query, the refusal comes as a frame instead. */
export const EXPLAIN = '?explain';

export type ClientFrame =
  | { readonly type: 'start'; readonly token?: string }
  | { readonly type: 'answer'; readonly turn: number; readonly text: string }
  | { readonly type: 'end' };

export interface Message {
  readonly from: 'flow' | 'person';
  readonly text: string;
  /** Only on what the flow has just said. */
  readonly language?: string;
}

export interface Question {
  /** The number to answer under. */
  readonly turn: number;
  /** The text of each button, which is also the answer that picks it. */
  readonly choices: readonly string[];
  /** The same for the keywords that work here, if there are any. */
  readonly keywords?: readonly string[];
  readonly language: string;
  /** The type of the value that is asked for. */
  readonly collect?: string;
  /** The keyboard that suits it, as HTML's `inputmode`. */
  readonly inputMode?: string;
  readonly secret?: true;
}

/** With neither `prompt` nor `ended`, work is under way and another turn will follow. */
export interface Progress {
  readonly messages: readonly Message[];
  readonly prompt?: Question;
  readonly ended?: 'completed' | 'hangup' | 'failed';
}

export type ErrorCode = 'bad-frame' | 'out-of-order' | 'too-long' | 'rate-limit' | 'refused' | 'failed';

export type ServerFrame =
  | ({ readonly type: 'chat'; readonly id: string; readonly token: string } & Progress)
  | ({ readonly type: 'turn' } & Progress)
  | { readonly type: 'error'; readonly code: ErrorCode; readonly message: string };
