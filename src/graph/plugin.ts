import type { Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';

export const graphPlugin = (): Plugin =>
  standardPlugin(
    'graph',
    {
      name: 'Graph',
      description: "The flow as a picture, in the author's words.",
      usage: 'wordscript graph FILE --out flow.svg',
      exportTypes: ['svg', 'mermaid'],
    },
    {
      install({ register }) {
        register.export('svg', async ({ definition }) => {
          const [{ diagramOf }, { layOut }, { svgOf }] = await Promise.all([
            import('./diagram.js'),
            import('./layout.js'),
            import('./svg.js'),
          ]);
          const diagram = diagramOf(definition);
          return svgOf(diagram, await layOut(diagram));
        });
        register.export('mermaid', async ({ definition }) => {
          const { diagramOf } = await import('./diagram.js');
          const { mermaidOf } = await import('./mermaid.js');
          return mermaidOf(diagramOf(definition));
        });
      },
    },
  );
