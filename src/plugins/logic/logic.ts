import {
  type Builder,
  childrenOf,
  type Element,
  elseOf,
  namesIn,
  type Plugin,
  standardPlugin,
  type Tag,
  within,
} from '../../plugin.js';

/** Whether text reads like `+= 1` or `count + 1`. */
const isMeantAsSum = (name: string, text: string): boolean =>
  /^([-+*/:]=|: )/.test(text) || (text.startsWith(name) && /^ ?[-+*/] ?\d+$/.test(text.slice(name.length)));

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
  compile({ words: [word], children }, script) {
    if (!word) return;
    const name = script.variable(word);
    const [first, second] = children;
    if (first?.type !== 'text' || !first.text.startsWith('=')) {
      if (first?.type === 'text' && isMeantAsSum(name, first.text)) {
        const message = `This sets "${name}" to the text "${first.text}". To work a value out, write [[set ${name} = …]].`;
        script.warn('bad-expression', message, first.at);
      }
      return script.assign(name, { text: script.text() });
    }
    if (second) {
      const message = 'An expression holds no elements. Write a name as it is: [[set total = price * 2]].';
      script.error('bad-expression', message, second.at);
    }
    const value = second ? undefined : script.expression(first.text.slice(1), within(first.at, 1, 1));
    script.assign(name, value ? { value } : { text: [] });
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
  compile({ head, at }, script) {
    const [, lead, item] = /^((\S+) in )./i.exec(head?.text ?? '') ?? [];
    if (!head || !lead || !item) {
      return script.error(
        'bad-expression',
        'Write [[each item in list …]], with the body on a new line.',
        at,
      );
    }
    const name = script.variable({ text: item, nodes: [], at: within(head.at, 0, item.length) });
    const list = script.expression(head.text.slice(lead.length), within(head.at, lead.length, 1));
    if (!list) return;
    if (namesIn(list).some((read) => read.split('.', 1)[0]?.toLowerCase() === name)) {
      script.error(
        'bad-name',
        `The first item would replace "${item}", which holds the list. Give the item another name.`,
        head.at,
      );
    }
    script.repeat(name, list, () => script.body());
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
      description: 'Variables, conditions, loops, detours and outcomes.',
      usage: '[[if due > 0 [[ … ]] ]]',
    },
    { tags: { set, if: ifTag, each, detour, outcome } },
  );
