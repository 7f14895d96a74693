import { basename, dirname, join, resolve, sep } from 'node:path';
import { UserError } from '../contracts/user-error.js';
import { locate } from '../files/locate.js';
import { filesUnder, isFolder, scriptsIn } from '../files/scripts.js';
import { targetOf } from '../publishing/documents/deploy.js';
import { Changes } from '../publishing/site/watch.js';
import { Website } from '../publishing/site/website.js';
import { plural } from './options.js';
import { registryFor } from './project.js';

const TRIAL_URL = 'http://localhost:8080/';

export interface PublishOptions {
  readonly out: string;
  readonly url?: string;
  readonly title?: string;
  readonly deploy: string;
  readonly watch?: boolean;
  readonly var?: object;
}

function titleOf(root: string): string {
  const folder = resolve(root);
  const name = basename(basename(folder) === 'flows' ? dirname(folder) : folder).replace(/[-_]+/g, ' ');
  return name.charAt(0).toUpperCase() + name.slice(1) || 'Wordscript';
}

export async function publish(dir: string, options: PublishOptions): Promise<void> {
  const { out, url = TRIAL_URL, deploy: target } = options;
  const folder = isFolder(join(dir, 'flows')) ? join(dir, 'flows') : dir;
  if (!scriptsIn(folder).length) throw new UserError(`There are no scripts (.ws) in ${folder}.`);
  if (!out) throw new UserError('--out is empty. Give a folder, like site.');
  const { root } = locate(join(folder, 'any.ws'));
  const registry = await registryFor(root);
  targetOf(registry, target);
  const title = options.title || titleOf(root);
  const report = (message: string): void => console.error(`${message}\n`);
  const site = new Website({
    registry,
    folder,
    root,
    title,
    url,
    target,
    to: out,
    variables: options.var,
    report,
  });
  // Watching begins first, so that an edit during the first build is not missed.
  const changes = options.watch ? new Changes(resolve(root), resolve(out)) : undefined;
  try {
    for (const file of filesUnder(folder, /\.(ws|po)$/i)) site.notice(resolve(file));
    await site.build();
    if (site.broken.size && !changes)
      throw new UserError(
        `Nothing was published, because of errors in ${plural(site.broken.size, 'script')}.`,
      );
    await site.deploy();
    const pages = site.scripts.flat();
    const episodes = pages.filter(({ episode }) => episode).length;
    console.log(`Published ${plural(pages.length, 'page')} and ${plural(episodes, 'episode')} to ${out}.`);
    if (!options.url)
      console.log(`The sitemap and the feed point at ${url}. Give the real address with --url.`);
    if (changes) await follow(site, changes, root);
  } finally {
    changes?.close();
  }
}

async function follow(site: Website, changes: Changes, root: string): Promise<never> {
  console.log(`Watching ${root}. Press Ctrl-C to stop.`);
  for (;;) {
    const paths = await changes.next();
    if (paths.some((path) => path.startsWith(resolve(root, 'plugins') + sep)))
      console.error('A plugin has changed. Start again to load it.');
    for (const path of paths) site.notice(path);
    if (!site.behind) continue;
    try {
      const started = Date.now();
      const scripts = plural(await site.build(), 'script');
      const built = Date.now();
      await site.deploy();
      const broken = site.broken.size
        ? ` Not updated, because of errors: ${plural(site.broken.size, 'script')}.`
        : '';
      console.log(
        `Rebuilt ${scripts} in ${built - started} ms, and deployed the site in ${Date.now() - built} ms.${broken}`,
      );
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      console.error(`${error.message}\nThe site is as it was.`);
    }
  }
}
