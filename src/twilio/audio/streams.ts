import type { CallRef } from '../../calls/exchange.js';
import type { Hook, TapEntry } from '../../contracts/hook.js';
import type { AudioFrame } from '../../contracts/hooks.js';
import type { Forking } from '../phone/voice.js';
import {
  type Connection,
  type Frame,
  type Listener,
  objectOf,
  ProtocolError,
} from '../sockets/connection.js';
import { SocketEndpoint, type SocketParts } from '../sockets/socket-endpoint.js';
import { CpuBudget, Feed, SAMPLE_RATE } from './feed.js';
import { Stream } from './stream.js';

/** Media Streams: forks the caller's audio to the taps of `audio.didReceive`. */
export class Streams extends SocketEndpoint implements Forking {
  private readonly budgets = new WeakMap<TapEntry<AudioFrame>, CpuBudget>();
  private readonly streams = new Set<Stream>();

  constructor(
    parts: SocketParts,
    private readonly hook: Hook<AudioFrame>,
  ) {
    super(parts, '/stream');
  }

  fork(call: CallRef, base: string): string | undefined {
    if (!this.hook.tapped) return undefined;
    return `<Start><Stream ${this.address(base)} track="inbound_track">${this.ticket(call)}</Stream></Start>`;
  }

  override async close(): Promise<void> {
    await super.close();
    await Promise.all([...this.streams].map(({ finished }) => finished));
  }

  protected identity(frame: Frame): Frame | undefined {
    if (frame.event === 'connected') return undefined;
    if (frame.event !== 'start') throw new ProtocolError('a frame came before start');
    const start = objectOf(frame.start);
    const { encoding = 'audio/x-mulaw', sampleRate = SAMPLE_RATE } = objectOf(start.mediaFormat);
    if (encoding !== 'audio/x-mulaw' || sampleRate !== SAMPLE_RATE)
      throw new ProtocolError('its audio is not 8 kHz µ-law');
    return start;
  }

  protected listen(connection: Connection, call: CallRef): Listener {
    const feeds = new Map<TapEntry<AudioFrame>, Feed>();
    const stream = new Stream(this.parts, connection, call, (queued) => {
      for (const entry of this.hook.taps) {
        const feed = feeds.get(entry) ?? this.feed(entry);
        feeds.set(entry, feed);
        feed.push(queued);
      }
    });
    this.streams.add(stream);
    connection.closed.then(() => stream.finished).then(() => this.streams.delete(stream));
    return stream;
  }

  private feed(entry: TapEntry<AudioFrame>): Feed {
    const budget = this.budgets.get(entry) ?? new CpuBudget();
    this.budgets.set(entry, budget);
    return new Feed(entry.tap, budget, (about, error) => this.hook.complain(entry, about, error));
  }
}
