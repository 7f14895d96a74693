import type { Cue, Prompt } from '../../contracts/turn.js';
import { reservedAs } from '../../conversation/reserved-words.js';
import type { Translator } from '../../conversation/speech/translation.js';
import { textOf } from '../../conversation/step.js';
import { offersOf } from '../written.js';

/** Twilio refuses a longer message. */
export const LONGEST_MESSAGE = 1600;
/** Twilio sends no more than this in reply to one text. An `sms` is held to the same. */
export const MOST_MESSAGES = 10;

/** Cues as they are texted. A pause is a new line. */
export function linesOf(cues: readonly Cue[]): string[] {
  const lines: Cue[][] = [[]];
  for (const cue of cues) {
    if (cue.type === 'pause') lines.push([]);
    else lines.at(-1)?.push(cue);
  }
  return lines.map((line) => textOf(line));
}

/** The line that shows a prompt's choices. It never invites a word that Twilio would take for STOP. */
export function choicesLine(prompt: Prompt, translator: Translator): string {
  const choices = offersOf(prompt).flatMap(({ key, phrase = '' }) => {
    if (key) return phrase ? `${key} (${phrase})` : key;
    return reservedAs(phrase) === 'stop' ? [] : phrase;
  });
  if (!choices.length) return '';
  const listed = new Intl.ListFormat(prompt.language, { type: 'disjunction' }).format(choices);
  return translator.word(prompt.collect ? 'orReply' : 'reply', prompt.language, { choices: [listed] });
}

const BREAKS = [/^.*\n/s, /^.*[.!?…]\s|^.*。/s, /^.*\s/s];

/** Cuts a long text after a line, a sentence or a word: the first of these that leaves a message half full. */
export function split(text: string): string[] {
  const messages: string[] = [];
  let rest = text.trim();
  while (rest.length > LONGEST_MESSAGE) {
    const room = rest.slice(0, LONGEST_MESSAGE);
    const cut =
      BREAKS.map((pattern) => pattern.exec(room)?.[0].length ?? 0).find((at) => at > LONGEST_MESSAGE / 2) ??
      (new Intl.Segmenter().segment(rest.slice(0, LONGEST_MESSAGE + 2)).containing(LONGEST_MESSAGE)?.index ||
        LONGEST_MESSAGE);
    messages.push(rest.slice(0, cut).trimEnd());
    rest = rest.slice(cut).trimStart();
  }
  return rest ? [...messages, rest] : messages;
}
