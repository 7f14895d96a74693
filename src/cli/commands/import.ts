import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Command } from 'commander';
import { compile } from '../../compiler/compile.js';
import { stemOf } from '../../compiler/paths.js';
import { messageOf } from '../../contracts/logger.js';
import type { Importer } from '../../contracts/plugin.js';
import type { Registry } from '../../contracts/registry.js';
import { UserError } from '../../contracts/user-error.js';
import { locate } from '../../files/locate.js';
import { isFolder } from '../../files/scripts.js';
import { decodeText } from '../../language/decode.js';
import { formatDiagnostic, ScriptError } from '../../language/diagnostic.js';
import { layOut } from '../../language/layout.js';
import { didYouMean } from '../../language/suggest.js';
import { plural, printJson } from '../options.js';
import { registryFor } from '../project.js';

interface ImportOptions {
  readonly out?: string;
  readonly format?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

const LARGEST = 20_000_000;

export function importCommand(program: Command): void {
  program
    .command('import')
    .description('turn a Twilio Studio export, or another format, into a script')
    .argument('<file>', 'the file to import')
    .argument('[others...]', 'files that it refers to, such as subflows; by default, those beside it')
    .option('--out <file>', 'write there, and not to standard output')
    .option('--format <name>', "studio, markdown, or a plugin's; by default the extension tells")
    .option('--force', 'overwrite the file that --out names')
    .option('--json', 'print the script, warnings and diagnostics as JSON')
    .action(importFile);
}

function importerFor(registry: Registry, file: string, format: string | undefined): Importer {
  const wanted = (format ?? extname(file)).replace(/^\./, '').toLowerCase();
  const importers = [...registry.import].map(([name, given]): [string, Importer] => [
    name,
    typeof given === 'function' ? { convert: given } : given,
  ]);
  const [, importer] =
    importers.find(([name]) => name.replace(/^\./, '') === wanted) ??
    importers.findLast(([, { extensions }]) =>
      extensions?.some((own) => own.replace(/^\./, '') === wanted),
    ) ??
    [];
  if (importer) return importer;
  const known = importers.map(([name]) => name);
  const list = `The formats are: ${known.join(', ')}.`;
  throw new UserError(
    format
      ? `There is no format "${format}". ${didYouMean(format, known, list)}`
      : `The name of ${file} does not tell its format. Give one with --format. ${list}`,
  );
}

function checkFiles(file: string, { out, force }: ImportOptions): void {
  if (!existsSync(file)) throw new UserError(`There is no file ${file}. Check its name.`);
  if (isFolder(file)) throw new UserError(`${file} is a folder. Give one file to import.`);
  const source = statSync(file, { bigint: true });
  if (source.size > LARGEST) throw new UserError(`${file} is over 20 MB, which is too large to import.`);
  if (!out || !existsSync(out)) return;
  if (isFolder(out)) throw new UserError(`${out} is a folder. Give --out a file's name, ending in .ws.`);
  const target = statSync(out, { bigint: true });
  if (target.ino === source.ino && target.dev === source.dev)
    throw new UserError(`${out} is the file being imported. Give --out another name.`);
  if (!force)
    throw new UserError(`${out} already exists. Choose another name, or add --force to overwrite it.`);
}

/** The files of the same kind in a file's folder. One that cannot be read is passed over, as nobody named it. */
function neighboursOf(file: string): { file: string; text: string }[] {
  const folder = dirname(file);
  const names = readdirSync(folder).filter(
    (name) => extname(name) === extname(file) && name !== basename(file),
  );
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    try {
      const found = statSync(path);
      return found.isFile() && found.size <= LARGEST ? read(path) : [];
    } catch {
      return [];
    }
  });
}

const read = (file: string) => ({ file, text: decodeText(readFileSync(file)) });

async function attempt<Result>(what: string, work: () => Result): Promise<Awaited<Result>> {
  try {
    return await work();
  } catch (cause) {
    throw new UserError(`Cannot ${what}: ${messageOf(cause)}`, { cause });
  }
}

async function importFile(file: string, others: string[], options: ImportOptions): Promise<void> {
  const { out, format, force, json } = options;
  for (const each of [file, ...others]) checkFiles(each, options);
  const origin = locate(out ?? `${isFolder('flows') ? 'flows/' : ''}${stemOf(file)}.ws`);
  const registry = await registryFor(origin.root);
  const importer = importerFor(registry, file, format);
  const warnings: string[] = [];
  const script = await attempt(`import ${file}`, async () => {
    const text = await importer.convert(read(file).text, {
      file,
      beside: () => (others.length ? others.map(read) : neighboursOf(file)),
      warn: (message) => void warnings.push(message),
    });
    if (typeof text !== 'string') throw new Error("The importer did not return a script's text.");
    return layOut(text, (tag) => registry.tag.get(tag)) ?? text;
  });
  const { diagnostics } = await compile(registry, { ...origin, source: script }).catch((error) => {
    if (error instanceof ScriptError) return error;
    throw error;
  });
  // A script with errors is still written: mending it is less work than starting again.
  if (out) {
    await attempt(`write ${out}`, () => {
      mkdirSync(dirname(out), { recursive: true });
      writeFileSync(out, script, { flag: force ? 'w' : 'wx' });
    });
  }

  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  if (errors) process.exitCode = 1;
  if (json) {
    const listed = diagnostics.map(({ source: _source, length: _length, ...diagnostic }) => diagnostic);
    return printJson({ out: out ?? null, script, warnings, diagnostics: listed });
  }
  for (const warning of warnings) console.error(`warning: ${warning}\n`);
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic)}\n`);
  const counts = `${plural(errors, 'error')}, ${plural(warnings.length + diagnostics.length - errors, 'warning')}`;
  if (out) console.log(`Wrote ${out}: ${counts}.`);
  else process.stdout.write(script);
}
