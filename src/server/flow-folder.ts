import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Flows } from '../calls/flows.js';
import type { Outages } from '../calls/outages.js';
import { stemOf } from '../compiler/paths.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import { type Engine, registryOf } from '../conversation/engine.js';
import { locate } from '../files/locate.js';
import { scriptsIn } from '../files/scripts.js';
import { type Diagnostic, formatDiagnostic, ScriptError } from '../language/diagnostic.js';
import type { Store } from '../store/store.js';
import { lastVersion, readSources, storeVersion } from '../store/versions.js';
import { type Built, compileBesideCalls, compileHere } from './compiling.js';

const POLL = 250;
/** An editor may empty a file before it fills it. */
const SETTLE = 40;
/** Some editors remove a file before they put the new one in its place. */
const GONE_AFTER_MS = 2000;
/** A file's times come from a coarser clock than ours, which may be this far behind. */
const CLOCK_LAG_MS = 50;

/** A script as it was when it was last compiled. */
export interface Watched {
  readonly file: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly files: readonly string[];
  readonly stamp: string;
}

interface Parts {
  readonly engine: Engine;
  /** The engine has just the plugins of the config file and the folder, so another thread can make its like. */
  readonly reproducible?: boolean;
  readonly store: Store;
  readonly outages: Outages;
  readonly flows: Flows;
  readonly logger: Logger;
}

function look(files: readonly string[]): { stamp: string; changed: number } {
  const facts = files.map((file) => {
    try {
      return statSync(file, { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
  });
  return {
    stamp: facts.map((fact) => fact && `${fact.ino} ${fact.size} ${fact.mtimeMs} ${fact.ctimeMs}`).join(),
    changed: facts.reduce((latest, fact) => Math.max(latest, fact?.ctimeMs ?? 0), 0),
  };
}

/**
 * Keeps the served flows in step with a folder. It polls the files that each flow used or looked for, which also
 * works on mounted volumes and through swapped links, where change events do not.
 */
export class FlowFolder {
  readonly scripts = new Map<string, Watched>();
  /** Told the name of each flow that was compiled again or removed. */
  readonly watchers = new Set<(name: string) => void>();
  private timer: NodeJS.Timeout | undefined;
  private working: Promise<void> | undefined;
  private readonly missingSince = new Map<string, number>();
  private readonly complaints = new Set<string>();

  constructor(
    readonly root: string,
    private readonly parts: Parts,
  ) {}

  async open(watch: boolean): Promise<void> {
    await this.refresh();
    if (!watch) return;
    this.timer = setInterval(() => this.poll(), POLL).unref();
  }

  /** Settles once what has just been saved is in service. */
  async catchUp(): Promise<void> {
    await sleep(SETTLE + 10);
    await this.working;
    await this.poll();
  }

  private poll(): Promise<void> {
    this.working ??= this.refresh()
      .catch((error) => this.complainOnce(messageOf(error)))
      .finally(() => {
        this.working = undefined;
      });
    return this.working;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.working;
  }

  private async refresh(): Promise<void> {
    const found = new Map<string, string>();
    for (const file of scriptsIn(this.root)) {
      const other = found.get(stemOf(file));
      if (other) this.complainOnce(`${file} is not served, because ${other} has the same name. Rename one.`);
      else found.set(stemOf(file), file);
    }
    for (const name of [...this.scripts.keys()].filter((known) => !found.has(known))) {
      const since = this.missingSince.get(name) ?? performance.now();
      this.missingSince.set(name, since);
      if (performance.now() < since + GONE_AFTER_MS) continue;
      this.scripts.delete(name);
      this.parts.flows.delete(name);
      for (const watcher of this.watchers) watcher(name);
    }
    for (const [name, file] of found) {
      this.missingSince.delete(name);
      const known = this.scripts.get(name);
      const { stamp, changed } = look(known?.files ?? [file]);
      const settling = this.timer && Math.abs(Date.now() - changed) < SETTLE;
      if (!settling && (known?.file !== file || known.stamp !== stamp))
        await this.load(name, file, known?.files);
    }
  }

  private async load(name: string, file: string, known: readonly string[] = [file]): Promise<void> {
    const { engine, reproducible, store, outages, flows, logger } = this.parts;
    const started = Date.now();
    const before = look(known).stamp;
    let result: Pick<Watched, 'diagnostics' | 'files'>;
    try {
      const compiling = this.timer && reproducible ? compileBesideCalls : compileHere;
      const built = await compiling(registryOf(engine), locate(file, this.root), this.root);
      await this.refuseEmptied(name, built);
      flows.set(name, {
        version: await outages.withRetry(() => storeVersion(store, built.packed)),
        flow: built.flow,
      });
      if (this.timer) logger.info({ flow: name }, `Loaded ${file}.`);
      result = built;
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      const version = flows.get(name)?.version ?? (await lastVersion(store, name));
      flows.set(name, version === undefined ? undefined : { version, flow: await flows.version(version) });
      const effect = version ? 'its last good version stays in service' : 'its callers hear an apology';
      logger.error({ flow: name }, `${file} has errors, so ${effect}.`);
      result = error;
    }
    const { diagnostics, files } = result;
    for (const each of diagnostics)
      logger[each.severity === 'error' ? 'error' : 'warn']({ flow: name }, formatDiagnostic(each));
    // A file that changed while it was being compiled may have been read before the change.
    const { stamp } = look(files);
    const seen = new Set(known);
    const { changed } = look(files.filter((each) => !seen.has(each)));
    const stale =
      look(known).stamp !== before || (changed >= started - CLOCK_LAG_MS && changed <= Date.now());
    this.scripts.set(name, { file, diagnostics, files, stamp: stale ? '' : stamp });
    for (const watcher of this.watchers) watcher(name);
  }

  /** A file that has become empty is most likely in the middle of a save, or was cut short by a full disk. */
  private async refuseEmptied(name: string, { diagnostics, files }: Built): Promise<void> {
    const empty = diagnostics.filter(({ id }) => id === 'empty-file');
    if (!empty.length) return;
    const { store, flows } = this.parts;
    const version = flows.get(name)?.version ?? (await lastVersion(store, name));
    const earlier = version === undefined ? {} : await readSources(store, version);
    const [main] = files;
    const refused = empty.filter(({ file }) => file === main || earlier[file]?.trim());
    if (!refused.length) return;
    const raised = diagnostics.map((each) =>
      refused.includes(each) ? { ...each, severity: 'error' as const } : each,
    );
    throw new ScriptError(raised, files);
  }

  private complainOnce(message: string): void {
    if (!this.complaints.has(message)) this.parts.logger.error({}, message);
    this.complaints.add(message);
  }
}
