import type { CallRef, Exchange, Reply } from '../../calls/exchange.js';
import type { Outages } from '../../calls/outages.js';
import type { Logger } from '../../contracts/logger.js';
import type { Input, Prompt } from '../../contracts/turn.js';
import { optsOut } from '../../conversation/outbound.js';
import { MASK } from '../../conversation/secrets.js';
import { durationOf } from '../../conversation/speech/duration.js';
import { mustSwitchRecording, type RecordingState, saysSecret } from '../phone/recording.js';
import { type Connection, type Frame, type Listener, ProtocolError, textIn } from '../sockets/connection.js';
import { sequenceOf } from './keypad.js';
import { listeningLanguage, type Profile } from './profile.js';
import { SilenceTimer } from './silence-timer.js';
import { framesOf } from './speech.js';

/** What Connect's action is told: the latest reply has yet to be said, or the caller has heard it. */
const UNSAID = 'unsaid';
export const HEARD = 'heard';

/** People end a number with `#` out of habit, when its length has ended it already. */
const IGNORE_POUND_WITHIN_MS = 2000;
const MOST_LOGGED_ERRORS = 5;

export interface SessionParts {
  readonly exchange: Exchange;
  readonly outages: Outages;
  readonly logger: Logger;
  readonly connection: Connection;
  readonly call: CallRef;
  readonly recording: RecordingState;
  assetUrl(id: string): string;
}

/** How a session begins: the reply to say first, and the flow's voices. */
export interface Opening {
  readonly reply: Reply;
  readonly profile: Profile;
  /** Puts the other party on the do-not-call list. */
  list(): void;
}

/** The prompt that is waiting for its answer, and what has come so far. */
interface Asked extends Omit<Opening, 'list'> {
  readonly prompt: Prompt;
  keys: string;
  /** The caller has heard the reply out, or has broken in. */
  heard?: boolean;
  interrupted?: Input['interrupted'];
}

/**
 * One ConversationRelay socket. It carries only replies that end in a prompt. Any other is handed back unsaid, to
 * be played by TwiML, so ending the session never cuts off a goodbye.
 */
export class Session implements Listener {
  /** Undefined while a turn is being taken, and once the session is over. */
  private asked: Asked | undefined;
  private readonly silence = new SilenceTimer((still) => this.expire(still));
  private listensIn: string | undefined;
  private optOutKey: string | undefined;
  private optsOut = false;
  private list = (): void => {};
  private leaving = false;
  private filledAt = 0;
  private errors = 0;
  /** A secret has been sent, so what the carrier quotes back may hold it. */
  private saidSecret = false;

  constructor(
    private readonly parts: SessionParts,
    opening: Promise<Opening>,
  ) {
    opening
      .then(({ reply, profile, list }) => {
        this.list = list;
        return this.perform(reply, profile);
      })
      .catch((error) => parts.connection.fail(error));
  }

  receive(frame: Frame): void {
    // Twilio adds types without notice, so one that is unknown is passed over.
    const type = textIn(frame, 'type');
    if (type === 'prompt') this.hear(textIn(frame, 'voicePrompt'), frame.last !== false);
    else if (type === 'dtmf') this.press(textIn(frame, 'digit'));
    else if (type === 'info') this.inform(frame.name, frame.value === 'on');
    else if (type === 'interrupt')
      this.interrupt(textIn(frame, 'utteranceUntilInterrupt'), Number(frame.durationUntilInterruptMs));
    else if (type === 'error') this.report(textIn(frame, 'description'));
    else if (type === 'setup') throw new ProtocolError('it was set up twice');
  }

  /** A turn that is under way finishes first. */
  leave(): void {
    this.leaving = true;
    if (this.asked) this.handBack(this.asked.heard ? HEARD : UNSAID);
  }

  closed(): void {
    this.stopListening();
  }

  private async perform(given: Reply, profile: Profile): Promise<void> {
    const { exchange, outages, connection, call, assetUrl } = this.parts;
    const optOut = (): Promise<Reply | undefined> => exchange.optOut(call, given.next);
    const reply = (this.optsOut && given.optOutKey && (await outages.retryOrDefer(optOut))) || given;
    const { cues, wait: prompt } = reply;
    this.optOutKey = reply.optOutKey;
    if (!connection.open) return;
    // Only TwiML can start or stop a recording.
    if (prompt.kind !== 'prompt' || this.leaving || mustSwitchRecording(this.parts.recording, reply))
      return this.handBack(UNSAID);

    const language = listeningLanguage(prompt.language);
    if (language !== (this.listensIn ?? listeningLanguage(profile.language)))
      connection.send({ type: 'language', transcriptionLanguage: language });
    this.listensIn = language;
    for (const frame of framesOf(cues, prompt.bargein, profile, assetUrl)) connection.send(frame);
    this.saidSecret ||= saysSecret(reply);
    this.asked = { reply, profile, prompt, keys: '' };
    this.silence.start(durationOf(cues), prompt.timeout);
  }

  private answer({ reply, profile, interrupted }: Asked, input: Input): void {
    const { exchange, outages, connection, call } = this.parts;
    const leaves = reply.optOutKey !== undefined && optsOut(input, reply.optOutKey);
    if (leaves) this.list();
    this.stopListening();
    outages
      .withRetry(() => exchange.answer(call, reply.next, () => ({ ...input, interrupted })))
      .catch((error) => {
        if (leaves) outages.deferUntilRecovery(() => exchange.optOut(call, reply.next));
        throw error;
      })
      .then((next) => (next ? this.perform(next, profile) : this.handBack(UNSAID)))
      .catch((error) => connection.fail(error));
  }

  /** The prompt, unless the caller is still hearing a message that may not be interrupted. */
  private get listening(): Asked | undefined {
    return this.silence.speaking && !this.asked?.prompt.bargein ? undefined : this.asked;
  }

  private hear(speech: string, whole: boolean): void {
    const asked = this.listening;
    // As in Gather, whichever of keys and speech comes first is the answer.
    if (!asked || asked.prompt.input === 'keys' || asked.keys || !speech.trim()) return;
    if (whole) this.answer(asked, { speech });
    else this.silence.restart();
  }

  private press(key: string): void {
    if (!/^[\d*#A-D]$/.test(key)) throw new ProtocolError('a dtmf frame has no key');
    // No answer may begin with the opt-out key, so it counts at once, whatever is going on.
    if (key === this.optOutKey && !this.asked?.keys) {
      if (this.asked) this.answer(this.asked, { keys: key });
      else {
        this.optsOut = true;
        this.list();
      }
      return;
    }
    const asked = this.listening;
    if (!asked || asked.prompt.input === 'speech') return;
    if (key === '#' && !asked.keys && Date.now() < this.filledAt + IGNORE_POUND_WITHIN_MS) return;
    asked.keys += key;
    const keys = sequenceOf(asked.keys, asked.prompt);
    this.filledAt = asked.prompt.collect && keys === asked.keys ? Date.now() : 0;
    if (keys === undefined) this.silence.restart();
    else this.answer(asked, { keys });
  }

  private interrupt(heard: string, ms: number): void {
    this.silence.talk('agent', false);
    if (!this.asked) return;
    this.asked.heard = true;
    // Half of a secret, or one that is put into words, could not be found in the text afterwards.
    this.asked.interrupted ??= { heard: saysSecret(this.asked.reply) ? MASK : heard, ms };
  }

  private inform(name: unknown, on: boolean): void {
    if (name === 'clientSpeaking') this.silence.talk('client', on);
    if (name !== 'agentSpeaking') return;
    this.silence.talk('agent', on);
    if (this.asked) this.asked.heard = !on;
  }

  private report(description: string): void {
    if (++this.errors > MOST_LOGGED_ERRORS) return;
    const { logger, call } = this.parts;
    const text = this.saidSecret ? MASK : description.slice(0, 500);
    logger.warn({ call: call.id }, `ConversationRelay reported an error: ${text}`);
  }

  /** A dead socket is silent too, and its call may have resumed elsewhere. So the socket is pinged before silence counts. */
  private expire(still: () => boolean): void {
    this.parts.connection.whenAlive(() => {
      if (this.asked && still()) this.answer(this.asked, { keys: this.asked.keys, silence: true });
    });
  }

  private handBack(handoffData: string): void {
    this.stopListening();
    this.parts.connection.sendLast({ type: 'end', handoffData });
  }

  private stopListening(): void {
    this.asked = undefined;
    this.silence.stop();
  }
}
