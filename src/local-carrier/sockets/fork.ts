import type { WebSocket } from 'ws';
import { newSid } from '../identifiers.js';
import type { AudioSink, Line } from '../line.js';
import type { Tag } from '../xml.js';
import { closeSocket, parametersIn, roundTrip } from './socket.js';

const FRAME_MS = 20;
const FRAME_BYTES = 160;
/** A longer stretch is a gap in the timestamps, so that an hour's Pause is not 180,000 frames. */
const MAX_STRETCH_SECONDS = 60;
const SILENCE = Buffer.alloc(FRAME_BYTES, 0xff).toString('base64');
/** A 1 kHz sine in µ-law, at a quarter of full scale. */
const TONE = Buffer.alloc(
  FRAME_BYTES,
  Buffer.from([0xff, 0xa8, 0x9f, 0xa8, 0xff, 0x28, 0x1f, 0x28]),
).toString('base64');

const TRACKS: Record<string, string[]> = {
  outbound_track: ['outbound'],
  both_tracks: ['inbound', 'outbound'],
};

/** A listen-only media stream. Whoever speaks is a tone on their track, and the rest is silence. */
export class Fork implements AudioSink {
  readonly name: string | undefined;
  readonly #streamSid = newSid('MZ');
  readonly #tracks: string[];
  readonly #call: object;
  #sequence = 0;
  #chunk = 0;
  #ms = 0;
  /** The line's clocks when audio was last sent. */
  #sent: { seconds: number; spoken: number };

  constructor(
    private readonly socket: WebSocket,
    private readonly line: Line,
    tag: Tag,
  ) {
    this.name = tag.attributes.name;
    this.#tracks = TRACKS[tag.attributes.track ?? ''] ?? ['inbound'];
    this.#call = { accountSid: line.identity.AccountSid, callSid: line.sid };
    this.#sent = { seconds: line.seconds, spoken: line.spoken };
    this.#show(JSON.stringify({ event: 'connected', protocol: 'Call', version: '1.0.0' }));
    this.#show(
      this.#frame('start', {
        ...this.#call,
        streamSid: this.#streamSid,
        tracks: this.#tracks,
        customParameters: parametersIn(tag),
        mediaFormat: { encoding: 'audio/x-mulaw', sampleRate: 8000, channels: 1 },
      }),
    );
  }

  async carry(callerSeconds = 0): Promise<void> {
    const { seconds, spoken } = this.line;
    const speech = spoken - this.#sent.spoken;
    const quiet = seconds - this.#sent.seconds - speech;
    this.#sent = { seconds, spoken };
    await this.#stretch(speech, 'outbound');
    await this.#stretch(quiet);
    await this.#stretch(callerSeconds, 'inbound');
  }

  async stop(): Promise<void> {
    await this.carry();
    if (this.socket.readyState === this.socket.OPEN) this.#show(this.#frame('stop', this.#call));
    await closeSocket(this.socket);
  }

  async #stretch(seconds: number, loud?: string): Promise<void> {
    for (let left = Math.min(seconds, MAX_STRETCH_SECONDS); left > 0; left--) {
      if (this.socket.readyState !== this.socket.OPEN) return;
      for (const end = this.#ms + 1000; this.#ms < end; this.#ms += FRAME_MS) {
        const place = { chunk: String(++this.#chunk), timestamp: String(this.#ms) };
        for (const track of this.#tracks) {
          this.socket.send(
            this.#frame('media', { track, ...place, payload: track === loud ? TONE : SILENCE }),
          );
        }
      }
      // The audio of an answer must be there before the webhook that tells of it.
      await roundTrip(this.socket);
    }
    this.#ms += Math.max(seconds - MAX_STRETCH_SECONDS, 0) * 1000;
  }

  #frame(event: string, body: object): string {
    const sequenceNumber = String(++this.#sequence);
    return JSON.stringify({ event, sequenceNumber, streamSid: this.#streamSid, [event]: body });
  }

  #show(json: string): void {
    this.line.emit({ type: 'frame', from: 'carrier', json });
    this.socket.send(json);
  }
}
