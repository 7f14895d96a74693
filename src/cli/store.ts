import { existsSync } from 'node:fs';
import { UserError } from '../contracts/user-error.js';
import { discardSealed, unreadableCalls } from '../operations/lost-secret.js';
import { sealingSecret, whereKept } from '../project/keys.js';
import { readSettings, type Settings } from '../project/settings.js';
import { backUp } from '../store/backup.js';
import { copyStore } from '../store/copy.js';
import { existingFileOf, isPostgres } from '../store/location.js';
import { withStore } from '../store/open.js';
import { Seal } from '../store/seal.js';
import { replaceSecret } from '../store/secret-check.js';
import { plural, printJson } from './options.js';

function sqliteFile({ DATABASE_URL }: Settings, otherwise: string): string {
  const file = existingFileOf(DATABASE_URL);
  if (file === undefined) throw new UserError(`DATABASE_URL names a PostgreSQL database. ${otherwise}`);
  return file;
}

function secretNote(settings: Settings): string {
  const file = whereKept('WORDSCRIPT_SECRET');
  const place = !settings.WORDSCRIPT_SECRET && existsSync(file) ? ` It is in ${file}.` : '';
  return `It needs the same WORDSCRIPT_SECRET, or its secret answers cannot be read.${place}`;
}

export function backup(out: string): void {
  const settings = readSettings();
  const file = sqliteFile(settings, 'Back it up with pg_dump.');
  backUp(file, out);
  console.log(`Backed up ${file} to ${out}.\n${secretNote(settings)}`);
}

export async function copy(url: string, options: { json?: boolean }): Promise<void> {
  if (!isPostgres(url))
    throw new UserError('Give the database to copy into as postgres://user@host/database.');
  const settings = readSettings();
  const file = sqliteFile(
    settings,
    'For this command, set it to the SQLite store, like file:.wordscript/wordscript.db.',
  );
  const tables = await copyStore(file, url);
  const advice = `${secretNote(settings)}
Give every server that secret, one WORDSCRIPT_ADMIN_TOKEN, and the new DATABASE_URL.
Start no server on ${file} again: it would dial the same contacts.`;
  if (options.json) {
    printJson({ tables });
    console.error(advice);
  } else {
    const { calls = 0, campaigns = 0 } = tables;
    const rows = Object.values(tables).reduce((sum, count) => sum + count);
    const counts = `${plural(calls, 'call')} and ${plural(campaigns, 'campaign')}, in ${plural(rows, 'row')}`;
    console.log(`Copied ${file} into PostgreSQL: ${counts}.\n${advice}`);
  }
}

export async function resetSecret(options: { yes?: boolean }): Promise<void> {
  const settings = readSettings();
  existingFileOf(settings.DATABASE_URL);
  const seal = new Seal(sealingSecret(settings));
  await withStore(settings.DATABASE_URL, async (store) => {
    const keys = await unreadableCalls(store, seal);
    const calls = plural(keys.length, 'call');
    if (keys.length && !options.yes)
      throw new UserError(`Nothing was changed. Only the old secret can read the variables of ${calls} with a secret answer.
A reset discards those variables for good, and ends any such call in progress. Transcripts, outcomes and reports stay.
Back up the store, then run this again with --yes.`);
    for (const key of keys) await discardSealed(store, key);
    // Last, so that no server starts on a reset that was cut short.
    await replaceSecret(store, seal);
    const loss = keys.length ? `The variables of ${calls} were discarded.` : 'Nothing was lost.';
    console.log(`The store now goes with the present secret. ${loss}`);
  });
}
