// A spreadsheet's last row is often its total, which would double every sum and be offered as a choice.

import type { Definition } from '../../contracts/definition.js';
import type { Reporter } from '../../contracts/tag.js';
import type { Place } from '../../language/tree.js';
import { isList, toText } from '../../language/value.js';
import { parseAmount } from '../../language/written/numbers.js';

const LABEL =
  /^(?:(?:grand |sub-?|sous-)?tota(?:ls?|les?|ux)(?: g[eé]n[eé]ral| due| amount)?|sum|suma|somme|(?:gesamt|end)?summe|(?:ins)?gesamt)\s*(?::\s*\d*)?$/i;

const cellsOf = (row: unknown): string[] => Object.values(row ?? {}).map(toText);

/** Whether a cell is the sum of those above it, or their count. */
function addsUp(cell: string, above: readonly string[]): boolean {
  const total = Number(parseAmount(cell));
  const sum = above.reduce((sum, each) => sum + Number(parseAmount(each) ?? 0), 0);
  return total === above.length || Math.abs(sum - total) < 0.005;
}

/** Leaves out a table's total, unless the script asks for that row by its label. */
export function dropTotal(
  { meta: { data }, states }: Definition,
  name: string,
  report: Reporter,
  at: Place,
): void {
  const rows = data[name];
  if (!isList(rows) || rows.length < 2) return;
  const last = cellsOf(rows.at(-1));
  const label = last.find((cell) => LABEL.test(cell));
  if (!label && (last[0] || rows.length < 3)) return;
  if (label && JSON.stringify(states).toLowerCase().includes(`"value":"${label.toLowerCase()}"`)) return;
  const above = rows.slice(0, -1).map(cellsOf);
  const column = (index: number): string[] => above.map((cells) => cells[index] ?? '');
  const others = last.flatMap((cell, index) => (cell && cell !== label ? [{ cell, index }] : []));
  if (last.length > 1 && others.every(({ cell, index }) => addsUp(cell, column(index)))) {
    if (!label && column(0).includes('')) return;
    data[name] = rows.slice(0, -1);
    report.warn('unclear-data', `The last row of ${name} is a total, so it is left out. Remove it.`, at);
  } else if (label && others.every(({ cell }) => parseAmount(cell))) {
    const problem = `The last row of ${name} says "${label}", but is not the sum of the others, so it is read as a row.`;
    report.warn('unclear-data', `${problem} Remove it if it is a total.`, at);
  }
}
