import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { type Recognition, recognitionMaker } from '../../publishing/player/web-speech.js';
import { Icon } from '../parts/icon.js';

const COMPLAINTS: Readonly<Record<string, string>> = {
  'no-speech': 'Nothing was heard.',
  'not-allowed': 'The browser does not allow the microphone here.',
  'audio-capture': 'The browser found no microphone.',
};

interface Props {
  readonly language: string;
  readonly disabled: boolean;
  readonly onStart: () => void;
  readonly onHeard: (speech: string) => void;
  readonly onError: (message: string) => void;
}

/** Listens for one answer. A browser with no speech recognition gets no button. */
export function Microphone({ language, disabled, onStart, onHeard, onError }: Props): ReactNode {
  const Maker = recognitionMaker();
  const [listening, setListening] = useState<Recognition>();
  const heard = useEffectEvent(onHeard);
  const failed = useEffectEvent(onError);
  if (disabled && listening) setListening(undefined);

  useEffect(() => {
    if (!listening) return;
    listening.onresult = ({ results }) => heard(results[0]?.[0]?.transcript ?? '');
    listening.onerror = ({ error }) =>
      failed(COMPLAINTS[error] ?? `The browser's speech recognition failed (${error}). Type instead.`);
    listening.onend = () => setListening(undefined);
    listening.start();
    return () => {
      listening.onresult = listening.onerror = listening.onend = null;
      listening.abort();
    };
  }, [listening]);

  if (!Maker) return null;
  return (
    <button
      type="button"
      className="icon"
      aria-label="Speak"
      title="Speak"
      aria-pressed={listening !== undefined}
      disabled={disabled}
      onClick={() => {
        onStart();
        setListening(listening ? undefined : Object.assign(new Maker(), { lang: language }));
      }}
    >
      <Icon name="microphone" />
    </button>
  );
}
