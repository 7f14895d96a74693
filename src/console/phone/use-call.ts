import { useEffect, useEffectEvent, useState } from 'react';
import type { Act, Circumstances, Objection, Progress } from '../../server/console/protocol.js';
import { openSocket, useLive } from '../live.js';
import type { Speaker } from './speaker.js';

export interface Call {
  /** Every reply so far, oldest first. */
  readonly replies: readonly Progress[];
  readonly active: boolean;
  /** An act is waiting for its reply. */
  readonly busy: boolean;
  /** Why the last act could not be carried out. */
  readonly error?: string;
  /** The call ended because its socket closed. */
  readonly dropped?: true;
}

export interface Handset extends Call {
  readonly dial: (circumstances: Circumstances) => void;
  readonly hangUp: () => void;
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

  useLive('flows', () => setCall((before) => ({ ...before, error: undefined })));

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
    // What was on its way when the caller hung up is shown, but not spoken.
    if (call.active) speaker.play(reply.lines);
    setCall(({ replies, active }) => ({
      replies: [...replies, reply],
      active: active && reply.waiting !== 'ended',
      busy: false,
    }));
    if (reply.waiting === 'ended') setSocket(undefined);
  });

  useEffect(() => {
    if (!socket) return;
    socket.onmessage = ({ data }) => hear(JSON.parse(data));
    socket.onclose = () =>
      setCall(({ replies, active }) => ({ ...IDLE, replies, ...(active && { dropped: true }) }));
    return () => {
      socket.onmessage = socket.onclose = null;
      socket.close();
    };
  }, [socket]);

  return {
    ...call,
    dial(circumstances) {
      const next = openSocket('/console/phone');
      next.onopen = () => next.send(JSON.stringify({ type: 'call', flow, ...circumstances } satisfies Act));
      setSocket(next);
      setCall({ ...IDLE, active: true, busy: true });
    },
    hangUp() {
      speaker.play([]);
      if (socket?.readyState === WebSocket.OPEN)
        socket.send(JSON.stringify({ type: 'hang-up' } satisfies Act));
      else setSocket(undefined);
      setCall(({ replies }) => ({ ...IDLE, replies }));
    },
    act(act) {
      if (socket?.readyState !== WebSocket.OPEN) return;
      socket.send(JSON.stringify(act));
      setCall((before) => ({ ...before, busy: true, error: undefined }));
    },
  };
}
