import type { Plugin } from '../../../contracts/plugin.js';
import { standardPlugin } from '../../../contracts/standard-plugin.js';
import { readChoice, readFlag } from '../../../language/attribute-values.js';

function checkDate(text: string): void {
  const day = /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.slice(0, 10);
  if (day !== text) throw new Error(`"${text}" is not a date like 2027-01-15.`);
}

export const publishPlugin = (): Plugin =>
  standardPlugin(
    'publish',
    {
      name: 'Publish',
      description: "A website's index, search, sitemap and podcast feed.",
      usage: 'wordscript publish --url https://example.org/',
      mediaTypes: ['website'],
    },
    {
      install({ register }) {
        register.attribute('publish', {
          description: 'What the website has of this script: none, a page, or a page and an episode.',
          affects: ['flow'],
          validate: (text) => readChoice(text, ['none', 'page', 'episode']),
        });
        register.attribute('public', {
          description: 'Documents may show this, though it lies behind a check of the caller.',
          affects: ['speech', 'prompts', 'values'],
          validate: readFlag,
        });
        register.attribute('date', {
          description: "The episode's date.",
          affects: ['flow'],
          validate: checkDate,
        });
        register.publish('index', async (site) => (await import('./home.js')).home(site));
        register.publish('sitemap', async (site) => (await import('./sitemap.js')).sitemap(site));
        register.publish('podcast', async (site) => (await import('./podcast.js')).podcast(site));
      },
    },
  );
