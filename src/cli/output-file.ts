import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { UserError } from '../contracts/user-error.js';
import { isFolder } from '../files/scripts.js';

/** Throws when a folder stands where `file` would go, or a file where one of its folders would. */
export function checkPlace(file: string): void {
  let nearest = file;
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (nearest === file && isFolder(file))
    throw new UserError(`Cannot write ${file}: it is a folder. Give another path.`);
  if (nearest !== file && !isFolder(nearest))
    throw new UserError(`Cannot write ${file}: ${nearest} is a file, not a folder. Give another path.`);
}

/** Writes a file that the user asked for, and makes its folders. */
export function writeOutput(file: string, content: string | Uint8Array): void {
  checkPlace(file);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}
