import { useEffect, useRef, useState } from 'react';
import { playClip, speak, voiceFor } from '../../publishing/player/web-speech.js';
import type { Line } from '../../server/console/protocol.js';

const MUTED = 'wordscript-muted';

async function sound({ by, text, language, audio }: Line, stop: AbortSignal): Promise<unknown> {
  if (audio) return playClip(new Audio(audio), stop);
  return by === 'flow' && speak(text.replaceAll('****', '…'), language, stop);
}

export interface Speaker {
  readonly on: boolean;
  readonly toggle: () => void;
  /** Cuts short whatever was being played. */
  readonly play: (lines: readonly Line[]) => void;
}

/** Plays what the caller hears. */
export function useSpeaker(): Speaker {
  const [on, setOn] = useState(() => !localStorage.getItem(MUTED));
  const playing = useRef<AbortController>(undefined);
  useEffect(() => {
    // Browsers load their voices when they are first asked for them.
    voiceFor();
    return () => playing.current?.abort();
  }, []);

  return {
    on,
    toggle() {
      playing.current?.abort();
      localStorage.setItem(MUTED, on ? 'yes' : '');
      setOn(!on);
    },
    async play(lines) {
      playing.current?.abort();
      playing.current = new AbortController();
      const { signal } = playing.current;
      for (const line of lines) if (on && !signal.aborted) await sound(line, signal);
    },
  };
}
