import { setImmediate } from 'node:timers/promises';
import { API_VERSION } from './identifiers.js';
import type { Account } from './line.js';
import { type Webhook, WebhookClient } from './webhook.js';

/** A text that an application sent. */
export interface SentMessage {
  sid: string;
  from: string;
  to: string;
  body: string;
}

/** Gives Twilio's error code for a text that does not arrive, such as 30034. */
export type Undelivered = (message: SentMessage) => number | undefined;

/** As at Twilio, a text is accepted first. What became of it is told later, and only to a status callback. */
export class Deliveries {
  readonly #pending = new Set<Promise<void>>();

  constructor(
    private readonly account: Account,
    readonly undelivered: Undelivered,
  ) {}

  report(message: SentMessage, callback: Webhook | undefined): void {
    if (!callback) return;
    // Twilio does nothing about a callback that fails.
    const told: Promise<void> = this.#tell(message, callback)
      .catch(() => {})
      .finally(() => this.#pending.delete(told));
    this.#pending.add(told);
  }

  /** Resolves when every callback has been sent. */
  async settled(): Promise<void> {
    await Promise.all(this.#pending);
  }

  async #tell(message: SentMessage, callback: Webhook): Promise<void> {
    await setImmediate();
    const { sid, from, to } = message;
    const code = this.undelivered(message);
    const client = new WebhookClient(this.account.authToken);
    const about = { AccountSid: this.account.accountSid, ApiVersion: API_VERSION, From: from, To: to };
    for (const status of ['sent', code ? 'undelivered' : 'delivered']) {
      const params = { ...about, MessageSid: sid, SmsSid: sid, MessageStatus: status, SmsStatus: status };
      await client.request({
        ...callback,
        params: status === 'undelivered' ? { ...params, ErrorCode: String(code) } : params,
      });
    }
  }
}
