import { readFile } from 'node:fs/promises';
import type { BuiltFile } from '../../../contracts/media.js';
import type { Site, SitePage } from '../../../contracts/site.js';
import { baseOf } from '../../../conversation/speech/translation.js';
import { escapeHtml } from '../../../language/escape.js';
import { packagePath } from '../../../package-root.js';
import { hrefOf, languageLinker } from '../../documents/addresses.js';
import { styleElement } from '../../documents/shell.js';

const en = { search: 'Search', found: 'Pages found:', podcast: 'Podcast feed' };
const WORDS: Readonly<Record<string, typeof en>> = {
  es: { search: 'Buscar', found: 'Páginas encontradas:', podcast: 'Canal del pódcast' },
  fr: { search: 'Rechercher', found: 'Pages trouvées :', podcast: 'Flux du podcast' },
  de: { search: 'Suchen', found: 'Gefundene Seiten:', podcast: 'Podcast-Feed' },
};

const STYLE = `.search input{width:100%;margin-top:.5em;padding:.65em 1em;font:inherit;color:inherit;background:var(--panel);border:1px solid var(--quiet);border-radius:.6em}
.search input::placeholder{color:var(--quiet)}
.search p{min-height:1.6em;margin:.4em 0;color:var(--quiet);font-size:.9em}
.pages{margin:0;padding:0;list-style:none}
.pages li{margin:0;padding:1.1em 0;border-top:1px solid var(--rule)}
.pages h2{margin:0;font-size:1.25em}
.pages p{margin:.35em 0 0;color:var(--quiet)}
.pages audio{display:block;margin-top:.7em}`;

/** What the search script is given of each page. */
export type Findable = Pick<SitePage, 'title' | 'language' | 'text'> & { readonly id: string };

/** The index page, and its search. */
export async function home(site: Site): Promise<BuiltFile[]> {
  const words = WORDS[baseOf(site.language)] ?? en;
  const pages = site.scripts.flat();
  const linkTo = languageLinker();
  const entries = site.scripts.map(([page, ...translations]) => {
    if (!page) return '';
    const { path, language, episode } = page;
    const title = escapeHtml(page.title);
    const links = translations.map((other) => linkTo(other.language, other.path)).join(' · ');
    return [
      `<li lang="${language}"><h2><a href="${hrefOf(path)}">${title}</a></h2>`,
      `<p>${escapeHtml(page.summary)}</p>`,
      links && `<p>${links}</p>`,
      episode &&
        `<audio controls preload="none" src="${hrefOf(episode.path)}" aria-label="${title}"></audio>`,
      '</li>',
    ].join('');
  });
  const hasEpisodes = pages.some(({ episode }) => episode);
  const content = `<h1>${escapeHtml(site.title)}</h1>
${hasEpisodes ? `<p><a href="podcast.xml">${words.podcast}</a></p>` : ''}
<form id="search" class="search" role="search" hidden>
<input type="search" aria-label="${words.search}" placeholder="${words.search}">
<p role="status" data-found="${words.found}"></p>
</form>
<ul id="pages" class="pages">
${entries.join('\n')}
</ul>
<script src="search.js" defer></script>`;
  const feed = `<link rel="alternate" type="application/rss+xml" title="${words.podcast}" href="podcast.xml">\n`;
  const findable = pages.map(
    ({ path, title, language, text }): Findable => ({ id: hrefOf(path), title, language, text }),
  );
  return [
    { path: 'search.js', content: await readFile(packagePath('dist/pages/search.js'), 'utf8') },
    // A script and not JSON, since a page that is opened from a disk may fetch nothing.
    { path: 'search-pages.js', content: `globalThis.wordscriptPages = ${JSON.stringify(findable)};\n` },
    { path: 'index.html', content: site.page(content, (hasEpisodes ? feed : '') + styleElement(STYLE)) },
  ];
}
