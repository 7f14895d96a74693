import { Budget, settled } from '../contracts/deadline.js';
import { TAP_BUDGET } from '../contracts/hook.js';
import { messageOf } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import type { Loader, Resource } from '../contracts/tag.js';
import { align } from '../language/align.js';
import { cleanText, decodeText } from '../language/decode.js';
import { MAX_NESTING, type Parsed, parse } from '../language/parse.js';
import type { Element, Place, Word } from '../language/tree.js';
import { type Chosen, chooseFilters, placed, throughFilters } from './filters.js';
import { MAX_REPEATED_ELEMENTS, MAX_SCRIPT_BYTES } from './limits.js';
import { hasScheme, resolvePath, scriptPaths } from './paths.js';
import type { Report } from './report.js';

/** A parsed file, with its bytes and its elements once all its includes are expanded. */
interface Script {
  readonly tree: Element;
  readonly size: number;
  readonly elements: number;
}

type Grow = (bytes: number, at: Place, elements?: number) => void;

const countElements = ({ children }: Element): number =>
  children.reduce((count, node) => count + (node.type === 'element' ? countElements(node) : 0), 1);

/** A save that is cut short leaves nothing, or on some file systems only zeros. */
const isBlank = (bytes: Uint8Array): boolean =>
  bytes.every((byte, index) => byte <= 32 || (index < 3 && [0xef, 0xbb, 0xbf, 0xfe, 0xff].includes(byte)));

const TOO_LARGE = 'A script may be at most 10 MB with all that it includes. Split it into several flows.';
const TOO_REPEATED = `Includes may repeat at most ${MAX_REPEATED_ELEMENTS.toLocaleString('en-US')} elements. Put what is shared in a section, and use [[detour]].`;
const TEXT_FILE = /\.(ws|ya?ml|json|[ct]sv|po)$/i;
const NAMES_FILTERS = /\[\[@\s*plugin\b/i;

async function hashOf(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', new Uint8Array(bytes)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Reads a script and all that its elements ask for, so that compiling needs no waiting. */
export class Loading {
  /** The text of each file, for snippets. */
  readonly sources = new Map<string, string>();
  /** Every file that was looked for, found or not. */
  readonly files = new Set<string>();
  readonly assets = new Map<string, Uint8Array>();
  /** What each element's `load` gave. */
  readonly loaded = new Map<Element, unknown>();
  /** Compiling would be unbounded or meaningless. */
  abandoned = false;
  /** It was abandoned because of the origin's `maxBytes`. */
  pastLimit = false;
  /** Those of the flow's own script, which its includes get too. */
  filters: readonly Chosen[] = [];
  private readonly resources = new Map<string, Resource>();
  private readonly hashes = new Map<Uint8Array, string>();
  private readonly scripts = new Map<string, Script>();
  /** The elements of all files, each counted once. */
  private elementsRead = 0;
  private dataBytes = 0;

  constructor(
    private readonly registry: Registry,
    private readonly report: Report,
    private readonly origin: {
      readonly root: string;
      readonly path: string;
      readonly flow: string;
      readonly maxBytes?: number;
    },
  ) {}

  /** The name under which a path is shown. */
  label(path: string): string {
    const { root } = this.origin;
    return root === '.' || hasScheme(path) ? path : `${root.replace(/[/\\]$/, '')}/${path}`;
  }

  async script(path: string, source: string, chain: readonly string[]): Promise<Script> {
    const file = this.label(path);
    const top = { file, line: 1, column: 1 };
    let size = 0;
    let elements = 0;
    const grow: Grow = (bytes, at, more = 0) => {
      size += bytes;
      elements += more;
      this.checkLimit(size);
      if (size > MAX_SCRIPT_BYTES) this.refuse(TOO_LARGE, at);
      else if (elements > this.elementsRead + MAX_REPEATED_ELEMENTS) this.refuse(TOO_REPEATED, at);
    };
    grow(source.length > MAX_SCRIPT_BYTES ? source.length : new TextEncoder().encode(source).length, top);
    const loader = this.loader(path, [...chain, path], grow);
    const tree = await this.treeOf(file, this.abandoned ? '' : cleanText(source), loader, grow);
    elements += countElements(tree);
    this.elementsRead += countElements(tree);
    for (const element of this.loadersIn(tree, [])) {
      if (this.abandoned) break;
      try {
        this.loaded.set(element, await this.load(element, loader));
      } catch (error) {
        this.report.error(
          'plugin-failed',
          `The tag "${element.tag}" failed: ${messageOf(error)}${this.ownerOf('tag', element.tag)}`,
          element.at,
        );
      }
    }
    return { tree, size, elements };
  }

  warnOfEmptyFiles(): void {
    for (const { file, bytes } of this.resources.values()) {
      const message = `${file} is empty. If it is meant to be, write a comment or a header in it.`;
      if (TEXT_FILE.test(file) && isBlank(bytes))
        this.report.warn('empty-file', message, { file, line: 1, column: 1 });
    }
  }

  /** Words that name the user's plugin behind a tag or a resource loader. */
  private ownerOf(kind: 'tag' | 'resource', name: string): string {
    const plugin = this.registry.owners[kind].get(name);
    return plugin && !plugin.standard ? ` (plugin "${plugin.manifest.name}")` : '';
  }

  /** A standard tag may wait for a plugin in turn, whose failure is the one to name. */
  private load(element: Element, loader: Loader): unknown {
    const loading = this.registry.tag.get(element.tag)?.load?.(element, loader);
    return this.ownerOf('tag', element.tag) ? settled(loading) : loading;
  }

  /** Asks the resource loaders, the latest first, so that a user's comes before the file system. */
  async read(path: string): Promise<Resource | undefined> {
    const file = this.label(path);
    this.files.add(file);
    if (this.resources.has(path)) return this.resources.get(path);
    for (const [name, load] of [...this.registry.resource].reverse()) {
      const content = await settled(load(path, { root: this.origin.root })).catch((error) => {
        const owner = this.ownerOf('resource', name);
        throw owner ? new Error(messageOf(error) + owner) : error;
      });
      if (content === undefined || content === null) continue;
      const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      if (!(bytes instanceof Uint8Array)) throw new Error('a resource loader gave neither text nor bytes.');
      this.resources.set(path, { file, bytes });
      return { file, bytes };
    }
    return undefined;
  }

  /** Parses a file through its filters. Every place in the result is one in the author's own text. */
  private async treeOf(file: string, written: string, loader: Loader, grow: Grow): Promise<Element> {
    const { hooks, tag: tags, runFilter } = this.registry;
    const about = { flow: this.origin.flow, file };
    const read = (text: string): Parsed => parse(text, file, (tag) => tags.get(tag));
    const main = file === this.label(this.origin.path);
    this.sources.set(file, written);

    const revised = await hooks.script.willParse.revise({ ...about, text: written }, new Budget(TAP_BUDGET));
    const unfiltered = NAMES_FILTERS.test(revised.text) ? read(revised.text) : undefined;
    const own = (text: string, { tree, diagnostics }: Parsed): Omit<Parsed, 'ends'> => {
      if (text === written) return { tree, diagnostics };
      const move = align(text, written, file);
      const moved = diagnostics.map((diagnostic) => ({ ...diagnostic, ...move(diagnostic) }));
      return { tree: placed(tree, move, tree.at), diagnostics: moved };
    };
    const filters = unfiltered
      ? await chooseFilters(this.registry, own(revised.text, unfiltered).tree, loader, this.filters)
      : this.filters;
    if (main) this.filters = filters;

    const filtered = await throughFilters(filters, revised.text, (text, { name }) =>
      runFilter.source(name, text, file),
    );
    grow(Math.max(0, (filtered?.length ?? 0) - written.length), { file, line: 1, column: 1 });
    // Without its filter, a script written for one would only give misleading errors.
    this.abandoned ||= filtered === undefined;
    const text = filtered === undefined || this.abandoned ? '' : cleanText(filtered);
    const parsed = own(text, (text === revised.text && unfiltered) || read(text));
    for (const diagnostic of parsed.diagnostics) this.report.add(diagnostic);

    const tree = await throughFilters(filters, parsed.tree, async (before, { name, context }) =>
      placed(await runFilter.tree(name, before, context), (at) => at, before.at),
    );
    this.abandoned ||= tree === undefined;
    hooks.script.didParse.notify({ ...about, tree: tree ?? parsed.tree });
    return tree ?? parsed.tree;
  }

  private loadersIn(parent: Element, found: Element[]): Element[] {
    for (const node of parent.children) {
      if (node.type !== 'element') continue;
      const tag = this.registry.tag.get(node.tag);
      if (tag?.load) found.push(node);
      // Nothing in a dropped element is compiled, so none of its files need exist.
      if (!tag?.silent || tag.compile) this.loadersIn(node, found);
    }
    return found;
  }

  private checkLimit(bytes: number): void {
    this.pastLimit ||= bytes > (this.origin.maxBytes ?? Infinity);
    this.abandoned ||= this.pastLimit;
  }

  private refuse(message: string, at: Place): void {
    if (!this.abandoned) this.report.error('too-large', message, at);
    this.abandoned = true;
  }

  private loader(from: string, chain: readonly string[], grow: Grow): Loader {
    const { error, warn } = this.report;
    const remember = (resource: Resource | undefined): Resource | undefined => {
      if (resource && /\.(ya?ml|json|[ct]sv|po)$/i.test(resource.file)) {
        if (!this.sources.has(resource.file)) this.dataBytes += resource.bytes.length;
        this.checkLimit(this.dataBytes);
        if (this.pastLimit) return undefined;
        this.sources.set(resource.file, cleanText(decodeText(resource.bytes)));
      }
      return resource;
    };
    return {
      main: this.origin.path,
      root: this.origin.root,
      path: from,
      error,
      warn,
      optional: async (path) => remember(await this.read(path)),
      dependOn: (path) => void this.files.add(this.label(path.replace(/^\/$/, './'))),
      file: async (word) => remember((await this.find(from, word, (path) => [path]))?.resource),
      asset: async (bytes, extension) => {
        const hash = this.hashes.get(bytes) ?? (await hashOf(bytes));
        const id = `${hash}.${extension}`;
        this.hashes.set(bytes, hash);
        this.assets.set(id, bytes);
        return id;
      },
      script: async (word) => {
        const script = await this.included(from, word, chain);
        // Even an empty file has a cost, or a few lines could include it without end.
        if (script) grow(script.size + 16, word.at, script.elements);
        return script?.tree;
      },
    };
  }

  private async included(from: string, word: Word, chain: readonly string[]): Promise<Script | undefined> {
    const key = `${from}\n${word.text}`;
    const known = this.scripts.get(key);
    if (known) return known;
    const found = await this.find(from, word, scriptPaths);
    if (!found) return undefined;
    const { path, resource } = found;
    if (chain.includes(path)) {
      const circle = [...chain.slice(chain.indexOf(path)), path].join(' → ');
      this.report.error('include-cycle', `These files include each other: ${circle}. Remove one.`, word.at);
      return undefined;
    }
    if (chain.length >= MAX_NESTING) {
      this.report.error('too-deep', `Includes nest more than ${MAX_NESTING} deep here.`, word.at);
      return undefined;
    }
    const script = this.scripts.get(path) ?? (await this.script(path, decodeText(resource.bytes), chain));
    this.scripts.set(key, script).set(path, script);
    return script;
  }

  private async find(
    from: string,
    word: Word,
    candidates: (path: string) => string[],
  ): Promise<{ path: string; resource: Resource } | undefined> {
    const { error } = this.report;
    if (word.nodes.some((node) => node.type === 'element')) {
      error('not-literal', 'A path is read before any call, so it cannot hold a lookup.', word.at);
      return undefined;
    }
    const resolved = resolvePath(from, word.text);
    try {
      if (resolved === undefined) throw new OutsideError();
      for (const path of candidates(resolved)) {
        const resource = await this.read(path);
        if (resource) return { path, resource };
      }
      error('missing-file', `There is no file ${this.label(resolved)}. Check its name, or add it.`, word.at);
    } catch (cause) {
      if (cause instanceof OutsideError) error('outside-flows', `"${word.text}" ${cause.message}`, word.at);
      else error('unreadable-file', `"${word.text}" cannot be read: ${messageOf(cause)}`, word.at);
    }
    return undefined;
  }
}

/** A path, or a link on the way to it, leaves the flows folder. */
export class OutsideError extends Error {
  constructor() {
    super('is outside the flows folder. Move the file into it, and give its path from the script.');
  }
}
