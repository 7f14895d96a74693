/** A phrase that covers the words from `start` up to `end`. */
export interface Found<T> {
  start: number;
  end: number;
  value: T;
}

interface Branch<T> {
  value?: T;
  next: Map<string, Branch<T>>;
}

/** Finds phrases among words, in a time that does not depend on how many phrases there are. */
export class PhraseTable<T> {
  readonly #root: Branch<T> = { next: new Map() };

  /** Of two entries with the same words, the first stands. */
  constructor(entries: Iterable<readonly [readonly string[], T]>) {
    for (const [words, value] of entries) {
      let branch = this.#root;
      for (const word of words) {
        const next = branch.next.get(word) ?? { next: new Map() };
        branch.next.set(word, next);
        branch = next;
      }
      branch.value ??= value;
    }
  }

  /** The longest phrase that begins at `start` and ends by `limit`. */
  at(words: readonly string[], start: number, limit = words.length): Found<T> | undefined {
    let found: Found<T> | undefined;
    let branch: Branch<T> | undefined = this.#root;
    for (let i = start; branch && i < limit; i++) {
      branch = branch.next.get(words[i] ?? '');
      if (branch?.value !== undefined) found = { start, end: i + 1, value: branch.value };
    }
    return found;
  }

  /** The phrases from left to right, without overlap. Given `clauses`, none spans punctuation. */
  scan(words: readonly string[], clauses?: readonly number[]): Found<T>[] {
    const all: Found<T>[] = [];
    let limit = clauses ? 0 : words.length;
    for (let i = 0; i < words.length; ) {
      while (clauses && limit < words.length && clauses[limit] === clauses[i]) limit++;
      const found = this.at(words, i, limit);
      if (found) all.push(found);
      i = found?.end ?? i + 1;
    }
    return all;
  }
}

/** Reads a list such as `of course, that is|was it`: commas part phrases, and bars part a word's variants. */
export function expand(list: string): string[][] {
  return list.split(',').flatMap((phrase) =>
    phrase
      .trim()
      .split(/\s+/)
      .reduce<string[][]>(
        (heads, variants) => heads.flatMap((head) => variants.split('|').map((word) => [...head, word])),
        [[]],
      ),
  );
}

/** A table that gives each phrase of each list the name of its list. */
export function tableOf<Name extends string>(lists: Record<Name, string>): PhraseTable<Name> {
  return new PhraseTable(
    (Object.keys(lists) as Name[]).flatMap((name) =>
      expand(lists[name]).map((words) => [words, name] as const),
    ),
  );
}
