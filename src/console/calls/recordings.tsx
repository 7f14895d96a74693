import { type ReactNode, useState } from 'react';
import type { CallRecord } from '../../server/api/shapes.js';
import { api } from '../api.js';
import { Problem } from '../parts/marks.js';
import { Panel } from '../parts/panels.js';
import { clock } from '../parts/wording.js';

interface Playable {
  readonly call: string;
  readonly trial: boolean;
  readonly label: string;
  readonly url: string;
  readonly seconds?: number;
  readonly text?: string;
}

function Recording({ call, trial, label, url, seconds, text }: Playable): ReactNode {
  const [problem, setProblem] = useState<string>();
  const source = `/api/calls/${encodeURIComponent(call)}/recordings/${/(\w*)(\.\w+)?$/.exec(url)?.[1]}`;
  // An audio element does not say why it failed, so the server is asked again for its reason.
  const explain = (): Promise<unknown> =>
    api(source).catch((error: Error) =>
      setProblem(error instanceof SyntaxError ? 'This browser cannot play it.' : error.message),
    );
  return (
    <div className="recording">
      <span className="muted">{seconds === undefined ? label : `${label}, ${clock(seconds)}`}</span>
      {/* biome-ignore lint/a11y/useMediaCaption: its transcription follows, when there is one */}
      <audio controls preload="none" src={source} aria-label={label} onError={explain} />
      {text !== undefined && (
        <p dir="auto">{text || <span className="muted">It could not be transcribed.</span>}</p>
      )}
      {!trial && /^https?:\/\//i.test(url) && (
        <a href={url} target="_blank" rel="noreferrer">
          Open at the carrier
        </a>
      )}
      <Problem message={problem} />
    </div>
  );
}

export function Recordings({ id, recordings, callRecordings, trial }: CallRecord): ReactNode {
  if (!recordings.length && !callRecordings.length) return null;
  return (
    <Panel title="Recordings">
      {trial && <p className="muted">A trial call keeps no audio, so each plays a second of silence.</p>}
      {recordings.map(({ state, ...message }) => (
        <Recording
          key={`${message.turn} ${message.url}`}
          call={id}
          trial={trial}
          label={state}
          {...message}
        />
      ))}
      {callRecordings.map((part, index) => (
        <Recording
          key={part.url}
          call={id}
          trial={trial}
          label={callRecordings.length > 1 ? `The call, part ${index + 1}` : 'The call'}
          {...part}
        />
      ))}
    </Panel>
  );
}
