/** Something that happened on a call. */
export type CallEvent =
  | { type: 'request'; url: string; params: Record<string, string> }
  | { type: 'twiml'; xml: string }
  | { type: 'say'; text: string; voice: string; language: string }
  /** `contentType` is absent when the audio lives elsewhere and was not fetched. */
  | { type: 'play'; url: string; contentType?: string }
  | { type: 'tones'; digits: string }
  | { type: 'pause'; seconds: number }
  | { type: 'dial'; target: string }
  /** What the person who picked up hears, and the caller does not. */
  | { type: 'whisper'; target: string; text: string }
  /** The call has joined a conference, or somebody else has joined or left it. */
  | { type: 'conference'; name: string; members: number; started: boolean; muted: boolean }
  | { type: 'enqueue'; name: string }
  | { type: 'record' }
  /** A recording of the whole call has started or stopped. */
  | { type: 'recording'; running: boolean }
  /** A card is about to be asked for; a card has been charged. */
  | { type: 'pay'; amount: string; currency: string }
  | { type: 'charge'; amount: string; currency: string; confirmation: string }
  /** A frame on a socket. Media frames are left out. */
  | { type: 'frame'; from: 'carrier' | 'application'; json: string }
  /** What a relay had not yet played when its session ended. */
  | { type: 'cut-off'; text: string }
  | { type: 'error'; code: number; message: string }
  | { type: 'end'; reason: EndReason };

/** Why a call ended: `hangup` is the verb, and `completed` means that the verbs ran out. */
export type EndReason = 'hangup' | 'completed' | 'caller-hung-up' | 'rejected' | 'busy' | 'error';

/** What a call is waiting in. A relay that listens is a `gather`. In a `whisper`, keys are the far end's. */
export type Waiting =
  'gather' | 'dial' | 'whisper' | 'talk' | 'conference' | 'queue' | 'record' | 'pay' | 'ended';

/**
 * What the far end of a Dial does. `completed` picks up, talks and hangs up; `talking` stays on the line.
 * `voicemail` picks up and presses nothing, and `declined` picks up and hangs up before it is put through.
 */
export const DIAL_RESULTS = [
  'completed',
  'busy',
  'no-answer',
  'failed',
  'talking',
  'voicemail',
  'declined',
] as const;
export type DialResult = (typeof DIAL_RESULTS)[number];

/** How a Dial ended, as its action is told. */
export interface Ending {
  status: string;
  bridged?: boolean;
  /** The caller ended it. */
  hungUp?: boolean;
  sid?: string;
  /** What else the action is told. */
  params?: Record<string, string>;
}

/** An inbound call to ring. */
export interface CallOptions {
  url: string;
  statusUrl?: string;
  /** Fetched when a webhook or its TwiML fails. */
  fallbackUrl?: string;
  from?: string;
  to?: string;
  onEvent?: (event: CallEvent) => void;
  /** Hangs up even while a webhook is being answered, where `hangUp` would wait its turn. */
  signal?: AbortSignal;
}

/** The caller's end of a call. Actions run in order, and each resolves when the call next waits or ends. */
export interface CarrierCall {
  readonly sid: string;
  readonly waiting: Waiting;
  /** All that the caller heard since their last action, as plain text. */
  readonly heard: string;
  readonly events: CallEvent[];
  /** The targets of a Dial that are still ringing. */
  readonly ringing: readonly string[];
  /** It is in a queue, though it may be waiting in a Gather there. */
  readonly queued: boolean;
  /** Answers a Gather, or leaves a message in a Record. */
  say(speech: string): Promise<void>;
  press(keys: string): Promise<void>;
  /** A Gather times out, a Record is empty, a Dial is not answered, a queue plays its waitUrl again. */
  silence(): Promise<void>;
  /**
   * Plays the far end of a Dial: one `target`, or else the first that picks up or all that do not. In a whisper,
   * `completed` presses the last key that was named. In a queue it means that an agent took the call and finished,
   * and in a conversation or a conference, that the others have gone. In a payment, `completed` gives a good
   * card and `declined` one that is refused.
   */
  answer(result: DialResult, target?: string): Promise<void>;
  /** Sends the transcriptions now, and not at the end of the call. With `false` they have failed. */
  transcribe(succeeds?: boolean): Promise<void>;
  /** Tells a relay that the caller broke in, having heard this much. What they say comes next. */
  interrupt(heard: string): Promise<void>;
  /** Cuts a relay's socket, as a failing network would. */
  dropSocket(): Promise<void>;
  /** Does nothing once the call has ended; the other actions then reject. */
  hangUp(): Promise<void>;
}
