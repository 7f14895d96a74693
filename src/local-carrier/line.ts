import type { CallEvent, CallOptions, DialResult, Waiting } from './call.js';
import { Fault } from './fault.js';
import { type Pool, type Reply, shown } from './http.js';
import { API_VERSION, newSid } from './identifiers.js';
import { type Webhook, WebhookClient } from './webhook.js';

/** What wakes a waiting call. `bridge` comes from an agent's call, `frames` from a relay's socket. */
export type Act =
  | { type: 'say'; speech: string }
  | { type: 'press'; keys: string }
  | { type: 'silence' }
  | { type: 'answer'; result: DialResult; target?: string }
  | { type: 'hang-up' }
  | { type: 'interrupt'; heard: string }
  | { type: 'drop' }
  | { type: 'frames' }
  | { type: 'bridge' };

/** The credentials that a carrier signs with and asks for. */
export interface Account {
  accountSid: string;
  authToken: string;
}

/** Something that is sent a copy of a call's audio. */
export interface AudioSink {
  readonly name: string | undefined;
  /** Takes the audio of the virtual time that has passed, then of the caller speaking for this long. */
  carry(callerSeconds?: number): Promise<void>;
  stop(): Promise<void>;
}

interface Ends extends Pick<CallOptions, 'onEvent' | 'signal'> {
  from: string;
  to: string;
  direction?: 'inbound' | 'outbound-api' | 'outbound-dial';
  pool?: Pool;
}

function secondsToSay(text: string): number {
  return Math.ceil(text.length / 15);
}

/** The carrier's end of one call. Verbs run on it, and sleep in `wait` until an act is delivered. */
export class Line {
  readonly sid = newSid('CA');
  readonly events: CallEvent[] = [];
  readonly client: WebhookClient;
  /** Callbacks that Twilio sends a little later: here, before the call next waits or ends. */
  readonly owed: Webhook[] = [];
  /** Transcriptions take Twilio a while, so they are sent last: here, once the call has ended. */
  readonly transcriptions: Webhook[] = [];
  readonly authToken: string;
  /** The parameters that name this call in every request. */
  readonly identity: Record<string, string>;
  readonly forks = new Set<AudioSink>();
  /** Aborted when the carrier closes, so that nothing waits on in real time. */
  readonly closing = new AbortController();
  /** Whether a ConversationRelay session is open. */
  relaying = false;
  heard: string[] = [];
  waiting: Waiting = 'gather';
  /** The attributes of the latest Gather, from which a simulated callee learns what is wanted. */
  gather: Record<string, string | undefined> = {};
  /** The targets of a Dial that are ringing. */
  ringing: string[] = [];
  status = 'ringing';
  /** Virtual time since the call began. */
  seconds = 0;
  /** The part of it in which the application spoke. */
  spoken = 0;
  /** Documents fetched since the call last waited. */
  fetches = 0;
  /** The document that was being fetched when the caller hung up. */
  unheard?: Promise<unknown>;
  /** How often the call has waited. */
  waits = 0;

  readonly #onEvent: CallOptions['onEvent'];
  readonly #signal: CallOptions['signal'];
  #turns: Promise<void> = Promise.resolve();
  #wake?: (act: Act) => void;
  #turn?: { resolve(): void; reject(error: unknown): void };

  constructor(account: Account, { from, to, onEvent, signal, direction = 'inbound', pool }: Ends) {
    this.client = new WebhookClient(account.authToken, pool);
    this.#onEvent = onEvent;
    this.#signal = signal;
    this.authToken = account.authToken;
    this.identity = {
      AccountSid: account.accountSid,
      ApiVersion: API_VERSION,
      CallSid: this.sid,
      Direction: direction,
      From: from,
      To: to,
      Caller: from,
      Called: to,
    };
  }

  /** Runs the whole call in the background; resolves when it first waits or ends. */
  start(conduct: () => Promise<void>): Promise<void> {
    return this.#take(() => {
      conduct().then(
        () => this.#rest('ended'),
        (error: unknown) => {
          this.waiting = 'ended';
          this.#turn?.reject(error);
        },
      );
    });
  }

  /** Wakes the call with what `choose` gives once earlier acts are done; resolves when it waits again. */
  deliver(choose: () => Act | undefined): Promise<void> {
    return this.#take(() => {
      const act = choose();
      if (act && this.waiting !== 'ended') this.#wake?.(act);
      else this.#turn?.resolve();
    });
  }

  /** Hands the turn to the caller. */
  async wait(waiting: Exclude<Waiting, 'ended'>): Promise<Act> {
    await this.settle();
    for (const fork of this.forks) await fork.carry();
    this.fetches = 0;
    this.waits++;
    const act = await new Promise<Act>((resolve) => {
      this.#wake = resolve;
      this.#rest(waiting);
    });
    if (act.type === 'say') for (const fork of this.forks) await fork.carry(secondsToSay(act.speech.trim()));
    return act;
  }

  emit(event: CallEvent): void {
    this.events.push(event);
    if (event.type === 'say') {
      this.heard.push(event.text);
      this.spoken += secondsToSay(event.text);
    }
    this.#onEvent?.(event);
  }

  /** Lets the time pass that these words take to say, and gives it in seconds. */
  passWords(text: string): number {
    const seconds = secondsToSay(text);
    this.seconds += seconds;
    return seconds;
  }

  /** Requests a webhook with the parameters that describe this call. */
  request(webhook: Webhook): Promise<Reply> {
    const params = { ...this.identity, CallStatus: this.status, ...webhook.params };
    this.emit({ type: 'request', url: shown(webhook.url), params });
    return this.client.request({ ...webhook, params });
  }

  /** Requests the call's next document. Undefined when the caller hangs up first. */
  async fetch(webhook: Webhook): Promise<Reply | undefined> {
    const signal = this.#signal;
    if (signal?.aborted) return undefined;
    const reply = this.request(webhook);
    if (!signal) return reply;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.unheard = reply.catch(() => {});
        resolve(undefined);
      };
      signal.addEventListener('abort', leave);
      reply.then(resolve, reject).finally(() => signal.removeEventListener('abort', leave));
    });
  }

  /** Sends the owed callbacks. Their replies steer nothing, so a failure is only reported. */
  async settle(): Promise<void> {
    for (const webhook of this.owed.splice(0)) {
      await this.request(webhook).catch((error: unknown) => this.report(error));
    }
  }

  async transcribe(succeeds = true): Promise<void> {
    const failure: Record<string, string> = succeeds
      ? {}
      : { TranscriptionStatus: 'failed', TranscriptionText: '' };
    for (const webhook of this.transcriptions.splice(0))
      await this.request({ ...webhook, params: { ...webhook.params, ...failure } }).catch((error: unknown) =>
        this.report(error),
      );
  }

  /** Records a Fault as an event. Any other error is a defect, and is thrown on. */
  report(error: unknown): Fault {
    if (!(error instanceof Fault)) throw error;
    this.emit({ type: 'error', code: error.code, message: error.message });
    return error;
  }

  #rest(waiting: Waiting): void {
    this.waiting = waiting;
    this.#turn?.resolve();
  }

  #take(begin: () => void): Promise<void> {
    const turn = this.#turns.then(
      () =>
        new Promise<void>((resolve, reject) => {
          this.#turn = { resolve, reject };
          begin();
        }),
    );
    this.#turns = turn.catch(() => {});
    return turn;
  }
}
