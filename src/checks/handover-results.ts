import { transitionsOf } from '../contracts/definition.js';
import { fieldsOf, resultsOf } from '../contracts/handover.js';
import type { Expression } from '../language/expression.js';
import { didYouMean } from '../language/suggest.js';
import { toText, type Value } from '../language/value.js';
import { actionsOf } from './actions.js';
import type { Rule } from './rule.js';
import { expectedBy, namesSetBy, readsAt, readsOf, rootOf } from './variables.js';

/** Each `name = "text"` and `name != "text"` in an expression. */
function comparisonsIn(expression: Expression): [name: string, text: string][] {
  if (!('op' in expression)) return [];
  const { op, args } = expression;
  const name = args.find((arg) => 'name' in arg);
  const given = args.find((arg) => 'value' in arg);
  const isEquality = (op === '=' || op === '!=') && name && given && 'value' in given;
  return isEquality ? [[name.name, toText(given.value)]] : args.flatMap(comparisonsIn);
}

/** A field of `transfer` or its like that no result has, or a comparison with a result that never comes. */
export const handoverResults: Rule = ({ definition, warn }, _survey, { handover }) => {
  const states = Object.values(definition.states);
  const reports = new Map<string, Readonly<Record<string, Value>>[]>();
  const own = new Set([...expectedBy(definition), ...Object.keys(definition.meta.data)]);
  for (const state of states) {
    const { wait } = state.meta;
    const tag = wait?.kind === 'handover' && wait.sets?.includes(wait.tag) ? wait.tag : undefined;
    if (tag && !reports.has(tag)) {
      const values = resultsOf(handover.get(tag)).map(
        ([, { variables, value }]) => variables?.[tag] ?? value,
      );
      reports.set(tag, values.map(fieldsOf));
    }
    for (const action of actionsOf(state))
      for (const name of namesSetBy(action)) if (action.type !== 'receive' || name !== tag) own.add(name);
  }
  // A plugin need not declare its results in full, and a script may have a variable of the same name.
  for (const [tag, all] of reports)
    if (own.has(tag) || all.some(({ result }) => !result)) reports.delete(tag);
  if (!reports.size) return;

  for (const state of states) {
    for (const { name, at } of [...actionsOf(state).flatMap(readsOf), ...readsAt(state)]) {
      const fields = [...new Set(reports.get(rootOf(name))?.flatMap((report) => Object.keys(report)))];
      const field = name.toLowerCase().split('.')[1];
      if (field && fields.length && !fields.includes(field))
        warn(
          'unknown-field',
          `There is no "${name}". ${didYouMean(field, fields, `Its fields are: ${fields.join(', ')}.`)}`,
          at,
        );
    }
    for (const [, { guard }] of transitionsOf(state)) {
      if (guard?.type !== 'if') continue;
      for (const [name, text] of comparisonsIn(guard.params.condition)) {
        const all = /^\w+\.result$/i.test(name) ? reports.get(rootOf(name)) : undefined;
        const results = [...new Set(all?.map(({ result }) => toText(result)))];
        if (!all || results.includes(text.toLowerCase())) continue;
        const mend = didYouMean(text, results, `It is one of: ${results.join(', ')}.`);
        warn('bad-value', `${name} is never "${text}". ${mend}`, guard.params.at);
      }
    }
  }
};
