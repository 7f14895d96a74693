import type { Diagram } from './diagram.js';
import { outline } from './outline.js';
import { type Box, edgeBlock, type Layout, MARGIN, nodeBlock, type Point, type Route } from './shapes.js';
import type { Block } from './text.js';

const LOOP = 26;

// Dagre's time grows faster than the number of edges, and of layers that they cross.
const MOST_EDGES = 500;
const MOST_CROSSED = 2500;

/** How many layers the edges cross in all, were each node one layer below its lowest parent. */
function crossed({ nodes, edges }: Diagram): number {
  const finished: string[] = [];
  const seen = new Set<string>();
  const leaving = (id: string) => edges.filter(({ from }) => from === id);
  const visit = (id: string): void => {
    if (seen.has(id)) return;
    seen.add(id);
    for (const { to } of leaving(id)) visit(to);
    finished.push(id);
  };
  for (const { id } of nodes) visit(id);
  const layers = new Map<string, number>();
  const layerOf = (id: string): number => layers.get(id) ?? 0;
  for (const id of finished.reverse()) {
    seen.delete(id);
    for (const { to } of leaving(id))
      if (seen.has(to)) layers.set(to, Math.max(layerOf(to), layerOf(id) + 1));
  }
  return edges.reduce((sum, { from, to }) => sum + Math.abs(layerOf(to) - layerOf(from)), 0);
}

async function layers({ nodes, edges }: Diagram): Promise<Layout> {
  const dagre = await import('@dagrejs/dagre');
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  graph.setGraph({ nodesep: 28, edgesep: 14, ranksep: 40 });
  // Dagre misplaces an edge from a node to itself, so such a node is given room and the loop is drawn here.
  const loops = new Map(
    edges.filter(({ from, to }) => from === to).map((edge) => [edge.from, edgeBlock(edge)]),
  );
  // It writes the positions into the objects that it is given.
  const spots = nodes.map((node) => {
    const [block, loop] = [nodeBlock(node), loops.get(node.id)];
    const spot = {
      width: block.width + (loop ? 2 * (LOOP + loop.width) : 0),
      height: block.height,
      x: 0,
      y: 0,
    };
    graph.setNode(node.id, spot);
    return { id: node.id, block, spot };
  });
  const lines = edges.map((edge, index) => {
    const block = edgeBlock(edge);
    const weight = edge.kind === 'next' || edge.kind === 'answer' ? 3 : 1;
    const line = { ...block, x: 0, y: 0, points: [], labelpos: 'c', weight };
    if (edge.from !== edge.to) graph.setEdge(edge.from, edge.to, line, String(index));
    return { edge, block, line };
  });
  dagre.layout(graph);
  const boxes = new Map(spots.map(({ id, block, spot: { x, y } }) => [id, { ...block, x, y }]));
  const routes = lines.map(({ edge, block, line: { points, x, y } }) => {
    const box = edge.from === edge.to && boxes.get(edge.from);
    return box ? loopAt(box, block) : { points, label: { ...block, x, y } };
  });
  return framed([...boxes.values()], routes);
}

function loopAt({ x, y, width }: Box, label: Block): Route {
  const [near, far] = [x - width / 2 + 4, x - width / 2 - LOOP];
  const points = [
    { x: near, y: y + 8 },
    { x: far, y: y + 8 },
    { x: far, y: y - 8 },
    { x: near, y: y - 8 },
  ];
  return { points, label: { ...label, x: far - label.width / 2 - 2, y } };
}

/** Dagre's own size leaves out some lines, and it puts the first response on the right. This mends both. */
function framed(nodes: readonly Box[], edges: readonly Route[]): Layout {
  const corners = [...nodes, ...edges.map(({ label }) => label).filter(({ width }) => width)]
    .flatMap(({ x, y, width, height }) =>
      [-0.5, 0.5].map((side) => ({ x: x + side * width, y: y + side * height })),
    )
    .concat(edges.flatMap(({ points }) => points));
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [right, top] = [Math.max(...xs) + MARGIN, Math.min(...ys) - MARGIN];
  const moved = <Spot extends Point>(spot: Spot): Spot => ({ ...spot, x: right - spot.x, y: spot.y - top });
  return {
    style: 'layers',
    width: right - Math.min(...xs) + MARGIN,
    height: Math.max(...ys) - top + MARGIN,
    nodes: nodes.map(moved),
    edges: edges.map(({ points, label }) => ({ points: points.map(moved), label: moved(label) })),
  };
}

/** Layers from top to bottom; or an outline, for a flow that layers would take long over and make a tangle of. */
export async function layOut(diagram: Diagram): Promise<Layout> {
  const small = Math.max(diagram.edges.length, diagram.nodes.length) <= MOST_EDGES;
  if (!small || crossed(diagram) > MOST_CROSSED) return outline(diagram);
  // Should dagre fail, an outline is better than no picture.
  const layout = await layers(diagram).catch(() => undefined);
  const sound = layout?.edges.every(({ points }) => points.every(({ x, y }) => Number.isFinite(x + y)));
  return layout && sound ? layout : outline(diagram);
}
