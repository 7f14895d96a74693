import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../../../contracts/logger.js';
import type { BuiltFile } from '../../../contracts/media.js';
import type { Deployment } from '../../../contracts/site.js';
import { UserError } from '../../../contracts/user-error.js';
import { isSitePath } from '../../documents/deploy.js';

/** Lists the files that were deployed here. No other file is ever replaced or deleted. */
const RECORD = '.wordscript-site';

function recordOf(folder: string): Set<string> {
  const file = join(folder, RECORD);
  return new Set(existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(isSitePath) : []);
}

const factsOf = (file: string) => lstatSync(file, { throwIfNoEntry: false });

export function deploy({ to, files, removed }: Deployment): void {
  if (existsSync(to) && factsOf(to)?.isFile())
    throw new UserError(`${to} is a file. Give a folder with --out.`);
  const ours = recordOf(to);
  const paths = new Set(files.map(({ path }) => path));
  const added = [...paths].filter((path) => !ours.has(path));
  for (const path of paths) {
    const facts = factsOf(join(to, path));
    if (facts && !(ours.has(path) && facts.isFile())) {
      const mend = 'Move it away, or give another folder with --out.';
      throw new UserError(`${join(to, path)} was not made by Wordscript, so it is not replaced. ${mend}`);
    }
  }
  const stale = [...(removed ?? ours)].filter((path) => ours.has(path) && !paths.has(path));
  const record = (listed: Iterable<string>): BuiltFile => ({ path: RECORD, content: [...listed].join('\n') });
  // Were the process killed half way, the record must hold every file of ours, old and new.
  const before = added.length ? [record([...ours, ...added])] : [];
  for (const path of stale) ours.delete(path);
  const after = stale.length ? [record([...ours, ...added])] : [];
  try {
    change(to, [...before, ...files, ...stale.map((path) => ({ path })), ...after]);
  } catch (cause) {
    throw new UserError(`${to} cannot be written, and is as it was: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Writes every file aside, then moves each into place; one with no content is deleted. A failure undoes the
 * moves. The cost is that of the changes alone, which swapping the whole folder would not give.
 */
function change(folder: string, changes: readonly (Pick<BuiltFile, 'path'> & Partial<BuiltFile>)[]): void {
  const made: string[] = [];
  const undoing: (() => void)[] = [];
  let stage: string | undefined;
  try {
    makeFolder(resolve(folder), made);
    const aside = mkdtempSync(join(folder, '.wordscript-stage-'));
    stage = aside;
    for (const [index, { content }] of changes.entries())
      if (content !== undefined) writeFileSync(join(aside, `new-${index}`), content);
    for (const [index, { path, content }] of changes.entries()) {
      const [file, old] = [resolve(folder, path), join(aside, `old-${index}`)];
      const replaces = factsOf(file)?.isFile();
      if (replaces) {
        setAside(file, old, content !== undefined);
        undoing.push(() => renameSync(old, file));
      }
      if (content === undefined) continue;
      makeFolder(dirname(file), made);
      renameSync(join(aside, `new-${index}`), file);
      if (!replaces) undoing.push(() => rmSync(file));
    }
    made.length = undoing.length = 0;
  } finally {
    for (const undo of undoing.reverse()) undo();
    if (stage) rmSync(stage, { recursive: true });
    for (const each of made.reverse()) if (!readdirSync(each).length) rmdirSync(each);
  }
}

/** A page that is being replaced stays in service meanwhile, where the file system has hard links. */
function setAside(file: string, old: string, replaced: boolean): void {
  try {
    (replaced ? linkSync : renameSync)(file, old);
  } catch {
    renameSync(file, old);
  }
}

function makeFolder(folder: string, made: string[]): void {
  if (existsSync(folder)) return;
  makeFolder(dirname(folder), made);
  mkdirSync(folder);
  made.push(folder);
}
