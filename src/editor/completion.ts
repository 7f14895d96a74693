// What may be typed at the cursor. The text there is seldom whole, so it is read backwards from the cursor, and
// a tag's declaration says what each of its words is.

import { posix } from 'node:path';
import type { Position, Range } from 'vscode-languageserver';
import { usageOf } from '../compiler/validate.js';
import type { Tag } from '../contracts/tag.js';
import { TAG } from '../language/scanner.js';
import type { Value } from '../language/value.js';
import { elementsAround } from './outline.js';
import { symbolsOf } from './symbols.js';
import type { Workspace } from './workspace.js';

export interface Suggestion {
  readonly label: string;
  readonly kind: 'tag' | 'attribute' | 'target' | 'variable' | 'value' | 'file';
  readonly detail?: string;
  readonly description?: string;
  /** What to write, when that is not the label. */
  readonly text?: string;
}

export interface Completion {
  /** What has been typed of it so far. */
  readonly range: Range;
  readonly suggestions: readonly Suggestion[];
}

interface Cursor {
  readonly workspace: Workspace;
  readonly file: string;
  /** The part of a word that stands before the cursor. */
  readonly typed: string;
  /** The tag of the element around the one that is being written. */
  readonly parent: string | undefined;
}

const OPENING = new RegExp(`^\\[\\[(${TAG.source})?(.*)$`, 'su');
const PART = /[^\s[\]"“(),=<>+*]*$/u;

/** Where the innermost element that is still open in a line starts. */
function lastOpening(line: string): number | undefined {
  const open: number[] = [];
  for (const { 0: found, index } of line.matchAll(/\\.|\[\[(?!\[)|\]\]/g)) {
    if (found === '[[') open.push(index);
    else if (found === ']]') open.pop();
  }
  return open.at(-1);
}

export async function complete(workspace: Workspace, file: string, position: Position): Promise<Completion> {
  const source = workspace.source(file);
  const offset = source.offsetAt(position);
  const line = source.text.slice(source.offsetAt({ line: position.line, character: 0 }), offset).slice(-1000);
  const typed = PART.exec(line)?.[0] ?? '';
  const open = lastOpening(line);
  const replacing = (part: string, suggestions: Suggestion[]): Completion => ({
    range: source.range(offset - part.length, offset),
    suggestions: [...new Map(suggestions.map((each) => [each.label, each])).values()],
  });
  if (open === undefined) return replacing('', []);

  const start = offset - line.length + open;
  const parent = elementsAround(workspace, source, start).findLast((each) => each.start < start)?.element.tag;
  const [, names = '', rest = ''] = OPENING.exec(line.slice(open)) ?? [];
  const name = names.toLowerCase().split(',').at(-1) ?? '';
  const cursor = { workspace, file, typed, parent };
  if (parent && workspace.syntaxOf(parent)?.raw) return replacing('', []);
  if (!rest && !/^[@$]$/.test(name)) return replacing(name, tags(cursor));
  const tag = workspace.registry.tag.get(name);
  const part = rest.slice(-typed.length || rest.length);
  const suggestions = tag
    ? await inside(name, tag, rest.slice(0, rest.length - part.length), { ...cursor, typed: part })
    : [];
  return replacing(
    part,
    rest ? suggestions : suggestions.map((each) => ({ ...each, text: ` ${each.text ?? each.label}` })),
  );
}

/** `before` is what stands between the tag and the word at the cursor. */
async function inside(name: string, tag: Tag, before: string, cursor: Cursor): Promise<Suggestion[]> {
  const { registry } = cursor.workspace;
  if (name === '@') return before.trim() ? [] : attributes(cursor);
  if (tag.raw || before.includes('[[')) return [];
  const { words = [], head } = tag;
  const given = before.match(/"[^"]*"?|\S+/g) ?? [];
  const word = words[given.length] ?? (words.at(-1)?.endsWith('...') ? words.at(-1) : undefined);
  if (word === undefined) {
    const rest = given.slice(words.length).join(' ');
    const isExpression = head
      ? /CONDITION|EXPRESSION/.test(head) || (/\bLIST\b/.test(head) && / in\b/i.test(rest))
      : rest.startsWith('=');
    return isExpression && before.split('"').length % 2 ? variables(cursor) : [];
  }
  if (tag.inWord) return variables(cursor);
  if (name === 'action' && !given.length)
    return values(new Map<string, object>([['go', {}], ['exit', {}], ...registry.action]));
  if (name === 'action' && given.join().toLowerCase() === 'go') return targets(cursor);
  if (word === 'TYPE') return values(registry.type);
  if (word === 'SECTION') return (await targets(cursor)).filter(({ detail }) => detail === 'section');
  // A transfer's target is a telephone number.
  if (word === 'TARGET' && !tag.clauses) return targets(cursor);
  return /^(FILE|PATH)/.test(word) ? files(cursor) : [];
}

function tags({ workspace, parent }: Cursor): Suggestion[] {
  const { clauses = [], body = true } = (parent !== undefined && workspace.syntaxOf(parent)) || {};
  return [...workspace.registry.tag]
    .filter(
      ([name, tag]) => clauses.includes(name) || (name && !tag.clause && (body || tag.silent || tag.inWord)),
    )
    .map(([label, tag]) => ({
      label,
      kind: 'tag',
      detail: usageOf(label, tag),
      description: tag.description,
    }));
}

function attributes({ workspace, parent = '' }: Cursor): Suggestion[] {
  // Plugins may share an attribute's name, and the registry then numbers it.
  return [...workspace.registry.attribute]
    .filter(([, { on }]) => !on || on.includes(parent))
    .map(([key, { description }]) => {
      const label = key.replace(/ \d+$/, '');
      return { label, kind: 'attribute', description, text: `${label}: ` };
    });
}

const values = (declared: ReadonlyMap<string, object>): Suggestion[] =>
  [...declared].map(([label, value]) => ({
    label,
    kind: 'value',
    description: Reflect.get(value, 'description'),
  }));

async function targets({ workspace, file }: Cursor): Promise<Suggestion[]> {
  return (await workspace.contextOf(file))
    .flatMap((flow) => [...symbolsOf(workspace, flow).targetsFrom(file)])
    .map(([label, { kind }]) => ({
      label,
      kind: 'target',
      detail: kind,
      text: /\s/.test(label) ? `"${label}"` : label,
    }));
}

function fieldsOf(data: Value, path: readonly string[]): string[] {
  const value = path.reduce<unknown>((holder, key) => Object(holder)[key], data);
  if (Array.isArray(value)) return ['length'];
  return value && typeof value === 'object' ? Object.keys(value).slice(0, 200) : [];
}

async function variables({ workspace, file, typed }: Cursor): Promise<Suggestion[]> {
  const { lookup } = workspace.registry;
  const path = typed.split('.').slice(0, -1);
  const variable = (label: string): Suggestion => ({ label, kind: 'variable' });
  return (await workspace.contextOf(file)).flatMap((flow) => {
    const { data = {} } = flow.definition?.meta ?? {};
    if (!path.length) {
      const own = symbolsOf(workspace, flow).all.filter(({ occurrences }) =>
        occurrences.some(({ defines }) => defines),
      );
      return [
        ...own.flatMap(({ kind, name }) =>
          kind === 'variable' ? name : kind === 'attribute' ? `@${name}` : [],
        ),
        ...Object.keys(data),
        ...lookup.keys(),
      ].map(variable);
    }
    const namespace = path.length === 1 ? lookup.get(path.join().toLowerCase()) : undefined;
    const { names = fieldsOf(data, path) } = typeof namespace === 'object' ? namespace : {};
    return (typeof names === 'function' ? names(data) : names).map((name) =>
      variable([...path, name].join('.')),
    );
  });
}

function files({ workspace, file }: Cursor): Suggestion[] {
  const folder = posix.dirname(workspace.pathOf(file));
  return workspace
    .files(/^(?!.*\.(test|po)$)/)
    .filter((other) => other !== file)
    .slice(0, 1000)
    .map((other) => posix.relative(folder, workspace.pathOf(other)))
    .map((label) => ({ label, kind: 'file', text: /\s/.test(label) ? `"${label}"` : label }));
}
