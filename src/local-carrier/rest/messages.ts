import type { Deliveries, SentMessage } from '../deliveries.js';
import { Fault } from '../fault.js';
import { API_VERSION, isE164, newSid, timestamp, webUrl } from '../identifiers.js';
import type { OptOuts } from '../opt-outs.js';
import { pageOf, type RestRoute, resourceUri } from './route.js';

const MAX_KEPT = 1000;
const MAX_LENGTH = 1600;

/** Throws when a body is too long for one message. */
export function checkLength(body: string): void {
  if (body.length <= MAX_LENGTH) return;
  throw new Fault(21617, `The body has ${body.length} characters; the limit is ${MAX_LENGTH}.`);
}

function readMessage(params: URLSearchParams): SentMessage {
  const [to, from, body] = [params.get('To'), params.get('From'), params.get('Body')];
  if (!to) throw new Fault(21604, "A message needs a 'To' number.");
  if (!isE164(to)) throw new Fault(21211, "The 'To' number is not valid. Write it like +12025550123.");
  if (!from) throw new Fault(21603, "A message needs a 'From' number.");
  if (!isE164(from) && !/^(\d{5,6}|(?=.*[a-z])[a-z\d ]{1,11})$/i.test(from)) {
    throw new Fault(21212, "'From' is not a valid phone number, short code or sender name.");
  }
  if (!body) throw new Fault(21602, "A message needs a 'Body'.");
  checkLength(body);
  return { sid: newSid('SM'), from, to, body };
}

/** Messages: create, which adds to `messages`, and list. */
export function messageRoutes(
  accountSid: string,
  messages: SentMessage[],
  optOuts: OptOuts,
  deliveries: Deliveries,
): RestRoute[] {
  const sentAt = new WeakMap<SentMessage, string>();
  const resource = (message: SentMessage, status: string, code?: number): object => ({
    ...message,
    status,
    account_sid: accountSid,
    api_version: API_VERSION,
    direction: 'outbound-api',
    date_created: sentAt.get(message),
    error_code: code ?? null,
    uri: resourceUri(accountSid, `Messages/${message.sid}`),
  });
  return [
    {
      method: 'POST',
      path: /^Messages$/,
      status: 201,
      answer(params) {
        const message = readMessage(params);
        const callback = params.get('StatusCallback');
        const url = callback === null ? undefined : webUrl(callback);
        if (callback !== null && !url)
          throw new Fault(21609, "'StatusCallback' must be a whole http or https URL.");
        optOuts.check(message.to, message.from);
        sentAt.set(message, timestamp());
        if (messages.push(message) > MAX_KEPT) messages.shift();
        deliveries.report(message, url && { url });
        return resource(message, 'queued');
      },
    },
    {
      method: 'GET',
      path: /^Messages$/,
      answer(params) {
        const rows = messages
          .filter(({ to, from }) => to === (params.get('To') ?? to) && from === (params.get('From') ?? from))
          .map((message) => {
            const code = deliveries.undelivered(message);
            return resource(message, code ? 'undelivered' : 'delivered', code);
          });
        return pageOf(resourceUri(accountSid, 'Messages'), 'messages', rows.reverse(), params);
      },
    },
  ];
}
