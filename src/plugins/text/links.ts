import type { Word } from '../../plugin.js';

const SAFE_SCHEMES = ['http', 'https', 'mailto', 'tel', 'sms'];

/** The scheme of an address, when a link may not use it. */
export function unsafeScheme(address: string): string | undefined {
  // Browsers skip spaces and control characters in a scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(address.replace(/[\s\p{Cc}]/gu, ''))?.[1];
  return scheme && !SAFE_SCHEMES.includes(scheme.toLowerCase()) ? scheme : undefined;
}

export const unsafeLink = (scheme: string): string =>
  `A link cannot use "${scheme}:". Use one of: ${SAFE_SCHEMES.join(', ')}.`;

/** Whether a link can only mean a section or a location: it has nothing of a URL or a file's name. */
export const isTargetName = ({ text, nodes }: Word): boolean =>
  nodes.every((node) => node.type === 'text') && /^[\p{L}\p{N}_ -]+$/u.test(text);
