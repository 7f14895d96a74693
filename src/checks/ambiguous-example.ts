import type { Example, Option } from '../contracts/definition.js';
import { languageOf } from '../conversation/machine/world.js';
import { Translator } from '../conversation/speech/translation.js';
import { prepare, type Understood } from '../conversation/understanding/understand.js';
import { keyOf } from '../language/tree.js';
import { quoted } from './paths/story.js';
import type { Rule } from './rule.js';

/** What goes wrong when a caller says an example of `option`, if anything does. */
function faultOf(understood: Understood, option: Option, options: readonly Option[]): string | undefined {
  const taker = 'index' in understood ? options[understood.index] : undefined;
  // A response may override a keyword, and the examples of one keyword meet many prompts.
  if (option.keyword && !(taker?.keyword && taker !== option)) return undefined;
  if (understood.kind === 'repeat') return 'is taken as a request to repeat. Reword it.';
  if (taker && taker !== option) {
    const other = `the ${taker.keyword ? 'keyword' : 'response'} on line ${taker.at.line}`;
    return `would go to ${other}. Reword it, or change the phrases or examples there.`;
  }
  if (understood.kind === 'option') return undefined;
  return "would not be taken at once: it says too little, holds another response's phrase, or is too like another's example. Reword it, or them.";
}

/** An example that would not lead to its own response, in any of the flow's languages. */
export const ambiguousExample: Rule = ({ definition: { states, meta }, warn }) => {
  const translator = new Translator(meta.catalogues);
  const told = new Set<string>();
  const report = ({ at }: Example, message: string): void => {
    if (!told.has(keyOf(at) + message)) warn('ambiguous-example', message, at);
    told.add(keyOf(at) + message);
  };
  for (const { meta: state } of Object.values(states)) {
    const { wait, scope = 0 } = state;
    if (wait?.kind !== 'prompt' || !wait.options.some(({ examples }) => examples)) continue;
    const { options, collect } = wait;
    if (collect?.type === 'text') {
      for (const { examples: [first] = [], keyword } of options)
        if (first && !keyword)
          report(first, 'These examples are never used: the text collect beside them takes any sentence.');
      continue;
    }
    const written = languageOf(meta.scopes[scope] ?? {});
    for (const language of new Set([written, ...Object.keys(meta.catalogues)])) {
      const heard = translator.options(options, language);
      const read = prepare({ options: heard }, language);
      for (const [index, option] of options.entries()) {
        const { examples = [] } = option;
        for (const [i, speech] of heard[index]?.examples?.entries() ?? []) {
          const example = language === written ? examples[i] : examples[0];
          // What a catalogue lacks has its own warning.
          if (!example || (language !== written && speech === examples[i]?.text)) continue;
          const fault = faultOf(read({ speech }, { language, now: 0 }), option, options);
          if (fault)
            report(
              example,
              `${language === written ? 'The' : `In ${language}, the`} example ${quoted(speech)} ${fault}`,
            );
        }
      }
    }
  }
};
