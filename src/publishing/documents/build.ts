import type { Compiled } from '../../compiler/compile.js';
import { resolvePath } from '../../compiler/paths.js';
import { Report } from '../../compiler/report.js';
import { messageOf } from '../../contracts/logger.js';
import type { BuiltFile, MediaContext, MediaExport, Page } from '../../contracts/media.js';
import type { Registry } from '../../contracts/registry.js';
import type { Variables } from '../../contracts/turn.js';
import { UserError } from '../../contracts/user-error.js';
import { toVariables } from '../../conversation/machine/memory.js';
import { Translator } from '../../conversation/speech/translation.js';
import { readLanguage } from '../../language/attribute-values.js';
import { type Diagnostic, ScriptError } from '../../language/diagnostic.js';
import { compilePattern } from '../../language/pattern.js';
import { didYouMean } from '../../language/suggest.js';
import { type Element, keyOf } from '../../language/tree.js';
import { Lookups } from './lookups.js';
import { type Screened, screened } from './screened.js';
import { pageOf } from './shell.js';
import { Sources } from './sources.js';
import { surveyOf } from './survey.js';

/** How long a build waits for the taps of `didFinish`. */
const TAP_DEADLINE = 30_000;

export interface BuildOptions {
  readonly medium: string;
  /** The name that `[[media …]]` goes by, when it is narrower than the medium's: `website` for a `webpage`. */
  readonly variant?: string;
  /** It is for a public site, which shows only what every caller can hear. */
  readonly forSite?: boolean;
  readonly variables?: object;
  /** Translates the script, from its catalogue for this language. */
  readonly language?: string;
  /** What a site adds to each page. The script's own `layout` wins, and its `style` comes last. */
  readonly shell?: Pick<Page, 'head' | 'nav' | 'styles' | 'layout'>;
}

export interface Built extends Screened {
  readonly files: readonly BuiltFile[];
  /** Every file that was looked for, named as in `Compiled.files`: a change to one may change the result. */
  readonly sources: readonly string[];
  /** Warnings beyond those of compiling. Errors are thrown. */
  readonly diagnostics: readonly Diagnostic[];
  /** What the medium has to tell the user. */
  readonly notes: readonly string[];
}

/** What makes the files of a medium. It throws a UserError when there is no such medium. */
function exporterOf({ mediaExport }: Registry, medium: string): MediaExport {
  const exporter = mediaExport.get(medium.toLowerCase());
  if (exporter) return exporter;
  const known = [...mediaExport.keys()];
  const mend = didYouMean(medium, known, `The media are: ${known.join(', ')}.`);
  throw new UserError(`There is no medium "${medium}" to build. ${mend}`);
}

function languageFrom(given: string | undefined): string | undefined {
  try {
    return given === undefined ? undefined : readLanguage(given);
  } catch (cause) {
    throw new UserError(messageOf(cause), { cause });
  }
}

async function rendered(
  registry: Registry,
  compiled: Compiled,
  options: BuildOptions,
  sources: Sources,
  report: Report,
): Promise<Screened & { variables: Variables }> {
  const language = languageFrom(options.language);
  const catalogues = await sources.catalogues(language);
  const { meta } = compiled.definition;
  const definition = { ...compiled.definition, meta: { ...meta, catalogues } };
  const patterns = new Map<string, (text: string) => boolean>();
  for (const pattern of meta.patterns) patterns.set(pattern, await compilePattern(pattern));
  const flow = { definition, registry, patterns, translator: new Translator(catalogues) };

  const survey = surveyOf(definition);
  const given = Object.entries(toVariables(options.variables));
  const variables = Object.fromEntries(given.filter(([name]) => !survey.secrets.has(name)));
  const medium = (options.variant ?? options.medium).toLowerCase();
  const lookups = new Lookups(meta, medium, report);
  const work = { compiled, flow, medium, language, variables, survey, lookups, searches: new Set<Element>() };
  const name = language ? `${meta.name}.${options.language}` : meta.name;
  return { ...(await screened(work, name, options.forSite ?? false, report)), variables };
}

/** The clips that are still played, once a part of the script is left out. */
function assetsIn(parts: readonly object[], { assets }: Compiled): Compiled['assets'] {
  const text = JSON.stringify(parts);
  return new Map([...assets].filter(([id]) => text.includes(id)));
}

/** What a medium gave, once it is known to be files that stay inside the output folder. */
export function checked(files: readonly BuiltFile[]): readonly BuiltFile[] {
  const isFile = (file: BuiltFile): boolean =>
    typeof file?.path === 'string' &&
    (typeof file.content === 'string' || file.content instanceof Uint8Array);
  if (!Array.isArray(files) || !files.every(isFile))
    throw new Error('it must give a list of { path, content }.');
  const stray = files.find(({ path }) => !resolvePath('', path) || /^[^/]*:/.test(path));
  if (stray) throw new Error(`"${stray.path}" is not a path inside the output folder.`);
  return files;
}

async function filtered(
  { runFilter }: Registry,
  name: string,
  files: readonly BuiltFile[],
  medium: string,
): Promise<readonly BuiltFile[]> {
  try {
    const results: BuiltFile[] = [];
    for (const file of files) results.push(await runFilter.output(name, file, medium));
    return checked(results);
  } catch (cause) {
    const mend = 'Mend it, or remove it from [[@ plugin: …]].';
    throw new Error(`the filter "${name}" failed: ${messageOf(cause)}\n${mend}`, { cause });
  }
}

/** Builds a compiled script as a medium. It throws a ScriptError or a UserError, and writes nothing. */
export async function buildMedium(
  registry: Registry,
  compiled: Compiled,
  options: BuildOptions,
): Promise<Built> {
  const { shell = {} } = options;
  const medium = options.medium.toLowerCase();
  const exporter = exporterOf(registry, medium);
  const report = new Report();
  const sources = new Sources(registry, compiled, report);
  const told = new Set(compiled.diagnostics.map((known) => `${known.id} ${keyOf(known)}`));
  const diagnostics = (): Diagnostic[] => {
    const fresh = report.list(compiled.sources).filter((found) => !told.has(`${found.id} ${keyOf(found)}`));
    if (report.failed) throw new ScriptError(fresh, sources.files);
    return fresh;
  };
  const { variables, ...shown } = await rendered(registry, compiled, options, sources, report);
  const { document, definition } = shown;
  diagnostics();

  const { title, language } = document;
  const notes: string[] = [];
  const styles = async (): Promise<string[]> => [...(shell.styles ?? []), ...(await sources.styles())];
  const context: MediaContext = {
    document,
    definition,
    variables,
    assets: definition === compiled.definition ? compiled.assets : assetsIn([document, definition], compiled),
    read: (path) => sources.read(path),
    styles,
    async page(content, own = '') {
      const layout = (await sources.layout()) ?? shell.layout;
      const head = `${shell.head ?? ''}${own}`;
      return pageOf({ title, language, content, head, nav: shell.nav, styles: await styles(), layout });
    },
    note: (text) => void notes.push(text),
  };
  let files: readonly BuiltFile[];
  try {
    files = checked(await exporter(context));
    for (const name of compiled.filters) files = await filtered(registry, name, files, medium);
  } catch (cause) {
    if (cause instanceof ScriptError) throw cause;
    throw new UserError(`Cannot build ${document.name} as ${medium}: ${messageOf(cause)}`, { cause });
  }
  const built = { files, sources: sources.files, ...shown, diagnostics: diagnostics(), notes };
  const flow = compiled.definition.meta.name;
  await registry.hooks.build.didFinish.settle({ flow, medium, files }, TAP_DEADLINE);
  return built;
}
