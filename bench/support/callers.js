// Callers that cost little themselves: node:http's client would use more processor time than the servers do.

import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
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

const hears = (twiml, heard) => (heard instanceof RegExp ? heard.test(twiml) : twiml.includes(heard));

/**
 * Places whole calls from several lines at once. Each step is `[what the caller sends, what must be heard]`, so a
 * server that answers wrongly fails the run, unless `checked` is off. `caller` gives each call its own number and
 * steps. With `status`, each call ends with its status callback. `pace` holds the run to so many webhooks a second.
 */
export async function placeCalls(options) {
  const { origin, path, steps, status, calls, lines = 50, checked = true, pace } = options;
  const { caller = () => ({ from: '+12025550123', steps }) } = options;
  const latencies = [];
  let placed = 0;
  let sent = 0;

  async function timed(post, url, params) {
    if (pace) await sleep(Math.max(0, started + (1000 * sent++) / pace - performance.now()));
    const began = performance.now();
    const twiml = await post(url, params);
    latencies.push(performance.now() - began);
    return twiml;
  }

  async function keepCalling({ post, close }) {
    while (placed++ < calls) {
      const { from, steps: own } = caller();
      const call = {
        AccountSid: `AC${'1'.repeat(32)}`,
        ApiVersion: '2010-04-01',
        CallSid: `CA${randomUUID().replaceAll('-', '')}`,
        CallStatus: 'in-progress',
        Direction: 'inbound',
        From: from,
        To: '+12025550100',
      };
      let next = path;
      for (const [input, heard] of own) {
        const twiml = await timed(post, next, { ...call, ...input });
        if (checked && !hears(twiml, heard))
          throw new Error(`Expected "${heard}" from ${next} for ${JSON.stringify(input)}, but got ${twiml}`);
        next = /action="(?:http:\/\/[^/]+)?([^"#]+)/.exec(twiml)?.[1].replaceAll('&amp;', '&');
      }
      if (status) await timed(post, status, { ...call, CallStatus: 'completed', CallDuration: '42' });
    }
    close();
  }

  const open = await Promise.all(Array.from({ length: lines }, () => openLine(origin)));
  const started = performance.now();
  await Promise.all(open.map(keepCalling));
  const seconds = (performance.now() - started) / 1000;
  const sorted = Float64Array.from(latencies).sort();
  const { length } = sorted;
  return {
    seconds,
    rate: length / seconds,
    p50: sorted[length >> 1],
    p99: sorted[Math.floor(length * 0.99)],
    slowest: sorted[length - 1],
  };
}
