import { useEffect, useEffectEvent, useState } from 'react';
import type { Act, Objection, Progress } from '../../server/console/protocol.js';
import { openSocket } from '../live.js';
import type { Speaker } from './speaker.js';

export interface Call {
  /** Every reply so far, oldest first. */
  readonly replies: readonly Progress[];
  readonly active: boolean;
  /** An act is waiting for its reply. */
  readonly busy: boolean;
  readonly error?: string;
}

export interface Handset extends Call {
  readonly dial: () => void;
  readonly act: (act: Act) => void;
}

const IDLE: Call = { replies: [], active: false, busy: false };

/** The latest trial call to a flow. Leaving the page or the flow hangs up. */
export function useCall(flow: string, speaker: Speaker): Handset {
  const [call, setCall] = useState(IDLE);
  const [socket, setSocket] = useState<WebSocket>();
  const [dialled, setDialled] = useState(flow);
  if (dialled !== flow) {
    setDialled(flow);
    setSocket(undefined);
    setCall(IDLE);
  }

  const hear = useEffectEvent((reply: Progress | Objection) => {
    if ('error' in reply) {
      setCall((before) => ({
        ...before,
        ...reply,
        busy: false,
        active: before.active && before.replies.length > 0,
      }));
      return;
    }
    speaker.play(reply.lines);
    setCall(({ replies }) => ({
      replies: [...replies, reply],
      active: reply.waiting !== 'ended',
      busy: false,
    }));
    if (reply.waiting === 'ended') setSocket(undefined);
  });

  useEffect(() => {
    if (!socket) return;
    socket.onmessage = ({ data }) => hear(JSON.parse(data));
    socket.onclose = () =>
      setCall(({ replies }) => ({ ...IDLE, replies, error: 'The connection to the server was lost.' }));
    return () => {
      socket.onmessage = socket.onclose = null;
      socket.close();
    };
  }, [socket]);

  return {
    ...call,
    dial() {
      const next = openSocket('/console/phone');
      next.onopen = () => next.send(JSON.stringify({ type: 'call', flow } satisfies Act));
      setSocket(next);
      setCall({ ...IDLE, active: true, busy: true });
    },
    act(act) {
      if (socket?.readyState !== WebSocket.OPEN) return;
      socket.send(JSON.stringify(act));
      setCall((before) => ({ ...before, busy: true, error: undefined }));
    },
  };
}
