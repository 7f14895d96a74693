import { newSid } from './identifiers.js';
import type { AudioSink, Line } from './line.js';
import type { Webhook } from './webhook.js';

/** A new recording's parameters. No audio exists, so its URL is under a name that never resolves. */
export function newRecording(): { RecordingSid: string; RecordingUrl: string } {
  const RecordingSid = newSid('RE');
  return { RecordingSid, RecordingUrl: `https://carrier.invalid/Recordings/${RecordingSid}` };
}

/** A recording of the whole call, which runs beside its verbs until it is stopped or the call ends. */
export class CallRecording implements AudioSink {
  readonly #began: number;

  constructor(
    readonly name: string | undefined,
    private readonly line: Line,
    private readonly callback: Webhook | undefined,
  ) {
    this.#began = line.seconds;
    line.emit({ type: 'recording', running: true });
  }

  async carry(): Promise<void> {}

  async stop(): Promise<void> {
    const { line, callback } = this;
    line.emit({ type: 'recording', running: false });
    const params = {
      ...newRecording(),
      RecordingStatus: 'completed',
      RecordingDuration: String(Math.max(1, line.seconds - this.#began)),
      RecordingChannels: '2',
      RecordingSource: 'StartCallRecordingTwiML',
    };
    if (callback) line.owed.push({ ...callback, params });
  }
}
