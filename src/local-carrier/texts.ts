import type { CallEvent } from './call.js';
import type { Deliveries } from './deliveries.js';
import { rootOf } from './document.js';
import { Fault } from './fault.js';
import { shown } from './http.js';
import { API_VERSION, newSid } from './identifiers.js';
import type { Account } from './line.js';
import type { OptOuts } from './opt-outs.js';
import { checkLength } from './rest/messages.js';
import { address, anyText, checkValue, method, SCHEMA_VIOLATION, type Shape, validate } from './schema.js';
import { redirect } from './verbs/control.js';
import { type Webhook, WebhookClient } from './webhook.js';
import { childrenOf, type Tag, textOf } from './xml.js';

const MAX_REDIRECTS = 10;

/** A text to one of the account's numbers. */
export interface TextOptions {
  url: string;
  body: string;
  from?: string;
  to?: string;
  /** The MessageSid. Give an earlier one to deliver that text again. */
  sid?: string;
}

/** What came of a text. */
export interface TextResult {
  sid: string;
  /** The application's messages that reached the sender. */
  replies: string[];
  /** The carrier's own reply to a reserved word such as STOP. */
  notice?: string;
  /** Its `request`, `twiml` and `error` events. */
  events: CallEvent[];
}

function bodyOf(message: Tag): string {
  return textOf(childrenOf(message).find(({ name }) => name === 'Body') ?? message);
}

const message: Shape = {
  attributes: { to: anyText, from: anyText, action: address, statusCallback: address, method },
  text: true,
  children: {
    Body: { text: true },
    Media: { text: true, check: (tag) => checkValue('The text of <Media>', textOf(tag), address) },
  },
  check(tag) {
    const nouns = childrenOf(tag).map(({ name }) => name);
    if (nouns.filter((name) => name === 'Body').length + (textOf(tag) ? 1 : 0) > 1) {
      throw new Fault(SCHEMA_VIOLATION, '<Message> takes its words as text or in one <Body>.');
    }
    if (!bodyOf(tag) && !nouns.includes('Media')) throw new Fault(14103, '<Message> has nothing to send.');
    checkLength(bodyOf(tag));
  },
};

/** Delivers a text to its webhook, and carries out the TwiML that comes back. */
export async function deliverText(
  { accountSid, authToken }: Account,
  optOuts: OptOuts,
  deliveries: Deliveries,
  first: Webhook,
  { from, to, body, sid = newSid('SM') }: TextOptions & { from: string; to: string },
): Promise<TextResult> {
  const notice = optOuts.heed(from, to, body);
  const result: TextResult = { sid, replies: [], events: [], ...(notice && { notice }) };
  const emit = (event: CallEvent): void => void result.events.push(event);
  const client = new WebhookClient(authToken);
  const params = {
    AccountSid: accountSid,
    ApiVersion: API_VERSION,
    MessageSid: sid,
    SmsSid: sid,
    SmsStatus: 'received',
    From: from,
    To: to,
    Body: body,
    NumMedia: '0',
  };

  async function visit(webhook: Webhook, hops: number): Promise<void> {
    if (hops > MAX_REDIRECTS) throw new Fault(11215, `A text led to more than ${MAX_REDIRECTS} redirects.`);
    emit({ type: 'request', url: shown(webhook.url), params });
    const reply = await client.request({ ...webhook, params });
    if (reply.status === 204) return;
    const root = rootOf(reply, emit, 'Message');
    validate(root, { children: { Message: message, Redirect: redirect } });
    for (const tag of childrenOf(root)) {
      const { to: recipient = from, from: sender = to, method } = tag.attributes;
      if (tag.name === 'Redirect') return visit({ url: new URL(textOf(tag), reply.url), method }, hops + 1);
      optOuts.check(recipient, sender);
      const sent = { sid: newSid('SM'), from: sender, to: recipient, body: bodyOf(tag) };
      const callback = tag.attributes.statusCallback ?? tag.attributes.action;
      deliveries.report(
        sent,
        callback === undefined ? undefined : { url: new URL(callback, reply.url), method },
      );
      if (recipient === from && !deliveries.undelivered(sent)) result.replies.push(sent.body);
    }
  }

  try {
    await visit(first, 0);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    emit({ type: 'error', code: error.code, message: error.message });
  }
  return result;
}
