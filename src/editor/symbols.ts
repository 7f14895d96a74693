// The names in a flow, each with every place where it is written.

import { readList } from '../language/attribute-values.js';
import { tokenize } from '../language/expression-tokens.js';
import type { Analysis, Mention } from './analysis.js';
import type { Workspace } from './workspace.js';

/** A stretch of a file's text. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export interface Occurrence extends Span {
  /** Here it is declared or set, and not only used. */
  readonly defines?: boolean;
}

export interface Named {
  readonly kind: 'section' | 'location' | 'variable' | 'attribute';
  /** In lower case. */
  readonly name: string;
  readonly occurrences: Occurrence[];
  /** Something outside the script knows it by this name. */
  shared?: boolean;
}

export interface Symbols {
  readonly all: readonly Named[];
  /** The targets that a file can jump to, by the names that it must use. */
  targetsFrom(file: string): Map<string, Named>;
}

const ROOT = /^@?[^.]*/;
const known = new WeakMap<Analysis, Symbols>();

export function symbolsOf(workspace: Workspace, analysis: Analysis): Symbols {
  const symbols = known.get(analysis) ?? new Index(workspace, analysis.mentions);
  known.set(analysis, symbols);
  return symbols;
}

/**
 * Where each character of `wanted` stands, if `text` has it at `start`. The parser has collapsed the white space
 * in `wanted` and resolved its escapes.
 */
function aligned(text: string, start: number, wanted: string): number[] | undefined {
  const offsets: number[] = [];
  let at = start;
  for (const character of wanted.split('')) {
    if (character !== ' ') {
      while (/\s/.test(text.charAt(at))) at++;
      if (text[at] === '\\' && /[[\]\\]/.test(text.charAt(at + 1))) at++;
      if (text[at++] !== character) return undefined;
    }
    offsets.push(at - 1);
  }
  return offsets;
}

function namesIn(expression: string): { text: string; offset: number }[] {
  try {
    return tokenize(expression).filter(({ kind }) => kind === 'name');
  } catch {
    return [];
  }
}

class Index implements Symbols {
  readonly all: Named[] = [];
  private readonly values = new Map<string, Named>();
  private readonly declared = new Map<string, Map<string, Named>>();
  private readonly inclusions: readonly Mention[];
  private readonly attributes: readonly Mention[];

  constructor(
    private readonly workspace: Workspace,
    mentions: readonly Mention[],
  ) {
    const those = (...kinds: Mention['kind'][]): Mention[] =>
      mentions.filter(({ kind }) => kinds.includes(kind));
    this.inclusions = those('include', 'import');
    this.attributes = those('attribute');
    for (const mention of those('section', 'location')) this.declare(mention);
    const tables = new Map<string, Map<string, Named>>();
    for (const jump of those('jump')) {
      const targets = tables.get(jump.at.file) ?? this.targetsFrom(jump.at.file);
      tables.set(jump.at.file, targets);
      const target = targets.get(jump.text.toLowerCase());
      // Of `file.section`, only the end is the section's name.
      if (target) this.add(target, jump, jump.text.length - target.name.length, target.name.length);
    }
    for (const mention of this.attributes) this.attribute(mention);
    for (const mention of those('set', 'lookup', 'sent')) this.value(mention, mention.text, 0);
    for (const mention of those('expression'))
      for (const { text, offset } of namesIn(mention.text)) this.value(mention, text, offset);
  }

  targetsFrom(file: string): Map<string, Named> {
    const around = new Set([file]);
    for (const inner of around)
      for (const { at, value } of this.inclusions) if (value === inner) around.add(at.file);
    // A file's own targets come last, and so hide those of the files around it.
    return new Map([...around].reverse().flatMap((each) => this.ownTargets(each, [])));
  }

  private ownTargets(file: string, chain: readonly string[]): [string, Named][] {
    const imports = this.inclusions.filter(({ kind, at }) => kind === 'import' && at.file === file);
    const imported = (chain.includes(file) ? [] : imports).flatMap(({ text: alias, value = '' }) =>
      this.ownTargets(value, [...chain, file]).map(([name, target]): [string, Named] => [
        `${alias}.${name}`,
        target,
      ]),
    );
    return [...imported, ...(this.declared.get(file) ?? [])];
  }

  private declare(mention: Mention): void {
    const own = this.declared.get(mention.at.file) ?? new Map<string, Named>();
    this.declared.set(mention.at.file, own);
    const name = mention.text.toLowerCase();
    const target = own.get(name) ?? this.create(mention.kind === 'section' ? 'section' : 'location', name);
    own.set(name, target);
    this.add(target, mention, 0, name.length, true);
  }

  private attribute(mention: Mention): void {
    const { text, value = '' } = mention;
    this.add(this.valueNamed(`@${text}`), mention, 0, text.length, true);
    if (text.toLowerCase() !== 'expects') return;
    for (const item of readList(value)) {
      const variable = this.valueNamed(item);
      variable.shared = true;
      for (const start of this.startsIn(mention, item))
        variable.occurrences.push({
          file: mention.at.file,
          start,
          end: start + variable.name.length,
          defines: true,
        });
    }
  }

  private value(mention: Mention, path: string, offset: number): void {
    const named = this.valueNamed(path);
    if (mention.kind === 'sent') named.shared = true;
    this.add(
      named,
      mention,
      offset + Number(path.startsWith('@')),
      named.name.length,
      mention.kind === 'set',
    );
  }

  private valueNamed(path: string): Named {
    const key = (ROOT.exec(path)?.[0] ?? '').toLowerCase();
    const named =
      this.values.get(key) ??
      this.create(key.startsWith('@') ? 'attribute' : 'variable', key.replace('@', ''));
    this.values.set(key, named);
    return named;
  }

  private create(kind: Named['kind'], name: string): Named {
    const named = { kind, name, occurrences: [] };
    this.all.push(named);
    return named;
  }

  /** Notes `length` characters of a mention's text. Text that a filter wrote is nowhere in the file, and left out. */
  private add(named: Named, mention: Mention, from: number, length: number, defines = false): void {
    for (const offsets of this.placesOf(mention)) {
      const [start, last] = [offsets[from], offsets[from + length - 1]];
      if (start !== undefined && last !== undefined)
        named.occurrences.push({ file: mention.at.file, start, end: last + 1, defines });
    }
  }

  private placesOf({ kind, text: wanted, at }: Mention): number[][] {
    const source = this.workspace.source(at.file);
    const { text } = source;
    const start = source.offsetOf(at);
    let starts = [/["“]/.test(text.charAt(start)) && kind !== 'expression' ? start + 1 : start];
    if (text.startsWith('[[', start)) {
      // The tag gave only its own place, so it read the name from one of its attributes, as a prompt does `save`.
      const end = this.workspace.parsed(source).ends.get(start) ?? start;
      starts = this.attributes
        .filter(
          (each) => each.at.file === at.file && each.at.line >= at.line && source.offsetOf(each.at) < end,
        )
        .flatMap((attribute) => this.startsIn(attribute, wanted));
    } else if (kind === 'expression') {
      // Its place was counted in collapsed text, so wider spaces before it put it further on.
      starts = Array.from({ length: 20 }, (_, further) => start + further);
      return [starts.map((each) => aligned(text, each, wanted)).find(Boolean) ?? []];
    }
    return starts.map((each) => aligned(text, each, wanted) ?? []);
  }

  /** Where an attribute's value has `item`, as the whole of it or as one of a list. */
  private startsIn({ at, value = '' }: Mention, item: string): number[] {
    const source = this.workspace.source(at.file);
    const offsets = aligned(source.text, source.text.indexOf(':', source.offsetOf(at)) + 1, value) ?? [];
    const items = value === item ? [{ 0: value, index: 0 }] : [...value.matchAll(/[^,\s](?:[^,]*[^,\s])?/g)];
    return items
      .filter((each) => each[0].toLowerCase() === item.toLowerCase())
      .flatMap(({ index }) => offsets[index] ?? []);
  }
}
