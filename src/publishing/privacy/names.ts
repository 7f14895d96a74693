// What a part of a machine reads and sets, found by its shape, so that it holds for kinds that are added later.

import type { Action } from '../../contracts/definition.js';

/** Every name in the lookups and expressions under a value, at any depth. */
export function namesUnder(value: unknown): string[] {
  if (!value || typeof value !== 'object') return [];
  const { name } = value as { name?: unknown };
  const inner = Object.values(value).flatMap(namesUnder);
  return typeof name === 'string' ? [name, ...inner] : inner;
}

/** The names that an action reads. */
export const readBy = (action: Action): string[] =>
  'params' in action ? Object.values(action.params).flatMap(namesUnder) : [];

/** The variables that an action sets. */
export function setBy(action: Action): readonly string[] {
  if (!('params' in action) || action.type === 'message' || action.type === 'note') return [];
  const { name, names = [] } = action.params as { name?: string; names?: readonly string[] };
  return name === undefined ? names : [name];
}
