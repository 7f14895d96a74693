import { on, once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { ADMIN_TOKEN } from './server.js';

export const BEARER = { authorization: `Bearer ${ADMIN_TOKEN}` };

/** One of the console's sockets, for the current test. A refusal rejects with its status in the message. */
export async function openSocket(url, name, headers = BEARER) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/console/${name}`, { headers });
  const messages = on(socket, 'message');
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  const next = async () => JSON.parse((await messages.next()).value[0]);
  function ask(message) {
    socket.send(typeof message === 'string' ? message : JSON.stringify(message));
    return next();
  }
  return { socket, next, ask };
}
