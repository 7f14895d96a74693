import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { readNumbers, type Unread } from '../campaigns/contacts/numbers.js';
import { toE164 } from '../campaigns/contacts/phones.js';
import { readSettings } from '../project/settings.js';
import { isSimulated } from '../store/carriers.js';
import { addToDnc, pagesOfDnc, REAL, removeFromDnc } from '../store/dnc.js';
import { fileOf } from '../store/location.js';
import { withStore } from '../store/open.js';
import type { Db } from '../store/tables.js';
import { plural, printJson } from './options.js';

interface Options {
  readonly country?: string;
  readonly phoneColumn?: string;
  readonly reason?: string;
  readonly json?: boolean;
}

const SHOWN_REFUSALS = 20;

async function withList(work: (db: Db) => Promise<void>): Promise<void> {
  const { DATABASE_URL } = readSettings();
  // In the wrong folder, a number would go on a list that no server reads.
  const file = fileOf(DATABASE_URL);
  if (file && !existsSync(file) && !existsSync('flows'))
    console.error(
      `warning: this makes a new database, ${file}. For a server's list, run it in that server's folder.`,
    );
  await withStore(DATABASE_URL, ({ db }) => work(db));
}

const entries = (phones: readonly string[], reason: string) =>
  phones.map((phone) => ({ phone, carrier: REAL, reason, call: null }));

export async function add(
  numbers: readonly string[],
  { country, reason = 'added by the operator', json }: Options,
): Promise<void> {
  const phones = numbers.map((number) => toE164(number, country));
  await withList(async (db) => {
    const added: string[] = [];
    for (const phone of phones) {
      const fresh = await addToDnc(db, entries([phone], reason));
      if (fresh) added.push(phone);
      if (!json) console.log(`${phone} ${fresh ? 'is now' : 'was already'} on the do-not-call list.`);
    }
    if (json) printJson({ added: added.length });
  });
}

export async function remove(numbers: readonly string[], { country, json }: Options): Promise<void> {
  const phones = numbers.map((number) => toE164(number, country));
  await withList(async (db) => {
    let removed = 0;
    for (const phone of phones) {
      const listed = await removeFromDnc(db, phone);
      if (listed) removed++;
      if (!json) console.log(`${phone} ${listed ? 'is no longer' : 'was not'} on the do-not-call list.`);
    }
    if (json) printJson({ removed });
  });
}

export function list({ json }: Options): Promise<void> {
  return withList(async (db) => {
    async function* lines(): AsyncGenerator<string> {
      let count = 0;
      if (json) yield '[';
      for await (const page of pagesOfDnc(db)) {
        const texts = page.map(({ phone, reason, call, added_at, carrier }) => {
          const entry = {
            phone,
            addedAt: new Date(added_at).toISOString(),
            reason,
            call,
            simulated: isSimulated(carrier),
          };
          const comma = count++ ? ',' : '';
          if (json) return `${comma}\n${JSON.stringify(entry)}`;
          return `${phone.padEnd(16)}  ${entry.addedAt.slice(0, 16)}Z  ${reason}${entry.simulated ? ' (simulated: stops only simulated calls)' : ''}\n`;
        });
        yield texts.join('');
      }
      if (json) yield '\n]\n';
      else if (!count) yield 'The do-not-call list is empty.\n';
    }
    await pipeline(lines, process.stdout, { end: false });
  });
}

/** Every number that can be read is added, whatever is wrong with the others. */
export function importFile(
  file: string,
  { json, reason = `imported from ${basename(file)}`, ...options }: Options,
): Promise<void> {
  return withList(async (db) => {
    const refused: Unread[] = [];
    let read = 0;
    let added = 0;
    for await (const batch of readNumbers(file, options)) {
      read += batch.phones.length;
      for (const row of batch.refused) refused.push(row);
      for (let at = 0; at < batch.phones.length; at += 1000)
        added += await addToDnc(db, entries(batch.phones.slice(at, at + 1000), reason));
    }
    if (refused.length) process.exitCode = 1;
    if (json) return printJson({ added, listed: read - added, refused });
    console.log(`Added ${plural(added, 'number')} to the do-not-call list; ${read - added} already on it.`);
    for (const { row, reason } of refused.slice(0, SHOWN_REFUSALS))
      console.error(`${file}, row ${row}: ${reason}`);
    if (refused.length)
      console.error(
        `${plural(refused.length, 'row')} could not be read, and can still be called. Mend and import again; --json lists them all.`,
      );
  });
}
