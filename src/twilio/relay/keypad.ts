import type { Prompt } from '../../contracts/turn.js';
import { keyCountOf, poundFinishes } from '../twiml/gather.js';

const MOST_KEYS = 200;

/** The answer that the keys pressed so far make; undefined while more may follow. It does what Gather would. */
export function sequenceOf(pressed: string, prompt: Prompt): string | undefined {
  if (pressed.endsWith('#') && poundFinishes(prompt)) return pressed.slice(0, -1);
  if (pressed.length >= (keyCountOf(prompt) ?? MOST_KEYS)) return pressed;
  if (prompt.collect) return undefined;
  const possible = prompt.choices.flatMap(({ keys }) => keys.filter((key) => key.startsWith(pressed)));
  return possible.length && possible.every((key) => key === pressed) ? pressed : undefined;
}
