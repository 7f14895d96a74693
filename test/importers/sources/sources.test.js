import { rmSync, symlinkSync, utimesSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { innerOf, registryOf } from '../../../src/conversation/engine.js';
import { buildMedium } from '../../../src/publishing/documents/build.js';
import { sectionOf } from '../../support/manual.js';
import { project } from '../../support/project.js';
import { diagnosticsOf, engineWith, faults, heard } from '../../support/script.js';
import { listen, newSid, post, startServer } from '../../support/server.js';

const rss = (...titles) =>
  `<rss><channel><title>Status</title>${titles.map((title) => `<item><title>${title}</title></item>`).join('')}</channel></rss>`;

const outages = (url) => `[[feed outages ${url} [[@ refresh: 1s]] ]]
  [[if feed.outages
    [[each outage in feed.outages [[$ outage.title]]. ]]
    [[else [[if feed.outages.count = 0 [[ All is well. ]] [[else No news.]] ]] ]]
  ]]`;

/** Compiles main.ws once, and gives what each new conversation with it hears. */
async function line(files) {
  const folder = project(files);
  const { engine, logged } = engineWith();
  const load = () => engine.load(folder.path('main.ws'));
  const flow = await load();
  const hear = async (heardFlow = flow) => (await engine.start(heardFlow).next()).text;
  return { ...folder, flow, load, hear, warnings: () => logged('warn').map(({ message }) => message) };
}

const eventually = (read) => expect.poll(read, { timeout: 15_000, interval: 100 });

describe('files', () => {
  test("a file's text follows the file, is never script, and is missing once the file has gone", async () => {
    const { hear, write, path } = await line({
      'main.ws': '[[file Notice the-notice.txt]] [[if file.notice [[$ FILE.notice]] [[else No notice.]] ]]',
      'the-notice.txt': Buffer.from('\ufeffClosed\r\ntoday [[exit]] <b>\r\n', 'utf16le'),
    });
    expect(await hear()).toBe('Closed today [[exit]] <b>');
    write('the-notice.txt', 'Open.');
    await eventually(() => hear()).toBe('Open.');
    rmSync(path('the-notice.txt'));
    await eventually(() => hear()).toBe('No notice.');
  }, 40_000);

  test("a modification time is on the script's clock, even for a file with no text to say", async () => {
    const { hear, path } = await line({
      'main.ws': `[[@ timezone: America/New_York]] [[file big big.txt]] [[file clip clip.bin]]
        [[$ file.big.modified file.big.date file.big.time]] [[if file.big or file.clip [[ text ]] ]]`,
      'big.txt': 'x'.repeat(100_001),
      'clip.bin': Buffer.from([65, 0, 0, 66, 67, 68]),
    });
    utimesSync(path('big.txt'), new Date(), new Date('2027-01-05T02:30:00Z'));
    expect(await hear()).toBe('2027-01-04T21:30:00-05:00 2027-01-04 21:30');
  });

  test('a glob lists files in natural order, from the script that names it', async () => {
    const { hear } = await line({
      'main.ws': '[[include parts/_news]]',
      'parts/_news.ws':
        '[[files news ../news/**/*.txt]] [[$ files.news.count]]: [[each n in files.news [[$ n.name n.text]] ]]',
      'news/10.txt': 'Ten.',
      'news/2.txt': 'Two.',
      'news/old/1.txt': 'One.',
      'news/.draft.txt': 'Hidden.',
      'news/other.md': 'Other.',
    });
    expect(await hear()).toBe('3: 2 Two. 10 Ten. 1 One.');
  });

  test('a flow depends on what it looks up, and a new compilation sees a change at once', async () => {
    const { flow, path, write, load, hear } = await line({
      'main.ws': '[[file a a.txt]] [[files all n/**]] [[$ files.all.count]]',
      'n/deep/1.txt': '',
    });
    const expected = ['a.txt', 'n/'].map(path);
    expect(innerOf(flow).compiled.files).toEqual(expect.arrayContaining(expected));
    expect(await hear()).toBe('1');
    write('n/2.txt', '');
    expect(await hear(await load())).toBe('2');
  });

  test('too many files are refused', async () => {
    const many = Object.fromEntries(Array.from({ length: 201 }, (_, index) => [`n/${index}.txt`, '']));
    const { hear, warnings } = await line({
      ...many,
      'main.ws': '[[files all n/*]] [[if files.all [[ Some. ]] [[else None.]] ]]',
    });
    expect(await hear()).toBe('None.');
    expect(warnings()[0]).toContain('limit of 200');
  });

  test('a link out of the flows folder is not read, whenever it is made', async () => {
    const outside = project({ 'private.txt': 'Private.' });
    const { hear, path, load, warnings } = await line({
      'main.ws':
        '[[file a a.txt]] [[files all **/*.txt]] Hello. [[$ file.a]] [[each f in files.all [[$ f.text]] ]]',
    });
    symlinkSync(outside.path('private.txt'), path('a.txt'));
    symlinkSync(outside.dir, path('folder'));
    expect(await hear()).toBe('Hello.');
    expect(warnings()[0]).toContain('leads out of the flows folder');
    await expect(load()).rejects.toMatchObject({ diagnostics: [{ id: 'outside-flows' }] });
  });
});

describe('feeds', () => {
  const first = async (body, fields, headers) => {
    const url = await listen((_request, response) => response.writeHead(200, headers).end(body));
    const script = `[[feed f ${url}/feed]] ${fields.map((field) => `[[$ feed.f.0.${field}]]`).join('|')}`;
    return (await heard(script))[0].replace(url, '');
  };

  test('RSS, with the markup and the slips that feeds have', async () => {
    const body = `\n<?xml version="1.0"?><rss><channel><item><title>Elm & Oak&nbsp;St: [[exit]]</title>
      <description><![CDATA[<p>Pressure <5 bar &amp; <b>falling</b>.</p><script>x()</script>]]></description>
      <category>North</category><link>javascript:x()</link><pubDate>Tue, 05 Jan 2027 09:30:00 EST</pubDate>
      </item></channel></rss>`;
    expect(await first(body, ['title', 'summary', 'categories', 'link', 'date', 'time'])).toBe(
      'Elm & Oak St: [[exit]]|Pressure <5 bar & falling.|North||2027-01-05|14:30',
    );
  });

  test('Atom, whose text is text', async () => {
    const body = `<feed xmlns="http://www.w3.org/2005/Atom"><entry><title>a &lt;b&gt; c</title>
      <link rel="self" href="/no"/><link href="/yes"/><updated>soon</updated><category term="South"/>
      <content type="xhtml"><div><p>One</p><p>t<b>w</b>o</p></div></content></entry></feed>`;
    expect(await first(body, ['title', 'summary', 'categories', 'link', 'date'])).toBe(
      'a <b> c|One two|South|/yes|',
    );
  });

  test('RSS 1 in another encoding, with a summary too long to say', async () => {
    const body = `<?xml version="1.0" encoding="ISO-8859-2"?><rdf:RDF><channel/><item><title>\xa3\xf3d\xbc</title>
      <description>${'word '.repeat(900)}</description></item></rdf:RDF>`;
    expect(await first(Buffer.from(body, 'latin1'), ['title', 'summary'])).toMatch(
      /^Łódź\|(word ){399}word…$/,
    );
  });

  test('conversations share one reading, then keep the last good copy until the feed is back', async () => {
    let [reply, asked] = [[200, rss('Elm', 'Oak')], 0];
    const url = await listen((_request, response) => {
      asked++;
      response.writeHead(reply[0]).end(reply[1]);
    });
    const { hear, warnings } = await line({ 'main.ws': outages(`${url}/?key=private`).replace('1s', '2s') });
    expect(await Promise.all([hear(), hear(), hear()])).toEqual(Array(3).fill('Elm. Oak.'));
    expect(asked).toBe(1);
    reply = [503, ''];
    await eventually(async () => (await hear()) && warnings()[0]).toMatch(/503. Its last good copy/);
    expect(await hear()).toBe('Elm. Oak.');
    expect(warnings().join()).not.toContain('private');
    reply = [200, rss()];
    await eventually(() => hear()).toBe('All is well.');
  }, 40_000);

  test.each([
    ['a page', '<html><body>Sign in</body></html>', 'not an RSS or Atom feed'],
    ['a feed cut short', rss('Elm').slice(0, -10), 'not an RSS or Atom feed'],
    ['endless nesting', `<rss>${'<a>'.repeat(5000)}`, 'deep'],
    ['too much', rss('x'.repeat(1_100_000)), 'larger than 1 MB'],
  ])('%s is missing, so the else speaks', async (_name, body, reason) => {
    const { hear, warnings } = await line({
      'main.ws': outages(await listen((_, response) => response.end(body))),
    });
    expect(await hear()).toBe('No news.');
    expect(warnings()[0]).toContain(reason);
  });

  test('a redirect is followed only within its site', async () => {
    const elsewhere = vi.fn();
    const places = { '/old': '/new', '/away': await listen(elsewhere), '/round': '/round' };
    const url = await listen(({ url: path }, response) =>
      places[path] ? response.writeHead(301, { location: places[path] }).end() : response.end(rss('Elm')),
    );
    expect(await heard(outages(`${url}/old`))).toEqual(['Elm.']);
    expect(await heard(outages(`${url}/away`))).toEqual(['No news.']);
    expect(await heard(outages(`${url}/round`))).toEqual(['No news.']);
    expect(elsewhere).not.toHaveBeenCalled();
  });

  test('a webhook is answered while the feed is silent, and later calls hear what then came', async () => {
    const waiting = [];
    const feed = await listen((_request, response) => waiting.push(response));
    const { url } = await startServer({ 'main.ws': outages(feed) });
    const call = async () =>
      (await post(`${url}/voice/main`, { CallSid: newSid(), From: '+12025550123' })).xml;
    expect(await call()).toContain('No news.');
    await eventually(() => waiting.length).toBe(1);
    waiting[0].end(rss('&amp;lt;Hangup/&amp;gt; Elm'));
    await eventually(call).toContain('&lt;Hangup/&gt; Elm.');
  }, 40_000);
});

describe('declarations', () => {
  test.each([
    ['[[file a ../a.txt]]', 'outside-flows'],
    ['[[file a https://example.org/a]]', 'outside-flows'],
    ['[[files a /*]]', 'outside-flows'],
    ['[[files a {..,b}/*]]', 'bad-value'],
    ['[[files a {/a,b}/*]]', 'bad-value'],
    ['[[file a [[$ call.from]].txt]]', 'not-literal'],
    ['[[files a [[$ call.from]]*]]', 'not-literal'],
    ['[[feed a https://example.org/[[$ call.from]] ]]', 'not-literal'],
    ['[[feed a news.xml]]', 'bad-url'],
    ['[[feed a https://example.org [[@ refresh: 1ms]] ]]', 'bad-attribute'],
    ['[[file a.b a.txt]]', 'bad-name'],
    ['[[file a a.txt]] [[file a b.txt]]', 'duplicate-import'],
    ['[[$ feed.news]]', 'unknown-name'],
  ])('%s is refused', async (script, id) => {
    expect((await diagnosticsOf({ 'main.ws': `${script} Hello.` })).map((each) => each.id)).toEqual([id]);
  });

  test('a misspelt name is told the right ones, and an address may come from an attribute', async () => {
    const [{ message }, ...others] = await diagnosticsOf(
      '[[@ site: https://example.org]] [[feed outages [[$ @site]]/rss]] [[$ feed.outgaes.count]]',
    );
    expect([message, others]).toEqual([expect.stringContaining('are: outages.'), []]);
  });

  test('a variable shadows a namespace', async () => {
    const script = '[[set file mine]] [[$ file]]';
    expect(await heard(script)).toEqual(['mine']);
    expect(await faults(script)).toEqual(['1:7 shadowed-name']);
  });
});

test("a page shows the docs' example as text, waits for a slow feed, and depends on its file", async () => {
  const [, example] = /```ws\n(.*?)```/s.exec(sectionOf('docs/reference/logic.md', 'Files and feeds'));
  const url = await listen((_request, response) => setTimeout(() => response.end(rss('Elm', 'Oak')), 700));
  const { path } = project({
    'main.ws': example.replace(/https:\S+\.xml/, url),
    'notice.txt': '<b>Shut</b>',
  });
  const { engine } = engineWith();
  const { compiled } = innerOf(await engine.load(path('main.ws')));
  const { files, sources } = await buildMedium(registryOf(engine), compiled, { medium: 'webpage' });
  expect(files[0].content).toMatch(/&lt;b&gt;Shut&lt;\/b&gt; This notice is from \w.*Elm\. Oak\./s);
  expect(sources).toContain(path('notice.txt'));
}, 30_000);
