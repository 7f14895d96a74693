import { escapeHtml } from '../../language/escape.js';
import { unsafeScheme } from '../../plugins/text/links.js';
import { fill, hasSlot } from './slots.js';

const TAG = /<[a-z](?:"[^"]*"|'[^']*'|[^'">])*>/gi;
const ATTRIBUTE = /([^\s=<"']+)\s*=\s*("[^"]*"|'[^']*')/g;
const CODE = /<(script|style)\b[\s\S]*?(?:<\/\1\s*>|$)/gi;
const RUNS = /^(on|srcdoc$)/i;
const ADDRESS = /^((xlink:)?href|src|(form)?action|data|poster|cite)$/i;

/** Throws for a slot that stands where no escaping would keep a value as text. */
export function checkHtml(html: string): void {
  const tags = html.match(TAG) ?? [];
  const inHandler = (tag: string): boolean =>
    [...tag.matchAll(ATTRIBUTE)].some(([, name = '', value = '']) => RUNS.test(name) && hasSlot(value));
  if (html.match(CODE)?.some(hasSlot) || tags.some(inHandler)) {
    throw new Error('"html" puts a value where it would run as code. Pass it in a data-… attribute.');
  }
  const unquoted = tags.some((tag) => hasSlot(tag.replace(ATTRIBUTE, '')));
  if (unquoted || /<(\/?|[a-z][^>]*)\uE000/i.test(html.replace(TAG, ''))) {
    throw new Error('"html" has a value inside a tag, outside quotes. Write it like class=\\"$kind\\".');
  }
}

/** The template with its slots filled. `content` is HTML already. An unsafe link is emptied, and reported. */
export function htmlOf(
  template: string,
  attribute: (name: string) => string,
  content: string,
  refuse?: (scheme: string) => void,
): string {
  const filled = (text: string, value: string): string =>
    fill(text, (name) => (name === 'value' ? value : escapeHtml(attribute(name))));
  const words = content
    .replace(/<[^>]*>/g, '')
    .replaceAll('"', '&quot;')
    .replaceAll("'", '&apos;');
  const inTag = (whole: string, name: string, quoted: string): string => {
    const scheme = hasSlot(quoted) && ADDRESS.test(name) && unsafeScheme(filled(quoted.slice(1, -1), words));
    if (scheme) refuse?.(scheme);
    return scheme ? `${name}=""` : filled(whole, words);
  };
  // One pass, so that nothing which was filled in is read as template.
  return template.replace(new RegExp(`${TAG.source}|\uE000[^\uE001]*\uE001`, 'gi'), (found) =>
    found.startsWith('<') ? found.replace(ATTRIBUTE, inTag) : filled(found, content),
  );
}
