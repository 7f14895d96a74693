import type { Attributes } from '../../contracts/definition.js';
import type { Registry } from '../../contracts/registry.js';
import { parseDateCell } from '../../language/written/columns.js';
import type { Moment } from '../../language/written/dates.js';

const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);
const MAX_KNOWN = 20_000;

/** A list repeats few values many times, and a reading costs some microseconds. */
function remembering<Result>(read: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    if (known.has(text)) return known.get(text) as Result;
    if (known.size >= MAX_KNOWN) known.clear();
    const result = read(text);
    known.set(text, result);
    return result;
  };
}

/** Reads values with the `say-as` that will speak them, so that the plan and the call cannot disagree. */
export function reader(registry: Registry, kind: string, attributes: Attributes) {
  const tag = registry.tag.get('say-as');
  return remembering(
    (text) => tag?.read?.(text, kind, { attributes, language: attributes.language ?? 'en-US' })?.text,
  );
}

/** Reads the cells of a column of dates. */
export const dateReader = (language?: string): ((text: string) => Moment | undefined) =>
  remembering((text) => {
    // A spreadsheet cell that lost its format holds a count of days; these are 2009 to 2064.
    const counted = /^[45]\d{4}$/.test(text) && new Date(SPREADSHEET_EPOCH + Number(text) * 86_400_000);
    return parseDateCell(counted ? counted.toISOString().slice(0, 10) : text, language);
  });
