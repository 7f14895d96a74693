import { DataError, faultAt, MAX_NESTING, TOO_DEEP } from './data-error.js';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|[[\]{}]/g;

/** Strict JSON. A whole number too long for a double stays text, so that an account keeps its last digits. */
export function parseJson(text: string): unknown {
  if (!text.trim()) throw new DataError('The file is empty. Write {} if it has no data yet.', 1);
  if (syntaxFault(text)) throw locatedFault(text);
  let depth = 0;
  const exact = text.replace(TOKEN, (token, offset: number) => {
    if (token === ']' || token === '}') depth--;
    if ((token === '[' || token === '{') && ++depth > MAX_NESTING) throw faultAt(text, offset, TOO_DEEP);
    return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  });
  return JSON.parse(exact);
}

function syntaxFault(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return String(error);
  }
}

/** JSON.parse gives no place for some faults, so this finds the longest start that is merely unfinished. */
function locatedFault(text: string): DataError {
  let good = 0;
  let bad = text.length + 1;
  while (bad - good > 1) {
    const length = Math.floor((good + bad) / 2);
    const fault = syntaxFault(text.slice(0, length));
    const position = Number(/JSON at position (\d+)/.exec(fault ?? '')?.[1]);
    if (!fault || fault.endsWith('end of JSON input') || position >= length) good = length;
    else bad = length;
  }
  const before = text.slice(0, good).trimEnd();
  const [found] = text.slice(good, good + 2);
  if (!found) return faultAt(text, before.length, 'The JSON ends too soon. Close every quote, [ and {.');
  if (before.endsWith(',') && ']}'.includes(found)) {
    return faultAt(text, before.length - 1, `JSON allows no comma before "${found}". Remove it.`);
  }
  return faultAt(
    text,
    good,
    `JSON cannot have ${found === '\n' ? 'a line break' : JSON.stringify(found)} here. ${mendFor(found)}`,
  );
}

function mendFor(found: string): string {
  if (found === '\n') return 'Close the quote, or write \\n for a new line.';
  if ('/#'.includes(found)) return 'Remove the comment, or use a YAML file.';
  return 'Put names and text in straight double quotes, and a comma between items.';
}
