import { existsSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { compile } from '../../compiler/compile.js';
import { stemOf } from '../../compiler/paths.js';
import type { BuiltFile } from '../../contracts/media.js';
import type { Registry } from '../../contracts/registry.js';
import type { SitePage } from '../../contracts/site.js';
import { UserError } from '../../contracts/user-error.js';
import { locate } from '../../files/locate.js';
import { isFolder } from '../../files/scripts.js';
import { formatDiagnostic, ScriptError } from '../../language/diagnostic.js';
import { deployTo } from '../documents/deploy.js';
import { Dependencies } from './dependencies.js';
import { FRAME_FILES, Frame, type Identity } from './frame.js';
import { shareOf } from './script.js';
import { sharedFiles } from './shared-files.js';

const SCRIPT = /(^|[/\\])[^_./\\][^/\\]*\.ws$/i;
const CATALOGUE = /^(.*)\.([a-z]{2,3}(?:[-_](?:[A-Z]{2}|\d{3}))?)\.po$/;

export interface WebsiteOptions extends Identity {
  readonly registry: Registry;
  /** The folder of scripts to publish, and the flows folder that it is or lies in. */
  readonly folder: string;
  readonly root: string;
  readonly target: string;
  readonly to: string;
  readonly variables?: object;
  report(message: string): void;
}

/** A site in the making. It builds what changes affect, and deploys what has not been deployed. */
export class Website {
  /** The scripts that have errors. Their last good pages stay. */
  readonly broken = new Set<string>();
  /** By script, as an absolute path. */
  private readonly shares = new Map<string, { pages: readonly SitePage[]; paths: readonly string[] }>();
  private readonly translations = new Map<string, Set<string>>();
  /** The script that has each name, and each path in the site, in lower case. */
  private readonly owners = new Map<string, string>();
  private readonly dependencies: Dependencies;
  private readonly stale = new Set<string>();
  /** What the next deployment writes; undefined removes a file. */
  private readonly pending = new Map<string, BuiltFile | undefined>();
  private shared = new Map<string, BuiltFile['content']>();
  private frame: Frame | undefined;
  private deployed = false;

  constructor(private readonly options: WebsiteOptions) {
    this.dependencies = new Dependencies(resolve(options.root));
  }

  get scripts(): (readonly SitePage[])[] {
    return [...this.shares.values()].map(({ pages }) => pages).filter((pages) => pages.length);
  }

  /** Whether anything waits to be built or deployed. */
  get behind(): boolean {
    return this.stale.size > 0 || this.pending.size > 0 || !this.frame;
  }

  /** Takes note of an absolute path that is new, changed or gone. */
  notice(path: string): void {
    const { root, folder } = this.options;
    for (const script of this.dependencies.of(path)) this.stale.add(script);
    if (FRAME_FILES.some((name) => resolve(root, name) === path)) {
      this.frame = undefined;
      for (const script of [...this.shares.keys(), ...this.broken]) this.stale.add(script);
    }
    const [, stem, language] = CATALOGUE.exec(path) ?? [];
    const script = language ? `${stem}.ws` : path;
    const way = relative(folder, script).split(sep);
    if (!SCRIPT.test(script) || way.includes('..') || way.includes('plugins')) return;
    this.stale.add(script);
    if (language)
      this.translations.set(script, (this.translations.get(script) ?? new Set<string>()).add(language));
  }

  /** Builds the scripts that are out of date, and gives their number. */
  async build(): Promise<number> {
    const frame = await this.framed();
    const told = new Set<string>();
    const warn = (message: string): void => {
      if (!told.has(message)) this.options.report(message);
      told.add(message);
    };
    const present: string[] = [];
    for (const script of [...this.stale].sort()) {
      this.dependencies.forget(script);
      this.broken.delete(script);
      if (existsSync(script) && !isFolder(script)) present.push(script);
      else this.withdraw(script);
    }
    this.stale.clear();
    for (const script of present) {
      try {
        await this.buildScript(script, frame, warn);
      } catch (error) {
        if (!(error instanceof ScriptError || error instanceof UserError)) throw error;
        this.broken.add(script);
        if (error instanceof ScriptError) this.dependencies.add(script, error.files);
        for (const text of error instanceof ScriptError
          ? error.diagnostics.map(formatDiagnostic)
          : [error.message])
          warn(text);
      }
    }
    return present.length;
  }

  async deploy(): Promise<void> {
    const { registry, title, target, to } = this.options;
    const shared = await sharedFiles(registry, await this.framed(), title, this.scripts);
    const kept = new Map(shared.map(({ path, content }) => [path, content]));
    // The index comes last, so that it never links to a page that is still to come.
    const files = [
      ...[...this.pending.values()].flatMap((file) => file ?? []),
      ...shared.filter(({ path, content }) => this.shared.get(path) !== content),
    ];
    const removed = [
      ...[...this.pending].flatMap(([path, file]) => (file ? [] : path)),
      ...[...this.shared.keys()].filter((path) => !kept.has(path)),
    ];
    // A script that is broken from the start may have pages from an earlier run, which must stay.
    const whole = !this.deployed && !this.broken.size;
    await deployTo(registry, target, whole ? { to, files } : { to, files, removed });
    this.pending.clear();
    this.shared = kept;
    this.deployed = true;
  }

  private async framed(): Promise<Frame> {
    const { root, title, url, registry } = this.options;
    const hasIndexes = registry.owners.publish.get('index')?.standard;
    this.frame ??= await Frame.read(root, { title, url, hasIndexes });
    return this.frame;
  }

  private async buildScript(script: string, frame: Frame, warn: (message: string) => void): Promise<void> {
    const { registry, root, variables } = this.options;
    const shown = (path: string): string => join(root, relative(root, path));
    const uses = (files: readonly string[]): void => this.dependencies.add(script, files);
    const [file, name] = [shown(script), stemOf(script).toLowerCase()];
    const owner = this.owners.get(name) ?? script;
    uses([script, owner]);
    if (owner !== script) throw new UserError(`${file} has the same name as ${shown(owner)}. Rename one.`);
    this.owners.set(name, script);

    const compiled = await compile(registry, locate(file, root));
    uses(compiled.files);
    for (const diagnostic of compiled.diagnostics) warn(formatDiagnostic(diagnostic));
    const translations = [...(this.translations.get(script) ?? [])].filter((language) =>
      existsSync(script.replace(/ws$/, `${language}.po`)),
    );
    const { pages, files } = await shareOf(compiled, {
      registry,
      frame,
      variables,
      file,
      translations,
      uses,
      warn,
    });
    for (const { path } of files) {
      const rival = this.owners.get(path.toLowerCase()) ?? script;
      if (rival === script) continue;
      uses([rival]);
      throw new UserError(`${file} and ${shown(rival)} both make ${path}. Rename one.`);
    }
    this.dropFiles(script);
    for (const built of files) {
      this.pending.set(built.path, built);
      this.owners.set(built.path.toLowerCase(), script);
    }
    this.shares.set(script, { pages, paths: files.map(({ path }) => path) });
  }

  private dropFiles(script: string): void {
    for (const path of this.shares.get(script)?.paths ?? []) {
      this.pending.set(path, undefined);
      this.owners.delete(path.toLowerCase());
    }
  }

  private withdraw(script: string): void {
    const name = stemOf(script).toLowerCase();
    this.dropFiles(script);
    this.shares.delete(script);
    if (this.owners.get(name) === script) this.owners.delete(name);
  }
}
