// How far each form has got. The values themselves are ordinary variables.

import type { Field, FormQuestion } from '../../contracts/definition.js';
import type { Variables } from '../../contracts/turn.js';
import type { Memory } from './memory.js';

type Clock = `${number}:${number}`;
type Marks = NonNullable<Memory['forms']>[string];

/** Among a form's values and marks, this is no variable but the time of day that "Friday evening" points to. */
export const AROUND = ' around';

const withMarks = ({ forms }: Memory, form: string, marks: Marks): Partial<Memory> => ({
  forms: { ...forms, [form]: marks },
});

/** An empty value is one that the caller took back. */
const marksFor = (values: Variables = {}): Marks =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      name === AROUND ? (value as Clock) : value === '' ? undefined : 'given',
    ]),
  );

export const started = (memory: Memory, form: string, values?: Variables) =>
  withMarks(memory, form, marksFor(values));

export const filled = (memory: Memory, form: string, values?: Variables) =>
  withMarks(memory, form, { ...memory.forms?.[form], ...marksFor(values) });

export const marked = (memory: Memory, { form, name, is }: Omit<Field, 'is'> & Partial<Field>) =>
  withMarks(memory, form, { ...memory.forms?.[form], [name]: is });

export function isMarked({ forms }: Memory, { form, name, is }: Field): boolean {
  const mark = forms?.[form]?.[name];
  return mark === is || (mark === 'kept' && is === 'settled');
}

/**
 * After a correction the form is gone through again. Other answers are kept for when their prompts are reached,
 * but a later choice is made afresh, as its list may depend on what has changed.
 */
export function corrected(
  memory: Memory,
  form: string,
  order: readonly FormQuestion[],
  values: Variables = {},
): Partial<Memory> {
  const first = order.findIndex(({ name }) => Object.hasOwn(values, name));
  const kept = order.map(({ name, chosen }, index) => {
    const mark = memory.forms?.[form]?.[name];
    return [name, chosen && index > first ? undefined : mark === 'settled' ? 'kept' : mark];
  });
  const around = memory.forms?.[form]?.[AROUND];
  return withMarks(memory, form, { [AROUND]: around, ...Object.fromEntries(kept), ...marksFor(values) });
}

/** The values whose prompts were passed by, as under an `if` that did not hold. They are no part of the result. */
export function unreached(memory: Memory, form: string): { names: string[]; change: Partial<Memory> } {
  const marks = Object.entries(memory.forms?.[form] ?? {});
  const names = marks.flatMap(([name, mark]) =>
    mark && mark !== 'settled' && Object.hasOwn(memory.variables, name) ? name : [],
  );
  return {
    names,
    change: withMarks(memory, form, Object.fromEntries(marks.filter(([, mark]) => mark === 'settled'))),
  };
}
