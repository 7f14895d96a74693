import type { ServerResponse } from 'node:http';
import { extensionOf } from '../../compiler/paths.js';
import { AUDIO_TYPES } from '../../engine/audio.js';
import { type Logger, messageOf } from '../../engine/logger.js';
import { readAsset } from '../../store/versions.js';
import type { Handler } from '../door.js';
import { decoded, refuse, send } from '../respond.js';
import type { Account } from './account.js';
import { field, type Incoming, Refusal, readForm, senderOf } from './request.js';
import { takeStatus } from './status.js';
import { answerVoice, apologise, type VoiceParts, type Webhook } from './voice.js';

export interface WebhookParts extends VoiceParts {
  readonly accounts: readonly Account[];
  readonly publicUrl?: string;
  readonly logger: Logger;
}

const ROUTE = /^\/(?:(voice|audio)\/([^/?]+)|(status))\/?(?:\?(.*))?$/s;

/** The routes that a carrier calls. It is a plain handler, so that `serve` can try it ahead of Express's router. */
export function createWebhooks(parts: WebhookParts): Handler {
  const { accounts, publicUrl, logger, store } = parts;

  async function signed(request: Incoming, query: string): Promise<Webhook> {
    const form = await readForm(request);
    const { account, origin } = senderOf(request, form, accounts, publicUrl);
    request.callId = field(form, 'CallSid');
    return {
      form,
      query: new URLSearchParams(query),
      carrier: account.name,
      base: origin + (request.baseUrl ?? ''),
    };
  }

  async function voice(
    request: Incoming,
    response: ServerResponse,
    name: string,
    query: string,
  ): Promise<void> {
    const webhook = await signed(request, query);
    const twiml = await answerVoice(parts, name, webhook).catch((error) => {
      if (error instanceof Refusal) throw error;
      logger.error({ call: field(webhook.form, 'CallSid'), flow: name }, messageOf(error));
      return apologise(parts, webhook);
    });
    send(response, 200, 'text/xml; charset=utf-8', twiml);
  }

  async function status(request: Incoming, response: ServerResponse, query: string): Promise<void> {
    await takeStatus(parts, await signed(request, query));
    response.writeHead(204).end();
  }

  /** The id is the SHA-256 of the audio, so only someone who was sent the link can ask for it. */
  async function audio(response: ServerResponse, id: string): Promise<void> {
    const bytes = /^[\da-f]{64}\.\w+$/.test(id) ? await readAsset(store, id) : undefined;
    if (!bytes) throw new Refusal(404, 'There is no such audio.');
    response.setHeader('cache-control', 'public, max-age=31536000, immutable');
    send(response, 200, AUDIO_TYPES.get(extensionOf(id)) ?? 'application/octet-stream', bytes);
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
