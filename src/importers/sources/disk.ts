import { readFile, stat } from 'node:fs/promises';
import { posix } from 'node:path';
import { OutsideError } from '../../compiler/load.js';
import { stemOf } from '../../compiler/paths.js';
import { realInside } from '../../files/inside.js';
import { cleanText, decodeText } from '../../language/decode.js';
import type { Value } from '../../language/value.js';
import { type FileSource, type FilesSource, momentOf } from './source.js';

const MAX_TEXT_BYTES = 100_000;
const MAX_FILES = 200;

/** What a script can know of a file. One that is too long to say, or is not text, has no `text`. */
export async function fileOf(source: FileSource | FilesSource, path: string): Promise<Value> {
  const file = await realInside(source.root, path).catch((error) => {
    throw error instanceof OutsideError ? new Error('a link leads out of the flows folder') : error;
  });
  const facts = file === undefined ? undefined : await stat(file);
  if (file === undefined || !facts?.isFile()) return undefined;
  const text = facts.size > MAX_TEXT_BYTES ? undefined : cleanText(decodeText(await readFile(file)));
  const { stamp, date, time } = momentOf(facts.mtimeMs, source);
  return {
    text: text?.includes('\0') ? undefined : text?.replace(/\s+/g, ' ').trim(),
    name: stemOf(path),
    path,
    modified: stamp,
    date,
    time,
  };
}

/** The paths that match, in order. Hidden files are left out, and no link is followed. */
async function pathsOf({ root, folder, pattern }: FilesSource): Promise<string[]> {
  const cwd = await realInside(root, folder);
  if (cwd === undefined) return [];
  const { glob } = await import('tinyglobby');
  const options = { cwd, followSymbolicLinks: false, expandDirectories: false };
  const { compare } = new Intl.Collator('en', { numeric: true });
  return (await glob(pattern, options)).map((path) => posix.join(folder, path)).sort(compare);
}

export async function filesOf(source: FilesSource): Promise<Value> {
  const paths = await pathsOf(source);
  if (paths.length > MAX_FILES)
    throw new Error(`it matches ${paths.length} files, past the limit of ${MAX_FILES}`);
  const files = await Promise.all(paths.map((path) => fileOf(source, path)));
  return files.filter(Boolean);
}
