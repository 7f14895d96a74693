import { useEffect, useRef, useState } from 'react';
import type { Line } from '../../server/console/protocol.js';

const MUTED = 'wordscript-muted';

/** Only a voice on this machine will do: the others send the text to their maker. */
function voiceFor(language = 'en-US'): SpeechSynthesisVoice | undefined {
  const voices = window.speechSynthesis?.getVoices().filter(({ localService }) => localService) ?? [];
  const exact = voices.filter(({ lang }) => lang === language);
  const near = voices.filter(({ lang }) => lang.slice(0, 2) === language.slice(0, 2));
  return exact.find((voice) => voice.default) ?? exact[0] ?? near[0];
}

function sound({ by, text, language, audio }: Line, stop: AbortSignal): Promise<unknown> {
  return new Promise((done) => {
    const voice = by === 'flow' && voiceFor(language);
    if (audio) {
      const player = Object.assign(new Audio(audio), { onended: done, onerror: done });
      stop.addEventListener('abort', () => player.pause());
      player.play().catch(done);
    } else if (voice) {
      const utterance = new SpeechSynthesisUtterance(text.replaceAll('****', '…'));
      stop.addEventListener('abort', () => speechSynthesis.cancel());
      speechSynthesis.speak(
        Object.assign(utterance, { voice, lang: voice.lang, onend: done, onerror: done }),
      );
    } else done(undefined);
  });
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
