import { createHash } from 'node:crypto';
import type { Definition } from '../contracts/definition.js';
import type { Store } from './store.js';

export interface Version {
  readonly definition: Definition;
  readonly sources: ReadonlyMap<string, string>;
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

/** Keeps a compiled script for the calls that will begin on it, and gives its id. Equal ones share an id. */
export async function saveVersion({ db }: Store, version: Version): Promise<string> {
  const definition = JSON.stringify(version.definition);
  const sources = JSON.stringify(Object.fromEntries(version.sources));
  const id = createHash('sha256').update(definition).update(sources).digest('hex').slice(0, 20);
  const loaded_at = Date.now();
  await db
    .insertInto('versions')
    .values({ id, flow: version.definition.meta.name, definition, sources, loaded_at })
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ loaded_at }))
    .execute();
  // After the version, since retention removes audio that no version names.
  for (const [asset, bytes] of version.assets) {
    await db
      .insertInto('assets')
      .values({ id: asset, bytes: Buffer.from(bytes) })
      .onConflict((conflict) => conflict.column('id').doNothing())
      .execute();
  }
  return id;
}

export async function readDefinition({ db }: Store, id: string): Promise<Definition> {
  const row = await db.selectFrom('versions').select('definition').where('id', '=', id).executeTakeFirst();
  if (!row) throw new Error(`The store has no version ${id} of any script.`);
  return JSON.parse(row.definition);
}

/** The text of a version's files, by name. */
export async function readSources({ db }: Store, id: string): Promise<Record<string, string>> {
  const row = await db.selectFrom('versions').select('sources').where('id', '=', id).executeTakeFirst();
  return JSON.parse(row?.sources ?? '{}');
}

/** The version of a flow that was served last. */
export async function lastVersion({ db }: Store, flow: string): Promise<string | undefined> {
  const latest = db.selectFrom('versions').select('id').where('flow', '=', flow).orderBy('loaded_at', 'desc');
  return (await latest.limit(1).executeTakeFirst())?.id;
}

export function readAsset(
  { db }: Store,
  id: string,
): Promise<{ bytes: Uint8Array; call: string | null } | undefined> {
  return db.selectFrom('assets').select(['bytes', 'call']).where('id', '=', id).executeTakeFirst();
}
