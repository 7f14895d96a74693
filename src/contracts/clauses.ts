import { readDuration } from '../language/attribute-values.js';
import { type Expression, namesIn } from '../language/expression.js';
import { childrenOf, type Element, type Place, within } from '../language/tree.js';
import type { Builder } from './tag.js';

/** The block for an element's `else`, if it has one. */
export function elseOf(element: Element, script: Builder): (() => void) | undefined {
  const [clause, second] = childrenOf(element, 'else');
  if (second)
    script.error(
      'misplaced-child',
      `"${element.tag}" takes one else. Put an [[if]] inside the first.`,
      second.at,
    );
  return clause && (() => script.inside(clause));
}

/** What a failed effect does: its `else`, or with none an apology and the end of the call. */
export function failureOf(element: Element, script: Builder): () => void {
  const apologise = (): void => {
    script.message('failure');
    script.exit();
  };
  return elseOf(element, script) ?? apologise;
}

/** Reads a head such as `slot in slots`, up to `end`. */
export function itemInList(
  { tag, head, at }: Element,
  script: Builder,
  end?: number,
): { name: string; list: Expression; at: Place } | undefined {
  const [, lead, item] = /^((\S+) in )./i.exec(head?.text.slice(0, end) ?? '') ?? [];
  if (!head || !lead || !item) {
    script.error('bad-expression', `Write [[${tag} item in list …]], with the body on a new line.`, at);
    return undefined;
  }
  const name = script.variable({ text: item, nodes: [], at: within(head.at, 0, item.length) });
  const list = script.expression(head.text.slice(lead.length, end), within(head.at, lead.length, 1));
  if (list && namesIn(list).some((read) => read.split('.', 1)[0]?.toLowerCase() === name)) {
    const message = `The first item would replace "${item}", which holds the list. Give the item another name.`;
    script.error('bad-name', message, head.at);
  }
  return list && { name, list, at: head.at };
}

/** An effect's time limit, from the `deadline` attribute. */
export function deadlineOf(script: Builder): { deadline?: number } {
  const deadline = script.attribute('deadline');
  return deadline === undefined ? {} : { deadline: readDuration(deadline) };
}
