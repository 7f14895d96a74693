import type { Reporter, Tag } from '../contracts/tag.js';
import { didYouMean } from '../language/suggest.js';
import { type Element, within } from '../language/tree.js';

/** How a tag is written, such as `[[collect NAME TYPE …]]`. */
export function usageOf(name: string, tag: Tag): string {
  const rest = tag.body === false ? [] : ['…'];
  return `[[${[name, ...(tag.words ?? []), ...(tag.head ? [tag.head] : []), ...rest].join(' ')}]]`;
}

/** Checks an element against its tag's declaration. False when it is too broken to compile. */
export function validate(element: Element, tags: ReadonlyMap<string, Tag>, report: Reporter): boolean {
  const { tag: name, at } = element;
  const tag = tags.get(name);
  if (!tag) {
    const mend = didYouMean(name, tags.keys(), 'For plain text, put a space after the brackets.');
    report.error('unknown-tag', `There is no tag "${name}". ${mend}`, within(at, 2, (at.length ?? 3) - 2));
    return false;
  }

  const word = tag.words?.[element.words.length];
  const missing = word && !word.endsWith('...') ? word : tag.head && !element.head ? tag.head : undefined;
  if (missing) {
    report.error('missing-word', `"${name}" needs its ${missing}. Write ${usageOf(name, tag)}.`, at);
    return false;
  }

  if (tag.body === false) {
    const stray = element.children.find((node) => {
      if (node.type !== 'element') return node.type === 'text' && node.text.trim() !== '';
      return !tags.get(node.tag)?.silent && !tag.clauses?.includes(node.tag);
    });
    if (stray) {
      const message = `"${name}" cannot hold this. Write ${usageOf(name, tag)}, and put the rest after it.`;
      report.error('misplaced-child', message, stray.at);
    }
  }
  return true;
}

export function reportMisplacedClause(
  element: Element,
  tags: ReadonlyMap<string, Tag>,
  report: Reporter,
): void {
  const homes = [...tags]
    .filter(([, tag]) => tag.clauses?.includes(element.tag))
    .map(([name]) => `[[${name}]]`);
  const message = `"${element.tag}" belongs directly inside ${homes.join(' or ')}. Move it there, or check the brackets before it.`;
  report.error('misplaced-child', message, element.at);
}
