import { dirname, resolve, sep } from 'node:path';

/** Which scripts a change to a path affects. A folder stands for all that is in it, since it may be moved whole. */
export class Dependencies {
  private readonly users = new Map<string, Set<string>>();
  private readonly used = new Map<string, Set<string>>();

  constructor(private readonly root: string) {}

  *of(path: string): Iterable<string> {
    yield* this.users.get(path) ?? [];
    for (let inner = path; inner.length > this.root.length; inner = dirname(inner))
      yield* this.users.get(dirname(inner) + sep) ?? [];
  }

  add(script: string, files: readonly string[]): void {
    const used = this.used.get(script) ?? new Set();
    this.used.set(script, used);
    const use = (path: string): void => {
      used.add(path);
      this.users.set(path, (this.users.get(path) ?? new Set<string>()).add(script));
    };
    for (const file of files) {
      // A closing slash asks for whatever is under a folder, now or later.
      if (file.endsWith('/')) use(resolve(file) + sep);
      for (let path = resolve(file); path.length > this.root.length && !used.has(path); path = dirname(path))
        use(path);
    }
  }

  forget(script: string): void {
    for (const path of this.used.get(script) ?? []) this.users.get(path)?.delete(script);
    this.used.delete(script);
  }
}
