import type { Reply } from '../../calls/exchange.js';
import type { CallEvent, Cue } from '../../contracts/turn.js';
import { textOf } from '../../conversation/step.js';
import type { Store, StoredCall } from '../../store/store.js';
import { offersOf } from '../written.js';
import type { Message, Progress } from './frames.js';

export function messagesOf(cues: readonly Cue[]): Message[] {
  return cues.flatMap((cue): Message | Message[] => {
    const text = textOf([cue]);
    return text
      ? { from: 'flow', text, language: cue.type === 'speech' ? cue.voice.language : undefined }
      : [];
  });
}

/** All that has been said. It is read from the events, where secret answers are masked already. */
export async function historyOf({ db }: Store, { key, turn }: StoredCall): Promise<Message[]> {
  const turns = await db
    .selectFrom('turns')
    .select('events')
    .where('call', '=', key)
    .where('number', '<=', turn)
    .orderBy('number')
    .execute();
  return turns
    .flatMap(({ events }): CallEvent[] => JSON.parse(events))
    .flatMap((event): Message | Message[] => {
      if (event.type === 'heard') return { from: 'person', text: event.keys ?? event.speech ?? '' };
      const said = event.type === 'speech' || event.type === 'audio';
      return said && event.text ? { from: 'flow', text: event.text } : [];
    });
}

export function progressOf(messages: Message[], { wait, next }: Pick<Reply, 'wait' | 'next'>): Progress {
  if (wait.kind === 'end') return { messages, ended: wait.reason };
  if (wait.kind !== 'prompt') return { messages };
  const { language, collect, secret } = wait;
  const choices = offersOf(wait).map(({ key, phrase }) => phrase ?? key ?? '');
  return {
    messages,
    prompt: { turn: next, choices, language, collect: collect?.type, inputMode: collect?.inputMode, secret },
  };
}
