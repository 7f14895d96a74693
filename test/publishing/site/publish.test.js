import { existsSync, rmSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import Parser from 'rss-parser';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { accessibilityFaults, hasChromium, openPage } from '../../support/browser.js';
import { needs, onPath } from '../../support/needs.js';
import { catalogue, shipped, siteProject } from '../../support/site.js';
import { tone } from '../../support/sound.js';

const BASE = 'https://example.org/a&b/';
const SILENT = { env: { PATH: '' } };
const HELPDESK = shipped('helpdesk.ws', 'helpdesk.es.po', 'accounts.csv');

/** The text of each `loc`. It throws unless the XML is well formed. */
function locations(xml) {
  const found = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('text', (text) => text.trim() && found.push(text));
  parser.write(xml).close();
  return found;
}

it('publishes a fresh project with no options and no synthesiser', async () => {
  const { run, names, read } = siteProject();
  await run(['init']);
  const { code, stdout, stderr } = await run(['publish'], SILENT);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/Published 2 pages and 0 episodes.*--url/s)]);
  expect(stderr).toMatch(/Warning: .*espeak-ng/s);
  expect(names()).toEqual([
    'index.html',
    'pages/hello.html',
    'pages/menu.html',
    'podcast.xml',
    'search-pages.js',
    'search.js',
    'sitemap.xml',
  ]);
  expect((await new Parser().parseString(read('podcast.xml'))).items).toEqual([]);
});

it('gives each translation a page, and names them all in each page and the sitemap', async () => {
  const { run, read, all } = siteProject({
    ...HELPDESK,
    'flows/more/index #1.ws': '[[@ publish: page]] Hello. [[media website [[ On the site. ]] ]]',
    'flows/more/index #1.fr.po': catalogue({ 'Hello.': 'Bonjour.' }),
  });
  expect((await run(['publish', '--url', BASE])).code).toBe(0);
  const pages = ['index%20%231.html', 'index%20%231.fr-FR.html', 'helpdesk.html', 'helpdesk.es-MX.html'];
  expect(locations(read('sitemap.xml'))).toEqual([BASE, ...pages.map((page) => `${BASE}pages/${page}`)]);
  for (const page of ['helpdesk.html', 'helpdesk.es-MX.html'])
    expect(read(`pages/${page}`).match(/(?<=<link rel="alternate" hreflang=")[^"]+/g)).toEqual([
      'en-US',
      'es-MX',
    ]);
  expect(read('pages/index #1.fr-FR.html')).toMatch(/lang="fr-FR".*Bonjour.*On the site/s);
  expect(Object.values(all()).filter((text) => /047200|Sample household|1,?280/.test(text))).toEqual([]);
});

it('leaves out a script that would show its data to everyone, until its author decides', async () => {
  const guarded =
    '[[import staff.csv]] [[prompt PIN? [[collect pin digits]] ]] [[if pin = 12 [[ [[$ staff.0.name]] ]] ]]';
  const { run, names } = siteProject({
    'flows/staff.csv': 'name\nAda',
    'flows/guarded.ws': guarded,
    'flows/known.ws': '[[import staff.csv]] [[if call.from = "+12025550100" [[ [[$ staff.0.name]] ]] ]]',
    'flows/meant.ws': `[[@ publish: page]] ${guarded}`,
    'flows/hidden.ws': '[[@ publish: none]] Hello.',
  });
  const { stderr } = await run(['publish']);
  expect(stderr.match(/\w+(?=\.ws is left out)/g)).toEqual(['guarded', 'known']);
  expect(names().filter((name) => name.startsWith('pages'))).toEqual(['pages/meant.html']);
});

it('leaves the site as it was when a script or a publisher fails, and drops a deleted script', async () => {
  const { run, write, all, path, names } = siteProject({ 'flows/a.ws': 'One.', 'flows/b.ws': 'Two.' });
  await run(['publish'], SILENT);
  const before = all();
  write('flows/a.ws', 'Changed.');
  for (const [file, content, complaint] of [
    ['flows/c.ws', '[[go nowhere]]', /unknown-target.*Nothing was published/s],
    ['flows/c.ws', '[[@ date: 2027-02-30]] Hi.', 'is not a date'],
    ['flows/more/A.ws', 'Hi.', 'has the same name as'],
    ['flows/_layout.html', '<p>', 'has no {{content}}'],
    [
      'flows/plugins/p.js',
      `export default { manifest: { name: 'P' }, install({ register }) { register.publish('p', () => [{ path: '../x', content: '' }]) } }`,
      'The publisher "p" failed',
    ],
  ]) {
    write(file, content);
    const { code, stderr } = await run(['publish'], SILENT);
    expect([code, stderr]).toEqual([1, expect.stringMatching(complaint)]);
    expect(all()).toEqual(before);
    rmSync(path(file));
  }
  rmSync(path('flows/b.ws'));
  await run(['publish'], SILENT);
  expect(names().filter((name) => name.startsWith('pages'))).toEqual(['pages/a.html']);
}, 60_000);

it.each([
  [['nowhere'], 1, 'There is no folder "nowhere"'],
  [['--url', 'javascript:alert(1)'], 2, 'Write it like https://'],
  [['--deploy', 'local-fil'], 1, 'Did you mean "local-file"?'],
  [['--out', 'flows/a.ws'], 1, 'flows/a.ws is a file'],
])('refuses publish %j', async (args, code, complaint) => {
  const { run, at } = siteProject({ 'flows/a.ws': '[[@ publish: page]] One.' });
  expect(await run(['publish', ...args])).toMatchObject({ code, stderr: expect.stringContaining(complaint) });
  expect(existsSync(at(''))).toBe(false);
});

it("refuses a script whose page has the name of another's translation", async () => {
  const { run } = siteProject({ 'flows/a.ws': 'One.', 'flows/a.fr.po': '', 'flows/a.fr-FR.ws': 'Un.' });
  expect(await run(['publish'], SILENT)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('flows/a.ws and flows/a.fr-FR.ws both make pages/a.fr-FR.html'),
  });
});

it("takes a plugin's publisher and deploy target", async () => {
  const { run } = siteProject({
    'flows/a.ws': '[[@ publish: page]] One.',
    'flows/plugins/p.js': `export default { manifest: { name: 'P' }, install({ register }) {
      register.publish('list', (site) => [{ path: 'list.txt', content: site.scripts.flat().map((page) => page.text).join() }]);
      register.deploy('print', ({ to, files }) => console.log(to, files.at(-1).content));
    } }`,
  });
  expect((await run(['publish', '--deploy', 'print', '--out', 'bucket'])).stdout).toMatch(/^bucket One\.\n/);
});

it.skipIf(!needs('espeak-ng', onPath('espeak-ng')))(
  'makes episodes of announcements, with true enclosures and text that stays text',
  async () => {
    const { run, read, at } = siteProject({
      ...shipped('menu.ws'),
      'flows/old & new.ws':
        '[[@ title: <b>Q&A</b>]] [[@ date: 2027-01-15]] One <i>and</i> \\]\\]> \\]\\]> two.',
      'flows/later.ws': '[[@ date: 2027-02-01]] [[@ publish: episode]] [[@ expects: name]] Hello [[$ name]].',
      'flows/personal.ws': '[[@ expects: name]] Hello [[$ name]].',
    });
    const { stdout, stderr } = await run(['publish', '--url', BASE, '--title', 'Tom & <Co>']);
    expect(stdout, stderr).toContain('4 pages and 2 episodes');
    expect(stderr).toMatch(/later\.ws: Only a call knows these, so their names are said: name/);
    locations(read('podcast.xml'));
    const { title, items } = await new Parser().parseString(read('podcast.xml'));
    expect([title, items[1].content]).toEqual(['Tom & <Co>', expect.stringContaining('&lt;i&gt;')]);
    // The MP3 has 8,000 bytes a second.
    for (const { itunes, enclosure } of items)
      expect(Math.abs(Number(/^00:(\d\d)$/.exec(itunes.duration)[1]) - enclosure.length / 8000)).toBeLessThan(
        1,
      );
    expect(items.map(({ title, isoDate, enclosure }) => [title, isoDate.slice(0, 10), enclosure])).toEqual(
      [
        ['later', '2027-02-01', 'later.mp3'],
        ['<b>Q&A</b>', '2027-01-15', 'old & new.mp3'],
      ].map(([title, date, file]) => [
        title,
        date,
        {
          url: `${BASE}episodes/${encodeURIComponent(file)}`,
          length: String(statSync(at(`episodes/${file}`)).size),
          type: 'audio/mpeg',
        },
      ]),
    );
  },
  60_000,
);

it('gives a translation its own index, headings and episode, and makes numbers links', async () => {
  const { run, read } = siteProject({
    ...HELPDESK,
    'flows/note.ws': 'Ring (202) 555-0142 or [[say-as phone +442079460000]]. Order 2025550143.',
    'flows/note.es.po': '',
    'flows/plugins/voice.js': `export default { manifest: { name: 'Voice' }, install({ register }) {
      register.voice('espeak', () => Buffer.from('${tone(0.1).toString('base64')}', 'base64'));
    } }`,
  });
  await run(['publish']);
  const spanish = read('pages/helpdesk.es-MX.html');
  expect(spanish.match(/(?<=<h2[^>]*>)[^<]+/g)).toEqual(['Fuga', 'Horario']);
  expect(spanish).toContain('href="../index.es-MX.html"');
  expect(read('index.es-MX.html')).toMatch(
    /lang="es-MX".*Buscar.*episodes\/note.es-ES.mp3.*Gracias por llamar/s,
  );
  expect(read('pages/note.es-ES.html')).toContain('src="../episodes/note.es-ES.mp3"');
  expect(read('pages/note.html').match(/tel:[^"]+/g)).toEqual(['tel:2025550142', 'tel:+442079460000']);
  expect(read('pages/helpdesk.html')).not.toContain('class="placeholder"');
});

describe.skipIf(!hasChromium)('in a browser', () => {
  it('searches from a file: URL, leads to pages and back, and is accessible', async () => {
    const { run, at } = siteProject({
      ...HELPDESK,
      ...shipped('menu.ws'),
      'flows/markup.ws': '[[@ title: <img src=x>]] [[@ publish: page]] A zebra </script><img src=x>.',
    });
    await run(['publish', '--title', 'Help <img>']);
    const page = await openPage();
    await page.goto(pathToFileURL(at('index.html')).href);
    const finds = async (query, titles) => {
      await page.getByRole('searchbox').fill(query);
      await expect.poll(() => page.locator('h2').allTextContents(), { timeout: 10_000 }).toEqual(titles);
      expect(await page.locator('img').count()).toBe(0);
    };
    await finds('zebr', ['<img src=x>']);
    await finds('xylophone', []);
    await finds('', ['<img src=x>', 'Riverside Library', 'Riverside Water']);
    await finds('footbrige', ['Riverside Library']);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect(await accessibilityFaults(page)).toEqual([]);
    }
    await finds('FACTURA numero', ['Riverside Water']);
    await page.locator('h2 a').click();
    await page.waitForURL(/helpdesk\.es-MX\.html/);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.goBack();
    await expect
      .poll(() => page.locator('h2').allTextContents(), { timeout: 10_000 })
      .toEqual(['Riverside Water']);
    expect(await page.getByRole('searchbox').inputValue()).toBe('FACTURA numero');
    await page.goForward();
    await page.getByRole('link', { name: /English/ }).click();
    await page.getByRole('link', { name: 'Help <img>' }).click();
    await page.waitForURL(/index\.html/);
    expect(page.faults).toEqual([]);
  }, 60_000);
});
