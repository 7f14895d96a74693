/** Text that the parser reads as itself, next to any element. */
export const escaped = (text: string): string => text.replace(/[[\]\\]/g, '\\$&');

export const comment = (text: string): string => `[[# ${escaped(text.trim())} ]]`;

/** An element around content. Spaces at the content's edges go outside, where they are kept. */
export function element(opening: string, content: string): string {
  const inner = content.trim();
  if (!inner) return content;
  const [before, after] = [/^\s/.test(content) ? ' ' : '', /\s/.test(content.slice(-1)) ? ' ' : ''];
  return `${before}[[${opening} ${inner}${inner.endsWith(']') ? ' ' : ''}]]${after}`;
}
