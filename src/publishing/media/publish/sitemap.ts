import type { BuiltFile } from '../../../contracts/media.js';
import type { Site } from '../../../contracts/site.js';
import { escapeHtml } from '../../../language/escape.js';

export function sitemap(site: Site): BuiltFile[] {
  const url = (path: string): string => escapeHtml(site.url(path));
  const entries = site.scripts.flatMap((pages) => {
    const alternates = (pages.length > 1 ? pages : []).map(
      ({ language, path }) => `<xhtml:link rel="alternate" hreflang="${language}" href="${url(path)}"/>`,
    );
    return pages.map(({ path }) => `<url><loc>${url(path)}</loc>${alternates.join('')}</url>`);
  });
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" xmlns:xhtml="http://www.w3.org/1999/xhtml">',
    `<url><loc>${url('')}</loc></url>`,
    ...entries,
    '</urlset>\n',
  ];
  return [{ path: 'sitemap.xml', content: lines.join('\n') }];
}
