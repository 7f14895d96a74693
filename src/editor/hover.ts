import type { Position, Range } from 'vscode-languageserver';
import { usageOf } from '../compiler/validate.js';
import type { Registry } from '../contracts/registry.js';
import { symbolAt } from './navigation.js';
import { elementsAround } from './outline.js';
import type { Named } from './symbols.js';
import type { Workspace } from './workspace.js';

export interface Explanation {
  readonly range: Range;
  /** How it is written. */
  readonly code: string;
  /** Paragraphs of plain text. */
  readonly text: readonly string[];
}

const MOST_PLACES = 5;
const listed = (lead: string, names: readonly string[]): string[] =>
  names.length ? [`${lead} ${names.join(', ')}.`] : [];

/** What the tag or the name at a position is. */
export async function hover(
  workspace: Workspace,
  file: string,
  position: Position,
): Promise<Explanation | undefined> {
  const source = workspace.source(file);
  const offset = source.offsetAt(position);
  const { element, start = 0 } = elementsAround(workspace, source, offset).at(-1) ?? {};
  if (element?.tag && offset < start + (element.at.length ?? 0)) {
    const about = aboutTag(workspace.registry, element.tag);
    return about && { range: source.rangeOf(element.at), ...about };
  }
  const found = await symbolAt(workspace, file, position);
  return (
    found && {
      range: source.range(found.here.start, found.here.end),
      ...aboutName(workspace, found.symbols[0]),
    }
  );
}

function aboutTag({ tag: tags, attribute }: Registry, name: string): Omit<Explanation, 'range'> | undefined {
  const tag = tags.get(name);
  if (!tag) return undefined;
  const homes = [...tags].filter(([, { clauses }]) => clauses?.includes(name)).map(([home]) => home);
  const attributes = [...attribute]
    .filter(([, { on }]) => on?.includes(name))
    .map(([key]) => key.replace(/ \d+$/, ''));
  const text = [
    ...(tag.description ? [tag.description] : []),
    ...listed('It stands in', tag.clause ? homes : []),
    ...listed('It may hold', tag.clauses ?? []),
    ...listed('Its attributes are', [...new Set(attributes)]),
  ];
  return { code: usageOf(name, tag), text };
}

function aboutName(workspace: Workspace, { kind, name, occurrences }: Named): Omit<Explanation, 'range'> {
  const { attribute, lookup } = workspace.registry;
  const places = occurrences
    .filter(({ defines }) => defines)
    .map(({ file, start }) => {
      const source = workspace.source(file);
      const { line } = source.positionAt(start);
      const code =
        source.text
          .split('\n', line + 1)
          [line]?.trim()
          .slice(0, 200) ?? '';
      return { code, where: `${workspace.pathOf(file)}:${line + 1}` };
    });
  const where = [...new Set(places.map((place) => place.where))].slice(0, MOST_PLACES);
  const declared = kind === 'attribute' ? attribute.get(name) : undefined;
  if (declared) {
    const text = [
      ...(declared.description ? [declared.description] : []),
      ...listed('It belongs on', declared.on ?? []),
    ];
    return { code: `[[@ ${name}: …]]`, text };
  }
  const [first] = places;
  const verb = kind === 'section' || kind === 'location' ? 'named' : 'set';
  if (first) return { code: first.code, text: listed(`This ${kind} is ${verb} at`, where) };
  const namespace = lookup.get(name);
  const names = typeof namespace === 'object' && Array.isArray(namespace.names) ? namespace.names : [];
  return { code: name, text: ['No element here sets this by name.', ...listed('It has', names)] };
}
