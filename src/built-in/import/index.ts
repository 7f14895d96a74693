import { MAX_SCRIPT_BYTES } from '../../compiler/limits.js';
import { extensionOf, stemOf } from '../../compiler/paths.js';
import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import type { Builder, Loader, Tag } from '../../contracts/tag.js';
import { columnName } from '../../language/column-name.js';
import { decodeText } from '../../language/decode.js';
import type { Element, Word } from '../../language/tree.js';
import { toValue, type Value } from '../../language/value.js';
import { settleColumns } from './columns.js';
import { DataError } from './data-error.js';
import { dropTotal } from './total.js';

type Imported = { readonly tree: Element } | { readonly data: Value; readonly file: string };

const FORMATS = new Map(
  Object.entries({ yaml: 'yaml', yml: 'yaml', json: 'json', csv: 'csv', tsv: 'csv' } as const),
);

async function load(path: Word, loader: Loader): Promise<Imported | undefined> {
  if (!['', 'ws'].includes(extensionOf(path.text))) {
    const read = await readData(path, loader);
    return read && { ...read, data: toValue(read.data) };
  }
  const tree = await loader.script(path);
  return tree && { tree };
}

/** What a data file holds, its empty entries too. What is wrong with it is reported, and undefined. */
export async function readData(
  path: Word,
  loader: Pick<Loader, 'file' | 'error'>,
): Promise<{ data: unknown; file: string } | undefined> {
  const format = FORMATS.get(extensionOf(path.text));
  if (!format) {
    loader.error('bad-data', `"${path.text}" cannot be imported. Save it as YAML, JSON or CSV.`, path.at);
    return undefined;
  }
  const resource = await loader.file(path);
  if (!resource) return undefined;
  if (resource.bytes.length > MAX_SCRIPT_BYTES) {
    loader.error(
      'too-large',
      'A data file may be at most 10 MB. Look its rows up with [[request]].',
      path.at,
    );
    return undefined;
  }
  try {
    const { parseData } = await import('./data.js');
    return { data: await parseData(decodeText(resource.bytes), format), file: resource.file };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    loader.error('bad-data', error.message, { file: resource.file, line: error.line, column: error.column });
    return undefined;
  }
}

/** `taken` holds, for each compilation, the data file behind each name. */
const importTag = (taken: WeakMap<Builder, Map<string, string>>): Tag<Imported> => ({
  description: "A script's sections, or a data file's values, under the file's name.",
  words: ['FILE'],
  body: false,
  silent: true,
  load: async ({ words: [path] }, loader) => path && load(path, loader),
  compile({ words: [path], at }, script, imported) {
    const stem = stemOf(path?.text ?? '').replace(/^_/, '');
    if (imported && 'tree' in imported) return script.file(imported.tree, stem.toLowerCase());
    const name = columnName(stem);
    const files = taken.get(script) ?? new Map<string, string>();
    const earlier = files.get(name);
    if (imported && earlier && earlier !== imported.file) {
      const message = `${earlier} is already imported as "${name}". Rename one of the two files.`;
      script.error('duplicate-import', message, path?.at ?? at);
    } else if (imported) taken.set(script, files.set(name, imported.file));
    // A file that failed still gives its name, so that its lookups are not reported as well.
    script.data(name, imported?.data);
    if (!imported) return;
    script.afterwards((definition) => {
      if (FORMATS.get(extensionOf(imported.file)) === 'csv')
        dropTotal(definition, name, script, path?.at ?? at);
      settleColumns(definition, name, script, path?.at ?? at);
    });
  },
});

export const importPlugin = (): Plugin =>
  standardPlugin(
    'import',
    {
      name: 'Import',
      description: 'Sections of another script; YAML, JSON and CSV data.',
      usage: '[[import accounts.csv]]',
    },
    { tags: { import: importTag(new WeakMap()) } },
  );
