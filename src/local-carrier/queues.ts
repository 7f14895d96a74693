import { newSid } from './identifiers.js';
import type { Line } from './line.js';
import type { Webhook } from './webhook.js';

/** A call's place in a queue. */
export interface Member {
  line: Line;
  bridge?: Bridge;
}

/** The calls waiting under one name, first come first. */
export interface Queue {
  sid: string;
  members: Member[];
}

/** A conversation between a queued caller and an agent. It lasts until either ends it. */
export class Bridge {
  readonly #parties = new Set<Line>();
  #over = false;

  /** `announcement` is played to the caller before the two are joined. */
  constructor(readonly announcement?: Webhook) {}

  /** Keeps a party in the conversation. Gives true when that party ended it by hanging up. */
  async talk(line: Line, waiting: 'dial' | 'queue'): Promise<boolean> {
    this.#parties.add(line);
    let hungUp = false;
    while (!this.#over) {
      const { type } = await line.wait(waiting);
      hungUp = type === 'hang-up';
      if (hungUp || type === 'answer') break;
    }
    this.#parties.delete(line);
    await this.end();
    return hungUp;
  }

  /** Releases whoever is still in the conversation, and waits until their call has moved on. */
  async end(): Promise<void> {
    if (this.#over) return;
    this.#over = true;
    for (const line of [...this.#parties]) {
      await line.deliver(() =>
        this.#parties.has(line) ? { type: 'answer', result: 'completed' } : undefined,
      );
    }
  }
}

/** One carrier's queues. A queue exists while somebody waits in it. */
export class Queues {
  readonly #queues = new Map<string, Queue>();

  open(name: string): Queue {
    const queue = this.#queues.get(name) ?? { sid: newSid('QU'), members: [] };
    this.#queues.set(name, queue);
    return queue;
  }

  holds(line: Line): boolean {
    return [...this.#queues.values()].some(({ members }) => members.some((member) => member.line === line));
  }

  remove(name: string, member: Member): void {
    const queue = this.open(name);
    queue.members = queue.members.filter((other) => other !== member);
    if (queue.members.length === 0) this.#queues.delete(name);
  }

  /** Offers a bridge to the first caller who still waits, and gives the one who took it. */
  async connect(name: string, bridge: Bridge): Promise<Line | undefined> {
    for (const member of [...(this.#queues.get(name)?.members ?? [])]) {
      await member.line.deliver(() => {
        if (!this.#queues.get(name)?.members.includes(member)) return undefined;
        member.bridge = bridge;
        return { type: 'bridge' };
      });
      if (member.bridge === bridge) return member.line;
    }
    return undefined;
  }
}
