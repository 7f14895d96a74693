import { renameSync, rmSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { catalogue, siteProject } from '../../support/site.js';

const PAGE = '[[@ publish: page]]';
const soon = (look) => expect.poll(look, { timeout: 15_000 });

async function watched(files) {
  const site = siteProject(files);
  const { child } = site.start(['publish', '--watch']);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  await soon(() => output).toContain('Watching');
  const pages = () => site.names().filter((name) => name.startsWith('pages/'));
  const stamps = () => new Map(pages().map((name) => [name, statSync(site.at(name)).mtimeMs]));
  /** The pages that an edit rewrites, once `page` shows `text`. */
  async function rewrittenBy(edit, page, text) {
    const before = stamps();
    edit();
    await soon(() => site.read(page)).toContain(text);
    return [...stamps()].flatMap(([name, stamp]) => (before.get(name) === stamp ? [] : name.slice(6, -5)));
  }
  return { ...site, pages, rewrittenBy, output: () => output };
}

it('rebuilds only what an include, data, a layout, a style or a catalogue affects', async () => {
  const { write, path, rewrittenBy, read } = await watched({
    'flows/a.ws': `${PAGE} [[include parts/outer]]`,
    'flows/parts/_outer.ws': '[[include inner]]',
    'flows/parts/_inner.ws': 'Inner.',
    'flows/b.ws': `${PAGE} [[import d.json]] [[$ d.x]]`,
    'flows/d.json': '{"x":"old"}',
    'flows/c.ws': `${PAGE} [[@ layout: own.html]] [[@ style: own.css]] Hello.`,
    'flows/own.html': '{{head}}{{content}}',
    'flows/own.css': '',
  });
  const save = (file, content) => () => {
    write('flows/.saving', content);
    renameSync(path('flows/.saving'), path(`flows/${file}`));
  };
  for (const word of ['first', 'second'])
    expect(await rewrittenBy(save('parts/_inner.ws', word), 'index.html', word)).toEqual(['a']);
  expect(await rewrittenBy(save('d.json', '{"x":"fresh"}'), 'search-pages.js', 'fresh')).toEqual(['b']);
  expect(await rewrittenBy(save('own.html', '{{head}}Mine{{content}}'), 'pages/c.html', 'Mine')).toEqual([
    'c',
  ]);
  expect(await rewrittenBy(save('own.css', '.own{}'), 'pages/c.html', '.own{}')).toEqual(['c']);
  const spanish = save('c.es.po', catalogue({ 'Hello.': 'Hola.' }));
  expect(await rewrittenBy(spanish, 'sitemap.xml', 'c.es-ES')).toEqual(['c.es-ES', 'c']);
  expect(await rewrittenBy(save('_style.css', '.all{}'), 'index.html', '.all{}')).toHaveLength(4);
  await rewrittenBy(save('_layout.html', '{{head}}Ours{{content}}'), 'index.html', 'Ours');
  expect([read('pages/a.html'), read('pages/c.html')]).toEqual([
    expect.stringMatching(/\.all\{\}.*Ours/s),
    expect.stringMatching(/\.all\{\}.*\.own\{\}.*Mine/s),
  ]);
}, 60_000);

it('survives broken scripts and layouts, and follows files and folders that come and go', async () => {
  const { write, path, pages, read, output, rewrittenBy } = await watched({
    'flows/a.ws': `${PAGE} Good.`,
    'flows/b.ws': `${PAGE} [[include late/part]]`,
  });
  expect(pages()).toEqual(['pages/a.html']);
  write('flows/a.ws', '[[go nowhere]]');
  await soon(output).toContain('unknown-target');
  await rewrittenBy(() => write('flows/late/_part.ws', 'At last.'), 'index.html', 'At last.');
  expect(read('pages/a.html')).toContain('Good.');

  write('flows/_layout.html', 'Nothing.');
  await soon(output).toContain('has no {{content}}');
  write('flows/a.ws', `${PAGE} Mended.`);
  await rewrittenBy(() => rmSync(path('flows/_layout.html')), 'index.html', 'Mended.');

  write('flows/one/c.ws', `${PAGE} New.`);
  await soon(pages).toContain('pages/c.html');
  renameSync(path('flows/one'), path('flows/two'));
  await rewrittenBy(() => write('flows/two/c.ws', `${PAGE} Moved.`), 'index.html', 'Moved.');
  renameSync(path('flows/two'), path('away'));
  await soon(pages).toEqual(['pages/a.html', 'pages/b.html']);
}, 60_000);

it('rebuilds a page when a file that it looks up changes, or a new one matches its pattern', async () => {
  const { write, rewrittenBy } = await watched({
    'flows/a.ws': `${PAGE} [[file notice notice.txt]] [[if file.notice [[$ file.notice]] [[else None.]] ]]`,
    'flows/b.ws': `${PAGE} [[files news news/**/*.txt]] News: [[each item in files.news [[$ item.text]] ]]`,
    'flows/news/old/1.txt': 'One.',
  });
  const saving = (file, text) => () => write(`flows/${file}`, text);
  expect(await rewrittenBy(saving('notice.txt', 'Shut.'), 'pages/a.html', 'Shut.')).toEqual(['a']);
  expect(await rewrittenBy(saving('news/old/2.txt', 'Two.'), 'pages/b.html', 'One. Two.')).toEqual(['b']);
}, 60_000);
