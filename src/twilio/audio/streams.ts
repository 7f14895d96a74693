import type { CallRef } from '../../calls/exchange.js';
import type { Hook, TapEntry } from '../../contracts/hook.js';
import type { AudioFrame } from '../../contracts/hooks.js';
import type { Forking } from '../phone/voice.js';
import { Breach, type Frame, type Listener, objectOf, type Peer } from '../sockets/peer.js';
import { SocketDoor, type SocketParts } from '../sockets/socket-door.js';
import { Allowance, Feed, SAMPLE_RATE } from './feed.js';
import { Stream } from './stream.js';

/** Media Streams: forks the caller's audio to the taps of `audio.didReceive`. */
export class Streams extends SocketDoor implements Forking {
  private readonly allowances = new WeakMap<TapEntry<AudioFrame>, Allowance>();
  private readonly streams = new Set<Stream>();

  constructor(
    parts: SocketParts,
    private readonly hook: Hook<AudioFrame>,
  ) {
    super(parts, '/stream');
  }

  fork(party: CallRef, base: string): string | undefined {
    if (!this.hook.tapped) return undefined;
    return `<Start><Stream ${this.address(base)} track="inbound_track">${this.ticket(party)}</Stream></Start>`;
  }

  override async close(): Promise<void> {
    await super.close();
    await Promise.all([...this.streams].map(({ finished }) => finished));
  }

  protected introduction(frame: Frame): Frame | undefined {
    if (frame.event === 'connected') return undefined;
    if (frame.event !== 'start') throw new Breach('a frame came before start');
    const start = objectOf(frame.start);
    const { encoding = 'audio/x-mulaw', sampleRate = SAMPLE_RATE } = objectOf(start.mediaFormat);
    if (encoding !== 'audio/x-mulaw' || sampleRate !== SAMPLE_RATE)
      throw new Breach('its audio is not 8 kHz µ-law');
    return start;
  }

  protected listen(peer: Peer, party: CallRef): Listener {
    const feeds = new Map<TapEntry<AudioFrame>, Feed>();
    const stream = new Stream(this.parts, peer, party, (piece) => {
      for (const entry of this.hook.taps) {
        const feed = feeds.get(entry) ?? this.feed(entry);
        feeds.set(entry, feed);
        feed.push(piece);
      }
    });
    this.streams.add(stream);
    peer.closed.then(() => stream.finished).then(() => this.streams.delete(stream));
    return stream;
  }

  private feed(entry: TapEntry<AudioFrame>): Feed {
    const allowance = this.allowances.get(entry) ?? new Allowance();
    this.allowances.set(entry, allowance);
    return new Feed(entry.tap, allowance, (about, error) => this.hook.complain(entry, about, error));
  }
}
