import type { Targets } from '../../compiler/scope.js';

/**
 * The ids in a document, and the sections and locations that they stand for. A link may point ahead, so it is
 * looked up among those of the rendering before.
 */
export class Ids {
  private readonly counts = new Map<string, number>([['content', 1]]);
  private readonly files: Targets['names'][] = [];
  private readonly indexes = new Map<Targets['names'], number>();
  /** Whether a link was looked up that another rendering may find. */
  wanting = false;

  constructor(private readonly earlier?: Ids) {}

  /** An id made from some words. No other has it. */
  unique(words: string): string {
    const parts = words
      .slice(0, 60)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu);
    const stem = parts?.join('-') ?? 'part';
    const count = (this.counts.get(stem) ?? 0) + 1;
    this.counts.set(stem, count);
    return count > 1 ? `${stem}_${count}` : stem;
  }

  /** The table of one file's targets, as it is included at one place. */
  file(names: Targets['names'] = new Map()): Targets['names'] {
    this.indexes.set(names, this.files.push(names) - 1);
    return names;
  }

  /** The id of the target that a name means from inside a file. */
  find(name: string, innermost: Targets): string | undefined {
    this.wanting = true;
    for (let targets: Targets | undefined = innermost; targets; targets = targets.outer) {
      const id = this.earlier?.files[this.indexes.get(targets.names) ?? -1]?.get(name.toLowerCase());
      if (id) return id;
    }
    return undefined;
  }
}
