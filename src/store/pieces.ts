// Imported tables are stored apart from their scripts, in pieces that are named by their content. So versions that
// share a table store it once, and a large one can be written and read a little at a time, between turns.

import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Value } from '../language/value.js';

export const PIECE_EXTENSION = '.piece';
const PIECE_CHARACTERS = 200_000;

type Path = readonly (string | number)[];
type Container = Record<string | number, Value>;

const isContainer = (value: Value): value is Container => typeof value === 'object' && value !== null;

/** Each piece is the JSON of a path, and of some items or fields to add to the list or record there. */
function* piecesOf(container: Container, path: Path): Generator<string> {
  const isList = Array.isArray(container);
  const piece = (parts: string[]): string =>
    `[${JSON.stringify(path)},${isList ? `[${parts}]` : `{${parts}}`}]`;
  let parts: string[] = [];
  let size = 0;
  for (const [key, value] of isList ? (container as Value[]).entries() : Object.entries(container)) {
    if (!isList && value === undefined) continue;
    const whole = JSON.stringify(value) ?? 'null';
    const nested = whole.length > PIECE_CHARACTERS && isContainer(value);
    const json = nested ? (Array.isArray(value) ? '[]' : '{}') : whole;
    parts.push(isList ? json : `${JSON.stringify(key)}:${json}`);
    size += json.length + 1;
    if (!nested && size < PIECE_CHARACTERS) continue;
    yield piece(parts);
    [parts, size] = [[], 0];
    if (nested) yield* piecesOf(value, [...path, key]);
  }
  if (parts.length) yield piece(parts);
}

/** Adds the pieces of a value to `assets`, and gives their ids. */
export function toPieces(value: Value, assets: Map<string, Uint8Array>): string[] {
  return [...piecesOf({ value }, [])].map((text) => {
    const bytes = new TextEncoder().encode(text);
    const id = createHash('sha256').update(bytes).digest('hex') + PIECE_EXTENSION;
    assets.set(id, bytes);
    return id;
  });
}

export async function fromPieces(
  ids: readonly string[],
  read: (id: string) => Promise<Uint8Array>,
): Promise<Value> {
  const root: Container = {};
  for (const id of ids) {
    const [path, more]: [Path, Container] = JSON.parse(new TextDecoder().decode(await read(id)));
    const container = path.reduce((outer, key) => outer[key] as Container, root);
    if (Array.isArray(more))
      for (const item of more) (container as unknown as Value[]).push(item ?? undefined);
    else Object.assign(container, more);
    await setImmediate();
  }
  return root.value;
}
