import { type Plugin, standardPlugin } from '../../plugin.js';
import { isTargetName, unsafeLink, unsafeScheme } from './links.js';

export const anchorPlugin = (): Plugin =>
  standardPlugin(
    'anchor',
    {
      name: 'Anchor',
      description: 'Links in print; their text in speech; both in SMS and chat.',
      usage: '[[a https://example.org our site]]',
    },
    {
      tags: {
        a: {
          description: 'A link to a URL or a location.',
          words: ['TARGET'],
          compile({ words: [target], children }, script) {
            if (!target) return;
            const scheme = unsafeScheme(target.text);
            if (scheme) script.error('unsafe-link', unsafeLink(scheme), target.at);
            else if (isTargetName(target)) script.refer(target);
            const address = children.length ? script.text(target.nodes) : undefined;
            script.body(children.length ? children : target.nodes);
            if (address && !isTargetName(target)) script.say({ address, content: [], implied: true });
          },
          render({ words: [target], children }, document) {
            if (target) document.link(target, () => document.body(children.length ? children : target.nodes));
          },
        },
      },
    },
  );
