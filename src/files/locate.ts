import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import type { Origin } from '../compiler/compile.js';

/** The flows folder of a script: the nearest folder around it that is named `flows`, or else its own. */
function folderOf(file: string): string {
  const own = dirname(file);
  for (let folder = own; folder !== dirname(folder); folder = dirname(folder)) {
    if (basename(folder) === 'flows') return folder;
    if (resolve(folder) === process.cwd()) break;
  }
  return own;
}

export function locate(file: string, root = folderOf(file)): Origin {
  const inner = relative(root, file);
  if (inner.split(sep, 1)[0] === '..' || isAbsolute(inner)) return locate(file, dirname(file));
  return { root, path: inner.split(sep).join('/') };
}
