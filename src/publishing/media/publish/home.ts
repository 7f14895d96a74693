import { readFile } from 'node:fs/promises';
import type { BuiltFile } from '../../../contracts/media.js';
import type { Site, SitePage } from '../../../contracts/site.js';
import { baseOf } from '../../../conversation/speech/translation.js';
import { escapeHtml } from '../../../language/escape.js';
import { packagePath } from '../../../package-root.js';
import { hrefOf, indexPath, languageLinker } from '../../documents/addresses.js';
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

/** A script in the list: in the index's language if it has that, with links to its other languages. */
function entryOf(
  versions: readonly SitePage[],
  wanted: string,
  linkTo: ReturnType<typeof languageLinker>,
): string {
  const page = versions.find(({ language }) => baseOf(language) === baseOf(wanted)) ?? versions[0];
  if (!page) return '';
  const { path, language, episode } = page;
  const title = escapeHtml(page.title);
  const links = versions
    .flatMap((other) => (other === page ? [] : linkTo(other.language, other.path)))
    .join(' · ');
  return [
    `<li lang="${language}"><h2><a href="${hrefOf(path)}">${title}</a></h2>`,
    `<p>${escapeHtml(page.summary)}</p>`,
    links && `<p>${links}</p>`,
    episode && `<audio controls preload="none" src="${hrefOf(episode.path)}" aria-label="${title}"></audio>`,
    '</li>',
  ].join('');
}

function indexOf(site: Site, language: string, translations: readonly string[]): string {
  const words = WORDS[baseOf(language)] ?? en;
  const linkTo = languageLinker();
  const hasEpisodes = site.scripts.flat().some(({ episode }) => episode);
  // Two regions of one language need only one link.
  const links = new Map(translations.map((other) => [baseOf(other), linkTo(other, indexPath(other))]));
  links.set(baseOf(site.language), linkTo(site.language, 'index.html')).delete(baseOf(language));
  if (hasEpisodes) links.set('podcast', `<a href="podcast.xml">${words.podcast}</a>`);
  const content = `<h1>${escapeHtml(site.title)}</h1>
${links.size ? `<p>${[...links.values()].join(' · ')}</p>` : ''}
<form id="search" class="search" role="search" hidden>
<input type="search" aria-label="${words.search}" placeholder="${words.search}">
<p role="status" data-found="${words.found}"></p>
</form>
<ul id="pages" class="pages">
${site.scripts.map((versions) => entryOf(versions, language, linkTo)).join('\n')}
</ul>
<script src="search.js" defer></script>`;
  const feed = `<link rel="alternate" type="application/rss+xml" title="${words.podcast}" href="podcast.xml">\n`;
  return site.page(content, (hasEpisodes ? feed : '') + styleElement(STYLE), language);
}

/** The index page in each language, and its search. */
export async function home(site: Site): Promise<BuiltFile[]> {
  const translations = [
    ...new Set(site.scripts.flatMap((versions) => versions.slice(1).map(({ language }) => language))),
  ];
  const findable = site.scripts
    .flat()
    .map(({ path, title, language, text }): Findable => ({ id: hrefOf(path), title, language, text }));
  return [
    { path: 'search.js', content: await readFile(packagePath('dist/pages/search.js'), 'utf8') },
    // A script and not JSON, since a page that is opened from a disk may fetch nothing.
    { path: 'search-pages.js', content: `globalThis.wordscriptPages = ${JSON.stringify(findable)};\n` },
    ...translations.map((language) => ({
      path: indexPath(language),
      content: indexOf(site, language, translations),
    })),
    { path: 'index.html', content: indexOf(site, site.language, translations) },
  ];
}
