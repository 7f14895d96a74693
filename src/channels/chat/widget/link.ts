import { type ClientFrame, EXPLAIN, type ServerFrame } from '../frames.js';

const LONGEST_DELAY = 30_000;
/** A chat that is under way outlasts a restart of some minutes. One that never began gives up within seconds. */
const MOST_FAILURES = { begun: 14, unbegun: 3 };

export interface Listener {
  frame(frame: ServerFrame): void;
  /** The socket is gone, and another will be tried. */
  lost(): void;
  /** No other will be tried, until `connect` is called. */
  failed(): void;
}

/** A value that outlasts a reload of this tab, where the browser allows that. */
export function kept(name: string): { get(): string | undefined; set(value?: string): void } {
  let current: string | undefined;
  try {
    current = sessionStorage.getItem(name) ?? undefined;
  } catch {
    // Storage is blocked, so the value lasts only as long as the page.
  }
  return {
    get: () => current,
    set(value) {
      current = value;
      try {
        if (value === undefined) sessionStorage.removeItem(name);
        else sessionStorage.setItem(name, value);
      } catch {
        // As above.
      }
    },
  };
}

/** Keeps one chat connected until it ends. An answer that may not have arrived is sent again. */
export class Link {
  private readonly token: ReturnType<typeof kept>;
  private socket: WebSocket | undefined;
  private unanswered: ClientFrame | undefined;
  private started = false;
  private failures = 0;

  constructor(
    private readonly url: string,
    private readonly listener: Listener,
  ) {
    this.token = kept(`wordscript token ${url}`);
  }

  connect(): void {
    const socket = new WebSocket(this.url + EXPLAIN);
    this.socket = socket;
    this.started = false;
    socket.onopen = () => this.write({ type: 'start', token: this.token.get() });
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    socket.onclose = () => {
      if (this.socket !== socket) return;
      this.started = false;
      if (this.failures >= MOST_FAILURES[this.token.get() ? 'begun' : 'unbegun']) return this.giveUp();
      this.listener.lost();
      // The random part keeps the visitors of a restarted server from all coming back at once.
      const delay = Math.min(LONGEST_DELAY, 500 * 2 ** this.failures++) * (0.5 + Math.random() / 2);
      setTimeout(() => this.connect(), delay);
    };
  }

  send(frame: ClientFrame): void {
    this.unanswered = frame;
    if (this.started) this.write(frame);
  }

  private giveUp(): void {
    this.socket = undefined;
    this.failures = 0;
    this.listener.failed();
  }

  private write(frame: ClientFrame): void {
    this.socket?.send(JSON.stringify(frame));
  }

  private receive(frame: ServerFrame): void {
    if (frame.type === 'error') {
      this.listener.frame(frame);
      if (frame.code === 'refused') this.giveUp();
      return;
    }
    const { unanswered } = this;
    const resumed = frame.type === 'chat' && frame.token === this.token.get() && !this.started;
    this.started = true;
    if (frame.type === 'chat') this.token.set(frame.token);
    if (frame.ended) {
      this.token.set(undefined);
      this.socket = undefined;
    } else if (unanswered?.type === 'end') {
      if (frame.type === 'chat') this.write(unanswered);
      return;
    } else if (resumed && unanswered?.type === 'answer' && unanswered.turn === frame.prompt?.turn) {
      this.write(unanswered);
      return;
    }
    this.unanswered = undefined;
    this.failures = 0;
    this.listener.frame(frame);
  }
}
