import { readFileSync, statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { MAX_SCRIPT_BYTES } from '../compiler/limits.js';
import { baseName, stemOf } from '../compiler/paths.js';
import type { Registry } from '../contracts/registry.js';
import { filesUnder, isFolder } from '../files/scripts.js';
import { decodeText } from '../language/decode.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { type Parsed, parse } from '../language/parse.js';
import type { SyntaxOf } from '../language/tree.js';
import { type Analysis, analyse } from './analysis.js';
import { Source } from './source.js';

/** What cannot be judged in a partial until a script includes it. */
const NEEDS_CONTEXT = ['unknown-target', 'unknown-name', 'missing-attribute'];

const isPartial = (file: string): boolean => baseName(file).startsWith('_');

interface Kept<T> {
  readonly value: T;
  /** The files that it was made from, each with its stamp at the time. */
  readonly stamps: readonly (readonly [file: string, stamp: string])[];
}

/**
 * A flows folder as an editor sees it: the files on disk, under the text that is not saved yet. Files go by the
 * names that diagnostics give them, which start with `root`.
 */
export class Workspace {
  readonly syntaxOf: SyntaxOf = (tag) => this.registry.tag.get(tag);
  private readonly trees = new WeakMap<Source, Parsed>();

  constructor(
    readonly registry: Registry,
    readonly root: string,
    private readonly unsaved: ReadonlyMap<string, string> = new Map(),
    private readonly sources = new Map<string, Kept<Source>>(),
    private readonly analyses = new Map<string, Kept<Analysis>>(),
  ) {}

  /** The same folder with more unsaved text. What was learnt of other files is shared. */
  with(texts: Iterable<readonly [file: string, text: string]>): Workspace {
    const unsaved = new Map([...this.unsaved, ...texts]);
    return new Workspace(this.registry, this.root, unsaved, this.sources, this.analyses);
  }

  fileAt(path: string): string {
    return this.root === '.' ? path : `${this.root.replace(/[/\\]$/, '')}/${path}`;
  }

  pathOf(file: string): string {
    return relative(this.root, file).split(sep).join('/');
  }

  /** The files of the folder whose names match. */
  files(pattern: RegExp): string[] {
    const saved = isFolder(this.root) ? filesUnder(this.root, pattern) : [];
    const unsaved = [...this.unsaved.keys()].filter(
      (file) => pattern.test(file) && file.startsWith(this.fileAt('')),
    );
    return [...new Set([...saved.map((file) => this.fileAt(this.pathOf(file))), ...unsaved])];
  }

  /** A file that cannot be read is empty here. Compiling says why. */
  source(file: string): Source {
    const known = this.fresh(this.sources.get(file));
    if (known) return known;
    const stamps = [[file, this.stampOf(file)] as const];
    const value = new Source(file, this.unsaved.get(file) ?? read(file));
    this.sources.set(file, { value, stamps });
    return value;
  }

  parsed(source: Source): Parsed {
    const parsed = this.trees.get(source) ?? parse(source.text, source.file, this.syntaxOf);
    this.trees.set(source, parsed);
    return parsed;
  }

  async analysis(file: string): Promise<Analysis> {
    const known = this.fresh(this.analyses.get(file));
    if (known) return known;
    // A file is stamped before it is read, so that a change in between is noticed next time.
    const stamps: [string, string][] = [];
    const value = await analyse(this.registry, { root: this.root, path: this.pathOf(file) }, (path) => {
      const used = this.fileAt(path);
      stamps.push([used, this.stampOf(used)]);
      return this.unsaved.get(used);
    });
    this.analyses.set(file, { value, stamps });
    return value;
  }

  /** The analyses of the flows that hold a file, its own first. A partial that none includes stands alone. */
  async flowsUsing(file: string): Promise<Analysis[]> {
    const found = isPartial(file) ? [] : [await this.analysis(file)];
    for (const flow of this.mayUse(file)) {
      const analysis = await this.analysis(flow);
      if (analysis.files.includes(file)) found.push(analysis);
    }
    return found.length ? found : [alone(await this.analysis(file))];
  }

  /** The analyses that say what a file means: its own, or for a partial those of the flows that include it. */
  async contextOf(file: string): Promise<Analysis[]> {
    return isPartial(file) ? this.flowsUsing(file) : [await this.analysis(file)];
  }

  /** What is wrong in a script. For a flow that includes what is wrong in the files that it uses. */
  async diagnostics(file: string): Promise<Diagnostic[]> {
    const all = (await this.contextOf(file)).flatMap(({ diagnostics }) => diagnostics);
    const own = isPartial(file) ? all.filter((each) => each.file === file) : all;
    return [
      ...new Map(
        own.map((each) => [`${each.file} ${each.line} ${each.column} ${each.message}`, each]),
      ).values(),
    ];
  }

  /** The other flows that name a file, or name one that does. This spares compiling every flow of the folder. */
  private mayUse(file: string): string[] {
    const scripts = this.files(/\.ws$/i).map((script) => this.source(script));
    const reached = new Set([file]);
    for (const used of reached) {
      const name = stemOf(used).replace(/^_/, '').normalize('NFC');
      for (const script of scripts) if (script.text.includes(name)) reached.add(script.file);
    }
    return [...reached].filter((each) => each !== file && !isPartial(each));
  }

  private fresh<T>(kept: Kept<T> | undefined): T | undefined {
    return kept?.stamps.every(([file, stamp]) => this.stampOf(file) === stamp) ? kept.value : undefined;
  }

  /** Changes whenever the file's text does. */
  private stampOf(file: string): string {
    return this.unsaved.get(file) ?? diskStamp(file);
  }
}

function diskStamp(file: string): string {
  try {
    const { ino, size, ctimeMs } = statSync(file);
    return `\0${ino} ${size} ${ctimeMs}`;
  } catch {
    return '\0';
  }
}

function read(file: string): string {
  try {
    return statSync(file).size > 4 * MAX_SCRIPT_BYTES ? '' : decodeText(readFileSync(file));
  } catch {
    return '';
  }
}

function alone(analysis: Analysis): Analysis {
  const diagnostics = analysis.diagnostics.filter(
    ({ id, severity }) => severity === 'error' && !NEEDS_CONTEXT.includes(id),
  );
  return { ...analysis, diagnostics };
}
