/** Words reach us a little after the caller has stopped. */
const RECOGNITION_DELAY_MS = 1000;
/** A speaker is assumed to have stopped after this long, in case the carrier never reports it. */
const LONGEST_SPEECH_MS = { agent: 600_000, client: 60_000 };

/**
 * The relay reports no silence, so it is timed here, from the end of our speech. That end is a guess until the
 * carrier says who is speaking.
 */
export class SilenceTimer {
  private readonly talking = { agent: false, client: false };
  private timeout = 0;
  private timer: NodeJS.Timeout | undefined;
  private round = 0;

  /** `expire` gets a function which tells whether the line has stayed silent since. */
  constructor(private readonly expire: (still: () => boolean) => void) {}

  /** Whether the carrier says that our speech is playing. */
  get speaking(): boolean {
    return this.talking.agent;
  }

  /** Speech of about `duration` ms has been sent. */
  start(duration: number, timeout: number): void {
    this.timeout = timeout;
    this.talking.client = false;
    this.restart(duration);
  }

  talk(who: 'agent' | 'client', on: boolean): void {
    this.talking[who] = on;
    const { agent, client } = this.talking;
    if (agent || client) this.restart(LONGEST_SPEECH_MS[agent ? 'agent' : 'client']);
    else this.restart(who === 'client' ? RECOGNITION_DELAY_MS : 0);
  }

  /** Counts the whole timeout again, beginning `after` ms from now. It does nothing once stopped. */
  restart(after = 0): void {
    if (!this.timeout) return;
    clearTimeout(this.timer);
    const round = ++this.round;
    this.timer = setTimeout(() => this.expire(() => this.round === round), after + this.timeout);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timeout = 0;
    this.round++;
  }
}
