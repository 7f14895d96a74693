import { type Choose, type Definition, lookupsIn, type Template } from '../../contracts/definition.js';
import { namesIn } from '../../language/expression.js';
import { toText, type Value } from '../../language/value.js';
import { importedAs, itemsIn, labelIn, readsOnly, withItem } from '../machine/items.js';
import type { Memory } from '../machine/memory.js';
import { languageOf, type World } from '../machine/world.js';
import type { Translator } from '../speech/translation.js';
import { Labels } from '../understanding/choosing/labels.js';
import { vocabularyOf } from '../understanding/vocabulary.js';

/** An item that can be chosen. */
export interface Entry {
  /** Its index in the script's list. */
  readonly index: number;
  readonly label: string;
  /** The keys that the `key` attribute gives it. */
  readonly key?: string;
}

/** Whether the labels and keys come from imported data alone, and so are the same on every call. */
export const isFixed = (definition: Definition, { name, list, label, key }: Choose): boolean =>
  importedAs(definition, list) !== undefined &&
  readsOnly(name, [...lookupsIn(label).map((span) => span.name ?? ''), ...(key ? namesIn(key) : [])]);

/** An extension as people write it in a directory: `204`, `x204`, `ext. 204`. */
const keysIn = (value: Value): string | undefined =>
  /^(?:e?xt?\.?)?\s*([\d*]{1,20})$/i.exec(toText(value).trim())?.[1];

/** The items of a `choose`, with their labels in one language. */
export class ChoiceList {
  /** Blank items, and exact repeats, are left out. */
  readonly entries: Entry[] = [];
  readonly byKey = new Map<string, number[]>();
  longestKey = 1;
  readonly template: Template;
  readonly items: readonly Value[];
  readonly secret: boolean;
  /** The language of the labels. */
  readonly language: string;
  private readonly byIndex = new Map<number, number>();
  private indexed: Labels | undefined;

  constructor(
    private readonly choose: Choose,
    translator: Translator,
    world: World,
    memory: Memory,
  ) {
    const written = languageOf(world.attributes(choose));
    this.language = world.language(memory, choose);
    this.template = translator.template(choose.label, written, this.language).parts;
    ({ items: this.items, secret: this.secret } = itemsIn(world, memory, choose));
  }

  /** Works out the entries. It yields now and then, so that a long list need not hold up calls. */
  *fill(world: World, memory: Memory): Generator<void> {
    const { choose } = this;
    const seen = new Set<string>();
    for (const [index, item] of this.items.entries()) {
      if (index % 200 === 199) yield;
      const holding = withItem(memory, choose.name, item, false);
      const label = labelIn(world, holding, this.template, choose);
      if (!label || seen.size === seen.add(JSON.stringify(item)).size) continue;
      const key = choose.key && keysIn(world.evaluate(holding, choose.key, choose).value);
      const entry = this.entries.push({ index, label, key }) - 1;
      this.byIndex.set(index, entry);
      if (key && !this.byKey.get(key)?.push(entry)) this.byKey.set(key, [entry]);
      this.longestKey = Math.max(this.longestKey, key?.length ?? 0);
    }
  }

  /** Indexes the labels ahead of the first answer, yielding as `fill` does. */
  *index(): Generator<void> {
    const labels = new Labels(vocabularyOf(this.language));
    for (const [entry, { label }] of this.entries.entries()) {
      labels.add(label);
      if (entry % 200 === 199) yield;
    }
    this.indexed = labels;
  }

  get labels(): Labels {
    if (!this.indexed) Array.from(this.index());
    return this.indexed as Labels;
  }

  /** The entries for these indexes of the script's list. */
  entriesAt(indexes: readonly number[]): number[] {
    return indexes.flatMap((index) => this.byIndex.get(index) ?? []);
  }

  /** The memory in which `template` says this entry's label. */
  holding(memory: Memory, entry: number): Memory {
    return withItem(memory, this.choose.name, this.items[this.entries[entry]?.index ?? -1], this.secret);
  }
}
