import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { transitionsOf } from '../../src/contracts/definition.js';
import { diagramOf } from '../../src/graph/diagram.js';
import { layOut } from '../../src/graph/layout.js';
import { mermaidOf } from '../../src/graph/mermaid.js';
import { outline } from '../../src/graph/outline.js';
import { svgOf } from '../../src/graph/svg.js';
import { createWordscriptEngine } from '../../src/index.js';
import { compiled } from '../support/script.js';

const drawn = async (script) => diagramOf((await compiled(script)).definition);
const arrows = ({ nodes, edges }) => {
  const name = (id) => nodes.find((node) => node.id === id).label;
  return edges.map(({ from, to, label }) => `${name(from)} -${label}-> ${name(to)}`);
};
const prompts = (count, more = () => '') =>
  Array.from({ length: count }, (_, n) => `[[! p${n}]] [[prompt Q${n}? [[response yes]] ${more(n)} ]]`).join(
    '\n',
  );

function expectEveryTransitionOnce(definition) {
  const { nodes, edges } = diagramOf(definition);
  const real = Object.entries(definition.states).flatMap(([from, state]) =>
    transitionsOf(state).map(([event, { target }]) => `${from}|${event}|${target}`),
  );
  const steps = [...nodes, ...edges].flatMap(({ transitions }) => transitions).filter(({ from }) => from);
  expect(steps.map(({ from, event, to }) => `${from}|${event}|${to}`).sort()).toEqual(real.sort());
  expect(nodes.flatMap(({ states }) => states).sort()).toEqual(Object.keys(definition.states).sort());
}

function expectTidy({ width, height, nodes, edges }) {
  const inside = ({ x, y }) => x >= 0 && y >= 0 && x <= width && y <= height;
  expect([...nodes, ...edges.flatMap(({ points }) => points)].every(inside)).toBe(true);
  const overlap = (a, b) =>
    a !== b &&
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 &&
    Math.abs(a.y - b.y) < (a.height + b.height) / 2;
  expect(nodes.some((a) => nodes.some((b) => overlap(a, b)))).toBe(false);
}

test.each(['helpdesk', 'menu', 'survey', 'hello'])('%s is drawn whole, in layers', async (name) => {
  const { definition } = await createWordscriptEngine().load(`flows/${name}.ws`);
  expectEveryTransitionOnce(definition);
  const diagram = diagramOf(definition);
  expect(JSON.parse(JSON.stringify(diagram))).toEqual(diagram);
  const layout = await layOut(diagram);
  expect(layout.style).toBe('layers');
  expectTidy(layout);
});

test('a keyword is drawn once, and asking again not at all', async () => {
  const diagram = await drawn(readFileSync('flows/menu.ws', 'utf8'));
  expect(arrows(diagram).filter((arrow) => arrow.startsWith('9'))).toEqual(['9 · goodbye --> goodbye']);
  expect(arrows(diagram)).toContain('Is there anything else? -2 · no-> goodbye');
  expect(diagram.edges.filter(({ from, to }) => from === to)).toEqual([]);
});

test('a keyword with steps of its own has no edge back to each prompt', async () => {
  const diagram = await drawn(`[[keyword help [[if time.open [[ Hold on. ]] ]] ]] ${prompts(8)}`);
  const asked = new Set(diagram.nodes.filter(({ kind }) => kind === 'prompt').map(({ id }) => id));
  expect(diagram.edges.filter(({ to }) => asked.has(to))).toHaveLength(8);
});

test('a prompt whose message has conditions is one node, with its line', async () => {
  const { nodes } = await drawn('Hi.\n[[prompt Go on? [[if time.open [[ Do. ]] ]] [[response yes]] ]]');
  expect(nodes.map(({ kind, line }) => `${kind} ${line}`)).toEqual(['start 1', 'prompt 2', 'end 1']);
});

test('any flow has each transition once, and no boxes overlap in either layout', async () => {
  const go = fc.nat(5).map((n) => `[[go p${n}]]`);
  const clause = fc.oneof(
    go.map((jump) => `[[response no ${jump} ]]`),
    go.map((jump) => `[[giveup [[if time.open ${jump} ]] ]]`),
    go.map((jump) => `[[keyword 0 ${jump} ]] [[response 5 [[detour aside]] ]]`),
    fc.constant('[[media phone [[ Hi. ]] ]] [[response 4 [[transfer +12025550100]] ]]'),
  );
  const check = async (clauses) => {
    const script = `[[keyword help [[detour aside]] ]] ${prompts(6, (n) => clauses[n])} [[exit]] [[section aside Hm.]]`;
    const { definition } = await compiled(script);
    expectEveryTransitionOnce(definition);
    expectTidy(await layOut(diagramOf(definition)));
    expectTidy(outline(diagramOf(definition)));
  };
  await fc.assert(fc.asyncProperty(fc.array(clause, { minLength: 6, maxLength: 6 }), check), {
    seed: 4,
    numRuns: 25,
  });
}, 30_000);

test('a chain of 10,000 prompts is a narrow outline', async () => {
  const nodes = Array.from({ length: 10_000 }, (_, n) => ({
    id: `n${n}`,
    kind: 'prompt',
    label: `Q${n}?`,
    detail: '',
  }));
  const edges = nodes
    .slice(1)
    .map(({ id }, n) => ({ from: `n${n}`, to: id, kind: 'answer', label: 'yes', says: '' }));
  const layout = await layOut({ title: 'Long', nodes, edges });
  expect(layout.style).toBe('outline');
  expect(layout.width).toBeLessThan(200);
  expect(layout.edges.filter(Boolean)).toHaveLength(9999);
});

test("an author's text stays text in SVG and in Mermaid", async () => {
  const signs = [
    '</text><script>',
    '"',
    '&',
    '\u0001',
    '\ud800',
    '%%{init}%%',
    '`',
    '|',
    '-->',
    '#',
    '\n',
    'a',
  ];
  const plain = await drawn('Hi. [[prompt Go on? [[response yes]] ]]');
  const elementsOf = async (diagram) => {
    const names = new Set();
    const parser = new SaxesParser();
    parser.on('opentag', ({ name }) => names.add(name));
    parser.write(svgOf(diagram, outline(diagram))).close();
    return names;
  };
  const check = async (parts) => {
    const label = `x${parts.join('')}`;
    const nodes = plain.nodes.map((node) => ({ ...node, label, file: label, detail: '' }));
    const diagram = { title: label, nodes, edges: plain.edges.map((edge) => ({ ...edge, label })) };
    expect(await elementsOf(diagram)).toEqual(await elementsOf(plain));
    for (const line of mermaidOf(diagram).trimEnd().split('\n').slice(2)) {
      expect(line.replace(/#\d+;/g, '')).toMatch(/^[^"]+"[^"<>&%`|#]+"[^"]+$/);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.constantFrom(...signs)), check), { seed: 4, numRuns: 60 });
});

test('a loop leaves its node and comes back to it', async () => {
  const diagram = await drawn('[[queue support Hold on.]]');
  const layout = await layOut(diagram);
  const { points } = layout.edges[diagram.edges.findIndex(({ from, to }) => from === to)];
  const box = layout.nodes[diagram.nodes.findIndex(({ kind }) => kind === 'task')];
  const touching = points.map(
    ({ x, y }) => Math.abs(x - box.x) <= box.width / 2 && Math.abs(y - box.y) <= box.height / 2,
  );
  expect(touching).toEqual([true, false, false, true]);
});
