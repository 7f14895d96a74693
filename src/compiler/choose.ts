import { type Choose, type Guard, POLAR, type PromptWait } from '../contracts/definition.js';
import type { Choosing, Listening } from '../contracts/tag.js';
import { type Expression, namesIn, printExpression } from '../language/expression.js';
import type { Compilation } from './compilation.js';
import { END } from './graph.js';
import { type Listened, listen } from './waits.js';

/** A plugin's lookup may give another list next turn, when key 2 must still mean what was read out for it. */
function steady(compilation: Compilation, name: string, list: Expression): Expression {
  const isLookup = (read: string) => compilation.registry.lookup.has(read.replace(/\..*/, '').toLowerCase());
  if (!namesIn(list).some(isLookup)) return list;
  const kept = `${name}_choices`;
  compilation.act({ type: 'set', params: { name: kept, value: list, ...compilation.site() } });
  return { name: kept };
}

/**
 * Compiles a prompt that offers the items of a list. Two more prompts follow it up: "Which one?" when several
 * items fit the answer, and "Did you mean…?" when one does but not surely.
 */
export function listenAndChoose(
  compilation: Compilation,
  listening: Listening,
  choosing: Choosing,
): Listened {
  const { graph } = compilation;
  const { name, label, key, at, body, empty } = choosing;
  const site = compilation.site(at);
  const list = steady(compilation, name, choosing.list);
  const choose: Choose = { event: `choose ${name}`, name, list, label, ...(key && { key }), ...site };
  const junction = (kind: 'junction' | 'branch', words: string): string =>
    graph.add(words, compilation.meta(kind, words, at));
  const message = (message: string): void =>
    graph.append({ type: 'message', params: { name: message, ...site } });

  compilation.divide();
  const start = junction('branch', `any ${name} in ${printExpression(choosing.list)}`);
  graph.close(start);
  const [narrowed, chosen] = [
    junction('branch', `just one ${name} fits`),
    junction('junction', `${name} chosen`),
  ];
  const pick = (): void => {
    graph.append({
      type: 'pick',
      params: { name, list, ...site, ...(listening.secret && { secret: true }) },
    });
    graph.close(chosen);
  };

  function ask(question: Listening, stage?: Choose['stage']): Listened {
    const listened = listen(compilation, {
      ...question,
      message() {
        question.message();
        compilation.divide();
        graph.append({ type: 'offer' });
      },
    });
    takeItems(listened.prompt, stage);
    return listened;
  }

  function takeItems(prompt: string, stage?: Choose['stage']): void {
    const state = graph.get(prompt);
    const wait = { ...(state.meta.wait as PromptWait), choose: { ...choose, ...(stage && { stage }) } };
    state.meta = { ...state.meta, wait };
    graph.aside(() => {
      graph.leave(prompt, choose.event);
      graph.append({ type: 'answered', params: { prompt } });
      pick();
      graph.leave(prompt, `narrow ${name}`);
      if (stage) graph.append({ type: 'answered', params: { prompt } });
      if (stage === 'confirm') graph.append({ type: 'set', params: { name, text: [], ...site } });
      graph.append({ type: 'narrow', params: { name } });
      graph.close(narrowed);
    });
  }

  // A caller who is asked "Which one?" may still want another of the prompt's responses, such as a person.
  const joins: Listening['options'][number][] = [];
  const responses = listening.options.map((option) => {
    const { keys, phrases, keyword, at } = option;
    if (keyword || !phrases.length || phrases.some((phrase) => POLAR.test(phrase))) return option;
    const body = (again: () => void): void => {
      const join = junction('junction', `${phrases[0]} chosen`);
      const rejoin = (): void => {
        graph.append({ type: 'answered', params: { prompt: first.prompt } });
        graph.close(join);
      };
      joins.push({ keys: keys.filter((key) => !/^[1-9]$/.test(key)), phrases, at, body: rejoin });
      graph.close(join);
      graph.leave(join);
      option.body(again);
    };
    return { ...option, body };
  });

  let first = { asking: start, prompt: start };
  const refused = junction('branch', `last try for ${name}`);
  const turnedDown = (): void => graph.close(refused);
  const followUp =
    (stage: Choose['stage'], words: string, options: Listening['options'], guard?: Guard) => () => {
      graph.leave(narrowed, undefined, guard);
      const keywords = listening.options.filter(({ keyword }) => keyword);
      const question = {
        label: words,
        message() {},
        clarify: false,
        options: [...options, ...joins, ...keywords],
        noinput: [],
        nomatch: [],
      };
      const { prompt } = ask({ ...listening, ...question }, stage);
      if (stage === 'one') return;
      graph.aside(() => {
        graph.leave(prompt, `no ${name}`);
        graph.append({ type: 'answered', params: { prompt } });
        turnedDown();
      });
    };
  const yes = { keys: ['1'], phrases: ['yes'], at, body: pick };
  const no = { keys: ['2'], phrases: ['no'], at, body: turnedDown };

  graph.merge([
    () => {
      graph.leave(start, undefined, { type: 'hasChoices', params: { name, list, label, ...site } });
      first = ask({ ...listening, options: responses });
      // A guess that the caller turns down costs one of this prompt's attempts.
      graph.get(refused).always = graph.get(first.prompt).on?.nomatch?.slice(0, 1);
      graph.aside(() => {
        graph.leave(refused);
        graph.append({ type: 'missed', params: { prompt: first.prompt, kind: 'nomatch' } });
        graph.close(first.asking);
      });
    },
    followUp('one', `did you mean this ${name}`, [yes, no], { type: 'onlyOneFits', params: { name } }),
    followUp('few', `which ${name}`, []),
    () => {
      const onward = graph.leave(chosen);
      graph.append({ type: 'answered', params: { prompt: first.prompt } });
      body(() => graph.close(first.asking));
      compilation.divide();
      if (choosing.confirms && onward.target) takeItems(onward.target, 'confirm');
    },
    () => {
      graph.leave(start);
      if (empty) empty();
      else if (listening.options.some(({ keyword }) => !keyword)) graph.close(first.asking);
      else {
        message('nothingToChoose');
        if (listening.giveup) listening.giveup();
        else graph.close(END);
      }
      compilation.divide();
    },
  ]);
  return first;
}
