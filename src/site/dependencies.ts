import { dirname, resolve } from 'node:path';

/** Which scripts a change to a path affects. A folder stands for all that is in it, since it may be moved whole. */
export class Dependencies {
  private readonly users = new Map<string, Set<string>>();
  private readonly used = new Map<string, Set<string>>();

  constructor(private readonly root: string) {}

  of(path: string): Iterable<string> {
    return this.users.get(path) ?? [];
  }

  add(script: string, files: readonly string[]): void {
    const used = this.used.get(script) ?? new Set();
    this.used.set(script, used);
    for (const file of files) {
      for (
        let path = resolve(file);
        path.length > this.root.length && !used.has(path);
        path = dirname(path)
      ) {
        used.add(path);
        this.users.set(path, (this.users.get(path) ?? new Set<string>()).add(script));
      }
    }
  }

  forget(script: string): void {
    for (const path of this.used.get(script) ?? []) this.users.get(path)?.delete(script);
    this.used.delete(script);
  }
}
