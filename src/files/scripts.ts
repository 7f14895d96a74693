import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../contracts/user-error.js';

/** The names in a flows folder that hold no scripts. */
export const SKIPPED = /^(\.|node_modules$|plugins$)/;

/** The files under a folder whose names match, in order, leaving out hidden folders and plugins. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !SKIPPED.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path, pattern) : pattern.test(entry.name) ? [path] : [];
    });
}

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** The scripts in a flows folder that are flows. One whose name starts with `_` is a partial, and left out unless asked for. */
export function scriptsIn(folder: string, { partials = false } = {}): string[] {
  if (!isFolder(folder)) {
    throw new UserError(
      `There is no folder "${folder}". Give the folder of your scripts, or run: wordscript init`,
    );
  }
  return filesUnder(folder, partials ? /\.ws$/i : /^[^_].*\.ws$/i);
}
