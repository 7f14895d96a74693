import { existsSync, readFileSync } from 'node:fs';

export const DAY = 86_400_000;

export const FLOWS = {
  'ask.ws': `[[@ channels: phone, sms]] [[prompt Go on? [[response yes, 1 [[ Done. ]] ]] ]]`,
  'back.ws': `[[prompt Your number? [[collect back phone]] ]] We will call [[$ back]].`,
  'card.ws': `[[prompt Code? [[collect code digits [[@ secret: true]] ]] ]]
[[prompt Your number? [[collect back phone]] ]] We will call [[$ back]].`,
};

/** Every row of every table, by the table's name. */
export async function dump(db) {
  const tables = (await db.introspection.getTables()).filter(({ schema }) => schema !== 'bullmq');
  const rows = tables.map(async ({ name }) => [name, await db.selectFrom(name).selectAll().execute()]);
  return Object.fromEntries(await Promise.all(rows));
}

/** The bytes of a SQLite database and of the files beside it. */
export const bytesOf = (file) =>
  ['', '-wal', '-shm']
    .filter((end) => existsSync(file + end))
    .map((end) => readFileSync(file + end, 'latin1'))
    .join('\n');

/** Moves all that has happened so far into the past. */
export async function age(db, ms) {
  const columns = {
    calls: ['started_at', 'updated_at', 'ended_at'],
    campaigns: ['created_at', 'ended_at'],
    attempts: ['started_at', 'ended_at'],
    versions: ['loaded_at'],
    dnc: ['added_at'],
    assets: ['made_at'],
  };
  for (const [table, names] of Object.entries(columns)) {
    await db
      .updateTable(table)
      .set((row) => Object.fromEntries(names.map((name) => [name, row(name, '-', ms)])))
      .execute();
  }
}

/** Stores finished calls directly, as many as a test needs. */
export async function fill(db, count, callOf = () => ({})) {
  const now = Date.now();
  for (let at = 0; at < count; at += 500) {
    const calls = Array.from({ length: Math.min(500, count - at) }, (_, index) => ({
      id: `filled-${at + index}`,
      flow: 'ask',
      version: 'gone',
      medium: 'phone',
      direction: 'inbound',
      carrier: 'twilio',
      status: 'completed',
      state: 'end',
      turn: 1,
      snapshot: '{}',
      started_at: now,
      updated_at: now,
      ended_at: now,
      ...callOf(at + index),
    }));
    await db.insertInto('calls').values(calls).execute();
  }
}
