import type { Page } from '../../contracts/media.js';
import { escapeHtml } from '../../language/escape.js';
import { STYLESHEET } from './stylesheet.js';

const LAYOUT = `<!doctype html>
<html lang="{{language}}">
<head>
{{head}}
</head>
<body>
{{nav}}
<main id="content">
{{content}}
</main>
</body>
</html>
`;

export const styleElement = (css: string): string =>
  `<style>\n${css.replace(/<\/(style)/gi, '<\\/$1')}\n</style>`;

/** Whether a layout has a place for the page's content. */
export const holdsContent = (layout: string): boolean => /\{\{\s*content\s*\}\}/.test(layout);

/** A whole web page. Its parts are put into the layout in one pass, so that none is read as a layout itself. */
export function pageOf(
  { title, language, content, head = '', nav = '', styles = [], layout = LAYOUT }: Page,
  stylesheet = STYLESHEET,
): string {
  const heads = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    /<title\b/i.test(layout) ? '' : `<title>${escapeHtml(title)}</title>`,
    styleElement(stylesheet),
    head,
    ...styles.map(styleElement),
  ];
  const parts = {
    title: escapeHtml(title),
    language: escapeHtml(language),
    head: heads.filter(Boolean).join('\n'),
    nav,
    content,
  };
  return layout.replace(
    /\{\{\s*(title|language|head|nav|content)\s*\}\}/g,
    (_, name: keyof typeof parts) => parts[name],
  );
}
