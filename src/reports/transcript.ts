import type { Transcript, TranscriptLine } from '../contracts/media.js';
import type { CallEvent } from '../contracts/turn.js';
import type { CallRecord } from './shapes.js';

type Told = Pick<TranscriptLine, 'kind' | 'text' | 'spoken'>;

const note = (...words: (string | undefined)[]): Told => ({
  kind: 'note',
  text: words.filter(Boolean).join(': '),
});

function told(event: CallEvent): Told | undefined {
  switch (event.type) {
    case 'speech':
      return {
        kind: 'script',
        text: event.text,
        spoken: event.spoken === event.text ? undefined : event.spoken,
      };
    case 'heard':
      return { kind: 'caller', text: event.speech ?? `[presses ${event.keys}]` };
    case 'audio':
      return note('play', event.text || event.source);
    case 'interrupt':
      return note('interrupted after', event.heard);
    case 'noinput':
      return note('silence');
    case 'nomatch':
      return note('not understood');
    case 'task':
      return note(event.name, event.text);
    case 'result':
      return note(`${event.name} ${event.result}`, event.detail);
    case 'outcome':
      return note('outcome', event.outcome);
    case 'end':
      return note('end', event.reason, event.detail);
    default:
      return undefined;
  }
}

function clock(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

/** A stored call, as the formats of `register.transcript` take it. */
export function transcriptOf(call: CallRecord, language: string): Transcript {
  const { id, flow, medium, from, to, startedAt, status, outcome } = call;
  const facts = {
    Call: id,
    Medium: medium,
    From: from,
    To: to,
    Started: startedAt,
    Status: status,
    Outcome: outcome,
  };
  return {
    title: `A call ${call.direction === 'outbound' ? 'from' : 'to'} ${flow}`,
    language,
    facts: Object.fromEntries(
      Object.entries(facts).flatMap(([name, value]) => (value ? [[name, value]] : [])),
    ),
    lines: call.transcript.flatMap(({ offset, events }) =>
      events
        .flatMap((event) => told(event) ?? [])
        .map((line, index) => ({ ...line, depth: 0, where: index ? '' : clock(offset) })),
    ),
  };
}
