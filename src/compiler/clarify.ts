import { CORRECTED, type PromptWait, UNSURE } from '../contracts/definition.js';
import type { Listening } from '../contracts/tag.js';
import type { Compilation } from './compilation.js';

/** Learning takes time in proportion to both. */
const MOST_EXAMPLES = 2000;
const MOST_CHOICES = 100;

type Listen<Listened> = (compilation: Compilation, listening: Listening) => Listened;

function checkSize({ report, scope }: Compilation, { options }: Listening): void {
  const taught = options.filter(({ examples }) => examples);
  const count = taught.reduce((sum, { examples = [] }) => sum + examples.length, 0);
  if (count <= MOST_EXAMPLES && taught.length <= MOST_CHOICES) return;
  const limit = `A prompt can learn ${MOST_EXAMPLES} for ${MOST_CHOICES}. Split it into several.`;
  report.error(
    'too-large',
    `This prompt has ${count} examples for ${taught.length} choices. ${limit}`,
    scope.element.at,
  );
}

/**
 * Compiles a prompt with examples. An answer that they are only fairly sure of leads to one more prompt, "Did you
 * mean…?", from which a yes or a correction joins the way that the option itself would have taken.
 */
export function listenAndClarify<Listened extends { readonly prompt: string }>(
  compilation: Compilation,
  listening: Listening,
  listen: Listen<Listened>,
): Listened {
  const { graph } = compilation;
  checkSize(compilation, listening);
  const add = (kind: 'junction' | 'branch', label: string): string =>
    graph.add(label, compilation.meta(kind, label));
  const joins = new Map<number, string>();
  const options = listening.options.map((option, index) => {
    const { phrases, examples, keyword, keys } = option;
    // The follow-up has the keywords itself, and nothing but its key names an option without words.
    if (!examples && (keyword || !phrases.length)) return option;
    const body = (again: () => void): void => {
      const join = add('junction', `${phrases[0] ?? keys[0]} chosen`);
      joins.set(index, join);
      graph.close(join);
      graph.leave(join);
      option.body(again);
    };
    return { ...option, body };
  });

  const first = listen(compilation, { ...listening, options });
  const { prompt } = first;
  const { open } = graph;
  const { label } = graph.get(prompt).meta;
  const [meant, turnedDown] = [
    add('branch', `what was meant at ${label}`),
    add('branch', `wrong guess at ${label}`),
  ];
  const remember = { type: 'narrow', params: { name: prompt } } as const;

  graph.leave(prompt, UNSURE);
  graph.append(remember);
  const { at } = compilation.scope.element;
  const followUp = listen(compilation, {
    label: `Did you mean…? (${label})`,
    message: () => graph.append({ type: 'suggest', params: { prompt } }),
    options: [
      { keys: ['1'], phrases: ['yes'], at, body: () => graph.close(meant) },
      { keys: ['2'], phrases: ['no'], at, body: () => graph.close(turnedDown) },
      ...listening.options.filter(({ keyword }) => keyword),
    ],
    noinput: [],
    nomatch: [],
    giveup: listening.giveup,
    secret: listening.secret,
  }).prompt;
  const state = graph.get(followUp);
  state.meta = { ...state.meta, wait: { ...(state.meta.wait as PromptWait), clarifies: prompt } };
  graph.open = [...open, ...graph.open];

  graph.aside(() => {
    if ([...joins.keys()].some((index) => !options[index]?.keyword) && joins.size > 1) {
      graph.leave(followUp, CORRECTED);
      graph.append({ type: 'answered', params: { prompt: followUp } }, remember);
      graph.close(meant);
    }
    const last = Math.max(...joins.keys());
    for (const [index, join] of joins) {
      graph.leave(
        meant,
        undefined,
        index === last ? undefined : { type: 'guessed', params: { prompt, index } },
      );
      if (!options[index]?.keyword) graph.append({ type: 'answered', params: { prompt } });
      graph.close(join);
    }
  });
  // A wrong guess counts as an answer that was not understood.
  graph.get(turnedDown).always = graph.get(prompt).on?.nomatch;
  return first;
}
