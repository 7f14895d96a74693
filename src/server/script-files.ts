import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { Conflict } from '../campaigns/status.js';
import { MAX_SCRIPT_BYTES } from '../compiler/limits.js';
import { UserError } from '../contracts/user-error.js';
import { endedLike } from '../editor/source.js';
import { createFile, encodedLike, replaceFile } from '../files/script-file.js';
import { SKIPPED } from '../files/scripts.js';
import { decodeText } from '../language/decode.js';
import type { SavedScript } from './api/editor-shapes.js';
import { NotFound, TooLarge } from './api/errors.js';

const revisionOf = (bytes: Uint8Array): string =>
  createHash('sha256').update(bytes).digest('hex').slice(0, 20);

function isScriptIn(root: string, file: string): boolean {
  const path = relative(root, file);
  // `..` starts with a dot, as a hidden folder does.
  return /\.ws$/i.test(path) && !isAbsolute(path) && !path.split(/[/\\]/).some((name) => SKIPPED.test(name));
}

/** Throws unless the file is a script of the flows folder, both as it is named and where its links lead. */
export function checkScript(root: string, file: string): void {
  const exists = isScriptIn(root, file) && existsSync(file);
  if (!isScriptIn(root, file) || (exists && !isScriptIn(realpathSync(root), realpathSync(file))))
    throw new UserError(`${file} cannot be edited here. Only the .ws files in ${root} can.`);
  if (!exists || !statSync(file).isFile()) throw new NotFound(`There is no script ${file}.`);
  if (statSync(file).size > MAX_SCRIPT_BYTES) throw new TooLarge(`${file} is over 10 MB.`);
}

const shown = (file: string, bytes: Uint8Array): SavedScript => ({
  file,
  text: decodeText(bytes).replace(/\r\n?/g, '\n'),
  revision: revisionOf(bytes),
});

export function readScript(root: string, file: string): SavedScript {
  checkScript(root, file);
  return shown(file, readFileSync(file));
}

/** Runs a write, and says why the system refused it. */
function writing<T>(file: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') throw new Conflict(`There is already a file ${file}. Choose another name.`);
    throw new UserError(
      `${file} cannot be written (${code}). Check its permissions, and that the disk has room.`,
    );
  }
}

/** Keeps the file's line endings, and its encoding if that has all the new characters. */
export async function saveScript(root: string, { file, text, revision }: SavedScript): Promise<SavedScript> {
  checkScript(root, file);
  const old = readFileSync(file);
  const ended = endedLike(decodeText(old), text);
  const bytes = (await encodedLike(old, ended)) ?? Buffer.from(ended);
  if (bytes.length > MAX_SCRIPT_BYTES) throw new TooLarge('A script may be at most 10 MB.');
  if (revisionOf(old) !== revision || !writing(file, () => replaceFile(file, old, bytes)))
    throw new Conflict(`${file} has changed on disk since it was read, so it was not saved.`);
  return shown(file, bytes);
}

export function createScript(file: string, text: string): SavedScript {
  const bytes = Buffer.from(text);
  writing(file, () => createFile(file, bytes));
  return shown(file, bytes);
}
