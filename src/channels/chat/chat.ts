import { createHash, randomBytes } from 'node:crypto';
import type { Reply } from '../../calls/exchange.js';
import type { StoredCall } from '../../store/store.js';
import { answerInWriting, promptOf, type TextParts, waitOf } from '../text-parts.js';
import { buttonInput } from '../written.js';
import { type ClientFrame, type ErrorCode, LONGEST_MESSAGE, type ServerFrame } from './frames.js';
import { historyOf, messagesOf, progressOf } from './progress.js';

/** The client broke the protocol or a limit. Its connection is closed, but its chat can be resumed. */
export class ProtocolError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** The id is in logs and reports, so it must not give away the token that opens the chat. */
const idOf = (token: string): string => `CH${createHash('sha256').update(token).digest('hex').slice(0, 32)}`;

/** One connection's view of a chat. The conversation itself is in the store. It takes one frame at a time. */
export class Chat {
  private token = '';

  constructor(
    private readonly parts: TextParts,
    private readonly flow: string,
    private readonly carrier: string,
    private readonly send: (frame: ServerFrame) => void,
  ) {}

  get id(): string | undefined {
    return this.token ? idOf(this.token) : undefined;
  }

  async take(frame: ClientFrame): Promise<void> {
    if (frame.type === 'start' && this.token)
      throw new ProtocolError('out-of-order', 'This connection has had its start.');
    if (frame.type !== 'start' && !this.token)
      throw new ProtocolError('out-of-order', 'The first frame must be a start.');
    if (frame.type === 'answer' && frame.text.length > LONGEST_MESSAGE)
      throw new ProtocolError('too-long', `A message may have at most ${LONGEST_MESSAGE} characters.`);
    await this.parts.outages.withRetry(() => this.act(frame));
  }

  /** Safe to repeat: a start or an answer that had taken effect gets the chat as it stands. */
  private async act(frame: ClientFrame): Promise<void> {
    if (frame.type === 'start') return this.start(this.token || frame.token);
    if (frame.type === 'answer') return this.answer(frame.turn, frame.text);
    await this.parts.exchange.hangUp({ id: idOf(this.token), carrier: this.carrier });
    this.send({ type: 'turn', messages: [], ended: 'hangup' });
  }

  private async start(token?: string): Promise<void> {
    const call = token ? await this.find(token) : undefined;
    if (token && call) {
      this.token = token;
      return this.resume(call);
    }
    const { flow, carrier } = this;
    const version = this.parts.flows.get(flow)?.version;
    if (!version) throw new Error(`The flow "${flow}" is no longer served.`);
    this.token = randomBytes(24).toString('base64url');
    const id = idOf(this.token);
    const chat = { id, carrier, flow, version, from: null, to: null };
    const reply = await this.parts.expiry.begin({ ...chat, medium: 'chat', direction: 'inbound' });
    this.send({ type: 'chat', id, token: this.token, ...progressOf(messagesOf(reply.cues), reply) });
    await this.follow(reply);
  }

  /** The chat that a token opens here. One that has expired is ended first. */
  private async find(token: string): Promise<StoredCall | undefined> {
    const ref = { id: idOf(token), carrier: this.carrier };
    await this.parts.expiry.openUntil(ref);
    const call = await this.parts.store.call(ref.id);
    return call?.flow === this.flow && call.carrier === this.carrier ? call : undefined;
  }

  private async resume(call: StoredCall): Promise<void> {
    const last = { wait: await waitOf(this.parts, call), next: call.turn + 1 };
    const messages = await historyOf(this.parts.store, call);
    this.send({ type: 'chat', id: call.id, token: this.token, ...progressOf(messages, last) });
    await this.follow(last);
  }

  private async answer(turn: number, text: string): Promise<void> {
    const call = await this.find(this.token);
    if (!call) return this.send({ type: 'turn', messages: [], ended: 'hangup' });
    const prompt = promptOf(await waitOf(this.parts, call));
    // An answer to another turn gets the history, and not that turn's stored reply, which may hold a secret.
    if (turn !== call.turn + 1 || !prompt) return this.resume(call);
    // No database column can hold a NUL.
    const input = buttonInput(text.replaceAll('\0', ''), prompt);
    await this.follow(this.tell(await answerInWriting(this.parts, call, turn, input, prompt)));
  }

  /** Sends the turns that come of work that is under way. */
  private async follow(from: Pick<Reply, 'wait' | 'next'>): Promise<void> {
    const ref = { id: idOf(this.token), carrier: this.carrier };
    for (let last = from; last.wait.kind === 'hold'; ) {
      last = this.tell(await this.parts.exchange.answer(ref, last.next, () => ({})));
    }
  }

  private tell(reply: Reply | undefined): Reply {
    if (!reply) throw new Error('The chat is no longer in the store.');
    this.send({ type: 'turn', ...progressOf(messagesOf(reply.cues), reply) });
    return reply;
  }
}
