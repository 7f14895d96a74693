import type { Element, Word } from '../language/tree.js';
import type { Eventually } from './deadline.js';
import type { BuiltFile } from './media.js';
import type { Loader } from './tag.js';

/** Paths start from the script that names the filter. */
export interface TreeContext extends Pick<Loader, 'file' | 'error' | 'warn'> {
  /** The filter's name, where that script writes it. */
  readonly name: Word;
  /** The value of one of that script's own attributes. */
  attribute(name: string): Word | undefined;
}

/** A transformation that `[[@ plugin: name]]` turns on. A stage that gives nothing changes nothing. */
export interface Filter {
  /** Higher runs earlier. The default is 0; equals run in the script's order. */
  readonly priority?: number;
  /** The filters that it cannot be used with. */
  readonly conflicts?: readonly string[];
  /** Promises that `source` and `output` depend only on what they are given, so their results are cached. */
  readonly version?: string | number;
  /** True; or false, or better a sentence that says what to install. */
  available?(): Eventually<boolean | string>;
  /** Runs once, before its first work. */
  init?(): unknown;
  source?(text: string, context: { readonly file: string }): Eventually<string | undefined>;
  tree?(tree: Element, context: TreeContext): Eventually<Element | undefined>;
  output?(file: BuiltFile, context: { readonly medium: string }): Eventually<BuiltFile | undefined>;
}

/** What is wrong with a filter as a plugin gave it. */
export function faultOf({ source, tree, output, conflicts = [], priority = 0 }: Filter): string | undefined {
  if (![source, tree, output].some((stage) => typeof stage === 'function'))
    return 'needs a source(), tree() or output() function';
  if (!Array.isArray(conflicts) || conflicts.some((name) => typeof name !== 'string'))
    return 'needs a list of names as its conflicts';
  return Number.isFinite(priority) ? undefined : 'needs a number as its priority';
}

/** Keeps the last result for each `slot`, and gives it again while the version and the input are the same. */
export type FilterCache = (
  key: { readonly slot: string; readonly version: string; readonly input: BuiltFile['content'] },
  make: () => Promise<BuiltFile | undefined>,
) => Promise<BuiltFile | undefined>;

/** Runs the stages of one engine's filters. Each throws what its filter does. */
export class FilterRunner {
  private readonly started = new Map<string, Promise<unknown>>();

  constructor(
    private readonly filters: ReadonlyMap<string, Filter>,
    private readonly cache?: FilterCache,
  ) {}

  async source(name: string, text: string, file: string): Promise<string> {
    if (!this.filters.get(name)?.source) return text;
    const { content } = await this.cached(name, '', { path: file, content: text }, async (filter) => {
      const result = (await filter.source?.(text, { file })) ?? text;
      if (typeof result !== 'string') throw new Error('its source() must give text.');
      return { path: file, content: result };
    });
    return String(content);
  }

  async tree(name: string, tree: Element, context: TreeContext): Promise<Element> {
    if (!this.filters.get(name)?.tree) return tree;
    const result = (await (await this.start(name))?.tree?.(tree, context)) ?? tree;
    if (result.type !== 'element') throw new Error('its tree() must give an element.');
    return result;
  }

  async output(name: string, file: BuiltFile, medium: string): Promise<BuiltFile> {
    if (!this.filters.get(name)?.output) return file;
    return this.cached(name, medium, file, async (filter) => {
      const result = await filter.output?.(file, { medium });
      if (result === undefined || result === file) return undefined;
      const { path, content } = result ?? {};
      if (typeof path === 'string' && (typeof content === 'string' || content instanceof Uint8Array))
        return result;
      throw new Error('its output() must give { path, content }, with text or bytes as the content.');
    });
  }

  private async cached(
    name: string,
    medium: string,
    file: BuiltFile,
    work: (filter: Filter) => Promise<BuiltFile | undefined>,
  ): Promise<BuiltFile> {
    const version = this.filters.get(name)?.version;
    const make = async (): Promise<BuiltFile | undefined> => work((await this.start(name)) ?? {});
    const key = { slot: `${name}\n${medium}\n${file.path}`, version: String(version), input: file.content };
    return (await (this.cache && version !== undefined ? this.cache(key, make) : make())) ?? file;
  }

  private async start(name: string): Promise<Filter | undefined> {
    const filter = this.filters.get(name);
    const starting = this.started.get(name) ?? Promise.resolve(filter?.init?.());
    this.started.set(name, starting);
    await starting.catch((error) => {
      // What was missing may be there by the next try.
      this.started.delete(name);
      throw error;
    });
    return filter;
  }
}
