import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../support/project.js';

export const SURFACE = parse(readFileSync(new URL('surface.yaml', import.meta.url), 'utf8'));

export function expectSame(promised, found) {
  const gone = promised.filter((each) => !found.includes(each));
  const added = found.filter((each) => !promised.includes(each));
  expect.soft(gone, 'These are promised in surface.yaml. Bring them back').toEqual([]);
  expect.soft(added, 'These are new. Add them to surface.yaml, which promises them for good').toEqual([]);
}

/** The first group of each match of a pattern, in all of the source. */
export const inSource = (pattern) =>
  readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => [...readFileSync(join(ROOT, 'src', file), 'utf8').matchAll(pattern)])
    .map((match) => match[1]);
