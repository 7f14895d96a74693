import type { Prompt } from '../contracts/turn.js';
import type { Snapshot } from './machine/memory.js';
import { asksToWait } from './understanding/hold.js';
import { hear, normalize } from './understanding/normalize.js';
import { vocabularyOf } from './understanding/vocabulary.js';

/** At one question. After that, asking for time is an answer like any other. */
const MOST_HOLDS = 5;

/** Whether the caller asks for time, and may have it. A response such as `wait` or `hold` comes first. */
export function holdAsked(
  { state, memory }: Snapshot,
  prompt: Prompt,
  speech: string,
): ReturnType<typeof asksToWait> | 'with a response' {
  const heard = hear(speech);
  const asked = asksToWait(heard, vocabularyOf(prompt.language));
  if (!asked || (memory.misses?.[state]?.hold ?? 0) >= MOST_HOLDS) return undefined;
  const said = ` ${heard.words.join(' ')} `;
  const named = prompt.choices.some(({ phrases }) =>
    phrases.some((phrase) => said.includes(` ${normalize(phrase)} `)),
  );
  return named && asked === 'surely' ? 'with a response' : asked;
}
