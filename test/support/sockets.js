import { once } from 'node:events';
import twilio from 'twilio';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { ACCOUNT, CALLER, newSid, post } from './server.js';

export const eventually = (check) => vi.waitFor(check, { timeout: 10_000, interval: 5 });

/** A socket that is signed as Twilio signs one, for frames that the local carrier would never send. */
export async function openSocket(url, { signedFor = url, token = ACCOUNT.authToken, ...options } = {}) {
  const headers = token
    ? { 'x-twilio-signature': twilio.getExpectedTwilioSignature(token, signedFor, {}) }
    : {};
  const socket = new WebSocket(url, { headers, ...options });
  const frames = [];
  socket.on('message', (data) => {
    frames.push(JSON.parse(data));
    if (frames.at(-1).type === 'end') socket.close(1000);
  });
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'open');
  socket.on('error', () => {});
  onTestFinished(() => socket.terminate());
  return {
    socket,
    frames,
    closed,
    send(...sent) {
      for (const frame of sent) socket.send(typeof frame === 'string' ? frame : JSON.stringify(frame));
    },
    /** Resolves once the server has read all that was sent. */
    async sync() {
      socket.ping();
      await once(socket, 'pong');
    },
    /** Waits for the end of a reply, and takes its frames. */
    async reply() {
      await eventually(() => {
        const { last, type } = frames.at(-1) ?? {};
        if (!last && type !== 'end') throw new Error(`No whole reply: ${JSON.stringify(frames)}`);
      });
      return frames.splice(0);
    },
  };
}

/** The address and the token that TwiML gives for a socket. */
export function socketIn(xml, noun) {
  const [, url, token] = new RegExp(`<${noun} url="([^"]+)".*?name="token" value="([^"]+)"`).exec(xml);
  return { url, token };
}

/** Rings a flow by hand. `hook` posts a later webhook of the same call. */
export async function ring({ url }, flow, more) {
  const params = { CallSid: newSid(), From: CALLER, To: '+12025550100', ...more };
  const hook = (address, extra) => post(address, { ...params, ...extra });
  return { sid: params.CallSid, hook, ...(await hook(`${url}/voice/${flow}`)) };
}
