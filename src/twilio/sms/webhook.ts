import { Outage } from '../../calls/outages.js';
import { answerText } from '../../channels/sms/answer.js';
import { confirmationFor, takeStop } from '../../channels/sms/stop.js';
import type { Text } from '../../channels/sms/thread.js';
import type { TextParts } from '../../channels/text-parts.js';
import { messageOf } from '../../contracts/logger.js';
import { reservedAs } from '../../conversation/reserved-words.js';
import { MESSAGES } from '../../conversation/speech/messages.js';
import type { Handler } from '../../http/endpoint.js';
import { decoded, type Incoming, Refusal, refuse, send } from '../../http/respond.js';
import type { Account } from '../account.js';
import { field, readSigned } from '../request.js';
import type { Form } from '../signature.js';
import { document } from '../twiml/twiml.js';
import { messagesOf, replyOf } from './reply.js';

const ROUTE = /^\/sms\/([^/?]+)\/?(?:\?(.*))?$/s;

/** Twilio may let these through, but they can mean nothing else. "Cancel." and "End!" can. */
const PLAIN_STOP = /^\s*(stop( ?all)?|unsubscribe|opt[ -]?out)[\s.!]*$/i;

function textIn(form: Form, carrier: string, flow: string): Text {
  const needed = (name: string): string => {
    const value = field(form, name);
    if (!value || value.length > 200) throw new Refusal(400, `The request has no ${name}.`);
    return value;
  };
  const body = field(form, 'Body') ?? '';
  // With Advanced Opt-Out, an account has stop words of its own.
  const stops = field(form, 'OptOutType') === 'STOP' || reservedAs(body) === 'stop' || PLAIN_STOP.test(body);
  return { sid: needed('MessageSid'), from: needed('From'), to: needed('To'), carrier, flow, body, stops };
}

/** `POST /sms/:flow`, a number's message URL. */
export function createSmsWebhook(
  parts: TextParts,
  accounts: readonly Account[],
  publicUrl?: string,
): Handler {
  const { logger, outages } = parts;

  async function twimlFor(request: Incoming, flow: string, query: string): Promise<string> {
    if (request.method !== 'POST') throw new Refusal(405, "Set the number's webhook to HTTP POST.");
    const { form, account, base } = await readSigned(request, accounts, publicUrl);
    const text = textIn(form, account.name, flow);
    // Twilio confirms a STOP itself. One that is not yet in the database gets a 5xx, so that Twilio brings it again.
    if (text.stops) return takeStop(parts, text).then(() => document(''));
    const confirmation = confirmationFor(parts, text);
    if (confirmation) {
      await takeStop(parts, text).catch((error) =>
        logger.warn({ message: text.sid, flow }, messageOf(error)),
      );
      return document(messagesOf([confirmation]));
    }
    const route = `${base}/sms/${encodeURIComponent(flow)}`;
    const sent = new URLSearchParams(query).get('sent') ?? '0';
    if (!/^\d\d?$/.test(sent)) throw new Refusal(400, 'sent must be a count of messages.');
    const answer = async (): Promise<string> =>
      replyOf(await answerText(parts, text), { route, sent: Number(sent) }, logger);
    return outages.withRetry(answer).catch((error) => {
      if (error instanceof Refusal && !(error instanceof Outage)) throw error;
      logger.error({ message: text.sid, flow }, messageOf(error));
      return document(messagesOf([MESSAGES.en?.failure ?? '']));
    });
  }

  return (request, response, next) => {
    const [, flow, query = ''] = ROUTE.exec(request.url ?? '') ?? [];
    if (flow === undefined) return next();
    twimlFor(request, decoded(flow), query).then(
      (twiml) => send(response, 200, 'text/xml; charset=utf-8', twiml),
      (error) => refuse(logger, request, response, error),
    );
  };
}
