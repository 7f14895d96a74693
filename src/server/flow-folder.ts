import { statSync } from 'node:fs';
import type { Flows } from '../calls/flows.js';
import { stemOf } from '../compiler/paths.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import { type Engine, innerOf } from '../conversation/engine.js';
import { scriptsIn } from '../files/scripts.js';
import { type Diagnostic, formatDiagnostic, ScriptError } from '../language/diagnostic.js';
import type { Store } from '../store/store.js';
import { lastVersion, saveVersion } from '../store/versions.js';

const POLL = 250;
/** An editor may empty a file before it fills it. */
const SETTLE = 40;

/** A script as it was when it was last compiled. */
export interface Watched {
  readonly file: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly files: readonly string[];
  readonly stamp: string;
}

interface Parts {
  readonly engine: Engine;
  readonly store: Store;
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
  private readonly complaints = new Set<string>();

  constructor(
    readonly root: string,
    private readonly parts: Parts,
  ) {}

  async open(watch: boolean): Promise<void> {
    await this.refresh();
    if (!watch) return;
    this.timer = setInterval(() => {
      this.working ??= this.refresh()
        .catch((error) => this.complainOnce(messageOf(error)))
        .finally(() => {
          this.working = undefined;
        });
    }, POLL).unref();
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
      this.scripts.delete(name);
      this.parts.flows.delete(name);
      for (const watcher of this.watchers) watcher(name);
    }
    for (const [name, file] of found) {
      const known = this.scripts.get(name);
      const { stamp, changed } = look(known?.files ?? [file]);
      const settling = this.timer && Math.abs(Date.now() - changed) < SETTLE;
      if (!settling && (known?.file !== file || known.stamp !== stamp)) await this.load(name, file);
    }
  }

  private async load(name: string, file: string): Promise<void> {
    const { engine, store, flows, logger } = this.parts;
    const started = Date.now();
    let result: Pick<Watched, 'diagnostics' | 'files'>;
    try {
      const { runnable, compiled } = innerOf(await engine.load(file, { root: this.root }));
      flows.set(name, { version: await saveVersion(store, compiled), flow: runnable });
      if (this.timer) logger.info({ flow: name }, `Loaded ${file}.`);
      result = compiled;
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
    const { stamp, changed } = look(files);
    this.scripts.set(name, {
      file,
      diagnostics,
      files,
      stamp: changed >= started && changed <= Date.now() ? '' : stamp,
    });
    for (const watcher of this.watchers) watcher(name);
  }

  private complainOnce(message: string): void {
    if (!this.complaints.has(message)) this.parts.logger.error({}, message);
    this.complaints.add(message);
  }
}
