import { askedBy, readWith } from '../../../src/contracts/answer-type.js';
import { prepare } from '../../../src/conversation/understanding/understand.js';
import { STANDARD_TYPES } from '../../../src/conversation/understanding/values/types.js';

/** Wednesday, 6 January 2027. */
export const NOW = Date.UTC(2027, 0, 6, 15);

/** Options from lists such as `1, billing, my bill`; a leading `keyword` marks a keyword. */
export const optionsOf = (...heads) =>
  heads.map((head) => {
    const alternatives = head.replace(/^keyword /, '').split(', ');
    const isKey = (text) => /^[\d*#]+$/.test(text);
    return {
      keys: alternatives.filter(isKey),
      phrases: alternatives.filter((text) => !isKey(text)),
      keyword: head.startsWith('keyword '),
    };
  });

/** The reader of a prompt, which may collect a standard type. */
export async function readerOf({ options, collect }, language) {
  if (!collect) return prepare({ options }, language);
  const type = STANDARD_TYPES[collect.type];
  await type.load?.(language);
  const readValue = (given, setting) =>
    readWith(type, { speech: '', keys: '', ...given, ...setting, ...askedBy(collect, language) });
  return prepare({ options, readValue }, language);
}

/** Gives the value, the chosen option's first phrase in angle brackets, `repeat` or `nomatch`. */
export async function asker({ options = [], collect, language = 'en-US', ...setting }) {
  const read = await readerOf({ options, collect }, language);
  return (answer) => {
    const given = answer.startsWith('keys ') ? { keys: answer.slice(5) } : { speech: answer };
    const result = read(given, { language, now: NOW, ...setting });
    if (result.kind === 'option') return `<${options[result.index].phrases[0]}>`;
    return result.kind === 'value' ? result.value : result.kind;
  };
}

/** The answers that were not understood as their row says. A row is a result and answers parted by bars. */
export async function misread(question, rows) {
  const ask = await asker(question);
  return rows.flatMap(([wanted, answers]) =>
    answers
      .split(/\s*\|\s*/)
      .filter((answer) => ask(answer) !== wanted)
      .map((answer) => `${answer}: ${ask(answer)}, not ${wanted}`),
  );
}
