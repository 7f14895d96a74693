import type { ServerResponse } from 'node:http';
import { Outage } from '../../calls/outages.js';
import { extensionOf } from '../../compiler/paths.js';
import { AUDIO_TYPES } from '../../contracts/audio.js';
import { messageOf } from '../../contracts/logger.js';
import { optsOut } from '../../conversation/outbound.js';
import type { Handler } from '../../http/endpoint.js';
import { decoded, type Incoming, Refusal, refuse, send } from '../../http/respond.js';
import { readAsset } from '../../store/versions.js';
import type { Account } from '../account.js';
import { field, readSigned } from '../request.js';
import { isOver } from './inputs.js';
import { readQuery } from './query.js';
import { callOf, isOptOut, type Webhook } from './signed-webhook.js';
import { takeStatus } from './status.js';
import { apologise, duringOutage, underOverload } from './turn-away.js';
import { answerVoice, type VoiceParts } from './voice.js';

export interface WebhookParts extends VoiceParts {
  readonly accounts: readonly Account[];
  readonly publicUrl?: string;
}

const ROUTE = /^\/(?:(voice|audio)\/([^/?]+)|(status))\/?(?:\?(.*))?$/s;

/** Lists a callee who opts out before their turn is taken, so that no failure of that turn can lose their wish. */
function listIfOptingOut({ exchange }: VoiceParts, webhook: Webhook): boolean {
  const { form, query } = webhook;
  if (query.optout === undefined) return false;
  const answer = { keys: field(form, 'Digits'), speech: field(form, 'SpeechResult') };
  if (!isOptOut(webhook) && !optsOut(answer, query.optout)) return false;
  const to = field(form, 'To') ?? null;
  return exchange.optOuts.add({ ...callOf(webhook), direction: 'outbound', from: null, to }) !== undefined;
}

/** The routes that a carrier calls. It is a plain handler, so that `serve` can try it ahead of Express's router. */
export function createWebhooks(parts: WebhookParts): Handler {
  const { accounts, publicUrl, logger, store, load, outages } = parts;

  async function signed(request: Incoming, query: string): Promise<Webhook> {
    const { form, account, base } = await readSigned(request, accounts, publicUrl);
    request.callId = field(form, 'CallSid');
    return {
      form,
      query: readQuery(query),
      carrier: account.name,
      ownNumber: account.from,
      base,
    };
  }

  async function voice(
    request: Incoming,
    response: ServerResponse,
    name: string,
    query: string,
  ): Promise<void> {
    const webhook = await signed(request, query);
    const answer = (): Promise<string> => answerVoice(parts, name, webhook);
    const optedOut = listIfOptingOut(parts, webhook);
    let twiml = load.overloaded ? await underOverload(parts, webhook) : undefined;
    try {
      twiml ??= await outages.withRetry(answer);
    } catch (error) {
      if (error instanceof Outage) {
        // A message that was left, a payment, or a wish not to be phoned, counts although its caller is gone.
        if (isOver(webhook.form) || webhook.query.once === 'result' || optedOut)
          outages.deferUntilRecovery(answer);
        twiml = await (optedOut
          ? apologise(parts, name, webhook, 'optedOut')
          : duringOutage(parts, name, webhook));
      } else if (error instanceof Refusal) throw error;
      else {
        logger.error({ call: request.callId, flow: name }, messageOf(error));
        twiml = await apologise(parts, name, webhook);
      }
    }
    send(response, 200, 'text/xml; charset=utf-8', twiml);
  }

  async function status(request: Incoming, response: ServerResponse, query: string): Promise<void> {
    const webhook = await signed(request, query);
    await outages.retryOrDefer(() => takeStatus(parts, webhook));
    response.writeHead(204).end();
  }

  /** The id is a hash of the audio or a keyed one of its words, so only someone who was sent the link knows it. */
  async function audio(response: ServerResponse, id: string): Promise<void> {
    const asset = /^[\da-f]{64}\.\w+$/.test(id)
      ? await outages.withRetry(() => readAsset(store, id))
      : undefined;
    if (!asset) throw new Refusal(404, 'There is no such audio.');
    response.setHeader('cache-control', asset.call ? 'no-store' : 'public, max-age=31536000, immutable');
    send(response, 200, AUDIO_TYPES.get(extensionOf(id)) ?? 'application/octet-stream', asset.bytes);
  }

  return (request, response, next) => {
    const [, prefixed, name = '', plain, query = ''] = ROUTE.exec(request.url ?? '') ?? [];
    const route = `${request.method} ${prefixed ?? plain}`;
    let work: Promise<void>;
    if (route === 'POST voice') work = voice(request, response, decoded(name), query);
    else if (route === 'POST status') work = status(request, response, query);
    else if (route === 'GET audio' || route === 'HEAD audio') work = audio(response, name);
    else if (route === 'GET voice')
      work = Promise.reject(new Refusal(405, "Set the number's webhook to HTTP POST."));
    else return next();
    work.catch((error) => refuse(logger, request, response, error));
  };
}
