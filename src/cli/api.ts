import { type IncomingMessage, request as plain } from 'node:http';
import { request as secure } from 'node:https';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { messageOf } from '../contracts/logger.js';
import { UserError } from '../contracts/user-error.js';
import { adminToken } from '../project/keys.js';
import { readSettings, serverUrl } from '../project/settings.js';

export interface Upload {
  readonly stream: Readable;
  readonly size?: number;
}

async function refusal(response: IncomingMessage, server: string): Promise<UserError> {
  if (response.statusCode === 401) {
    return new UserError(
      `The server at ${server} refused the admin token. Run this in the server's folder, or set its WORDSCRIPT_ADMIN_TOKEN.`,
    );
  }
  const said = await text(response)
    .then((body) => JSON.parse(body).error)
    .catch(() => undefined);
  return new UserError(
    said ?? `${server} answered ${response.statusCode}, and not as Wordscript does. Check WORDSCRIPT_URL.`,
  );
}

/** A request to the running server's API. It uses node:http, since fetch keeps a whole upload in memory. */
export async function callApi(
  method: 'GET' | 'POST' | 'DELETE',
  path: string,
  upload?: Upload,
): Promise<IncomingMessage> {
  const settings = readSettings();
  const server = serverUrl(settings);
  const headers = {
    authorization: `Bearer ${adminToken(settings)}`,
    ...(upload && { 'content-type': 'application/octet-stream' }),
    ...(upload?.size ? { 'content-length': upload.size } : {}),
  };
  const request = (server.startsWith('https:') ? secure : plain)(`${server}/api${path}`, {
    method,
    headers,
    agent: false,
  });
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request.on('response', resolve).on('error', (error: NodeJS.ErrnoException) => {
      const advice = path.startsWith('/campaigns?')
        ? ' See "wordscript campaign list" before you start it again: it may have begun.'
        : '';
      reject(
        new UserError(
          error.code === 'ECONNREFUSED'
            ? `No server answers at ${server}. Start one with "wordscript serve", or set WORDSCRIPT_URL.`
            : `The request to ${server} failed: ${messageOf(error)}.${advice}`,
        ),
      );
    });
    if (upload) upload.stream.on('error', (error) => request.destroy(error)).pipe(request);
    else request.end();
  });
  if ((response.statusCode ?? 500) < 300) return response;
  const error = await refusal(response, server);
  request.destroy();
  throw error;
}

export async function askApi<T>(...request: Parameters<typeof callApi>): Promise<T> {
  const body = await text(await callApi(...request));
  try {
    return JSON.parse(body);
  } catch {
    throw new UserError('The server did not answer as Wordscript does. Check WORDSCRIPT_URL.');
  }
}
