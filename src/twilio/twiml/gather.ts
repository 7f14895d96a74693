import type { Prompt } from '../../contracts/turn.js';
import { DEFAULT_RECOGNISER, recogniserOf } from '../../conversation/speech/recognisers.js';
import { escapeXml } from '../../conversation/speech/ssml.js';

const MOST_HINTS = 500;
const LONGEST_HINT = 100;
/** Leaves most of the document's 64 kB for speech. */
const HINT_CHARACTERS = 4000;

/** A hint such as `$TIME` names a class of answers. Only Google's recogniser, which Gather uses, knows these. */
const isClassHint = (hint: string): boolean => /^\$[A-Z_]+$/.test(hint);

export function hintsOf(prompts: readonly Prompt[], withClasses = true): string {
  const phrases = prompts
    .flatMap(({ choices, collect, hints = [] }) => [
      ...choices.flatMap(({ phrases }) => phrases),
      ...(collect?.hints ?? []),
      ...hints,
    ])
    .map((phrase) => phrase.replaceAll(',', ''));
  let size = 0;
  return [...new Set(phrases)]
    .filter((hint) => hint.length <= LONGEST_HINT && (withClasses || !isClassHint(hint)))
    .slice(0, MOST_HINTS)
    .filter((hint) => {
      size += hint.length + 1;
      return size <= HINT_CHARACTERS;
    })
    .join(',');
}

/** How many keys complete an answer; undefined when only `#` or a silence can tell. */
export function keyCountOf({ choices, collect }: Prompt): number | undefined {
  const longest = choices.reduce((most, { keys }) => Math.max(most, ...keys.map((key) => key.length)), 1);
  if (!collect) return longest;
  // A reply that 0.1.0 stored has only the length.
  const count = collect.keyCount ?? (collect.type === 'digits' ? collect.length?.max : undefined);
  return count && Math.max(count, longest);
}

/** Whether `#` ends a sequence. A lone finish key counts as silence, so it must be off where `#` can be an answer. */
export const poundFinishes = (prompt: Prompt): boolean =>
  keyCountOf(prompt) !== 1 && !prompt.choices.some(({ keys }) => keys.some((key) => key.includes('#')));

/** The attributes of a prompt's Gather, but for its action. */
export function gatherAttributes(prompt: Prompt): string {
  const xml = written.get(prompt) ?? write(prompt);
  written.set(prompt, xml);
  return xml;
}

/** A flow gives every call the same object for a prompt. */
const written = new WeakMap<Prompt, string>();

function write(prompt: Prompt): string {
  const { input, timeout, language, bargein, collect, speechTimeout } = prompt;
  let xml = ` input="${{ both: 'dtmf speech', keys: 'dtmf', speech: 'speech' }[input]}"`;
  xml += ` timeout="${Math.ceil(timeout / 1000)}" actionOnEmptyResult="true"`;
  if (input !== 'speech') {
    const count = keyCountOf(prompt);
    if (count) xml += ` numDigits="${count}"`;
    if (!poundFinishes(prompt)) xml += ' finishOnKey=""';
  }
  if (input !== 'keys') {
    // People pause inside a number, a date or an amount, and `auto` would cut them off there.
    const pause = speechTimeout ? speechTimeout / 1000 : collect?.pauses ? 2 : 'auto';
    const hints = hintsOf([prompt]);
    xml += ` language="${recogniserOf(language) ?? DEFAULT_RECOGNISER}" speechTimeout="${pause}"${hints && ` hints="${escapeXml(hints)}"`}`;
  }
  return bargein ? xml : `${xml} bargeIn="false"`;
}
