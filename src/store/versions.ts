import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Definition } from '../contracts/definition.js';
import type { Value } from '../language/value.js';
import { fromPieces, PIECE_EXTENSION, toPieces } from './pieces.js';
import type { Store } from './store.js';

/** Data with more JSON than this is stored apart from its definition. */
const LARGEST_INLINE = 4000;
const TABLE = /\.([ct]sv|json|ya?ml)$/i;
/** Only the console shows a table's text, and it has no use for more. */
const TABLE_TEXT_KEPT = 100_000;
/** The pause between two large writes, in which turns get SQLite's lock. */
const REST_MS = 10;

export interface Version {
  readonly definition: Definition;
  readonly sources: ReadonlyMap<string, string>;
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

/** A version as it is stored. It is plain data, so another thread can make it. */
export interface PackedVersion {
  readonly id: string;
  readonly flow: string;
  readonly definition: string;
  readonly sources: string;
  /** Its audio and the pieces of its tables. */
  readonly assets: ReadonlyMap<string, Uint8Array>;
}

/** The ids of the pieces of what a stored definition and its sources leave out, by name. */
type Apart = Record<'data' | 'sources', Record<string, string[]>>;

const beginningOf = (text: string): string =>
  text.length > TABLE_TEXT_KEPT ? `${text.slice(0, text.lastIndexOf('\n', TABLE_TEXT_KEPT) + 1)}…` : text;

/** Equal versions get the same id. */
export function packVersion(version: Version): PackedVersion {
  const { meta } = version.definition;
  const assets = new Map(version.assets);
  const apart: Apart = { data: {}, sources: {} };
  const data: Record<string, Value> = { ...meta.data };
  const texts = Object.fromEntries(version.sources);
  for (const [name, value] of Object.entries(data)) {
    if ((JSON.stringify(value) ?? '').length <= LARGEST_INLINE) continue;
    apart.data[name] = toPieces(value, assets);
    data[name] = '';
  }
  for (const [file, text] of version.sources) {
    if (!TABLE.test(file) || text.length <= LARGEST_INLINE) continue;
    apart.sources[file] = toPieces(beginningOf(text), assets);
    texts[file] = '';
  }
  const whole = assets.size === version.assets.size;
  const definition = JSON.stringify(
    whole ? version.definition : { ...version.definition, meta: { ...meta, data }, apart },
  );
  const sources = JSON.stringify(texts);
  const id = createHash('sha256').update(definition).update(sources).digest('hex').slice(0, 20);
  return { id, flow: meta.name, definition, sources, assets };
}

/** Keeps a version for the calls that will begin on it. */
export async function storeVersion(
  { db, bulk }: Store,
  { assets, ...version }: PackedVersion,
): Promise<string> {
  const loaded_at = Date.now();
  await db
    .insertInto('versions')
    .values({ ...version, loaded_at })
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ loaded_at }))
    .execute();
  // After the version, since retention removes the assets that no version names.
  for (const [id, bytes] of assets) {
    if (await db.selectFrom('assets').select('id').where('id', '=', id).executeTakeFirst()) continue;
    await bulk
      .insertInto('assets')
      .values({ id, bytes: Buffer.from(bytes) })
      .onConflict((conflict) => conflict.column('id').doNothing())
      .execute();
    await sleep(REST_MS);
  }
  return version.id;
}

export const saveVersion = (store: Store, version: Version): Promise<string> =>
  storeVersion(store, packVersion(version));

export async function unpackDefinition(
  text: string,
  read: (id: string) => Promise<Uint8Array>,
): Promise<Definition> {
  const { apart, ...definition }: Definition & { apart?: Apart } = JSON.parse(text);
  for (const [name, ids] of Object.entries(apart?.data ?? {}))
    definition.meta.data[name] = await fromPieces(ids, read);
  return definition;
}

const pieceReader =
  ({ db }: Store) =>
  async (id: string): Promise<Uint8Array> =>
    (await db.selectFrom('assets').select('bytes').where('id', '=', id).executeTakeFirstOrThrow()).bytes;

export async function readDefinition(store: Store, id: string): Promise<Definition> {
  const row = await store.db
    .selectFrom('versions')
    .select('definition')
    .where('id', '=', id)
    .executeTakeFirst();
  if (!row) throw new Error(`The store has no version ${id} of any script.`);
  return unpackDefinition(row.definition, pieceReader(store));
}

/** The text of a version's files, by name. A large table has only its beginning. */
export async function readSources(store: Store, id: string): Promise<Record<string, string>> {
  const row = await store.db
    .selectFrom('versions')
    .select(['definition', 'sources'])
    .where('id', '=', id)
    .executeTakeFirst();
  if (!row) return {};
  const sources = JSON.parse(row.sources);
  const { apart }: { apart?: Apart } = JSON.parse(row.definition);
  for (const [file, ids] of Object.entries(apart?.sources ?? {}))
    sources[file] = await fromPieces(ids, pieceReader(store));
  return sources;
}

/** The version of a flow that was served last. */
export async function lastVersion({ db }: Store, flow: string): Promise<string | undefined> {
  const latest = db.selectFrom('versions').select('id').where('flow', '=', flow).orderBy('loaded_at', 'desc');
  return (await latest.limit(1).executeTakeFirst())?.id;
}

/** Audio. The pieces of tables are assets too, but are never given out. */
export async function readAsset(
  { db }: Store,
  id: string,
): Promise<{ bytes: Uint8Array; call: string | null } | undefined> {
  if (id.endsWith(PIECE_EXTENSION)) return undefined;
  return db.selectFrom('assets').select(['bytes', 'call']).where('id', '=', id).executeTakeFirst();
}
