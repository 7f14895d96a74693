import { transitionsOf } from '../contracts/definition.js';
import { jumpOf, type Node } from './paths/graph.js';
import { quoted, teller } from './paths/story.js';
import type { Rule } from './rule.js';

/** A section that runs on into one that is elsewhere reached by its name. */
export const fallThrough: Rule = ({ definition: { states }, warn }, { graph, callTo }) => {
  const targets = new Set<string | undefined>();
  for (const state of Object.values(states)) {
    for (const [, transition] of transitionsOf(state)) targets.add(jumpOf(transition)?.params.target);
  }
  const sectionsAround = ({ name, state: { meta } }: Node): string[] => {
    const sections = meta.kind === 'section' ? [name] : [];
    for (let outer = meta.section; outer; outer = states[outer]?.meta.section) sections.push(outer);
    return sections;
  };

  const tell = teller();
  const reported = new Set<string>();
  for (const node of graph.nodes) {
    const { kind, label } = node.state.meta;
    if (kind !== 'section' || !targets.has(node.name)) continue;
    for (const edge of node.into) {
      if (jumpOf(edge.transition)) continue;
      const shared = new Set(sectionsAround(node));
      const left = sectionsAround(edge.from).findLast((section) => !shared.has(section));
      const meta = left === undefined ? undefined : states[left]?.meta;
      if (left === undefined || meta?.kind !== 'section' || reported.has(left)) continue;
      reported.add(left);
      warn(
        'fall-through',
        `The section ${quoted(meta.label)} runs on into ${quoted(label)}. End it with [[exit]] or a go; if this is meant, write [[go ${label}]].${tell(() => [...callTo(edge.from), edge])}`,
        meta.at,
      );
    }
  }
};
