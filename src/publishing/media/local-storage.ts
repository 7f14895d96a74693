import { messageOf } from '../../contracts/logger.js';
import type { Plugin } from '../../contracts/plugin.js';
import type { Deployment } from '../../contracts/site.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import { UserError } from '../../contracts/user-error.js';

type Stored = string | { readonly base64: string };

const stored = (content: string | Uint8Array): Stored =>
  typeof content === 'string'
    ? content
    : { base64: btoa(Array.from(content, (byte) => String.fromCharCode(byte)).join('')) };

/** A site is one item, since the browser writes an item whole or not at all. */
function deploy({ to, files, removed }: Deployment): void {
  const key = `wordscript:${to}`;
  if (typeof document === 'undefined')
    throw new UserError('local-storage works only in a web page. Use local-file here.');
  const site = new Map<string, Stored>(
    removed && Object.entries(JSON.parse(localStorage.getItem(key) ?? '{}')),
  );
  for (const path of removed ?? []) site.delete(path);
  for (const { path, content } of files) site.set(path, stored(content));
  try {
    localStorage.setItem(key, JSON.stringify(Object.fromEntries(site)));
  } catch (cause) {
    const mend = 'What was there is unchanged. Deploy fewer or smaller files, or clear some room.';
    throw new UserError(`The browser's storage is full. ${mend} (${messageOf(cause)})`, { cause });
  }
}

export const localStoragePlugin = (): Plugin =>
  standardPlugin(
    'local-storage',
    {
      name: 'Local storage',
      description: "Keeps built files in the browser's Web Storage.",
      deployTargets: ['local-storage'],
    },
    { install: ({ register }) => register.deploy('local-storage', deploy) },
  );
