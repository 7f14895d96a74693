// The layout gives every route, so lines and labels are React Flow nodes too. It can then leave out
// exactly those that are out of view.

import type { Node, NodeProps } from '@xyflow/react';
import { type ReactNode, use } from 'react';
import type { Diagram, DiagramEdge, DiagramNode } from '../../graph/diagram.js';
import type { Box, Layout, Point } from '../../graph/shapes.js';
import { pathOf } from '../../graph/svg.js';
import { MarksContext } from './marks.js';

type Place = Node<{ node: DiagramNode; box: Box }, 'place'>;
type Line = Node<{ edge: DiagramEdge; path: string; origin: Point }, 'line'>;
type Label = Node<{ edge: DiagramEdge; box: Box }, 'label'>;
export type Piece = Place | Line | Label;

function frame(left: number, top: number, width: number, height: number) {
  const size = { width: Math.max(width, 1), height: Math.max(height, 1) };
  return { position: { x: left, y: top }, ...size, measured: size, handles: [] };
}

const frameOf = ({ x, y, width, height }: Box) => frame(x - width / 2, y - height / 2, width, height);

export function piecesOf({ nodes, edges }: Diagram, layout: Layout): Piece[] {
  const ways = edges.flatMap((edge, index): Piece[] => {
    const route = layout.edges[index];
    if (!route) return [];
    const { points, label } = route;
    const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
    const origin = { x: Math.min(...xs), y: Math.min(...ys) };
    const bounds = frame(origin.x, origin.y, Math.max(...xs) - origin.x, Math.max(...ys) - origin.y);
    const path = pathOf(points, layout.style === 'layers');
    const unplaced = !label.lines.length && layout.style === 'layers';
    const box = unplaced ? { ...label, ...points[points.length >> 1] } : label;
    return [
      { id: `line${index}`, type: 'line', zIndex: 0, ...bounds, data: { edge, path, origin } },
      { id: `label${index}`, type: 'label', zIndex: 1, ...frameOf(box), data: { edge, box } },
    ];
  });
  const places = nodes.flatMap((node, index): Piece[] => {
    const box = layout.nodes[index];
    return box ? [{ id: node.id, type: 'place', zIndex: 2, ...frameOf(box), data: { node, box } }] : [];
  });
  return [...ways, ...places];
}

function Words({ box: { lines, strong } }: { box: Box }): ReactNode {
  return (
    <>
      <span>{lines.slice(0, strong).join('\n')}</span> <small>{lines.slice(strong).join('\n')}</small>
    </>
  );
}

function PlacePiece({ data: { node, box } }: NodeProps<Place>): ReactNode {
  const { lit, found, notes, onSelect } = use(MarksContext);
  return (
    <button
      type="button"
      className={`graph-place ${node.kind}${found === node ? ' found' : ''}`}
      data-node={node.id}
      aria-current={lit !== undefined && node.states.includes(lit) ? 'step' : undefined}
      title={[node.label, node.detail, `${node.file}:${node.line}`].filter(Boolean).join('\n')}
      onClick={() => onSelect?.(node)}
    >
      <Words box={box} />
      <span className="graph-notes">
        {notes?.(node)?.map(({ text, tone = '' }) => (
          <span key={text} className={`badge ${tone}`}>
            {text}
          </span>
        ))}
      </span>
    </button>
  );
}

function LinePiece({ data: { edge, path, origin } }: NodeProps<Line>): ReactNode {
  const weight = use(MarksContext).traffic?.(edge)?.weight;
  const usage = weight === undefined ? '' : weight > 0 ? 'taken' : 'unused';
  return (
    <svg className={`graph-line ${edge.kind} ${usage}`} aria-hidden="true">
      <path
        d={path}
        transform={`translate(${-origin.x} ${-origin.y})`}
        strokeWidth={weight ? 1.5 + 3.5 * weight : 1.2}
        markerEnd={weight ? 'url(#arrow-taken)' : 'url(#arrow)'}
      />
    </svg>
  );
}

function LabelPiece({ data: { edge, box } }: NodeProps<Label>): ReactNode {
  const label = use(MarksContext).traffic?.(edge)?.label;
  return (
    <div className="graph-label">
      {box.lines.length > 0 && <Words box={box} />}
      {label && <span className="badge accent">{label}</span>}
    </div>
  );
}

export const PIECES = { place: PlacePiece, line: LinePiece, label: LabelPiece };
