import { normalize } from '../../conversation/understanding/normalize.js';
import { type Condition, nextOf, setting, type Widget } from './flow.js';
import { itemsOf } from './split.js';
import { type Survey, stepsOf } from './survey.js';

export type Field = 'Digits' | 'SpeechResult' | 'inbound.Body';

/** What the splits behind one wire of a question come to. */
export interface Menu {
  /** Keys or phrases, and the widgets that they lead to. The first match counts, as in Studio. */
  readonly choices: Map<string, string | undefined>;
  /** Where any other answer leads. */
  readonly otherwise: string | undefined;
  readonly splits: ReadonlySet<Widget>;
}

export const isKeys = (text: string): boolean => /^[\d*#]+$/.test(text);

/** The same for phrases that a prompt cannot tell apart. */
export const soundOf = (phrase: string): string => normalize(phrase);

function fieldOf({ subject }: Condition, question: Widget): string | undefined {
  const [root, name, ...field] = stepsOf(/^\{\{([^{}|]*)\}\}$/.exec(subject)?.[1] ?? '');
  return root === 'widgets' && name === question.name ? field.join('.') : undefined;
}

/** The answers that a condition accepts, when they can be listed. */
function answersOf(condition: Condition, question: Widget): string[] | undefined {
  const { type, value } = condition;
  const field = fieldOf(condition, question);
  const keyed = field === 'Digits';
  if (!keyed && field !== 'SpeechResult' && field !== 'inbound.Body') return undefined;
  const partial =
    /^(contains|starts_with)$/.test(type) && (!keyed || setting(question, 'number_of_digits') === '1');
  const answers =
    type === 'matches_any_of'
      ? itemsOf(value).filter(Boolean)
      : type === 'equal_to' || partial
        ? [value]
        : [];
  const sayable = (text: string): boolean => /^[\p{L}\p{N}][\p{L}\p{M}\p{N} '’.!?-]*$/u.test(text);
  return answers.length && answers.every((text) => isKeys(text) || sayable(text)) ? answers : undefined;
}

/** Follows a wire through the splits that only test the question's answer. No `field` means silence. */
export function menuOf(question: Widget, start: string | undefined, survey: Survey, field?: Field): Menu {
  const choices = new Map<string, string | undefined>();
  const splits = new Set<Widget>();
  let otherwise = start;
  for (;;) {
    const split = survey.flow.widgets.get(otherwise ?? '');
    if (split?.type !== 'split-based-on' || splits.has(split)) break;
    const tests = split.wires.flatMap(({ conditions, next }) =>
      conditions.map((condition) => ({ condition, next, answers: answersOf(condition, question) })),
    );
    if (!tests.length || tests.some(({ answers }) => !answers)) break;
    for (const { condition, next, answers = [] } of tests) {
      if (fieldOf(condition, question) !== field) continue;
      for (const answer of answers)
        if (!choices.has(answer) && (field !== 'Digits' || isKeys(answer))) choices.set(answer, next);
    }
    splits.add(split);
    otherwise = nextOf(split, 'noMatch');
  }
  return { choices, otherwise, splits };
}

/** The widgets that still read an answer once the menus' splits have become responses. */
export function readersOf(question: Widget, field: Field, menus: readonly Menu[], survey: Survey): Widget[] {
  const folded = new Set(menus.flatMap(({ splits }) => [...splits]));
  const targets = menus.flatMap(({ choices, otherwise }) => [...choices.values(), otherwise]);
  const stays = (split: Widget): boolean =>
    targets.includes(split.name) ||
    (survey.sources.get(split.name) ?? []).some((source) => source !== question && !folded.has(source));
  const gone = [...folded].some(stays) ? new Set() : folded;
  return survey.readersOf(question, field.split('.', 1)[0] ?? '').filter((reader) => !gone.has(reader));
}
