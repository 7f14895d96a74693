import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { join, sep } from 'node:path';
import { isFolder } from '../../files/scripts.js';

/** An editor may empty a file before it fills it. */
const SETTLE = 60;
const SKIPPED = /^(\.|node_modules$)/;

/**
 * Gives the paths that have changed under a folder, a batch at a time. It watches folders and not files, so it
 * costs nothing between changes, and it follows an editor that saves by renaming.
 */
export class Changes {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private wake: (() => void) | undefined;

  /** `ignored` is a folder whose changes are our own. */
  constructor(
    root: string,
    private readonly ignored: string,
  ) {
    this.enter(root);
    this.changed.clear();
  }

  async next(): Promise<string[]> {
    if (!this.changed.size) await new Promise<void>((wake) => Object.assign(this, { wake }));
    await new Promise((settled) => setTimeout(settled, SETTLE));
    const batch = [...this.changed];
    this.changed.clear();
    return batch;
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
  }

  private enter(folder: string): void {
    const watcher = watch(folder, (event, name) => {
      // A folder that has only changed its contents tells of them itself.
      if (name && (event === 'rename' || !this.watchers.has(join(folder, name))))
        this.notice(join(folder, name), name);
    });
    // Some systems report a deleted folder as an error. Its parent tells of it too.
    this.watchers.set(
      folder,
      watcher.on('error', () => watcher.close()),
    );
    for (const entry of readdirSync(folder, { withFileTypes: true }))
      this.notice(join(folder, entry.name), entry.name, entry.isDirectory());
  }

  private notice(path: string, name: string, folder?: boolean): void {
    if (SKIPPED.test(name) || path === this.ignored) return;
    this.changed.add(path);
    this.wake?.();
    if (this.watchers.has(path)) this.leave(path);
    try {
      if (folder ?? isFolder(path)) this.enter(path);
    } catch (error) {
      // It has gone again already.
      if (!['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }

  private leave(folder: string): void {
    for (const [path, watcher] of this.watchers) {
      if (path !== folder && !path.startsWith(folder + sep)) continue;
      watcher.close();
      this.watchers.delete(path);
    }
  }
}
