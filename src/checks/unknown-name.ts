import { didYouMean } from '../language/suggest.js';
import { actionsOf } from './actions.js';
import type { Rule } from './rule.js';
import { expectedBy, namesSetBy, type Read, readsAt, readsOf, rootOf } from './variables.js';

/** No more errors than this are shown, so none after them needs a suggestion. */
const MOST_SUGGESTIONS = 500;

/** A name that is read, and that nothing sets or provides. */
export const unknownName: Rule = ({ definition, error }, { graph, live }, { lookup }) => {
  const known = new Set([...expectedBy(definition), ...Object.keys(definition.meta.data)]);
  const reached = new Set(graph.nodes.map(({ state }) => state));
  const reads: Read[][] = [];
  for (const state of Object.values(definition.states)) {
    // A flow need not provide for the parts of an imported script that it does not use.
    const own = !state.meta.imported;
    for (const action of actionsOf(state)) {
      for (const name of namesSetBy(action)) known.add(name);
      if (own || live.has(action)) reads.push(readsOf(action));
    }
    if (own || reached.has(state)) reads.push(readsAt(state));
  }

  let found = 0;
  const suggest: typeof didYouMean = (name, names, otherwise = '') =>
    ++found > MOST_SUGGESTIONS ? otherwise : didYouMean(name, names, otherwise);
  const candidates = [...lookup.keys(), ...known];
  for (const { name, at, item } of reads.flat()) {
    const root = rootOf(name);
    if (known.has(root)) continue;
    const namespace = lookup.get(root);
    if (!namespace) {
      const mend = item
        ? `If it is a data file, add [[import ${root}.csv]].`
        : `Set it first, or if it is given from outside, add [[@ expects: ${root}]].`;
      // A list's name is usually the plural of its item's, which is no help as a suggestion.
      const others = item ? candidates.filter((each) => each !== item) : candidates;
      error(
        'unknown-name',
        `Nothing sets "${root}", so it never has a value. ${suggest(root, others, mend)}`,
        at,
      );
    } else if (typeof namespace !== 'function' && namespace.names) {
      const own =
        typeof namespace.names === 'function' ? namespace.names(definition.meta.data) : namespace.names;
      const names = own.map((inner) => `${root}.${inner}`);
      const path = `${name.toLowerCase()}.`;
      if (names.some((full) => path.startsWith(`${full.toLowerCase()}.`))) continue;
      const mend = own.length
        ? `The names in ${root} are: ${own.join(', ')}.`
        : `Declare it with [[${root} …]], or set a variable "${root}".`;
      error('unknown-name', `There is no "${name}". ${suggest(name, names, mend)}`, at);
    }
  }
};
