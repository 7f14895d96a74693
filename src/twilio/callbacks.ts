import type { Outages } from '../calls/outages.js';
import type { Logger } from '../contracts/logger.js';
import type { Handler } from '../http/endpoint.js';
import { refuse } from '../http/respond.js';
import type { Account } from './account.js';
import { type RecordingParts, takeRecording, takeTranscription } from './recordings.js';
import { readSigned, type SignedRequest } from './request.js';
import { takeDelivery } from './sms/delivery.js';

export interface CallbackParts extends RecordingParts {
  readonly outages: Outages;
  readonly logger: Logger;
  readonly accounts: readonly Account[];
  readonly publicUrl?: string;
}

type Callback = (parts: CallbackParts, request: SignedRequest, query: URLSearchParams) => Promise<void>;

const CALLBACKS = new Map<string, Callback>([
  ['text', takeDelivery],
  ['recording', takeRecording],
  ['transcription', takeTranscription],
]);

/** `POST /status/:kind`: reports that steer nothing, and may come late, twice or out of order. */
export function createCallbacks(parts: CallbackParts): Handler {
  const { accounts, publicUrl, outages, logger } = parts;
  return (request, response, next) => {
    const [, kind = '', query] = /^\/status\/(\w+)(?:\?(.*))?$/s.exec(request.url ?? '') ?? [];
    const take = CALLBACKS.get(kind);
    if (!take || request.method !== 'POST') return next();
    readSigned(request, accounts, publicUrl)
      .then((signed) => outages.retryOrDefer(() => take(parts, signed, new URLSearchParams(query))))
      .then(
        () => response.writeHead(204).end(),
        (error) => refuse(logger, request, response, error),
      );
  };
}
