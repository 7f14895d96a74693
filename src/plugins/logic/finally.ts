import { type Plugin, standardPlugin, type Tag } from '../../plugin.js';

const finallyTag: Tag = {
  description: 'Runs once, unheard, when the conversation is over, however it ended.',
  silent: true,
  compile: (_element, script) =>
    script.entry('finally', () => script.body(), { unheard: true, topLevel: true }),
};

export const finallyPlugin = (): Plugin =>
  standardPlugin(
    'finally',
    {
      name: 'Finally',
      description: 'Work that is done when a conversation is over.',
      usage: '[[finally [[request log https://example.org/calls/[[$ call.outcome]] ]] ]]',
    },
    { tags: { finally: finallyTag } },
  );
