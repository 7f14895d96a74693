import type { Reply } from '../../calls/exchange.js';
import type { Cue } from '../../contracts/turn.js';
import { textOf } from '../../conversation/step.js';
import type { Store, StoredCall } from '../../store/store.js';
import { readTurns } from '../../store/turns.js';
import { promptOf } from '../text-parts.js';
import { keywordsOf, offersOf } from '../written.js';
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
export async function historyOf({ db }: Store, { id, turn }: StoredCall): Promise<Message[]> {
  const turns = await readTurns(db, id, 0, turn);
  return turns
    .flatMap(({ events }) => events)
    .flatMap((event): Message | Message[] => {
      if (event.type === 'heard') return { from: 'person', text: event.keys ?? event.speech ?? '' };
      const said = event.type === 'speech' || event.type === 'audio';
      return said && event.text ? { from: 'flow', text: event.text } : [];
    });
}

export function progressOf(messages: Message[], { wait, next }: Pick<Reply, 'wait' | 'next'>): Progress {
  if (wait.kind === 'end') return { messages, ended: wait.reason };
  const prompt = promptOf(wait);
  if (!prompt) return { messages };
  const { language, collect, secret } = prompt;
  const choices = offersOf(prompt).map(({ key, phrase }) => phrase ?? key ?? '');
  const keywords = keywordsOf(prompt).filter((phrase) => !choices.includes(phrase));
  return {
    messages,
    prompt: {
      turn: next,
      choices,
      ...(keywords.length > 0 && { keywords }),
      language,
      collect: collect?.type,
      inputMode: collect?.inputMode,
      secret,
    },
  };
}
