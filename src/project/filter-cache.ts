import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FilterCache } from '../contracts/filter.js';

/** One file for each slot, so the folder grows with the project and not with its edits. */
export function cacheIn(folder: string | undefined): FilterCache | undefined {
  if (!folder) return undefined;
  return async ({ slot, version, input }, make) => {
    // Every command makes a cache, and few use it.
    const [{ hash, randomUUID }, { deserialize, serialize }] = await Promise.all([
      import('node:crypto'),
      import('node:v8'),
    ]);
    const path = join(folder, hash('sha256', slot));
    const stamp = `${version} ${typeof input} ${hash('sha256', input)}`;
    const kept = await readFile(path)
      .then(deserialize)
      .catch(() => undefined);
    if (kept?.stamp === stamp) return kept.file;

    const file = await make();
    const draft = `${path}.${randomUUID()}`;
    // A folder that cannot be written only costs time.
    await mkdir(folder, { recursive: true })
      .then(() => writeFile(draft, serialize({ stamp, file })))
      .then(() => rename(draft, path))
      .catch(() => {});
    return file;
  };
}
