import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { FilterCache } from '../engine/filter.js';

const hashOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** One file for each slot, so the folder grows with the project and not with its edits. */
export function cacheIn(folder: string | undefined): FilterCache | undefined {
  if (!folder) return undefined;
  return async ({ slot, version, input }, make) => {
    const path = join(folder, hashOf(slot));
    const stamp = `${version} ${typeof input} ${hashOf(input)}`;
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
