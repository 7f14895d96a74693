import { setTimeout as sleep } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { Fault } from '../fault.js';
import { newSid } from '../identifiers.js';
import type { Act, Line } from '../line.js';
import type { Scene } from '../verb.js';
import type { Tag } from '../xml.js';
import { readFrame } from './frames.js';
import { closeSocket, openSocket, parametersIn, roundTrip } from './socket.js';
import { Speaker } from './speaker.js';

const CANNOT_CONNECT = 64102;
const SOCKET_ENDED = 64105;
const MAX_INVALID = 10;
const MAX_INBOX = 10_000;
/** How long the caller waits for a turn, in real time, before they may act again. */
const PATIENCE_MS = 15_000;
const SILENT_PATIENCE_MS = 120_000;
/** How long the application has to follow the end of its speech with `end`. */
const AFTERWORD_MS = 10;

/** How a session ended, as Connect's action is told. `completed` means that the caller hung up. */
export type Ending = { SessionStatus: 'ended' | 'failed' | 'completed' } & Record<string, string>;

function failed(code: number, message: string): Ending {
  return { SessionStatus: 'failed', ErrorCode: String(code), ErrorMessage: message };
}

/** One ConversationRelay session: Twilio's end of the socket. */
export class Relay {
  readonly id = newSid('VX');
  readonly #line: Line;
  readonly #speaker: Speaker;
  readonly #inbox: string[] = [];
  #socket?: WebSocket;
  #ending?: Ending;
  #invalid = 0;
  /** Called when a frame arrives or the socket closes. */
  #onNews?: () => void;

  constructor(
    private readonly tag: Tag,
    scene: Scene,
  ) {
    this.#line = scene.line;
    this.#speaker = new Speaker(tag, scene);
  }

  /** Holds the session to its end. */
  async run(): Promise<Ending> {
    const url = new URL(this.tag.attributes.url ?? '');
    try {
      this.#socket = await openSocket(url, this.#line.authToken, CANNOT_CONNECT, (socket) =>
        this.#listen(socket),
      );
    } catch (error) {
      const { code, message } = this.#line.report(error);
      return failed(code, message);
    }
    this.#line.relaying = true;
    try {
      return await this.#converse(this.#socket);
    } finally {
      this.#line.relaying = false;
      this.#speaker.cutOff();
      await closeSocket(this.#socket, this.#invalid < MAX_INVALID ? 1000 : 1007);
    }
  }

  #listen(socket: WebSocket): void {
    socket.on('message', (data, binary) => {
      if (this.#inbox.push(binary ? '' : String(data)) > MAX_INBOX) socket.terminate();
      this.#onNews?.();
    });
    socket.on('close', () => this.#onNews?.());
  }

  async #converse(socket: WebSocket): Promise<Ending> {
    const { AccountSid, CallSid, From, To, Direction } = this.#line.identity;
    this.#send({
      type: 'setup',
      sessionId: this.id,
      accountSid: AccountSid,
      callSid: CallSid,
      parentCallSid: '',
      from: From,
      to: To,
      forwardedFrom: '',
      callType: 'PSTN',
      callerName: '',
      direction: Direction,
      callStatus: 'IN-PROGRESS',
      customParameters: parametersIn(this.tag),
    });
    this.#line.gather = { input: 'dtmf speech', hints: this.tag.attributes.hints };
    for (let patience = PATIENCE_MS; ; ) {
      await this.#hearTurn(socket, patience);
      if (this.#ending) return this.#ending;
      const act = await this.#rest();
      if (act.type === 'hang-up') return { SessionStatus: 'completed' };
      if (act.type === 'drop') {
        socket.terminate();
        return failed(SOCKET_ENDED, 'The connection was lost.');
      }
      patience = this.#relay(act);
    }
  }

  /** Hands the turn to the caller. The application may speak first, as when its silence timer runs out. */
  async #rest(): Promise<Act> {
    const stir = (): void => {
      this.#onNews = undefined;
      // Nobody waits on this turn, so there is nobody to tell if a listener throws.
      this.#line
        .deliver(() => (this.#line.relaying && this.#hasNews() ? { type: 'frames' } : undefined))
        .catch(() => {});
    };
    if (this.#hasNews()) stir();
    else this.#onNews = stir;
    return this.#line.wait('gather');
  }

  /** Tells the application of an act, and gives how long its answer is waited for. */
  #relay(act: Act): number {
    if (act.type === 'interrupt') {
      const durationUntilInterruptMs = Math.round((act.heard.length / 15) * 1000);
      this.#send({ type: 'interrupt', utteranceUntilInterrupt: act.heard, durationUntilInterruptMs });
      return 0;
    }
    if (act.type === 'frames') return 0;
    this.#line.seconds += 1;
    if (act.type === 'say' && act.speech.trim()) {
      this.#tell('speaker-events', 'clientSpeaking', 'on');
      this.#tell('speaker-events', 'clientSpeaking', 'off');
      this.#send({ type: 'prompt', voicePrompt: act.speech, lang: this.#speaker.listensIn, last: true });
      return PATIENCE_MS;
    }
    if (act.type === 'press' && act.keys && this.tag.attributes.dtmfDetection === 'true') {
      for (const digit of act.keys) this.#send({ type: 'dtmf', digit });
      return PATIENCE_MS;
    }
    return SILENT_PATIENCE_MS;
  }

  /** Reads frames until a turn has been played, the session is over, or nothing comes for `patience` ms. */
  async #hearTurn(socket: WebSocket, patience: number): Promise<void> {
    for (let played = false; ; ) {
      // An `end` that was sent right behind the text is read before any of the text is played.
      await roundTrip(socket);
      this.#read();
      if (this.#ending || this.#line.closing.signal.aborted) return;
      if (this.#speaker.ready) {
        await this.#speak();
        played = true;
        await roundTrip(socket);
        await sleep(AFTERWORD_MS);
      } else if (!(await this.#news(this.#speaker.midTurn ? PATIENCE_MS : played ? 0 : patience))) return;
    }
  }

  async #speak(): Promise<void> {
    this.#tell('speaker-events', 'agentSpeaking', 'on');
    for (const tokens of await this.#speaker.play()) this.#tell('tokens-played', 'tokensPlayed', tokens);
    this.#tell('speaker-events', 'agentSpeaking', 'off');
  }

  #read(): void {
    for (const json of this.#inbox.splice(0)) {
      if (this.#ending) return;
      this.#line.emit({ type: 'frame', from: 'application', json });
      try {
        const frame = readFrame(json);
        this.#invalid = 0;
        if (frame.type !== 'end') this.#speaker.take(frame);
        else
          this.#ending = {
            SessionStatus: 'ended',
            ...(frame.handoffData && { HandoffData: frame.handoffData }),
          };
      } catch (error) {
        this.#send({ type: 'error', description: this.#line.report(error).message });
        if (++this.#invalid === MAX_INVALID) this.#fail(`${MAX_INVALID} relay frames in a row were invalid.`);
      }
    }
    if (!this.#ending && this.#hasNews()) this.#fail('The relay socket closed without an end frame.');
  }

  #fail(message: string): void {
    this.#line.report(new Fault(SOCKET_ENDED, message));
    this.#ending = failed(SOCKET_ENDED, message);
  }

  #hasNews(): boolean {
    return this.#inbox.length > 0 || this.#socket?.readyState !== this.#socket?.OPEN;
  }

  /** Whether a frame comes, or the socket closes, within this long. */
  async #news(ms: number): Promise<boolean> {
    if (ms > 0 && !this.#hasNews()) {
      const { signal } = this.#line.closing;
      await new Promise<void>((resolve) => {
        const done = (): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', done);
          resolve();
        };
        const timer = setTimeout(done, ms);
        signal.addEventListener('abort', done);
        this.#onNews = done;
      });
    }
    return this.#hasNews();
  }

  #tell(subscription: string, name: string, value: string): void {
    if (this.tag.attributes.events?.includes(subscription)) this.#send({ type: 'info', name, value });
  }

  #send(frame: object): void {
    const json = JSON.stringify(frame);
    this.#line.emit({ type: 'frame', from: 'carrier', json });
    this.#socket?.send(json);
  }
}
