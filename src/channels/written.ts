import type { Input, Prompt } from '../contracts/turn.js';
import { reservedAs } from '../conversation/reserved-words.js';
import { MESSAGES } from '../conversation/speech/messages.js';

/** A response as a text channel offers it. It has a key, a phrase or both. */
export interface Offer {
  readonly key?: string;
  readonly phrase?: string;
}

/**
 * A prompt's own responses. One without a key is lent a free number, unless that could be taken for the value
 * that the prompt collects.
 */
export function offersOf({ choices, collect, unnumbered }: Prompt): Offer[] {
  const taken = new Set(choices.flatMap(({ keys }) => keys));
  let lent = 0;
  const lend = (): string => {
    do lent++;
    while (taken.has(String(lent)));
    return String(lent);
  };
  return choices
    .filter(({ keyword }) => !keyword)
    .map(({ keys, phrases }) => ({
      key: keys[0] ?? (collect || unnumbered ? undefined : lend()),
      phrase: phrases.find((phrase) => !reservedAs(phrase)) ?? phrases[0],
    }));
}

const A_PERSON = new Set(Object.values(MESSAGES).map((messages) => messages['a person']?.toLowerCase()));

/** A phrase for each keyword that has one. "A person" is plainer than "agent" or "operator", so it comes first. */
export function keywordsOf({ choices }: Prompt): string[] {
  const named = choices.flatMap(({ keyword, phrases }) =>
    keyword ? (phrases.find((phrase) => A_PERSON.has(phrase.toLowerCase())) ?? phrases.slice(0, 1)) : [],
  );
  return [...new Set(named)];
}

/** Where choices are buttons, a label such as "2" means its own choice, and not the one that has that key. */
export function buttonInput(message: string, prompt: Prompt): Input {
  const text = message.trim();
  const labelled = /^[\d*#]+$/.test(text)
    ? prompt.choices.find(({ phrases }) => phrases[0] === text)
    : undefined;
  return writtenInput(labelled?.keys[0] ?? message, prompt);
}

/** What a typed message means at a prompt. */
export function writtenInput(message: string, prompt: Prompt): Input {
  const text = message.trim();
  if (!text) return { silence: true };
  // A script that was written for the phone may ask for the pound key at the end.
  if (/^[\d*]+#$/.test(text) || prompt.choices.some(({ keys }) => keys.includes(text))) return { keys: text };
  return { speech: offersOf(prompt).find(({ key }) => key === text)?.phrase ?? text };
}
