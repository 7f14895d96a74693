import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { OutsideError } from '../compiler/load.js';
import { hasScheme } from '../compiler/paths.js';
import type { Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';

const MAX_FILE_BYTES = 50 * 1024 * 1024;

/** Where a path in the flows folder really is; undefined when nothing is there. A link may not lead out. */
export async function realInside(root: string, path: string): Promise<string | undefined> {
  const file = await realpath(join(root, path)).catch((error) => {
    if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
  });
  if (file === undefined) return undefined;
  const inner = relative(await realpath(root), file);
  if (inner.split(sep, 1)[0] === '..' || isAbsolute(inner)) throw new OutsideError();
  return file;
}

/** A file in the flows folder; undefined when there is none. */
export async function readInside(root: string, path: string): Promise<Uint8Array | undefined> {
  const file = await realInside(root, path);
  if (file === undefined) return undefined;
  const facts = await stat(file);
  if (facts.size > MAX_FILE_BYTES)
    throw new Error('it is past the limits of 10 MB for a script and 50 MB for audio.');
  return facts.isFile() ? readFile(file) : undefined;
}

export const filesPlugin = (): Plugin =>
  standardPlugin(
    'files',
    { name: 'Files', description: 'Reads scripts, data and audio from the flows folder.' },
    {
      install: ({ register }) =>
        register.resource('files', (path, { root }) =>
          hasScheme(path) ? undefined : readInside(root, path),
        ),
    },
  );
