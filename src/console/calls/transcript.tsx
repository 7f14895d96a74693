import type { ReactNode } from 'react';
import type { CallRecord } from '../../server/api/shapes.js';
import { clock } from '../parts/wording.js';

type CallEvent = CallRecord['transcript'][number]['events'][number];

interface Line {
  /** A `note` is something that happened, and nobody's words. */
  readonly by: 'flow' | 'person' | 'note';
  text: string;
  readonly tone?: 'warn' | 'bad' | 'good';
}

const ENDINGS = { completed: 'The flow ended the call', hangup: 'They hung up', failed: 'The call failed' };

const withDetail = (text: string, detail?: string): string => (detail ? `${text}: ${detail}` : text);

function lineOf(event: CallEvent): Line | undefined {
  switch (event.type) {
    case 'speech':
      return { by: 'flow', text: event.text };
    case 'audio':
      return { by: 'flow', text: `♪ ${event.text || event.source}` };
    case 'heard':
      return { by: 'person', text: event.keys ? `Pressed ${event.keys}` : (event.speech ?? '') };
    case 'nomatch':
      return { by: 'note', text: 'No match', tone: 'warn' };
    case 'noinput':
      return { by: 'note', text: 'Silence', tone: 'warn' };
    case 'task':
      return { by: 'note', text: `${event.name} ${event.text}` };
    case 'result': {
      const tone = event.result === 'failed' ? 'bad' : undefined;
      return { by: 'note', text: withDetail(`${event.name} ${event.result}`, event.detail), tone };
    }
    case 'outcome':
      return { by: 'note', text: `Outcome: ${event.outcome}`, tone: 'good' };
    case 'end': {
      const tone = event.reason === 'failed' ? 'bad' : undefined;
      return { by: 'note', text: withDetail(ENDINGS[event.reason], event.detail), tone };
    }
    default:
      return undefined;
  }
}

/** What the flow says without a break is one line. */
function linesOf(events: readonly CallEvent[]): Line[] {
  const lines: Line[] = [];
  for (const line of events.flatMap((event) => lineOf(event) ?? [])) {
    const last = lines.at(-1);
    if (last?.by === 'flow' && line.by === 'flow') last.text += ` ${line.text}`;
    else lines.push(line);
  }
  return lines;
}

export function Transcript({ call }: { call: CallRecord }): ReactNode {
  const names = { flow: 'Flow', person: call.direction === 'outbound' ? 'Contact' : 'Caller' };
  const turns = call.transcript.map((turn) => ({ ...turn, lines: linesOf(turn.events) }));
  return (
    <ol className="call-turns">
      {turns
        .filter(({ lines }) => lines.length)
        .map(({ turn, at, offset, lines }) => (
          <li key={turn}>
            <time dateTime={at} title={`${offset} ms into the call`}>
              {clock(Math.floor(offset / 1000))}.{Math.floor(offset / 100) % 10}
            </time>
            {[...lines.entries()].map(([place, { by, text, tone = '' }]) => (
              <p key={place} className={by === 'note' ? `badge ${tone}` : `from-${by}`} dir="auto">
                {by !== 'note' && <span className="unseen">{names[by]}: </span>}
                {text}
              </p>
            ))}
          </li>
        ))}
    </ol>
  );
}
