import type { Option } from '../contracts/definition.js';
import { Translator } from '../conversation/speech/translation.js';
import { spellingOf } from '../conversation/understanding/accents.js';
import type { Rule } from './rule.js';

/** The responses with an alternative that an earlier one has too. */
function clashes(
  responses: readonly Option[],
  alternatives: (option: Option) => readonly string[],
  form: (text: string) => string,
) {
  const owners = new Map<string, Option>();
  return responses.flatMap((option) =>
    alternatives(option).flatMap((text) => {
      const key = form(text);
      const earlier = owners.get(key) ?? option;
      owners.set(key, earlier);
      return key && earlier !== option ? [{ text, at: option.at, line: earlier.at.line }] : [];
    }),
  );
}

/** Two responses of one prompt with the same key or phrase, in any of the flow's languages. */
export const ambiguousResponse: Rule = ({ definition: { states, meta }, error }) => {
  const translator = new Translator(meta.catalogues);
  for (const {
    meta: { wait },
  } of Object.values(states)) {
    // A response may override a keyword, and an inner keyword an outer one.
    const responses = wait?.options?.filter(({ keyword }) => !keyword) ?? [];
    if (responses.length < 2) continue;
    for (const { text, at, line } of clashes(responses, ({ keys }) => keys, String)) {
      error(
        'ambiguous-response',
        `The key ${text} already picks the response on line ${line}. Give this one another key.`,
        at,
      );
    }
    const written = clashes(responses, ({ phrases }) => phrases, spellingOf);
    for (const { text, at, line } of written) {
      error(
        'ambiguous-response',
        `"${text}" already picks the response on line ${line}. Remove it from one of them.`,
        at,
      );
    }
    for (const language of written.length ? [] : Object.keys(meta.catalogues)) {
      for (const { text, at, line } of clashes(
        responses,
        ({ phrases }) => translator.phrases(phrases, language),
        spellingOf,
      )) {
        error(
          'ambiguous-response',
          `In ${language}, "${text}" already picks the response on line ${line}. Change one of them in the catalogue.`,
          at,
        );
      }
    }
  }
};
