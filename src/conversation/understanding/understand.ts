import { type Accented, hearAccents } from './accents.js';
import { Examples } from './examples/examples.js';
import { type Choice, Menu } from './menu.js';
import { LONGEST_ANSWER } from './normalize.js';
import type { Question, Setting, Understood } from './question.js';
import { asksToRepeat } from './repeat.js';
import { spokenKey } from './spoken-key.js';
import { inWords, isReaction } from './typed.js';
import { vocabularyOf } from './vocabulary.js';

export type { Option, Question, Setting, Understood } from './question.js';

/** Tells what an answer means. Typed text is `speech`; when both are given, the keys count. */
export type Reader = (answer: { speech?: string; keys?: string }, setting: Setting) => Understood;

/** Does the work that a prompt needs only once, and returns its reader. */
export function prepare(question: Question, language: string): Reader {
  const vocabulary = vocabularyOf(language);
  const menu = new Menu(question.options, vocabulary);
  const { options, readValue } = question;
  const examples = Examples.of(options, menu, vocabulary);

  function choose(heard: Accented): Understood {
    const choice = menu.choose(heard);
    return examples?.weigh(heard, choice) ?? chosen(choice);
  }

  function readKeys(keys: string, setting: Setting): Understood {
    if (!readValue) return chosen(menu.byKeys(keys));
    const entered = keys.replace(/#$/, '');
    const index = menu.byKeys(keys) ?? menu.byKeys(entered);
    const value = menu.isOwn(index) || !entered ? undefined : readValue({ keys: entered }, setting);
    return value === undefined ? chosen(index) : { kind: 'value', value };
  }

  function readSpeech(speech: string, setting: Setting): Understood {
    const heard = hearAccents(inWords(speech, vocabulary.code));
    // A lone letter may be a phrase of its own, before it is a yes or a no.
    const initial =
      speech.length <= 2 && !/^\d+$/.test(speech) ? menu.byPhrase(hearAccents(speech)) : undefined;
    const whole = initial ?? menu.byPhrase(heard);
    if (whole !== undefined) return chosen(whole);
    if (!readValue) return choose(heard);

    // "1.5" and "-1" are values, though their words are keys.
    const key = /\d[.,:/]\d|^[-$€£]/.test(speech)
      ? undefined
      : spokenKey(heard.words, vocabulary, namesPlace(heard.words));
    const keyed = menu.byKeys(key);
    const response = menu.isOwn(keyed) ? keyed : menu.byPlainStance(heard);
    if (response !== undefined) return chosen(response);
    if (asksToRepeat(heard, vocabulary, true)) return { kind: 'repeat' };
    const value = readValue({ speech }, setting);
    return value === undefined ? choose(heard) : { kind: 'value', value };
  }

  return ({ speech = '', keys = '' }, setting) => {
    const answer = keys.trim() || speech.trim();
    if (answer === '' || answer.length > LONGEST_ANSWER) return { kind: 'nomatch' };
    if (!keys.trim() && isReaction(answer)) return { kind: 'repeat' };
    return keys.trim() ? readKeys(answer, setting) : readSpeech(answer, setting);
  };
}

/** Whether an ordinal would be a place among the responses, as in "the second one", and not a day of the month. */
function namesPlace(words: readonly string[]): boolean {
  return /\b(?:one|option|opcion|choice|choix|la|die|das|segundo|tercero|cuarto|\w+ieme)\b/.test(
    words.join(' '),
  );
}

function chosen(choice: Choice): Understood {
  if (typeof choice === 'number') return { kind: 'option', index: choice };
  return { kind: choice === 'repeat' ? 'repeat' : 'nomatch' };
}
