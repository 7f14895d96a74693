import type { BuiltFile, MediaContext } from '../../contracts/media.js';
import { escapeHtml } from '../../language/escape.js';
import { Article, type Entry } from '../documents/article.js';

/** The entries as nested lists. No level is skipped among them, and the first is at the top. */
function listOf(entries: readonly Entry[]): string {
  const items = entries.map(({ level, id, text }, index) => {
    const next = entries[index + 1]?.level ?? 2;
    const after = next > level ? '<ul>' : `</li>${'</ul></li>'.repeat(level - next)}`;
    return `<li><a href="#${id}">${escapeHtml(text)}</a>${after}`;
  });
  return `<ul>\n${items.join('\n')}\n</ul>`;
}

export async function webpage({ document, assets, page }: MediaContext): Promise<BuiltFile[]> {
  const article = new Article(document, assets);
  const body = article.blocks(document.blocks);
  const { organization } = document.attributes;
  const label = article.reading.words.contents;
  const parts = [
    organization && `<p class="organization">${escapeHtml(organization)}</p>`,
    article.title(),
    article.contents.length > 0 &&
      `<nav class="contents" aria-label="${label}">\n<p>${label}</p>\n${listOf(article.contents)}\n</nav>`,
    body,
  ];
  return [{ path: `${document.name}.html`, content: await page(parts.filter(Boolean).join('\n')) }];
}
