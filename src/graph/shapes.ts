import type { DiagramEdge, DiagramNode } from './diagram.js';
import { type Block, blockOf } from './text.js';

export const MARGIN = 16;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Text in a rectangle, placed by its centre. */
export interface Box extends Point, Block {}

export interface Route {
  /** From the edge's first node to its arrow. */
  readonly points: readonly Point[];
  readonly label: Box;
}

/** Where everything goes. `nodes` and `edges` are in the diagram's order. */
export interface Layout {
  /** In an outline, lines have corners, and an edge to a node drawn elsewhere ends at that node's name. */
  readonly style: 'layers' | 'outline';
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly Box[];
  readonly edges: readonly Route[];
}

export function nodeBlock({ kind, label, detail }: DiagramNode): Block {
  const block = blockOf(label, detail, 220, [kind === 'prompt' ? 6 : 3, 3]);
  return { ...block, width: block.width + (kind === 'condition' ? 36 : 24), height: block.height + 16 };
}

export function edgeBlock({ label, says }: Pick<DiagramEdge, 'label' | 'says'>, width = 150): Block {
  const block = blockOf(label, says && `“${says}”`, width, [3, 2]);
  return block.lines.length ? { ...block, width: block.width + 6, height: block.height + 2 } : block;
}
