import type { Db, RecordingRow } from './tables.js';

/** Keeps a report about a recording. Its length and its text come separately, in either order, and the first of each stays. */
export async function noteRecording(db: Db, report: Omit<RecordingRow, 'key' | 'at'>): Promise<void> {
  await db
    .insertInto('recordings')
    .values({ ...report, at: Date.now() })
    .onConflict((conflict) =>
      conflict
        .column('sid')
        .doUpdateSet(({ fn }) => ({
          seconds: fn.coalesce('recordings.seconds', 'excluded.seconds'),
          text: fn.coalesce('recordings.text', 'excluded.text'),
        }))
        .where('recordings.call', '=', report.call),
    )
    .execute();
}
