import { createContext, type ReactNode, use, useEffect, useEffectEvent, useState } from 'react';
import type { News } from '../server/console/protocol.js';
import { api } from './api.js';

const RETRY = 1000;

type Listener = (news: News) => void;

const Live = createContext({ listeners: new Set<Listener>(), lost: false });

export const openSocket = (path: string): WebSocket =>
  new WebSocket(`${location.origin.replace(/^http/, 'ws')}${path}`);

/** Holds the page's one live socket, and opens it again when it drops. */
export function LiveProvider({ children }: { children: ReactNode }): ReactNode {
  const [listeners] = useState(() => new Set<Listener>());
  const [lost, setLost] = useState(false);

  useEffect(() => {
    let socket: WebSocket;
    let timer: number | undefined;
    function connect(): void {
      socket = openSocket('/console/live');
      socket.onopen = () => setLost(false);
      socket.onmessage = ({ data }) => {
        for (const listener of listeners) listener(JSON.parse(data));
      };
      socket.onclose = () => {
        setLost(true);
        timer = window.setTimeout(connect, RETRY);
        // A refused socket gives no reason. If the session is over, this request brings up the sign-in form.
        look();
      };
    }
    // Another tab may have signed out at a server that does not hold this one's sockets.
    const look = (): void => void api('/api/flows').catch(() => {});
    addEventListener('focus', look);
    connect();
    return () => {
      removeEventListener('focus', look);
      socket.onclose = null;
      socket.close();
      clearTimeout(timer);
    };
  }, [listeners]);

  return <Live value={{ listeners, lost }}>{children}</Live>;
}

/** Runs `changed` when calls or flows change, and on each connection, since news may have been missed. */
export function useLive(topic: News['topic'], changed: () => void): void {
  const { listeners } = use(Live);
  const hear = useEffectEvent((news: News) => news.topic === topic && changed());
  useEffect(() => {
    const listener: Listener = (news) => hear(news);
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }, [listeners]);
}

export const useConnectionLost = (): boolean => use(Live).lost;
