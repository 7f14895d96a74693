import { settled } from '../contracts/deadline.js';
import type { TreeContext } from '../contracts/filter.js';
import { messageOf } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import type { Loader } from '../contracts/tag.js';
import { readAttribute } from '../language/attribute-values.js';
import { didYouMean } from '../language/suggest.js';
import { childrenOf, type Element, type Node, type Place, type Word } from '../language/tree.js';

/** A filter that a script has turned on. */
export interface Chosen {
  readonly name: string;
  readonly context: TreeContext;
}

/** A filter may run a slow tool or a model over a whole script. */
const FILTER_DEADLINE_MS = 10 * 60_000;

const wordOf = (text: string, at: Place): Word => ({ text, at, nodes: [{ type: 'text', text, at }] });

/** The place of some text in an attribute's head, looked for from an offset on. */
function placeIn(head: Word, offset: number, length: number): Place {
  const lines = head.text.slice(0, offset).split('\n');
  const column = (lines.length > 1 ? 1 : head.at.column) + (lines.at(-1)?.length ?? 0);
  return { file: head.at.file, line: head.at.line + lines.length - 1, column, length };
}

/** The value of an attribute that stands directly in an element. Of several, the last wins. */
function attributeOf(parent: Element, name: string): Word | undefined {
  for (const { head } of childrenOf(parent, '@').reverse()) {
    const found = readAttribute(head?.text ?? '');
    if (head && found?.name.toLowerCase() === name)
      return wordOf(
        found.value,
        placeIn(head, Math.max(0, head.text.lastIndexOf(found.value)), found.value.length),
      );
  }
  return undefined;
}

function warnOfNested(parent: Element, loader: Loader): void {
  for (const node of parent.children) {
    if (node.type !== 'element' || node.tag === 'ignore') continue;
    const nested = attributeOf(node, 'plugin');
    const message = '"plugin" does nothing here. Filters work on a whole file: put it outside every element.';
    if (nested) loader.warn('misplaced-attribute', message, nested.at);
    warnOfNested(node, loader);
  }
}

/** Why a filter cannot be used; undefined when it can. */
async function lackOf({ filter }: Registry, name: string): Promise<string | undefined> {
  try {
    const answer = (await settled(filter.get(name)?.available?.())) ?? true;
    if (typeof answer === 'string') return answer;
    return answer ? undefined : 'Install what its plugin needs.';
  } catch (error) {
    return messageOf(error);
  }
}

/** The filters for a file, in the order that they run: those that it is given, and those that it names. */
export async function chooseFilters(
  registry: Registry,
  tree: Element,
  loader: Loader,
  given: readonly Chosen[],
): Promise<Chosen[]> {
  const { filter: filters } = registry;
  const { file, error, warn } = loader;
  const attribute = (name: string): Word | undefined => attributeOf(tree, name.toLowerCase());
  const refuses = (one: string, other: string): boolean =>
    filters.get(one)?.conflicts?.some((name) => name.toLowerCase() === other) ?? false;
  warnOfNested(tree, loader);

  const chosen = [...given];
  const list = attribute('plugin');
  for (const { 0: text, index } of list?.text.matchAll(/[^,\s]+/g) ?? []) {
    const name = text.toLowerCase();
    if (!list || chosen.some((other) => other.name === name)) continue;
    const at = placeIn(list, index, text.length);
    const rival = chosen.find((other) => refuses(name, other.name) || refuses(other.name, name));
    const lack = await lackOf(registry, name);
    if (!filters.has(name)) {
      const known = `The filters are: ${[...filters.keys()].join(', ')}. A plugin adds one with register.filter.`;
      error('unknown-filter', `There is no filter "${text}". ${didYouMean(name, filters.keys(), known)}`, at);
    } else if (rival) {
      const message = `The filters "${rival.name}" and "${name}" cannot be used together. Remove one.`;
      error('conflicting-filters', message, at);
    } else if (lack !== undefined) {
      const message = `The filter "${name}" cannot run here. ${lack}\nOr remove it from this list.`;
      error('unavailable-filter', message, at);
    } else chosen.push({ name, context: { name: wordOf(text, at), attribute, file, error, warn } });
  }
  const priority = ({ name }: Chosen): number => filters.get(name)?.priority ?? 0;
  return chosen.sort((a, b) => priority(b) - priority(a));
}

/** Passes a value through the filters in turn. Undefined when one fails, which is reported. */
export async function throughFilters<T>(
  chosen: readonly Chosen[],
  first: T,
  run: (value: T, filter: Chosen) => Promise<T>,
): Promise<T | undefined> {
  let value = first;
  for (const filter of chosen) {
    try {
      value = await settled(run(value, filter), FILTER_DEADLINE_MS);
    } catch (cause) {
      const message = `The filter "${filter.name}" failed: ${messageOf(cause)}\nMend it, or remove it from this list.`;
      filter.context.error('plugin-failed', message, filter.context.name.at);
      return undefined;
    }
  }
  return value;
}

/** A copy of an element with its places moved. What a filter made without a place gets that of its parent. */
export function placed(element: Element, move: (at: Place) => Place, around: Place): Element {
  const at = element.at ? move(element.at) : around;
  const node = (child: Node): Node => {
    if (child?.type === 'element') return placed(child, move, at);
    if (child?.type !== 'paragraph' && typeof child?.text !== 'string')
      throw new Error('its tree holds something that is not text, a paragraph or an element.');
    return { ...child, at: child.at ? move(child.at) : at };
  };
  const word = (given: Word): Word => {
    const whole = { ...wordOf(given.text, at), ...given, at: given.at ? move(given.at) : at };
    return given.nodes ? { ...whole, nodes: given.nodes.map(node) } : whole;
  };
  const { words = [], head, children = [] } = element;
  return { ...element, at, words: words.map(word), head: head && word(head), children: children.map(node) };
}
