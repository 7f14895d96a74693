import { createHash } from 'node:crypto';
import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Request } from 'express';
import { UserError } from '../../contracts/user-error.js';
import { toText, toValue } from '../../language/value.js';
import { TooLarge } from './errors.js';

/** A contact list on disk, for as long as its request lasts. */
export interface Upload {
  readonly file: string;
  readonly digest: string;
}

const MAX_BYTES = 200 * 2 ** 20;
const MAX_COLUMNS = 500;
const TOO_LARGE = 'The list is larger than the limit of 200 MB. Split it.';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A JSON list as CSV, so that both are judged alike. */
function* csvOf(contacts: unknown): Generator<string> {
  if (typeof contacts === 'string') return yield contacts;
  if (!Array.isArray(contacts) || !contacts.every(isRecord))
    throw new UserError(
      '"contacts" must be a list of objects, like [{ "phone": "+12025550123" }], or CSV text.',
    );
  const names = [...new Set(contacts.flatMap(Object.keys))];
  if (names.length > MAX_COLUMNS)
    throw new UserError(
      `The contacts have more than ${MAX_COLUMNS} different fields. Give each the same ones.`,
    );
  const line = (cells: readonly unknown[]): string =>
    `${cells.map((cell) => `"${toText(toValue(cell)).replaceAll('"', '""')}"`).join(',')}\n`;
  yield `\uFEFF${line(names)}`;
  for (let at = 0; at < contacts.length; at += 500)
    yield contacts
      .slice(at, at + 500)
      .map((contact) => line(names.map((name) => (Object.hasOwn(contact, name) ? contact[name] : ''))))
      .join('');
}

/** Saves a request's list, which is its whole body or the `contacts` of its JSON, while `work` reads it. */
export async function withUpload<T>(request: Request, work: (upload: Upload) => Promise<T>): Promise<T> {
  if (request.is('multipart'))
    throw new UserError(
      'Send the file itself as the body, not a form. With curl: --data-binary @contacts.csv',
    );
  if (Number(request.headers['content-length']) > MAX_BYTES) throw new TooLarge(TOO_LARGE);
  const chunks =
    request.body === undefined ? request.iterator({ destroyOnReturn: false }) : csvOf(request.body.contacts);
  const folder = await mkdtemp(join(tmpdir(), 'wordscript-list-'));
  try {
    const file = join(folder, 'list');
    const hash = createHash('sha256');
    const handle = await open(file, 'w', 0o600);
    try {
      let size = 0;
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > MAX_BYTES) throw new TooLarge(TOO_LARGE);
        hash.update(chunk);
        await handle.appendFile(chunk);
      }
    } finally {
      await handle.close();
    }
    return await work({ file, digest: hash.digest('hex') });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
