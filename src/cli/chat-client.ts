import { on, once } from 'node:events';
import { WebSocket } from 'ws';
import type { ClientFrame, Progress, ServerFrame } from '../channels/chat/frames.js';
import { sign } from '../local-carrier/signature.js';

const HANDSHAKE_MS = 5000;

export interface ChatClient {
  /** Sends a frame, and gives the server's frames up to its next prompt or its end. */
  send(frame: ClientFrame): AsyncGenerator<Exclude<ServerFrame, { type: 'error' }>>;
  close(): void;
}

const waits = ({ prompt, ended }: Progress): boolean => prompt !== undefined || ended !== undefined;

/** Opens a chat's socket. Signed with the local carrier's token, the chat is a trial. */
export async function openChat(address: string, authToken: string): Promise<ChatClient> {
  const url = new URL(address.replace(/^http/, 'ws'));
  const socket = new WebSocket(url, {
    headers: { 'X-Twilio-Signature': sign(authToken, url, {}) },
    handshakeTimeout: HANDSHAKE_MS,
  });
  const inbox = on(socket, 'message');
  // Frames that came before the close are still read: this one only follows them.
  socket.on('error', () => {}).on('close', () => socket.emit('message', undefined));
  await once(socket, 'open');
  return {
    async *send(frame) {
      socket.send(JSON.stringify(frame));
      for (;;) {
        const [data] = (await inbox.next()).value ?? [];
        if (!data) throw new Error('The server closed the connection.');
        const reply: ServerFrame = JSON.parse(String(data));
        if (reply.type === 'error') throw new Error(reply.message);
        yield reply;
        if (waits(reply)) return;
      }
    },
    close: () => socket.terminate(),
  };
}
