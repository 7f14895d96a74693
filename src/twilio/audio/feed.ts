import { isPromise } from '../../contracts/deadline.js';
import type { Tap } from '../../contracts/hook.js';
import type { About, AudioFrame } from '../../contracts/hooks.js';
import { decodeMulaw } from './mulaw.js';

export const SAMPLE_RATE = 8000;
/** Five seconds of Twilio's frames. */
export const MOST_WAITING = 250;

/** A frame on its way to the taps. Its counts are of the frames before it that no tap got. */
export interface QueuedFrame extends Pick<AudioFrame, 'timestamp' | 'dropped' | 'withheld' | 'last'> {
  readonly about: About;
  readonly mulaw: Uint8Array;
}

const CPU_SHARE = 0.25;
const BURST_MS = 200;

/** The processor time that one tap may take over all calls. It is limited because turns run on the same thread. */
export class CpuBudget {
  private left = BURST_MS;
  private counted = performance.now();

  get spent(): boolean {
    const now = performance.now();
    this.left = Math.min(BURST_MS, this.left + (now - this.counted) * CPU_SHARE);
    this.counted = now;
    return this.left <= 0;
  }

  charge<T>(work: () => T): T {
    const began = performance.now();
    try {
      return work();
    } finally {
      this.left -= performance.now() - began;
    }
  }
}

/** One call's audio for one tap: a frame at a time, in order. What the tap has no time for is dropped. */
export class Feed {
  private readonly waiting: QueuedFrame[] = [];
  private dropped = 0;
  private busy = false;
  private failed = false;

  constructor(
    private readonly tap: Tap<AudioFrame>,
    private readonly budget: CpuBudget,
    private readonly complain: (about: About, error: unknown) => void,
  ) {}

  push(queued: QueuedFrame): void {
    if (this.waiting.push(queued) > MOST_WAITING) {
      this.waiting.shift();
      this.dropped++;
    }
    if (!this.busy) this.drain();
  }

  private async drain(): Promise<void> {
    this.busy = true;
    for (let queued = this.waiting.shift(); queued; queued = this.waiting.shift()) {
      const { about, mulaw, timestamp, dropped, withheld, last } = queued;
      if (!last && this.budget.spent) {
        this.dropped++;
        continue;
      }
      const counts = { timestamp, dropped: dropped + this.dropped, withheld, last };
      const frame = { ...about, ...counts, samples: decodeMulaw(mulaw), sampleRate: SAMPLE_RATE };
      try {
        const result = this.budget.charge(() => this.tap(frame));
        if (isPromise(result)) await result;
      } catch (error) {
        // Only the first failure is logged, since fifty frames come each second.
        if (!this.failed) this.complain(about, error);
        this.failed = true;
      }
    }
    this.busy = false;
  }
}
