import type { Action, Field, Guard, PromptWait, ReadBack } from '../contracts/definition.js';
import { CORRECTION, OTHER_VALUES } from '../contracts/definition.js';
import type { Form, Listening } from '../contracts/tag.js';
import type { Place } from '../language/tree.js';
import type { Compilation } from './compilation.js';
import type { Scope } from './scope.js';
import type { Listened } from './waits.js';

type Listen = (listening: Listening) => Listened;

/** One of a form's prompts. */
interface Question extends Listened {
  readonly name: string;
  readonly listening: Listening;
}

/** `at` is the place of what it confirms. */
interface Confirmation extends Listened {
  readonly at?: Place;
}

interface Draft {
  readonly id: string;
  readonly scope: Scope;
  readonly questions: Question[];
}

/**
 * Compiles forms, and confirmations that take corrections. A form is its prompts in their order. Before each one
 * the machine asks whether it has been answered already, and then whether another answer gave its value.
 */
export class Forms {
  private form: Draft | undefined;
  /** The confirmations of the value, or of the form, that is being compiled. */
  private confirmations: Confirmation[] = [];

  constructor(private readonly compilation: Compilation) {}

  /** Compiles any prompt with `listen`, and adds what it needs as a confirmation or as a part of a form. */
  listen(listening: Listening, listen: Listen): void {
    if (listening.corrects) {
      this.confirmations.push({ ...listen(listening), at: listening.options[0]?.at });
      return;
    }
    const form = this.formAround();
    const [{ prompt }, confirmations] = this.confirming(() =>
      form ? this.question(form, listening, listen) : listen(listening),
    );
    const { collect: value, choose } = listening;
    // A choose takes the corrections of its own confirmation.
    for (const confirmation of choose ? [] : confirmations) {
      // A response beside a value is confirmed with a plain yes or no.
      if (value && confirmation.at !== value.at) continue;
      this.extend(confirmation.prompt, { fields: [prompt], confirms: true });
      if (!value) continue;
      const receive: Action = {
        type: 'receive',
        params: { names: [value.name], ...(listening.secret && { secret: true }) },
      };
      this.arm(confirmation.prompt, CORRECTION, confirmation.asking, receive);
    }
  }

  compile({ intro, questions: block, outro, confirm }: Form): void {
    const { compilation } = this;
    const { graph } = compilation;
    compilation.divide();
    const id = graph.enter('form', compilation.meta('junction', 'form'));
    const opening = graph.leave(id);
    intro();
    compilation.divide();
    const top = graph.enter('next value', compilation.meta('junction', 'next value'));
    graph.leave(top);
    const outer = this.form;
    const questions: Question[] = [];
    this.form = { id, scope: compilation.scope, questions };
    block();
    this.form = outer;
    compilation.divide();

    const open = questions.filter(({ listening }) => listening.collect && !listening.secret);
    const fields = open.map(({ prompt }) => prompt);
    const names = [...new Set(questions.flatMap(({ listening }) => listening.answer?.name ?? []))];
    const empty = names.map(
      (name): Action => ({ type: 'set', params: { name, text: [], ...compilation.site() } }),
    );
    const start: Action[] = [...empty, { type: 'startForm', params: { form: id, fields } }];
    opening.actions = [...start, ...(opening.actions ?? [])];
    const receive: Action = { type: 'receive', params: { names: open.map(({ name }) => name) } };
    const order = questions.map(({ name, listening }) => ({
      name,
      ...(listening.choose && { chosen: true as const }),
    }));
    const correct: Action = { type: 'correct', params: { form: id, order } };

    for (const [index, question] of questions.entries()) {
      const { prompt, asking, listening } = question;
      if (listening.secret || !open.some((other) => other !== question)) continue;
      this.extend(prompt, {
        fields,
        earlier: open.filter((other) => questions.indexOf(other) < index).length,
      });
      if (open.some((other) => questions.indexOf(other) > index))
        this.arm(prompt, OTHER_VALUES, asking, receive, { type: 'fill', params: { form: id } });
      if (open.some((other) => questions.indexOf(other) < index))
        this.arm(prompt, CORRECTION, top, receive, correct);
    }

    graph.append({ type: 'endForm', params: { form: id } });
    const items = readBacksOf(questions);
    if (!confirm || !items.length) {
      outro();
      return;
    }
    const discard = (): void => graph.append(...empty);
    const [, confirmations] = this.confirming(() =>
      confirm({
        readBack: () => compilation.act({ type: 'readBack', params: { items, ...compilation.site() } }),
        discard,
        restart() {
          graph.append(...empty, { type: 'startForm', params: { form: id, fields: [] } });
          graph.close(top);
        },
      }),
    );
    const all = questions.flatMap(({ prompt, listening: { collect, choose, secret } }) =>
      (collect ?? choose) && !secret ? prompt : [],
    );
    for (const { prompt } of all.length ? confirmations : []) {
      this.extend(prompt, { fields: all, earlier: all.length, confirms: true });
      this.arm(prompt, CORRECTION, top, receive, correct);
    }
  }

  /** A prompt in a handler, a loop or another prompt is asked whenever it is reached, so it is no part of the form. */
  private formAround(): Draft | undefined {
    const { form, compilation } = this;
    for (let scope = compilation.scope.outer; scope; scope = scope.outer) {
      if (scope === form?.scope) return form;
      const { tag } = scope.element;
      if (
        tag === 'each' ||
        tag === compilation.scope.element.tag ||
        compilation.registry.tag.get(tag)?.silent
      )
        break;
    }
    return undefined;
  }

  private question({ id: form, questions }: Draft, listening: Listening, listen: Listen): Listened {
    const { compilation } = this;
    const { graph } = compilation;
    const { collect, answer } = listening;
    const name = answer?.name ?? `question ${questions.length + 1}`;
    const fork = (label: string, is: Field['is']) => {
      const state = graph.enter(label, compilation.meta('branch', label));
      const guard: Guard = { type: 'field', params: { form, name, is } };
      const yes = graph.leave(state, undefined, guard);
      graph.leave(state);
      return yes;
    };
    compilation.divide();
    const skip = fork(`${name} is settled`, 'settled');
    const given = collect && !listening.secret ? fork(`${name} was given`, 'given') : undefined;
    const body = (again: () => void): void => {
      graph.append({ type: 'fill', params: { form } });
      const taking = graph.enter(`take ${name}`, compilation.meta('junction', `take ${name}`, collect?.at));
      if (given) given.target = taking;
      graph.leave(taking);
      // A body that turns the value down, by jumping back, has it asked for again.
      graph.append({ type: 'mark', params: { form, name } });
      collect?.body(again);
    };
    const listened = listen(collect ? { ...listening, collect: { ...collect, body } } : listening);
    graph.open.push(skip);
    graph.append({ type: 'mark', params: { form, name, is: 'settled' } });
    questions.push({ ...listened, name, listening });
    return listened;
  }

  private confirming<T>(block: () => T): [T, Confirmation[]] {
    const outer = this.confirmations;
    this.confirmations = [];
    const result: [T, Confirmation[]] = [block(), this.confirmations];
    this.confirmations = outer;
    return result;
  }

  private extend(prompt: string, more: Partial<PromptWait>): void {
    const state = this.compilation.graph.get(prompt);
    state.meta = { ...state.meta, wait: { ...(state.meta.wait as PromptWait), ...more } };
  }

  private arm(prompt: string, event: string, target: string, ...actions: Action[]): void {
    const { graph } = this.compilation;
    graph.aside(() => {
      graph.leave(prompt, event);
      graph.append({ type: 'answered', params: { prompt } }, ...actions);
      graph.close(target);
    });
  }
}

/** A secret is not said aloud among the rest. */
function readBacksOf(questions: readonly Question[]): ReadBack[] {
  const items = questions.flatMap(({ listening: { answer, collect, secret } }) => {
    const unit = collect?.attributes?.unit;
    return answer && !secret ? { ...answer, ...(unit && { unit }) } : [];
  });
  return items.filter(({ name }, index) => items.findIndex((other) => other.name === name) === index);
}
