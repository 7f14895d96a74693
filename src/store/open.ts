import { fileURLToPath } from 'node:url';
import { messageOf } from '../engine/logger.js';
import { type Store, StoreError } from './store.js';

/** Opens the store that a `DATABASE_URL` names, and migrates it. */
export async function openStore(url: string): Promise<Store> {
  if (!url.startsWith('file:'))
    throw new StoreError('DATABASE_URL must be like file:.wordscript/wordscript.db.');
  const file = url.startsWith('file://') ? fileURLToPath(url) : url.slice('file:'.length);
  try {
    const { openSqlite } = await import('./sqlite.js');
    return await openSqlite(file);
  } catch (cause) {
    throw new StoreError(`The database ${file} cannot be opened: ${messageOf(cause)}`, { cause });
  }
}
