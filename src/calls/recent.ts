/** Keeps at least the last `size` entries, and at most twice as many. Two generations cost less than exact ages. */
export class Recent<Entry> {
  private young = new Map<string, Entry>();
  private old = new Map<string, Entry>();

  constructor(private readonly size: number) {}

  get(key: string): Entry | undefined {
    return this.young.get(key) ?? this.old.get(key);
  }

  set(key: string, entry: Entry): void {
    if (this.young.set(key, entry).size < this.size) return;
    this.old = this.young;
    this.young = new Map();
  }

  delete(key: string): void {
    this.young.delete(key);
    this.old.delete(key);
  }
}
