import {
  type Builder,
  childrenOf,
  type Element,
  elseOf,
  itemInList,
  type Listening,
  type Tag,
} from '../../plugin.js';

type Choosing = NonNullable<Listening['choose']>;

export const chooseTags: Record<string, Tag> = {
  choose: {
    description: 'Offers the items of a list. The chosen one becomes ITEM.',
    head: 'ITEM in LIST',
    clause: true,
    clauses: ['label', 'else'],
  },
  label: { description: 'What is offered and listened for, for each item of a choose.', clause: true },
};

/** Reads a `choose`, but for its body. */
export function choosingOf(element: Element, script: Builder): Omit<Choosing, 'body'> | undefined {
  return script.inside(element, () => {
    const head = itemInList(element, script);
    if (!head) return undefined;
    const { name, list, at } = head;
    const [label, second] = childrenOf(element, 'label');
    if (second) script.error('misplaced-child', 'A choose takes one label. Remove this one.', second.at);
    if (label && !label.children.length)
      script.error('missing-word', `A label needs its words. Write [[label [[$ ${name}.name]] ]].`, label.at);
    const key = script.attribute('key');
    const otherwise = elseOf(element, script);
    return {
      name,
      list,
      at,
      label: label ? script.inside(label, () => script.text()) : [{ name, at }],
      key: key === undefined ? undefined : script.expression(key, at),
      empty: otherwise && (() => script.inside(element, otherwise)),
    };
  });
}
