import { cleanText } from '../../language/decode.js';
import { parseCsv } from './csv.js';
import { parseJson } from './json.js';
import { parseYaml } from './yaml.js';

export { DataError } from './data-error.js';

const PARSERS = { yaml: parseYaml, json: parseJson, csv: parseCsv };

/** Reads an imported data file, or throws a `DataError` with the fault's place and its mend. */
export async function parseData(text: string, format: 'yaml' | 'json' | 'csv'): Promise<unknown> {
  return PARSERS[format](cleanText(text));
}
