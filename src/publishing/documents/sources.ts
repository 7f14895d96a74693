import type { Compiled } from '../../compiler/compile.js';
import { Loading, OutsideError } from '../../compiler/load.js';
import { resolvePath } from '../../compiler/paths.js';
import type { Report } from '../../compiler/report.js';
import type { Definition } from '../../contracts/definition.js';
import { messageOf } from '../../contracts/logger.js';
import type { Registry } from '../../contracts/registry.js';
import { UserError } from '../../contracts/user-error.js';
import { languageOf } from '../../conversation/machine/world.js';
import { loadCatalogue, usable } from '../../conversation/speech/catalogue/load.js';
import { baseOf } from '../../conversation/speech/translation.js';
import { readList } from '../../language/attribute-values.js';
import { decodeText } from '../../language/decode.js';
import { childrenOf } from '../../language/tree.js';
import { holdsContent } from './shell.js';

/** The files that a build reads besides the script's own: catalogues, layouts and stylesheets. */
export class Sources {
  private readonly loading: Loading;

  constructor(
    registry: Registry,
    private readonly compiled: Compiled,
    private readonly report: Report,
  ) {
    this.loading = new Loading(registry, report, { ...compiled.origin, flow: compiled.definition.meta.name });
  }

  get files(): string[] {
    return [...new Set([...this.compiled.files, ...this.loading.files])];
  }

  /** A file by its path from the script. */
  async read(path: string): Promise<Uint8Array | undefined> {
    const resolved = resolvePath(this.compiled.origin.path, path);
    if (resolved === undefined) throw new OutsideError();
    return (await this.loading.read(resolved))?.bytes;
  }

  /** The script's catalogues, with the one for this language. */
  async catalogues(language: string | undefined): Promise<Definition['meta']['catalogues']> {
    const { definition, origin } = this.compiled;
    const { catalogues, scopes, name } = definition.meta;
    if (!language || catalogues[language]) return catalogues;
    const optional = (path: string) => this.loading.read(path);
    const catalogue = await loadCatalogue(language, {
      main: origin.path,
      optional,
      error: this.report.error,
    });
    if (catalogue) return { ...catalogues, [language]: usable(catalogue, language, definition, this.report) };
    if (this.report.failed || baseOf(language) === baseOf(languageOf(scopes[0] ?? {}))) return catalogues;
    const file = `${name}.${baseOf(language)}.po`;
    throw new UserError(
      `There is no ${file} beside the script. Make it with: wordscript export ${name} --format po --language ${language} --out ${file}`,
    );
  }

  async layout(): Promise<string | undefined> {
    const [layout] = await this.named('layout');
    if (layout === undefined || holdsContent(layout)) return layout;
    this.complain(
      'layout',
      'bad-attribute',
      'This layout has no {{content}}. Add it where the words belong.',
    );
    return undefined;
  }

  styles(): Promise<string[]> {
    return this.named('style');
  }

  /** The text of the files that an attribute names. */
  private async named(attribute: string): Promise<string[]> {
    const texts: string[] = [];
    for (const path of readList(this.compiled.definition.meta.scopes[0]?.[attribute] ?? '')) {
      try {
        const bytes = await this.read(path);
        if (bytes) texts.push(decodeText(bytes));
        else
          this.complain(attribute, 'missing-file', `There is no file "${path}". Check its name, or add it.`);
      } catch (cause) {
        if (cause instanceof OutsideError)
          this.complain(attribute, 'outside-flows', `"${path}" ${cause.message}`);
        else this.complain(attribute, 'unreadable-file', `"${path}" cannot be read: ${messageOf(cause)}`);
      }
    }
    return texts;
  }

  private complain(attribute: string, id: string, message: string): void {
    const { tree } = this.compiled;
    const element = childrenOf(tree, '@').findLast(({ head }) =>
      head?.text.toLowerCase().startsWith(attribute),
    );
    this.report.error(id, message, element?.head?.at ?? tree.at);
  }
}
