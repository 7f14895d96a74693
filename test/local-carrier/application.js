import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import twilio from 'twilio';
import { onTestFinished } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';

export const account = { accountSid: `AC${'0'.repeat(32)}`, authToken: 'local-token' };

/** Serves a handler on loopback until the test ends, and gives its origin. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** A TwiML application that checks signatures with the twilio package. A page is verbs, or a function. */
export async function application(pages, options) {
  const requests = [];
  const origin = await listen(async (request, response) => {
    const url = new URL(request.url, origin);
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const signature = request.headers['x-twilio-signature'];
    if (!twilio.validateRequest(account.authToken, signature, origin + request.url, form)) {
      return response.writeHead(403).end();
    }
    const params = { ...Object.fromEntries(url.searchParams), ...form };
    requests.push({ path: url.pathname, method: request.method, headers: request.headers, params });
    const page = pages[url.pathname] ?? '';
    const verbs = typeof page === 'function' ? page(params, response) : page;
    if (typeof verbs !== 'string') return;
    response.writeHead(200, { 'Content-Type': 'text/xml' }).end(`<Response>${verbs}</Response>`);
  });
  const carrier = createCarrier({ ...account, ...options });
  onTestFinished(() => carrier.close());
  return {
    origin,
    carrier,
    requests,
    paths: () => requests.map(({ path }) => path),
    sent: (path) => requests.findLast((request) => request.path === path)?.params,
    ring: (path = '/', more = {}) =>
      carrier.call({ url: origin + path, statusUrl: `${origin}/status`, ...more }),
  };
}

/** A page that answers with exactly this. */
export const raw =
  (type, body, status = 200) =>
  (_params, response) =>
    response.writeHead(status, { 'Content-Type': type }).end(body);

export const codes = (call) => call.events.filter(({ type }) => type === 'error').map(({ code }) => code);
