import type { Plugin } from '../engine/plugin.js';
import { standardPlugin } from './standard-plugin.js';

const SAFE_SCHEMES = ['http', 'https', 'mailto', 'tel', 'sms'];

/** The scheme of an address, when a link may not use it. */
export function unsafeScheme(address: string): string | undefined {
  // Browsers skip spaces and control characters in a scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(address.replace(/[\s\p{Cc}]/gu, ''))?.[1];
  return scheme && !SAFE_SCHEMES.includes(scheme.toLowerCase()) ? scheme : undefined;
}

export const unsafeLink = (scheme: string): string =>
  `A link cannot use "${scheme}:". Use one of: ${SAFE_SCHEMES.join(', ')}.`;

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
            const scheme = target && unsafeScheme(target.text);
            if (scheme) script.error('unsafe-link', unsafeLink(scheme), target.at);
            script.body(children.length ? children : target?.nodes);
          },
        },
      },
    },
  );
