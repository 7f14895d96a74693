import { Feed } from 'feed';
import type { BuiltFile } from '../../../contracts/media.js';
import type { Site } from '../../../contracts/site.js';
import { escapeHtml, xmlCharacters } from '../../../language/escape.js';

/** The library mends only the first `]]>` of a text. */
const xmlText = (text: string): string => xmlCharacters(text).replaceAll(']]>', ']] >');

export function podcast(site: Site): BuiltFile[] {
  const episodes = site.scripts
    .flat()
    .flatMap((page) => (page.episode ? { page, ...page.episode } : []))
    .sort((a, b) => b.date.getTime() - a.date.getTime());
  const feed = new Feed({
    title: xmlText(site.title),
    description: xmlText(site.title),
    link: site.url(''),
    feed: site.url('podcast.xml'),
    language: site.language,
    updated: episodes[0]?.date,
    generator: 'Wordscript',
    podcast: true,
  });
  for (const { page, path, bytes, seconds = 0, date } of episodes) {
    feed.addItem({
      title: xmlText(page.title),
      link: site.url(page.path),
      date,
      // Readers take a description for HTML.
      description: escapeHtml(xmlText(page.summary)),
      audio: { url: site.url(path), length: bytes, type: 'audio/mpeg', duration: Math.ceil(seconds) },
    });
  }
  return [{ path: 'podcast.xml', content: feed.rss2() }];
}
