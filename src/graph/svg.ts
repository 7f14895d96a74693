import { escapeHtml, xmlCharacters } from '../language/escape.js';
import type { Diagram, DiagramEdge, DiagramNode } from './diagram.js';
import type { Box, Layout, Point } from './shapes.js';
import { LINE_HEIGHT } from './text.js';

// Colours are plain values, not variables, because many programs that open SVG know no variables.
const theme = ([paper, ink, faint, line, prompt, section, condition, task, failure]: string[]): string =>
  `.ws .paper{fill:${paper}}.ws text{fill:${ink}}.ws .detail{fill:${faint}}.ws marker path{fill:${line}}` +
  `.ws .shape{fill:${paper};stroke:${line}}.ws .line{stroke:${line}}.ws .failure .line{stroke:${failure}}` +
  `.ws .prompt .shape{fill:${prompt}}.ws .section .shape{fill:${section}}` +
  `.ws .condition .shape{fill:${condition}}.ws .task .shape{fill:${task}}`;

const STYLE = [
  '.ws text{font:13px Helvetica,Arial,sans-serif;text-anchor:middle}.ws .line{fill:none;stroke-width:1.3}',
  '.ws .detail{font-style:italic}.ws .section .label,.ws .start .label,.ws .end .label{font-weight:bold}',
  '.ws .miss .line,.ws .keyword .line,.ws .failure .line,.ws .shared .shape{stroke-dasharray:5 4}',
  '.ws .detour .line{stroke-dasharray:2 3}.ws .start .shape,.ws .end .shape{stroke-width:2.5}',
  theme('#ffffff #1b2230 #4d5666 #6b7585 #dcebff #eef0f3 #fff3cf #dcf5e3 #b3362b'.split(' ')),
  `@media(prefers-color-scheme:dark){${theme('#14181f #eef1f6 #b9c2d0 #8e99aa #1c3a61 #2a303a #4a3d12 #17432a #ff9087'.split(' '))}}`,
].join('\n');

const BEND = 24;

const ARROW =
  '<marker id="ws-arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>';

/** XML has no way to write most control characters, or half of a surrogate pair. */
const escaped = (text: string): string => escapeHtml(xmlCharacters(text));

const round = (value: number): number => Math.round(value * 10) / 10;
const pair = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;

function rectangle({ x, y, width, height }: Box, name: string, radius: number): string {
  return `<rect class="${name}" x="${round(x - width / 2)}" y="${round(y - height / 2)}" width="${width}" height="${height}" rx="${radius}"/>`;
}

function shapeOf({ kind }: DiagramNode, box: Box): string {
  const { x, y, width, height } = box;
  if (kind !== 'condition') return rectangle(box, 'shape', kind === 'section' || kind === 'task' ? 2 : 12);
  const side = width - 24;
  return `<path class="shape" d="M${pair({ x: x - width / 2, y })}l12 ${-height / 2}h${side}l12 ${height / 2}l-12 ${height / 2}h${-side}z"/>`;
}

function textOf({ x, y, lines, strong }: Box): string {
  const first = y - ((lines.length - 1) * LINE_HEIGHT) / 2 + 4.5;
  return lines
    .map(
      (line, index) =>
        `<text class="${index < strong ? 'label' : 'detail'}" x="${round(x)}" y="${round(first + index * LINE_HEIGHT)}">${escaped(line)}</text>`,
    )
    .join('');
}

export function pathOf(points: readonly Point[], curved: boolean): string {
  const steps = points.map((point, index) => {
    const [last, next] = [points[index - 1], points[index + 1]];
    if (!last) return `M${pair(point)}`;
    if (!next || !curved) return `L${pair(point)}`;
    // A wider bend would leave the label, which stands on the point.
    const towards = ({ x, y }: Point): string => {
      const share = Math.min(0.5, BEND / Math.hypot(x - point.x, y - point.y));
      return pair({ x: point.x + (x - point.x) * share, y: point.y + (y - point.y) * share });
    };
    return `L${towards(last)}Q${pair(point)} ${towards(next)}`;
  });
  return steps.join('');
}

/** A picture that needs no other file. Nodes carry `data-node` (their id), and edges `data-edge` (their index). */
export function svgOf({ title, nodes, edges }: Diagram, layout: Layout): string {
  const labels = new Map(nodes.map(({ id, label }) => [id, label]));
  const describe = ({ from, to, label, says }: DiagramEdge): string =>
    `From “${labels.get(from)}” to “${labels.get(to)}”${label && `: ${label}`}${says && `. Says: ${says}`}`;
  const group = (attributes: string, name: string, content: string): string =>
    `<g ${attributes} role="graphics-symbol img"><title>${escaped(name)}</title>${content}</g>`;

  // All the lines go under all the words.
  const [lines, words, boxes]: [string[], string[], string[]] = [[], [], []];
  for (const [index, edge] of edges.entries()) {
    const route = layout.edges[index];
    if (!route) continue;
    const path = `<path class="line" d="${pathOf(route.points, layout.style === 'layers')}" marker-end="url(#ws-arrow)"/>`;
    lines.push(group(`class="edge ${edge.kind}" data-edge="${index}"`, describe(edge), path));
    if (!route.label.lines.length) continue;
    const label = rectangle(route.label, 'paper', 3) + textOf(route.label);
    words.push(
      `<g data-edge="${index}" aria-hidden="true"><title>${escaped(describe(edge))}</title>${label}</g>`,
    );
  }
  for (const [index, node] of nodes.entries()) {
    const box = layout.nodes[index];
    const name = `${node.kind}: ${node.label}${node.detail && `. ${node.detail}`} (${node.file}:${node.line})`;
    if (box)
      boxes.push(
        group(`class="node ${node.kind}" data-node="${node.id}"`, name, shapeOf(node, box) + textOf(box)),
      );
  }

  const [width, height] = [Math.ceil(layout.width), Math.ceil(layout.height)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="ws" role="graphics-document document" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${escaped(title)}</title>`,
    `<desc>The flow of a conversation: ${nodes.length} places and ${edges.length} ways between them.</desc>`,
    `<style>${STYLE}</style><defs>${ARROW}</defs>`,
    '<rect class="paper" width="100%" height="100%"/>',
    ...lines,
    ...words,
    ...boxes,
    '</svg>\n',
  ].join('\n');
}
