import type { Diagram, DiagramNode } from './diagram.js';

const SHAPES: Readonly<Record<DiagramNode['kind'], readonly [string, string]>> = {
  start: ['([', '])'],
  end: ['([', '])'],
  section: ['[', ']'],
  prompt: ['(', ')'],
  condition: ['{{', '}}'],
  task: ['[[', ']]'],
  junction: ['(', ')'],
  shared: ['>', ']'],
};

/** Inside quotes Mermaid still reads HTML, Markdown, icons, maths and directives, so their signs become codes. */
function escaped(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(
      /["#$%&*:;<>[\\\]_`{|}~]|^[-+]|(?<=^\d+)[.)]|(?<=direction) /g,
      (sign) => `#${sign.charCodeAt(0)};`,
    );
}

function quoted(label: string, detail: string): string {
  const letters = [...detail];
  const short = letters.length > 80 ? `${letters.slice(0, 79).join('')}…` : detail;
  return `"${[label, short].filter(Boolean).map(escaped).join('<br>') || ' '}"`;
}

/** The diagram as a Mermaid flowchart. */
export function mermaidOf({ title, nodes, edges }: Diagram): string {
  const boxes = nodes.map(({ id, kind, label, detail }) => {
    const [open, close] = SHAPES[kind];
    return `  ${id}${open}${quoted(label, detail)}${close}\n`;
  });
  const arrows = edges.map(({ from, to, kind, label, says }) => {
    const words = label || says ? `|${quoted(label, says && `“${says}”`)}|` : '';
    return `  ${from} ${kind === 'next' || kind === 'answer' ? '-->' : '-.->'}${words} ${to}\n`;
  });
  return `flowchart TD\n  accTitle: ${escaped(title)}\n${boxes.join('')}${arrows.join('')}`;
}
