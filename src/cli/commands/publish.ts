import { type Command, InvalidArgumentError } from 'commander';
import { varOption } from '../options.js';
import type { PublishOptions } from '../publish.js';

function siteUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password)
    throw new InvalidArgumentError('Write it like https://example.org/help/, with no query or password.');
  return url.origin + url.pathname.replace(/\/?$/, '/');
}

export function publishCommand(program: Command): void {
  program
    .command('publish')
    .description('make a website of all flows, with search, a sitemap and a podcast feed')
    .argument('[dir]', 'the folder of scripts', 'flows')
    .option('--out <dir>', 'where to put the site', 'site')
    .option('--url <url>', "the site's public address, for the sitemap and the feed", siteUrl)
    .option('--title <title>', "the site's title (default: the project folder's name)")
    .option('--deploy <target>', "how to put it there: local-file, or a plugin's target", 'local-file')
    .option('--watch', 'go on, and rebuild what each change affects')
    .addOption(varOption())
    .action(async (dir: string, options: PublishOptions) =>
      (await import('../publish.js')).publish(dir, options),
    );
}
