import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Whether a suite can run. Without what it needs, it says so and is skipped; in CI that is a failure. */
export function needs(what, present) {
  if (present) return true;
  if (process.env.CI) throw new Error(`These tests need ${what}, and in CI they must run.`);
  process.stderr.write(`Skipping the tests that need ${what}.\n`);
  return false;
}

export const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
