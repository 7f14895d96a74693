import type { Diagram, DiagramNode } from '../../graph/diagram.js';

export type Nodes = ReadonlyMap<string, DiagramNode>;

/** Records name a machine's states. Their nodes have the author's words for them, and their lines. */
export const nodesByState = (diagram: Diagram | null | undefined): Nodes =>
  new Map(diagram?.nodes.flatMap((node) => node.states.map((state) => [state, node] as const)));
