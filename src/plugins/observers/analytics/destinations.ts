import { appendFileSync, mkdirSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { dirname, resolve } from 'node:path';
import { type Destination, Rejected } from './outbox.js';

const TIMEOUT = 5000;
/** With these, the endpoint objects to the batch itself. Any other failure may pass. */
const NEVER = [400, 413, 422];

/** Opens the file for each batch, so that it can be rotated, and shared by several processes. */
export function toFile(file: string): Destination {
  const path = resolve(file);
  const append = (text: string): void => {
    mkdirSync(dirname(path), { recursive: true });
    // It holds what callers said, so only its owner may read it.
    appendFileSync(path, text, { mode: 0o600 });
  };
  // A file that cannot be written is refused at the start.
  append('');
  return { immediate: true, send: (batch) => append(`${batch.join('\n')}\n`) };
}

/** It uses node:http, since a request by fetch costs as much as ten turns. */
export function toEndpoint(url: string, given: Readonly<Record<string, string>> = {}): Destination {
  const secure = new URL(url).protocol === 'https:';
  return {
    immediate: false,
    async send(batch) {
      const { request } = await (secure ? import('node:https') : import('node:http'));
      const body = Buffer.from(`[${batch.join(',')}]`);
      const headers = { 'content-type': 'application/json', ...given, 'content-length': body.length };
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request(url, { method: 'POST', headers, signal: AbortSignal.timeout(TIMEOUT) }, resolve)
          .on('error', (error) =>
            reject(error.name === 'AbortError' ? new Error(`no answer in ${TIMEOUT / 1000} s`) : error),
          )
          .end(body);
      });
      const { statusCode = 500 } = response.resume();
      if (statusCode < 300) return;
      throw new (NEVER.includes(statusCode) ? Rejected : Error)(`the endpoint answered ${statusCode}`);
    },
  };
}
