// Callers that cost little themselves: node:http's client would use more processor time than the servers do.

import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { TOKEN } from './processes.js';

/** One keep-alive connection, as a function that posts a signed webhook and gives the reply's body. */
export async function openLine(origin) {
  const { hostname, port, host } = new URL(origin);
  const socket = connect({ host: hostname, port, noDelay: true }).setEncoding('latin1');
  await once(socket, 'connect');
  let received = '';
  let waiting;
  socket.on('data', (chunk) => {
    received += chunk;
    const start = received.indexOf('\r\n\r\n') + 4;
    if (start < 4 || received.length < start + Number(/content-length: (\d+)/i.exec(received)?.[1] ?? 0))
      return;
    if (received.startsWith('HTTP/1.1 20')) waiting.resolve(received.slice(start));
    else waiting.reject(new Error(received));
    received = '';
  });
  socket.on('error', (error) => waiting?.reject(error));

  function post(path, params) {
    const names = Object.keys(params).sort();
    const signature = createHmac('sha1', TOKEN)
      .update(origin + path + names.map((name) => name + params[name]).join(''))
      .digest('base64');
    const body = names.map((name) => `${name}=${encodeURIComponent(params[name])}`).join('&');
    socket.write(
      `POST ${path} HTTP/1.1\r\nHost: ${host}\r\nContent-Type: application/x-www-form-urlencoded\r\n` +
        `X-Twilio-Signature: ${signature}\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    );
    return new Promise((resolve, reject) => {
      waiting = { resolve, reject };
    });
  }
  return { post, close: () => socket.destroy() };
}

/**
 * Places whole calls from several lines at once. Each step is `[what the caller sends, what must be heard]`,
 * so a server that answers wrongly fails the run.
 */
export async function placeCalls({ origin, path, steps, calls, lines = 50 }) {
  const latencies = new Float64Array(calls * steps.length);
  let placed = 0;
  let turns = 0;

  async function caller({ post, close }) {
    while (placed++ < calls) {
      const call = {
        AccountSid: `AC${'1'.repeat(32)}`,
        ApiVersion: '2010-04-01',
        CallSid: `CA${randomUUID().replaceAll('-', '')}`,
        CallStatus: 'in-progress',
        Direction: 'inbound',
        From: '+12025550123',
        To: '+12025550100',
      };
      let next = path;
      for (const [input, heard] of steps) {
        const started = performance.now();
        const twiml = await post(next, { ...call, ...input });
        latencies[turns++] = performance.now() - started;
        if (!twiml.includes(heard)) throw new Error(`Expected "${heard}" from ${next}, but got ${twiml}`);
        next = /action="(?:http:\/\/[^/]+)?([^"#]+)/.exec(twiml)?.[1].replaceAll('&amp;', '&');
      }
    }
    close();
  }

  const open = await Promise.all(Array.from({ length: lines }, () => openLine(origin)));
  const started = performance.now();
  await Promise.all(open.map(caller));
  const seconds = (performance.now() - started) / 1000;
  latencies.sort();
  return { rate: turns / seconds, p50: latencies[turns >> 1], p99: latencies[Math.floor(turns * 0.99)] };
}
