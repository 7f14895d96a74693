import http, { type IncomingHttpHeaders } from 'node:http';
import https from 'node:https';
import { Fault } from './fault.js';

const MAX_BODY = 64_000;

const AUDIO_TYPE = /^audio\/(mpeg|mp3|wav|wave|x-wav|aiff|x-aifc|x-aiff|x-gsm|gsm|ulaw|basic)$/;

/** Whether Twilio can play this MIME type. */
export function isAudio(type: string): boolean {
  return AUDIO_TYPE.test(type);
}

/** Connections that are kept open between requests, by protocol. */
export type Pool = Record<string, http.Agent>;

/** A new pool. Its idle sockets do not hold the process open. */
export function openPool(): Pool {
  return { 'http:': new http.Agent({ keepAlive: true }), 'https:': new https.Agent({ keepAlive: true }) };
}

/** One HTTP request. */
export interface Attempt {
  url: URL;
  headers: Record<string, string>;
  /** Makes it a POST. */
  body?: string;
  connectMs: number;
  readMs: number;
  /** Without one, the request has a connection of its own. */
  pool?: Pool;
}

/** A server's answer. */
export interface Reply {
  url: URL;
  status: number;
  headers: IncomingHttpHeaders;
  /** The MIME type, without parameters. */
  type: string;
  /** Empty for audio, which nobody here listens to. Absent when it is over Twilio's 64 kB. */
  body?: Buffer;
}

/** A request that got no answer. `trigger` is its name in Twilio's retry policy. */
export class NoReply extends Fault {
  constructor(
    readonly trigger: 'ct' | 'rt',
    message: string,
  ) {
    super(trigger === 'ct' ? 11205 : 11200, message);
  }
}

/** A URL as it may be shown: with neither credentials nor fragment. */
export function shown(url: URL): string {
  return url.origin + url.pathname + url.search;
}

/** Sends one request. When a pooled socket turns out to be stale, it tries once more on a new one. */
export async function send(attempt: Attempt): Promise<Reply> {
  const began = Date.now();
  const reply = await sendOnce(attempt);
  return (
    reply ?? send({ ...attempt, pool: undefined, readMs: Math.max(1, attempt.readMs - (Date.now() - began)) })
  );
}

/** Gives nothing when a reused socket broke before any answer. */
function sendOnce({ url, headers, body, connectMs, readMs, pool }: Attempt): Promise<Reply | undefined> {
  const secure = url.protocol === 'https:';
  const method = body === undefined ? 'GET' : 'POST';
  const request = (secure ? https : http).request(url, {
    method,
    headers,
    agent: pool?.[url.protocol] ?? false,
  });
  const timers: NodeJS.Timeout[] = [];
  let answer: http.IncomingMessage | undefined;
  return new Promise<Reply | undefined>((resolve, reject) => {
    let connected = false;
    const fail = (cause: string): void =>
      reject(
        connected
          ? new NoReply('rt', `${shown(url)} did not answer: ${cause}.`)
          : new NoReply('ct', `Could not connect to ${shown(url)}: ${cause}. Is the server running?`),
      );
    timers.push(
      setTimeout(() => connected || fail(`${connectMs} ms passed`), connectMs),
      setTimeout(() => fail(`${readMs} ms passed`), readMs),
    );
    request.on('socket', (socket) => {
      connected = request.reusedSocket;
      if (connected) return;
      socket.once(secure ? 'secureConnect' : 'connect', () => {
        connected = true;
      });
    });
    request.on('error', (error: NodeJS.ErrnoException) =>
      request.reusedSocket && !answer ? resolve(undefined) : fail(error.code ?? error.message),
    );
    request.on('response', (response) => {
      answer = response;
      const type = response.headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
      const head = { url, status: response.statusCode ?? 0, headers: response.headers, type };
      const chunks: Buffer[] = [];
      let size = 0;
      response.on('error', () => fail('the reply was cut short'));
      if (isAudio(type)) return resolve({ ...head, body: Buffer.alloc(0) });
      response.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > MAX_BODY) resolve(head);
        else chunks.push(chunk);
      });
      response.on('end', () => resolve({ ...head, body: Buffer.concat(chunks) }));
    });
    request.end(body);
  }).finally(() => {
    timers.forEach(clearTimeout);
    if (!answer?.readableEnded) request.destroy();
  });
}
