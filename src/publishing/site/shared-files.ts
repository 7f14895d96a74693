import { messageOf } from '../../contracts/logger.js';
import type { BuiltFile } from '../../contracts/media.js';
import type { Registry } from '../../contracts/registry.js';
import type { Site } from '../../contracts/site.js';
import { UserError } from '../../contracts/user-error.js';
import { checked } from '../documents/build.js';
import type { Frame } from './frame.js';

function commonestLanguage(scripts: Site['scripts']): string {
  const counts = new Map<string, number>();
  for (const [page] of scripts) if (page) counts.set(page.language, (counts.get(page.language) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? 'en-US';
}

/** The files that the publishers make from all the scripts together. */
export async function sharedFiles(
  registry: Registry,
  frame: Frame,
  title: string,
  unsorted: Site['scripts'],
): Promise<BuiltFile[]> {
  const language = commonestLanguage(unsorted);
  const { compare } = new Intl.Collator(language, { numeric: true });
  const site: Site = {
    title,
    language,
    scripts: unsorted.toSorted(([a], [b]) =>
      a && b ? compare(a.title, b.title) || compare(a.flow, b.flow) : 0,
    ),
    url: (path) => frame.url(path),
    page: (content, head, other) => frame.page(other ?? language, content, head),
  };
  const files = new Map<string, BuiltFile>();
  for (const [name, publisher] of registry.publish) {
    try {
      for (const file of checked(await publisher(site))) {
        if (files.has(file.path) || /^(pages|episodes)\//.test(file.path))
          throw new Error(`the path ${file.path} is taken. Give the file another.`);
        files.set(file.path, file);
      }
    } catch (cause) {
      throw new UserError(`The publisher "${name}" failed: ${messageOf(cause)}`, { cause });
    }
  }
  return [...files.values()];
}
