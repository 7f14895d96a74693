import { type Element, elseOf, type HandoverDefinition, type Node, type Tag } from '../../plugin.js';

const linksIn = (nodes: readonly Node[]): Element[] =>
  nodes.flatMap((node) => {
    if (node.type !== 'element' || node.tag === 'ignore' || node.tag === 'else') return [];
    return node.tag === 'a' ? [node] : linksIn(node.children);
  });

export const sms: Tag = {
  description: 'Texts the other party.',
  clauses: ['else'],
  compile(element, script) {
    for (const { at } of linksIn(element.children))
      script.warn(
        'misplaced-child',
        'A text has no links, so the address is left out. Write it as plain text.',
        at,
      );
    const failed = elseOf(element, script);
    // Leaving the body half way would speak the draft to the caller.
    const draft = (): void =>
      script.forbid(
        ['prompt', 'handover', 'effect', 'jump'],
        'cannot be part of a text. Put it before or after the sms.',
        () => script.body(),
      );
    script.handOver('sms', { draft, on: failed && { failed } });
  },
};

export const smsHandover: HandoverDefinition = {
  instant: true,
  label: 'text',
  results: { sent: { result: 'done' } },
};
