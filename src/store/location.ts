import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { StoreError } from './store.js';

export const isPostgres = (url: string): boolean => /^postgres(ql)?:\/\//.test(url);

/** The SQLite file that a `DATABASE_URL` names. Undefined when it names PostgreSQL. No message repeats the URL. */
export function fileOf(url: string): string | undefined {
  if (url.startsWith('file://') && URL.canParse(url)) return fileURLToPath(url);
  if (url.startsWith('file:')) return url.slice('file:'.length);
  if (!isPostgres(url))
    throw new StoreError(
      'DATABASE_URL must be like file:.wordscript/wordscript.db or postgres://user:password@host/database.',
    );
  // Part of such a password would be taken for the host or the database, and be named in errors.
  if (/\/\/[^/?#]*[/?#].*@/s.test(url))
    throw new StoreError('In the PostgreSQL URL, write / ? # and @ in a password as %2F %3F %23 and %40.');
  return undefined;
}

/** The local folder in which opt-outs wait for a database: beside its file, or else under its name. */
export function spoolOf(url: string): string {
  const file = fileOf(url);
  const name = /\/([\w-]+)(?:\?|$)/.exec(url)?.[1] ?? 'postgres';
  return resolve(`${file ?? `.wordscript/${name}`}-opt-outs`);
}

/** Like `fileOf`, for a command that would find nothing in the wrong folder, and say so as if it were true. */
export function existingFileOf(url: string): string | undefined {
  const file = fileOf(url);
  if (file !== undefined && !existsSync(file))
    throw new StoreError(
      `There is no database at ${file}. Run this in the server's folder, or set DATABASE_URL.`,
    );
  return file;
}
