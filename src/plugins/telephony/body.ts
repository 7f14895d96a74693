import type { Element, Node } from '../../plugin.js';

/** The standard tags that wait for the caller or for something outside. */
const WAITING = ['prompt', 'request', 'transfer', 'queue', 'dequeue', 'record', 'sms'];

/** The elements in a body at any depth, without the owner's `else`. */
export function elementsIn({ children }: Element): Element[] {
  const descend = (nodes: readonly Node[]): Element[] =>
    nodes.flatMap((node) =>
      node.type === 'element' && node.tag !== 'ignore' ? [node, ...descend(node.children)] : [],
    );
  return descend(children.filter((node) => node.type !== 'element' || node.tag !== 'else'));
}

/** Whether an element waits. The built-in actions do not. */
export const waits = ({ tag, words: [word] }: Element): boolean =>
  WAITING.includes(tag) || (tag === 'action' && !/^(go|exit)$/i.test(word?.text ?? ''));
