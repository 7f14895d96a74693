import type { Outages } from '../calls/outages.js';
import type { Logger } from '../contracts/logger.js';
import type { Handler } from '../http/endpoint.js';
import { refuse } from '../http/respond.js';
import type { Store } from '../store/store.js';
import type { Account } from './account.js';
import { readSigned } from './request.js';
import { takeDelivery } from './sms/delivery.js';

export interface CallbackParts {
  readonly store: Store;
  readonly outages: Outages;
  readonly logger: Logger;
  readonly accounts: readonly Account[];
  readonly publicUrl?: string;
}

const CALLBACKS = new Map([['text', takeDelivery]]);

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
