import type { Flows } from '../calls/flows.js';
import type { Db } from '../store/tables.js';
import { rest, spansOf, within } from './batches.js';

const ASSET = /(?<=")[\da-f]{64}\.\w+(?=")/g;

/** Marks the versions that this process serves as in use, so that no other process removes them. */
export async function keepServed(db: Db, flows: Flows): Promise<void> {
  const served = flows.names.flatMap((name) => flows.get(name)?.version ?? []);
  if (served.length)
    await db.updateTable('versions').set({ loaded_at: Date.now() }).where('id', 'in', served).execute();
}

/** Removes the versions that nothing has served since the cutoff and no call or list needs, with their audio. */
export async function removeVersions(db: Db, cutoff: number, signal: AbortSignal): Promise<number> {
  const listed = db
    .selectFrom('campaigns')
    .select('version')
    .where(({ exists, selectFrom }) =>
      exists(selectFrom('contacts').select('key').whereRef('campaign', '=', 'campaigns.id')),
    );
  const stale = db.selectFrom('versions').select('id').where('loaded_at', '<', cutoff);
  const unused = new Set((await stale.where('id', 'not in', listed).execute()).map(({ id }) => id));
  // The calls of an old version are among the oldest, so this is short unless there is one to remove.
  for await (const span of spansOf(db, 'calls', { signal })) {
    if (!unused.size) break;
    const used = await db.selectFrom('calls').select('version').distinct().where(within(span)).execute();
    for (const { version } of used) unused.delete(version);
  }
  let removed = 0;
  for (const id of unused) {
    if (await removeVersion(db, id, cutoff)) removed++;
    await rest(signal);
  }
  return removed;
}

function removeVersion(db: Db, id: string, cutoff: number): Promise<boolean> {
  return db.transaction().execute(async (transaction) => {
    const version = await transaction
      .deleteFrom('versions')
      .where('id', '=', id)
      .where('loaded_at', '<', cutoff)
      .returning('definition')
      .executeTakeFirst();
    for (const table of version ? (['assets', 'shapes'] as const) : [])
      await transaction.deleteFrom(table).where('version', '=', id).execute();
    for (const asset of new Set(version?.definition.match(ASSET))) {
      const users = transaction.selectFrom('versions').select('id').where('definition', 'like', `%${asset}%`);
      await transaction
        .deleteFrom('assets')
        .where('id', '=', asset)
        .where(({ not, exists }) => not(exists(users)))
        .execute();
    }
    return version !== undefined;
  });
}
