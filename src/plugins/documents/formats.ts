import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../standard-plugin.js';

const graphPlugin = (): Plugin =>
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
            import('./graph/diagram.js'),
            import('./graph/layout.js'),
            import('./graph/svg.js'),
          ]);
          const diagram = diagramOf(definition);
          return svgOf(diagram, await layOut(diagram));
        });
        register.export('mermaid', async ({ definition }) => {
          const { diagramOf } = await import('./graph/diagram.js');
          const { mermaidOf } = await import('./graph/mermaid.js');
          return mermaidOf(diagramOf(definition));
        });
      },
    },
  );

const markdownPlugin = (): Plugin =>
  standardPlugin(
    'markdown',
    {
      name: 'Markdown',
      description: 'Turns a Markdown document into a script.',
      usage: 'wordscript import notes.md --out notes.ws',
      importTypes: ['markdown'],
    },
    {
      install: ({ register }) =>
        register.import('markdown', {
          extensions: ['md', 'markdown'],
          convert: async (text, context) =>
            (await import('../importers/markdown/convert.js')).convert(text, context),
        }),
    },
  );

export const formatPlugins = (): Plugin[] => [graphPlugin(), markdownPlugin()];
