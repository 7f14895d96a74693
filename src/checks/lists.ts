// What can be known, before any call, of the lists that `choose`, `find` and `each` go through.

import { MAX_STEPS } from '../compiler/limits.js';
import { type Choose, type Items, lookupsIn, transitionsOf } from '../contracts/definition.js';
import { quietLogger } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import { ChoiceList, isFixed } from '../conversation/choosing/list.js';
import { importedAs } from '../conversation/machine/items.js';
import { World } from '../conversation/machine/world.js';
import { Translator } from '../conversation/speech/translation.js';
import { normalize } from '../conversation/understanding/normalize.js';
import { namesIn, printExpression } from '../language/expression.js';
import { didYouMean } from '../language/suggest.js';
import { dig, isList } from '../language/value.js';
import { actionsOf } from './actions.js';
import { components } from './paths/components.js';
import { quoted } from './paths/story.js';
import type { Rule } from './rule.js';
import { namesSetBy, rootOf } from './variables.js';

/** A column that none of these rows has is taken to be misspelt. */
const ROWS_SEARCHED = 1000;

/** A `choose` or `find` over imported data that is no list, or that lacks a field that is read. */
export const importedLists: Rule = ({ definition, error, warn }, _survey, registered) => {
  const states = Object.values(definition.states);
  const variables = new Set(states.flatMap(actionsOf).flatMap(namesSetBy));

  function fits(tag: string, { name, list, at }: Items, reads: readonly string[]): boolean {
    const root = 'name' in list ? rootOf(list.name) : undefined;
    if (root !== undefined && (variables.has(root) || !Object.hasOwn(definition.meta.data, root)))
      return false;
    const rows = importedAs(definition, list);
    if (!isList(rows)) {
      const inner = Object.keys(typeof rows === 'object' ? rows : {}).find((key) => isList(dig(rows, [key])));
      const written = printExpression(list);
      const mend = inner ? `Did you mean "${written}.${inner}"?` : 'Name a list, such as the rows of a file.';
      error('not-a-list', `${quoted(written)} is not a list, so ${tag} has no items. ${mend}`, at);
      return false;
    }
    const sample = rows.slice(0, ROWS_SEARCHED);
    for (const read of reads) {
      const path = read.split('.').slice(1);
      if (rootOf(read) !== name || !sample.length || sample.some((row) => dig(row, path) !== undefined))
        continue;
      const fields = Object.keys(typeof sample[0] === 'object' ? sample[0] : {});
      const mend = didYouMean(path.join('.'), fields, `Its fields are: ${fields.join(', ') || 'none'}.`);
      warn('unknown-field', `No item of ${printExpression(list)} has "${path.join('.')}". ${mend}`, at);
    }
    return true;
  }

  /** Items that a caller cannot tell apart, or cannot reach by their keys. */
  function compare(choose: Choose, taken: readonly string[]): void {
    // A missing field has its own warning, and needs no line in the log.
    const registry = { ...registered, logger: { ...quietLogger, warn() {} } } as unknown as Registry;
    const program = { definition, registry, patterns: new Map() };
    const world = new World(program, { id: '', medium: 'phone', direction: 'inbound' }, 0);
    const list = new ChoiceList(choose, new Translator({}), world, { variables: {} });
    Array.from(list.fill(world, { variables: {} }));
    const byLabel = new Map<string, string | undefined>();
    const twin = list.entries.find(({ label, key }) => {
      const same = byLabel.has(normalize(label)) && byLabel.get(normalize(label)) === key;
      byLabel.set(normalize(label), key);
      return same;
    });
    if (twin) {
      const message = `Item ${twin.index + 1} has the label ${quoted(twin.label)}, as an earlier one does, so a caller cannot tell which is which. Put more in the [[label]].`;
      warn('same-label', message, choose.at);
    }
    const hidden = list.entries.find(({ key }) => key !== undefined && taken.includes(key));
    if (hidden) {
      const message = `The key of ${quoted(hidden.label)} is ${hidden.key}, which a response or keyword of this prompt takes first. Change one of them.`;
      warn('ambiguous-response', message, choose.at);
    }
  }

  for (const state of states) {
    for (const action of actionsOf(state))
      if (action.type === 'find') fits('find', action.params, namesIn(action.params.condition));
    const { wait } = state.meta;
    if (wait?.kind !== 'prompt' || !wait.choose || wait.choose.stage) continue;
    const { choose, options } = wait;
    const reads = [...lookupsIn(choose.label).map(({ name = '' }) => name), ...namesIn(choose.key ?? {})];
    if (fits('choose', choose, reads) && isFixed(definition, choose))
      compare(
        choose,
        options.flatMap(({ keys }) => keys),
      );
  }
};

/** An `each` over imported data whose rounds, with no wait for the caller, can add up to the step limit. */
export const longLoop: Rule = ({ definition, warn }, { graph }) => {
  for (const node of graph.nodes) {
    const guard = transitionsOf(node.state)[0]?.[1].guard;
    const rows = guard?.type === 'hasItem' && importedAs(definition, guard.params.list);
    if (guard?.type !== 'hasItem' || !isList(rows || undefined)) continue;
    const silent = components([node], ({ out, state }) =>
      state.meta.wait?.kind === 'prompt' ? [] : out.map(({ to, resume }) => resume ?? to),
    );
    const round = silent.get(node) ?? [];
    const { length } = rows as unknown[];
    const loops = round.length > 1 || node.out.some(({ to }) => to === node);
    if (!loops || length * round.length < MAX_STEPS) continue;
    const message = `This loop has ${length} rounds of up to ${round.length} steps, and a call is ended after ${MAX_STEPS} steps with no question. To look a row up, use [[find ITEM in LIST where CONDITION]], which takes one.`;
    warn('long-loop', message, guard.params.at);
  }
};
