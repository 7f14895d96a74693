import { setTimeout as sleep } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { messageOf } from '../../contracts/logger.js';
import type { Core } from '../core.js';
import type { News } from './protocol.js';

const POLL = 500;
/** A call that is older than this many others changes unannounced, until the next change among those. */
const NEWEST = 200;

/** Tells consoles of saved scripts and of calls. Calls are read from the store, so those of every process count. */
export function liveNews({ store, folder }: Core): (socket: WebSocket) => void {
  const sockets = new Set<WebSocket>();
  const newest = store.db
    .selectFrom('calls')
    .select(['key', 'turn', 'status', 'duration'])
    .orderBy('key', 'desc')
    .limit(NEWEST);
  let polling = false;

  function tell(topic: News['topic'], to: Iterable<WebSocket> = sockets): void {
    for (const socket of to) socket.send(JSON.stringify({ topic } satisfies News));
  }

  async function poll(): Promise<void> {
    polling = true;
    let before: string | undefined;
    while (sockets.size) {
      const now = await newest.execute().then(JSON.stringify, messageOf);
      if (now !== before) tell('calls');
      before = now;
      await sleep(POLL, undefined, { ref: false });
    }
    polling = false;
  }

  folder.watchers.add(() => tell('flows'));
  return (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    tell('flows', [socket]);
    if (polling) tell('calls', [socket]);
    else void poll();
  };
}
