import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Database from 'better-sqlite3';
import { messageOf } from '../contracts/logger.js';
import { StoreError } from './store.js';

/** Writes a SQLite store as it stands at one moment to a new file, which appears whole or not at all. */
export function backUp(file: string, out: string): void {
  if (existsSync(out)) throw new StoreError(`${out} exists already. Give the name of a new file.`);
  const draft = `${resolve(out)}.${process.pid}.partial`;
  let source: Database.Database | undefined;
  let descriptor: number | undefined;
  try {
    mkdirSync(dirname(draft), { recursive: true, mode: 0o700 });
    descriptor = openSync(draft, 'wx', 0o600);
    source = new Database(file, { fileMustExist: true });
    // SQLite's backup API starts again at each write, so beside a busy server it might never end.
    source.prepare('vacuum into ?').run(draft);
    fsyncSync(descriptor);
    // The name may have been taken meanwhile, and renaming would not say so.
    closeSync(openSync(out, 'wx', 0o600));
    renameSync(draft, out);
  } catch (cause) {
    if (descriptor !== undefined) rmSync(draft, { force: true });
    throw new StoreError(`${file} cannot be backed up to ${out}: ${messageOf(cause)}`, { cause });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
    source?.close();
  }
}
