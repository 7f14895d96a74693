import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import PostalMime from 'postal-mime';
import { describe, expect, it } from 'vitest';
import { segmentsOf } from '../../../src/publishing/media/segments.js';
import { hasChromium, openPage } from '../../support/browser.js';
import { built, pageBody } from '../../support/media.js';
import { project } from '../../support/project.js';
import { startDesk } from '../../support/records.js';
import { engineWith } from '../../support/script.js';

describe('a web page', () => {
  it('has one h1, skips no level, and lists its headings', async () => {
    const { content } = await built(
      '[[h 1 Top]] [[h 3 A]] [[h ++ B]] [[h 2 C]] [[section last-part D.]]',
      'webpage',
    );
    expect(content).toContain('<title>Top</title>');
    expect(content.match(/(?<=<)h\d/g)).toEqual(['h1', 'h2', 'h3', 'h2', 'h2']);
    const contents = /<nav.*<\/nav>/s.exec(content)[0].replace(/<\/?(a|p|li|nav)\b[^>]*>|\n/g, '');
    expect(contents).toBe('Contents<ul>A<ul>B</ul>CLast part</ul>');
  });

  it('carries its clips, and the HTML of its author', async () => {
    const files = { 'main.ws': '[[play a.mp3 A bell.]]\n\n[[html <table></table>]]', 'a.mp3': 'abc' };
    expect(await pageBody(files)).toMatch(
      /src="data:audio\/mpeg;base64,YWJj".*A bell.*\n<div><table><\/table><\/div>$/,
    );
  });

  it('keeps text as text, wherever it stands', async () => {
    const script =
      '[[@ expects: v]] [[h 1 [[$ v]] ]] [[h 2 [[$ v]] ]] [[* [[b [[$ v]] ]] ]] [[play https://example.org/a.mp3 [[$ v]] ]]';
    const hostile = fc.array(fc.constantFrom('<x-x>', '" x-x="', '{{head}}', '$&', '</script>', '<!--'), {
      minLength: 1,
    });
    const tags = async (medium, v) => {
      const { files } = await built(script, medium, { variables: { v } });
      return files
        .at(-1)
        .content.replace(/<script>.*<\/script>/s, '')
        .match(/<\/?[\w!-]+| x-x="/g);
    };
    const property = fc.asyncProperty(
      fc.constantFrom('webpage', 'slides', 'transcript'),
      hostile,
      async (medium, parts) => {
        expect(await tags(medium, parts.join(''))).toEqual(await tags(medium, 'plain'));
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 20 });
  });

  it("takes a layout and stylesheets, after a site's", async () => {
    const files = {
      'main.ws': '[[@ layout: _l.html]] [[@ style: a.css]] [[@ title: A & B]] Hi.',
      '_l.html': '<head>{{head}}</head>{{nav}}<i>{{ title }}</i>{{content}}',
      'a.css': 'p{color:red}',
    };
    const shell = { nav: '<nav></nav>', styles: ['p{color:blue}'], layout: 'site {{content}}' };
    const { content, sources } = await built(files, 'webpage', { shell });
    expect(content).toMatch(/^<head>.*blue.*red.*<\/head><nav><\/nav><i>A &amp; B<\/i>.*Hi\./s);
    expect(sources.map((file) => file.replace(/.*\//, ''))).toEqual(['main.ws', '_l.html', 'a.css']);
  });

  it.each([
    ['style: gone.css', 'missing-file'],
    ['style: ../out.css', 'outside-flows'],
    ['layout: main.ws', 'bad-attribute'],
  ])('points at [[@ %s]]', async (attribute, id) => {
    const build = built({ 'main.ws': `Hi.\n[[@ ${attribute}]]` }, 'webpage');
    await expect(build).rejects.toMatchObject({ diagnostics: [{ id, line: 2 }] });
  });
});

it('makes a mail with both parts, whose headers no value can add to', async () => {
  const script = `[[@ expects: v]] [[@ organization: Água, "Rio" <x@y>]] [[@ sender: a@example.org]]
    [[h 1 Olá [[$ v]] ]] See [[a https://example.org/ us]] & go.`;
  const { content } = await built(script, 'email', { variables: { v: 'x\r\nBcc: b@example.org' } });
  const mail = await PostalMime.parse(content);
  expect(mail.subject).toBe('Olá x Bcc: b@example.org');
  expect(mail.bcc).toBeUndefined();
  expect(mail.from).toEqual({ name: 'Água, "Rio" <x@y>', address: 'a@example.org' });
  expect(mail.text).toContain('See us (https://example.org/) & go.');
  expect(mail.html).toContain('See <a href="https://example.org/">us</a> &amp; go.');
});

it.each([
  ['nothing', '', 0],
  ['160 letters', 'é'.repeat(160), 1],
  ['161 letters', 'a'.repeat(161), 2],
  ['306 letters', 'a'.repeat(306), 2],
  ['307 letters', 'a'.repeat(307), 3],
  ['80 escaped signs', '€'.repeat(80), 1],
  ['81 escaped signs', '['.repeat(81), 2],
  ['an escaped sign at a join', `${'a'.repeat(152)}€${'a'.repeat(152)}`, 3],
  ['70 in UCS-2', 'á'.repeat(70), 1],
  ['71 with a backtick', `\`${'a'.repeat(70)}`, 2],
  ['an emoji at a join', `${'a'.repeat(66)}😀${'a'.repeat(66)}`, 3],
])('counts the SMS segments of %s', (_name, text, count) => {
  expect(segmentsOf(text).count).toBe(count);
});

describe('a transcript', () => {
  it('has all of a script, in every format', async () => {
    const { engine } = engineWith(({ register }) =>
      register.transcript('count', ({ lines }) => `${lines.length}`),
    );
    const script =
      '[[prompt [[sub nine [[ IX ]] ]]? [[pause 1s]]\n[[nomatch Eh?]]\n[[response yes [[sms Hi.]] ]] ]]';
    const { files, content } = await built(script, 'transcript', { engine });
    expect(files.map(({ path }) => path.replace('script.transcript.', ''))).toEqual(['txt', 'html', 'count']);
    expect(content.split('\n').slice(4)).toEqual([
      '1  IX? [pause 1s]',
      '   (said as: nine?)',
      '2  (nomatch)',
      '2    Eh?',
      '     > 1, yes',
      '3      (sms)',
      '3        Hi.',
      '',
    ]);
  });

  it('is served for a stored call', async () => {
    const { talk, request } = await startDesk();
    await talk('c', [{ speech: '<b>eh\nwhat' }, { keys: '1' }]);
    const text = await request('calls/c?format=text');
    expect(text.headers.get('content-type')).toMatch(/^text\/plain/);
    expect(await text.text()).toMatch(
      /Outcome: sold\n.*Sales or message\?.*> <b>eh what.*> \[presses 1\].*Thanks\./s,
    );
    const html = await request('calls/c?format=html');
    expect(html.headers.get('content-type')).toMatch(/^text\/html/);
    expect(await html.text()).toContain('&lt;b&gt;eh');
    const unknown = await request('calls/c?format=pdf');
    expect([unknown.status, (await unknown.json()).error]).toEqual([
      400,
      expect.stringContaining('json, text, html'),
    ]);
  });
});

it.skipIf(!hasChromium)('slides keep their text large enough to read on a phone', async () => {
  const { content } = await built('[[h 1 Notice]] The water will be off on Tuesday.', 'slides');
  const page = await openPage({ viewport: { width: 375, height: 667 } });
  await page.goto(pathToFileURL(project({ 'a.html': content }).path('a.html')).href);
  const size = (words) =>
    (Number.parseFloat(getComputedStyle(words).fontSize) * words.getBoundingClientRect().width) /
    words.offsetWidth;
  await page.locator('.reveal.ready').waitFor();
  expect(await page.locator('.present > p').evaluate(size)).toBeGreaterThan(15);
});
