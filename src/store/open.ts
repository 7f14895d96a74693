import { messageOf } from '../contracts/logger.js';
import { fileOf } from './location.js';
import { type Store, StoreError } from './store.js';

/** Opens the store that a `DATABASE_URL` names, and migrates it. */
export async function openStore(url: string): Promise<Store> {
  const file = fileOf(url);
  try {
    return file === undefined
      ? await (await import('./postgres.js')).openPostgres(url)
      : await (await import('./sqlite.js')).openSqlite(file);
  } catch (cause) {
    const name = file === undefined ? 'PostgreSQL database' : `database ${file}`;
    // A host with several addresses fails once for each.
    const reason = messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
    throw new StoreError(`The ${name} cannot be opened: ${reason}`, { cause });
  }
}

/** Opens a store for as long as some work takes. */
export async function withStore<T>(url: string, work: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStore(url);
  return work(store).finally(store.close);
}
