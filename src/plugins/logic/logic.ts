import {
  type Builder,
  childrenOf,
  type Element,
  elseOf,
  itemInList,
  type Plugin,
  standardPlugin,
  type Tag,
  within,
} from '../../plugin.js';
import { sourceOf } from './source.js';

/** Slips that other languages teach: a body after the closing brackets, and `else if` as one element. */
function checkShape(element: Element, script: Builder): void {
  if (!element.children.length)
    script.warn(
      'missing-word',
      'This if holds nothing. Put what depends on it before its closing brackets.',
      element.at,
    );
  const [first] = childrenOf(element, 'else')[0]?.children ?? [];
  if (first?.type === 'text' && /^if (not )?[\w.]+( ?[=<>!]| contains | matches |\s*$)/.test(first.text))
    script.warn('misplaced-child', 'These words are said aloud. Write [[else [[if …]] ]].', first.at);
}

const set: Tag = {
  description: 'Sets a variable to text, or after = to the value of an expression.',
  words: ['NAME'],
  compile(element, script) {
    const [word] = element.words;
    if (word) script.assign(script.variable(word), sourceOf(element, script));
  },
};

const ifTag: Tag = {
  description: 'Runs its body when the condition holds, and otherwise its else.',
  head: 'CONDITION',
  clauses: ['else'],
  compile(element, script) {
    const { head } = element;
    checkShape(element, script);
    const condition = head && script.expression(head.text, head.at);
    script.branch(condition ? { condition } : { media: [] }, () => script.body(), elseOf(element, script));
  },
};

const each: Tag = {
  description: 'Repeats its body for each item of a list.',
  head: 'ITEM in LIST',
  compile(element, script) {
    const head = itemInList(element, script);
    if (head) script.repeat(head.name, head.list, () => script.body());
  },
};

const WHERE = / where /i;

const find: Tag = {
  description: 'Sets ITEM to the first item that fits and runs its body, or else its else.',
  head: 'ITEM in LIST where CONDITION',
  clauses: ['else'],
  compile(element, script) {
    const { text = '', at = element.at } = element.head ?? {};
    const where = WHERE.exec(text);
    if (!where) {
      const message = 'Write [[find item in list where item.field = value …]], with the body on a new line.';
      return script.error('bad-expression', message, at);
    }
    const start = where.index + where[0].length;
    const head = itemInList(element, script, where.index);
    const condition = script.expression(text.slice(start), within(at, start, 1));
    if (head && condition)
      script.find(head.name, head.list, condition, () => script.body(), elseOf(element, script));
  },
};

const detour: Tag = {
  description: 'Runs a section, then comes back.',
  words: ['SECTION'],
  body: false,
  compile: ({ words: [target] }, script) => target && script.detour(target),
};

const outcome: Tag = {
  description: 'Labels the call for reports. The last one counts.',
  words: ['NAME'],
  body: false,
  compile: ({ words: [name] }, script) => script.note('outcome', script.text(name?.nodes)),
};

export const logicPlugin = (): Plugin =>
  standardPlugin(
    'logic',
    {
      name: 'Logic',
      description: 'Variables, conditions, loops, searches, detours and outcomes.',
      usage: '[[if due > 0 [[ … ]] ]]',
    },
    { tags: { set, if: ifTag, each, find, detour, outcome } },
  );
