import { statSync } from 'node:fs';
import type { Compiled } from '../../compiler/compile.js';
import type { Block, BuiltFile, Document } from '../../contracts/media.js';
import type { Registry } from '../../contracts/registry.js';
import type { Episode, SitePage } from '../../contracts/site.js';
import { UserError } from '../../contracts/user-error.js';
import { languageOf } from '../../conversation/machine/world.js';
import { baseOf } from '../../conversation/speech/translation.js';
import { readLanguage } from '../../language/attribute-values.js';
import { formatDiagnostic } from '../../language/diagnostic.js';
import { blocksIn, wordsOf } from '../documents/blocks.js';
import { type BuildOptions, type Built, buildMedium } from '../documents/build.js';
import { textOf } from '../documents/text.js';
import { type Frame, pagePath } from './frame.js';
import { isAnnouncement, whyLeftOut } from './selection.js';

const SUMMARY_LENGTH = 160;

/** What one script gives to a site. */
export interface Share {
  readonly pages: SitePage[];
  readonly files: BuiltFile[];
}

export interface Job {
  readonly registry: Registry;
  readonly frame: Frame;
  readonly variables?: object;
  readonly file: string;
  /** The languages in the names of the catalogues beside the script. */
  readonly translations: readonly string[];
  /** Told of the files that the result depends on. */
  uses(files: readonly string[]): void;
  warn(message: string): void;
}

/** The opening paragraphs, up to the first question. */
function summaryOf({ blocks }: Document): string {
  const opening: Block[] = [];
  for (const block of blocksIn(blocks)) {
    if (block.type === 'paragraph') opening.push(block);
    else if (block.type === 'prompt') opening.push(...block.blocks);
    if (opening.length && block.type !== 'paragraph' && block.type !== 'location') break;
  }
  const words = opening
    .flatMap((block) => (block.type === 'paragraph' ? wordsOf(block.content) : []))
    .join(' ');
  return words.length > SUMMARY_LENGTH
    ? `${words.slice(0, SUMMARY_LENGTH).replace(/\s\S*$|\p{Cs}$/u, '')}…`
    : words;
}

/** The error, among those behind this one, that says that a program is not installed. */
function missingProgram({ cause }: Error): Error | undefined {
  if (!(cause instanceof Error)) return undefined;
  const { code, syscall } = Object(cause.cause) as NodeJS.ErrnoException;
  return code === 'ENOENT' && syscall?.startsWith('spawn') ? cause : missingProgram(cause);
}

/** The script's own language, then its translations. `name.es.po` is in es-MX if the script switches to that. */
function languagesOf({ definition: { meta } }: Compiled, translations: readonly string[]): string[] {
  const own = languageOf(meta.scopes[0] ?? {});
  const switched = Object.keys(meta.catalogues);
  const further = translations.filter(
    (named) => ![own, ...switched].some((known) => baseOf(known) === named),
  );
  return [...new Set([own, ...switched, ...further.map(readLanguage).sort()])];
}

/** A script's pages and episodes. */
export async function shareOf(compiled: Compiled, job: Job): Promise<Share> {
  const { name: flow, scopes } = compiled.definition.meta;
  const wanted = scopes[0]?.publish?.toLowerCase();
  const share: Share = { pages: [], files: [] };
  if (wanted === 'none') return share;

  async function build(options: BuildOptions): Promise<Built> {
    const built = await buildMedium(job.registry, compiled, {
      ...options,
      forSite: true,
      variables: job.variables,
    });
    job.uses(built.sources);
    for (const diagnostic of built.diagnostics) job.warn(formatDiagnostic(diagnostic));
    for (const note of built.notes) job.warn(`Warning: ${job.file}: ${note}`);
    return built;
  }

  function noteData(path: string, imported: readonly string[]): void {
    if (imported.length) job.warn(`Note: ${path} holds imported values, from: ${imported.join(', ')}.`);
  }

  async function episodeOf(language: string | undefined): Promise<Episode | undefined> {
    const built = await build({ medium: 'podcast', language }).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      const missing = missingProgram(error);
      if (missing) return job.warn(`Warning: episodes are left out, because ${missing.message}`);
      // A script that did not ask for an episode must not hold up the site.
      if (wanted) throw error;
      job.warn(`Warning: ${job.file} has no episode. ${error.message}`);
    });
    const audio = built?.files.find(({ path }) => path.endsWith('.mp3'));
    if (!built || !audio) return undefined;
    const { content, seconds } = audio;
    const path = `episodes/${built.document.name}.mp3`;
    share.files.push({ path, content });
    noteData(path, built.imported);
    const date = new Date(scopes[0]?.date ?? statSync(job.file).mtime);
    return { path, bytes: content.length, seconds, date };
  }

  const versions = languagesOf(compiled, job.translations).map((language, index) => ({
    language,
    translation: index ? language : undefined,
    file: index ? `${flow}.${language}.html` : `${flow}.html`,
  }));
  for (const version of versions) {
    const { language, translation } = version;
    const pageOf = (episode?: Episode): Promise<Built> => {
      const shell = job.frame.shell(version, versions, episode);
      return build({ medium: 'webpage', variant: 'website', language: translation, shell });
    };
    const page = await pageOf();
    const { document, partial, guarded, imported } = page;
    const reason = !wanted && whyLeftOut(compiled.definition, page, job.variables);
    if (reason) {
      job.warn(
        `Warning: ${job.file} is left out. ${reason}\n  Add [[@ publish: page]] for a page all the same, or [[@ publish: none]].`,
      );
      return { pages: [], files: [] };
    }
    if (partial && !guarded)
      job.warn(`Note: the page of ${job.file} leaves out what only a call knows. Give values with --var.`);
    const spoken = wanted ? wanted === 'episode' : !partial && isAnnouncement(document);
    const episode =
      spoken && job.registry.mediaExport.has('podcast') ? await episodeOf(translation) : undefined;
    const { files } = episode ? await pageOf(episode) : page;
    share.files.push(...files.map(({ path, content }) => ({ path: `pages/${path}`, content })));
    noteData(pagePath(version), imported);
    share.pages.push({
      flow,
      path: pagePath(version),
      title: document.title,
      language,
      text: textOf(document).replace(/\s+/g, ' '),
      summary: summaryOf(document),
      episode,
    });
  }
  return share;
}
