import type { Plugin } from '../engine/plugin.js';
import { standardPlugin } from './standard-plugin.js';

const SAFE_SCHEMES = ['http', 'https', 'mailto', 'tel', 'sms'];

export const anchorPlugin = (): Plugin =>
  standardPlugin(
    'anchor',
    {
      name: 'Anchor',
      description: 'Links in print; their text in speech.',
      usage: '[[a https://example.org our site]]',
    },
    {
      tags: {
        a: {
          description: 'A link to a URL or a location.',
          words: ['TARGET'],
          compile({ words: [target], children }, script) {
            // Browsers skip spaces and control characters in a scheme.
            const scheme = /^([a-z][a-z\d+.-]*):/i.exec(target?.text.replace(/[\s\p{Cc}]/gu, '') ?? '')?.[1];
            if (target && scheme && !SAFE_SCHEMES.includes(scheme.toLowerCase())) {
              const message = `A link cannot use "${scheme}:". Use one of: ${SAFE_SCHEMES.join(', ')}.`;
              script.error('unsafe-link', message, target.at);
            }
            script.body(children.length ? children : target?.nodes);
          },
        },
      },
    },
  );
