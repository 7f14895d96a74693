// A layout in linear time with no crossing lines: each node has a row, under the node that first leads to it.

import type { Diagram } from './diagram.js';
import { type Box, edgeBlock, type Layout, MARGIN, nodeBlock, type Route } from './shapes.js';
import type { Block } from './text.js';

const INDENT = 48;
const TRUNK = 16;
const GAP = 10;
const LABEL_WIDTH = 420;

interface Branch {
  readonly index: number;
  readonly label: string;
  readonly block: Block;
  readonly ways: Way[];
  /** The edge that it hangs from. */
  parent?: Way;
  size: number;
}

interface Way {
  readonly index: number;
  readonly from: Branch;
  readonly to: Branch;
  readonly label: string;
  readonly says: string;
}

/** Hangs every node from the first edge that reaches it, breadth first, and gives the roots. */
function grow({ nodes, edges }: Diagram): Branch[] {
  const branches = new Map<string, Branch>(
    nodes.map((node, index) => [
      node.id,
      { index, label: node.label, block: nodeBlock(node), ways: [], size: 1 },
    ]),
  );
  for (const [index, edge] of edges.entries()) {
    const [from, to] = [branches.get(edge.from), branches.get(edge.to)];
    if (from && to) from.ways.push({ ...edge, index, from, to });
  }
  const roots: Branch[] = [];
  const seen = new Set<Branch>();
  for (const root of branches.values()) {
    if (seen.has(root)) continue;
    roots.push(root);
    seen.add(root);
    const queue = [root];
    for (const { ways } of queue) {
      for (const way of ways) {
        if (seen.has(way.to)) continue;
        seen.add(way.to);
        way.to.parent = way;
        queue.push(way.to);
      }
    }
    for (const { parent, size } of queue.reverse()) if (parent) parent.from.size += size;
  }
  return roots;
}

export function outline(diagram: Diagram): Layout {
  const nodes: Box[] = new Array(diagram.nodes.length);
  const edges: Route[] = new Array(diagram.edges.length);
  let [width, height] = [0, MARGIN];
  const row = (block: Block, left: number): Box => {
    const box = { ...block, x: left + block.width / 2, y: height + block.height / 2 };
    height += block.height + GAP;
    width = Math.max(width, left + block.width + MARGIN);
    return box;
  };

  const pending: { way: Way; left: number; top: number; last: boolean }[] = [];
  const weight = (way: Way): number => (way.to.parent === way ? way.to.size : 0);
  const place = ({ index, block, ways }: Branch, left: number): Box => {
    const box = row(block, left);
    nodes[index] = box;
    // The largest branch comes last and is not indented, so a long chain stays narrow.
    const top = height - GAP;
    for (const [rank, way] of [...ways]
      .sort((a, b) => weight(a) - weight(b))
      .reverse()
      .entries()) {
      pending.push({ way, left, top, last: rank === 0 });
    }
    return box;
  };

  for (const root of grow(diagram)) {
    place(root, MARGIN);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { way, left, top, last } = next;
      const x = left + TRUNK;
      const hangs = weight(way) > 0;
      const text = hangs ? way.label : `${way.label} → ${way.to.label}`;
      const block = edgeBlock({ label: text, says: way.says }, LABEL_WIDTH);
      const label = row(block, left + (hangs && last ? TRUNK + GAP : INDENT));
      const points = [{ x, y: top }];
      if (hangs && last) {
        points.push({ x, y: height });
        place(way.to, left);
      } else {
        const { y } = hangs ? place(way.to, left + INDENT) : label;
        points.push({ x, y }, { x: left + INDENT, y });
      }
      edges[way.index] = { points, label };
    }
    height += MARGIN;
  }
  return { style: 'outline', width, height, nodes, edges };
}
