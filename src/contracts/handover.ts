import type VoiceResponse from 'twilio/lib/twiml/VoiceResponse.js';
import type { Value } from '../language/value.js';
import type { Eventually } from './deadline.js';
import type { Handover, Input } from './turn.js';

/** The parameters of a carrier's webhook, such as `DialCallStatus`. */
export type WebhookParams = Readonly<Record<string, string | undefined>>;

/** How a handover went: `done`, `failed`, or another result that its tag compiled a way on for. */
export interface HandoverResult extends Pick<Input, 'detail' | 'value' | 'variables'> {
  readonly result: string;
}

/** What a handover's TwiML is written with. */
export interface TwimlContext extends Pick<Handover, 'args' | 'params' | 'text'> {
  readonly response: VoiceResponse;
  /** The URL that takes the result. TwiML that does not use it is followed by a Redirect to it. */
  readonly action: string;
  /** The URL that plays the script's `waiting` steps, for Enqueue. */
  readonly waitUrl: string;
  /** One of our own numbers, when the caller has none to show. */
  readonly callerId?: string;
  /** 0 at first, and then what was given to `retry` or `webhook`. */
  readonly round: number;
  /** How the round before this one failed. */
  readonly previous?: HandoverResult;
  /** A URL to use in place of `action`. A failure then calls `twiml` again, and does not reach the script. */
  retry(round: number): string;
  /** The URL of one of the handover's own `webhooks`. Another leg of the call may request it. */
  webhook(name: string, round?: number): string;
  /** Adds the tag's spoken draft, in the script's own voices, to the response or to a verb such as Gather. */
  speak(parent?: Pick<VoiceResponse, 'addChild'>): void;
  /**
   * Takes one of `capacity` seats with this name, which all processes share; false when they are all taken. It is
   * held for `seconds`, or until it is released, the handover has its result or the caller hangs up.
   */
  reserve(name: string, capacity: number, seconds: number): Promise<boolean>;
  release(name: string): Promise<void>;
  /** Keeps a word for this handover's later rounds, on any server. `notes` gives all that were kept. */
  note(word: string): Promise<void>;
  notes(): Promise<string[]>;
  /** A URL to use in place of `action`. From there on the call is recorded, or is not. */
  recorded(on: boolean): string;
  /** For Record's `recordingStatusCallback`, so that the console can play the message. */
  readonly recordingCallback: string;
  /** For Record's `transcribeCallback`. An unheard entry named "WORD NAME" is run with the text in NAME, and the URL in `sets`. */
  transcriptionCallback(entry?: string, sets?: string): string;
  /** The language that the script has switched to, if it has. */
  switchedLanguage(): Promise<string | undefined>;
  /** Logs a warning about this call, with its secrets masked. */
  warn(message: string): void;
}

/** What `register.handover` takes. Every channel and tool learns about a handover from this alone. */
export interface HandoverDefinition {
  /**
   * Writes the verbs that carry it out on the phone. It may be called again for a repeated webhook. When it returns
   * a result, the script goes on with that at once. When it throws, the handover has failed.
   */
  // biome-ignore lint/suspicious/noConfusingVoidType: most have no return statement
  twiml?(context: TwimlContext): Eventually<HandoverResult | undefined | void>;
  /** Reads the request to `action`; `own` are the tag's `params`. Without this, the result is `done`. */
  result?(params: WebhookParams, own?: Value): HandoverResult;
  /** Reads a request to `waitUrl`. */
  waiting?(params: WebhookParams): HandoverResult;
  /** Further documents that the carrier fetches meanwhile, such as a whisper. They cannot move the script. */
  readonly webhooks?: Readonly<Record<string, (context: TwimlContext, params: WebhookParams) => unknown>>;
  /**
   * The ways that it can go, by the words that tests and the terminal use; `also` lists other words for the same.
   * A result that comes without a value gets the one that is declared here. The default is `done` and `failed`.
   */
  readonly results?: Readonly<Record<string, HandoverResult & { readonly also?: readonly string[] }>>;
  /** What a written conversation says in its place, when the element has no `else`. */
  readonly standIn?: string;
  /** The caller leaves a message, so any text in a test or the terminal is the result's value. */
  readonly listens?: boolean;
  /** It is done at once, and the caller takes no part. Without `twiml`, the server does it on every channel. */
  readonly instant?: boolean;
  /** Its TwiML is sent at most once, whatever is repeated. If that reply is lost, `result` is given no report. */
  readonly once?: boolean;
  /** The caller gives a secret meanwhile, so the call's audio is neither recorded nor passed to plugins. */
  readonly secret?: boolean;
  /** The word that begins its line in a test, when that is not its name. */
  readonly label?: string;
}

export type Handovers = ReadonlyMap<string, HandoverDefinition>;

/** What is wrong with a definition that a plugin gave, if anything. */
export function mistakeIn({ twiml, result, waiting, results = {} }: HandoverDefinition): string | undefined {
  for (const [name, method] of Object.entries({ twiml, result, waiting }))
    if (method !== undefined && typeof method !== 'function') return `needs a function as its ${name}`;
  const readable =
    typeof results === 'object' &&
    Object.values(results ?? [undefined]).every((each) => typeof each?.result === 'string');
  return readable ? undefined : "needs its results in the form { parked: { result: 'done' } }";
}

/** A handover's results by their words. One that declares no success or no failure gets the plain one. */
export function resultsOf({ results = {} }: HandoverDefinition = {}): [string, HandoverResult][] {
  const declared = Object.entries(results).map(([word, { also: _, ...result }]): [string, HandoverResult] => [
    word,
    result,
  ]);
  const missing = ['done', 'failed'].filter((name) => !declared.some(([, { result }]) => result === name));
  return [...declared, ...missing.map((result): [string, HandoverResult] => [result, { result }])];
}

/** The result that a word names. `done` and `failed` always name one. */
export function resultNamed(
  handover: HandoverDefinition | undefined,
  text: string,
): HandoverResult | undefined {
  const plain = (words: string): string => words.trim().toLowerCase().replaceAll('-', ' ');
  const word = plain(text).replace(/^fails$/, 'failed');
  const all = resultsOf(handover);
  const named = all.find(([name]) =>
    [name, ...(handover?.results?.[name]?.also ?? [])].map(plain).includes(word),
  );
  return (named ?? all.find(([, { result }]) => result === word))?.[1];
}

/** The declared result that is nearest to one that came, with its word. */
export function nearestResult(
  handover: HandoverDefinition | undefined,
  { result, detail }: Input,
): [word: string, HandoverResult] | undefined {
  const same = resultsOf(handover).filter(([, declared]) => declared.result === result);
  return (
    same.find(([, declared]) => declared.detail === detail) ??
    same.find(([word]) => word === result) ??
    same[0]
  );
}

/** The fields of a result's value, which a test may change one by one. */
export const fieldsOf = (value: Value): Readonly<Record<string, Value>> =>
  typeof value === 'object' && !Array.isArray(value) ? (value as Record<string, Value>) : {};
