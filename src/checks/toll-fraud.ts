import { lookupsIn, type Template } from '../contracts/definition.js';
import { actionsOf } from './actions.js';
import type { Rule } from './rule.js';
import { readsOf, rootOf } from './variables.js';

/** A caller can forge the number that they call from. */
const FORGEABLE = /^call\.from$/i;

/** What decides which number is rung. An extension after a written number reaches only that switchboard. */
const deciding = (target: Template): Template =>
  typeof target[0] === 'string' && /^\+[\d\s().-]+(x|ext)/i.test(target[0]) ? [] : target;

/** A transfer to a number that the caller chose, which lets anyone place calls at the account's cost. */
export const tollFraud: Rule = ({ definition, warn }) => {
  const states = Object.values(definition.states);
  const transfers = states.flatMap(({ meta: { wait, at } }) =>
    wait?.kind === 'handover' && wait.tag === 'transfer'
      ? wait.args.flatMap((target) =>
          lookupsIn(deciding(target)).map(({ name = '', at: own = at }) => ({ name, at: own })),
        )
      : [],
  );
  if (!transfers.length) return;

  const supplied = new Set(
    states.flatMap(({ meta: { wait } }) => (wait?.kind === 'prompt' && wait.collect?.name) || []),
  );
  const copiesOf = new Map<string, string[]>();
  for (const action of states.flatMap(actionsOf)) {
    if (action.type !== 'set') continue;
    for (const { name } of readsOf(action)) {
      if (FORGEABLE.test(name)) supplied.add(action.params.name);
      else copiesOf.set(rootOf(name), [...(copiesOf.get(rootOf(name)) ?? []), action.params.name]);
    }
  }
  // A set visits what is added to it while it is gone through.
  for (const name of supplied) for (const copy of copiesOf.get(name) ?? []) supplied.add(copy);

  for (const { name, at } of transfers) {
    if (!supplied.has(rootOf(name)) && !FORGEABLE.test(name)) continue;
    const mend =
      'Let the caller choose from your own list, or give only an extension: +12025550100x[[$ extension]].';
    warn(
      'toll-fraud',
      `The caller supplies "${name}", so anyone could ring a premium number at your cost, which is toll fraud. ${mend}`,
      at,
    );
  }
};
