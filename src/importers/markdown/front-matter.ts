import { isMap, isScalar, parseDocument } from 'yaml';
import type { ImportContext } from '../../contracts/plugin.js';
import { comment, element, escaped } from './escape.js';

const BLOCK = /^(---|\+\+\+)[ \t]*\n(\S[\s\S]*?)\n(?:\1|\.\.\.)[ \t]*(?:\n|$)/;

/** Splits off YAML or TOML front matter. Its title becomes the script's, and the rest a comment. */
export function frontMatter(text: string, { warn }: ImportContext): { head: string[]; body: string } {
  const [block = '', fence, matter = ''] = BLOCK.exec(text) ?? [];
  const yaml = fence === '+++' ? matter.replace(/^([\w-]+)[ \t]*=[ \t]*/gm, '$1: ') : matter;
  const { contents, errors } = parseDocument(yaml, { schema: 'failsafe' });
  // Text between two rules is not front matter.
  if (!isMap(contents)) return { head: [], body: text };

  const entry = contents.items.find(({ key }) => String(key).toLowerCase() === 'title')?.value;
  // A title with a colon and no quotes is not YAML, but is often written.
  const title = isScalar(entry) ? String(entry.value) : (/^title:[ \t]+(.+)/im.exec(yaml)?.[1] ?? '');
  const head = title.trim() ? [element('@ title:', escaped(title.replace(/\s+/g, ' ')))] : [];
  if (errors.length || contents.items.length > head.length) {
    warn('Of the front matter, only a title is used. The rest is kept in a comment at the top.');
    head.push(comment(matter));
  }
  return { head, body: text.slice(block.length) };
}
