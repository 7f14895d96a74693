import type { Definition } from '../../contracts/definition.js';
import type { Expression } from '../../language/expression.js';

/** What a script does with the values of one name: puts them in order, computes with them, or otherwise relies on what they mean. */
export type Use = 'ordered' | 'computed' | 'read';

const ORDERS = ['<', '<=', '>', '>='];
const SUMS = ['+', '-', '*', '/'];
const AS_TEXT = ['and', 'or', 'not', 'matches'];

/** The column that a name leads to: `due` for `account.due`, and `dates` for `dates.0`. */
const columnOf = (name: string): string =>
  name
    .toLowerCase()
    .split('.')
    .findLast((part) => /\D/.test(part)) ?? '';

/**
 * The columns whose values a script compares, computes with, copies or gives to `say-as`, as opposed to saying
 * them as they stand. Rows pass through variables, so a column is known by its name alone.
 */
export function usesOf({ states }: Definition): Map<string, Use> {
  const uses = new Map<string, Use>();
  function visit(part: unknown, use?: Use): void {
    if (typeof part !== 'object' || !part) return;
    const {
      name,
      op,
      args = [],
      tag,
      type,
    } = part as { name?: unknown; op?: string; args?: Expression[]; tag?: string; type?: string };
    if (use && typeof name === 'string' && (uses.get(columnOf(name)) ?? 'read') === 'read')
      uses.set(columnOf(name), use);
    let inner = tag === 'say-as' || type === 'set' || type === 'nextItem' ? 'read' : use;
    if (op && ORDERS.includes(op)) inner = 'ordered';
    else if (op) {
      const withText = args.some(
        (arg) => 'value' in arg && typeof arg.value === 'string' && !/^\d{4}-/.test(arg.value),
      );
      inner = AS_TEXT.includes(op) || withText ? undefined : SUMS.includes(op) ? 'computed' : 'read';
    }
    for (const child of Object.values(part)) visit(child, inner);
  }
  visit(states);
  return uses;
}
