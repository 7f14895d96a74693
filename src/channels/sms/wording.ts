import type { Cue, Prompt } from '../../contracts/turn.js';
import { reservedAs } from '../../conversation/reserved-words.js';
import type { Translator } from '../../conversation/speech/translation.js';
import { textOf } from '../../conversation/step.js';
import { offersOf } from '../written.js';

/** Cues as they are texted. A pause is a new line, and two in a row leave a blank one. */
export function linesOf(cues: readonly Cue[]): string[] {
  const lines: Cue[][] = [[]];
  for (const cue of cues) {
    if (cue.type === 'pause') lines.push([]);
    else lines.at(-1)?.push(cue);
  }
  const text = lines.map((line) => textOf(line)).join('\n');
  return text
    .trim()
    .replace(/\n{3,}/g, '\n\n')
    .split('\n');
}

/** The line that shows a prompt's choices. It never invites a word that the carrier would take for STOP. */
export function choicesLine(prompt: Prompt, translator: Translator): string {
  if (prompt.unnumbered) return '';
  const choices = offersOf(prompt).flatMap(({ key, phrase = '' }) => {
    if (key) return phrase ? `${key} (${phrase})` : key;
    return reservedAs(phrase) === 'stop' ? [] : phrase;
  });
  if (!choices.length) return '';
  const listed = new Intl.ListFormat(prompt.language, { type: 'disjunction' }).format(choices);
  return translator.word(prompt.collect ? 'orReply' : 'reply', prompt.language, { choices: [listed] });
}
