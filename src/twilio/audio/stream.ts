import type { CallRef } from '../../calls/exchange.js';
import type { About } from '../../contracts/hooks.js';
import { messageOf } from '../../contracts/logger.js';
import {
  type Connection,
  type Frame,
  type Listener,
  objectOf,
  ProtocolError,
  textIn,
} from '../sockets/connection.js';
import type { SocketParts } from '../sockets/socket-endpoint.js';
import { MOST_WAITING, type QueuedFrame, SAMPLE_RATE } from './feed.js';

/** Frames are released in batches, since each batch costs a read of the store. */
const BATCH = { frames: 10, ms: 200 };
/** The end of a secret answer may still be on its way when its turn has been taken. */
const SECRET_TAIL_MS = 1000;
/** A second of audio, in base64. Twilio's frames last 20 ms. */
const LONGEST_PAYLOAD = Math.ceil(SAMPLE_RATE / 3) * 4;

type Held = Pick<QueuedFrame, 'mulaw' | 'timestamp'>;

/**
 * One call's Media Stream. Its turns may be taken by another process, so each frame is held until the store has
 * been read after it came. A secret prompt is stored before it is asked, so that read cannot miss one.
 */
export class Stream implements Listener {
  /** Resolves once the last frame has been passed on. */
  finished: Promise<void> = Promise.resolve();
  private readonly began = Date.now();
  private held: Held[] = [];
  private timer: NodeJS.Timeout | undefined;
  private releasing = false;
  private over = false;
  private readonly counts = { dropped: 0, withheld: 0 };
  /** The stream's own clock: the end of the latest frame. */
  private position = 0;
  private withholdUntil = 0;
  /** The last turn that has been read, and whether it asks for a secret. */
  private turn = 0;
  private secret = false;
  private about: About | undefined;

  constructor(
    private readonly parts: SocketParts,
    private readonly connection: Connection,
    private readonly callRef: CallRef,
    private readonly deliver: (queued: QueuedFrame) => void,
  ) {}

  receive(frame: Frame): void {
    const event = textIn(frame, 'event');
    if (event === 'media') this.hold(objectOf(frame.media));
    else if (event === 'stop') this.connection.close(1000);
    else if (event === 'start') throw new ProtocolError('it was started twice');
  }

  leave(): void {
    this.connection.close(1001);
  }

  closed(): void {
    this.over = true;
    this.flush();
  }

  private hold(media: Frame): void {
    const payload = textIn(media, 'payload');
    const timestamp = Number(media.timestamp);
    if (payload.length > LONGEST_PAYLOAD) throw new ProtocolError('a media frame lasts over a second');
    if (!(timestamp >= 0 && timestamp < Infinity)) throw new ProtocolError('a media frame has no timestamp');
    if (media.track === 'outbound') return;
    const mulaw = Buffer.from(payload, 'base64');
    this.position = Math.max(this.position, timestamp + (mulaw.length * 1000) / SAMPLE_RATE);
    if (this.held.length < MOST_WAITING) this.held.push({ mulaw, timestamp });
    else this.counts.dropped++;
    if (this.held.length >= BATCH.frames) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), BATCH.ms);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.releasing) this.finished = this.release();
  }

  private async release(): Promise<void> {
    this.releasing = true;
    do {
      const batch = this.held.splice(0);
      const about = await this.catchUp().catch((error) => {
        if (this.connection.open)
          this.connection.fail(new Error(`Audio cannot be released: ${messageOf(error)}`));
      });
      for (const frame of batch) {
        if (about && frame.timestamp >= this.withholdUntil)
          this.deliver({ ...frame, ...this.counts, about, last: false });
        else this.counts.withheld++;
      }
    } while (this.held.length >= (this.over ? 1 : BATCH.frames));
    this.releasing = false;
    if (this.held.length) this.timer ??= setTimeout(() => this.flush(), BATCH.ms);
    const { over, about, position: timestamp } = this;
    if (over && about)
      this.deliver({ mulaw: new Uint8Array(), timestamp, ...this.counts, about, last: true });
  }

  /** Reads the turns that are new. If a secret was asked for at any time since the last read, withholds up to now. */
  private async catchUp(): Promise<About | undefined> {
    const { exchange, flows } = this.parts;
    const state = await exchange.read(this.callRef);
    if (!state) throw new Error('its call is not in the store');
    const { call, snapshot } = state;
    const overlaps = this.secret;
    const secrets = (await exchange.replies(call, this.turn + 1)).map(({ wait }) => 'secret' in wait);
    if (overlaps || secrets.includes(true))
      this.withholdUntil = Math.max(this.position, Date.now() - this.began) + SECRET_TAIL_MS;
    this.secret = secrets.at(-1) ?? this.secret;
    this.turn = call.turn;
    if (this.about?.state !== snapshot.state) {
      const { file, line } = (await flows.version(call.version)).meta(snapshot.state).at;
      this.about = { call: call.id, flow: call.flow, state: snapshot.state, file, line };
    }
    return this.about;
  }
}
