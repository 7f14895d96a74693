import type { Db } from '../store/tables.js';
import { rest } from './batches.js';

/** A call is over in the store while its goodbye is still being played. */
const LAST_WORDS = 3_600_000;
const AT_ONCE = 50;

/** Removes the audio that was made for one call, once that is over or if it never came to be stored. */
export async function removeSpentAudio(db: Db, signal: AbortSignal): Promise<void> {
  const cutoff = Date.now() - LAST_WORDS;
  const spent = db
    .selectFrom('assets')
    .select('id')
    .where('call', '>', '')
    .where('made_at', '<', cutoff)
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom('calls')
            .select('key')
            .whereRef('calls.id', '=', 'assets.call')
            .where((call) => call.or([call('status', '=', 'in-progress'), call('updated_at', '>=', cutoff)])),
        ),
      ),
    )
    .limit(AT_ONCE);
  while ((await db.deleteFrom('assets').where('id', 'in', spent).executeTakeFirstOrThrow()).numDeletedRows)
    await rest(signal);
}
