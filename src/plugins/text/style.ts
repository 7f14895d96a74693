import { type Plugin, type Style, standardPlugin, type Tag } from '../../plugin.js';

const style = (description: string, level: 'strong' | 'moderate'): Tag => ({
  description,
  compile: (_element, script) => script.emphasise(level, () => script.body()),
  render: ({ tag }, document) =>
    document.style(tag as Style, () => document.emphasise(level, () => document.body())),
});

export const stylePlugin = (): Plugin =>
  standardPlugin(
    'style',
    { name: 'Style', description: 'Emphasis in speech, markup in print.', usage: '[[b,i text]]' },
    {
      tags: {
        i: style('Italic.', 'moderate'),
        b: style('Bold.', 'strong'),
        u: style('Underlined.', 'moderate'),
        em: style('Emphasised.', 'moderate'),
        strong: style('Strongly emphasised.', 'strong'),
      },
    },
  );
