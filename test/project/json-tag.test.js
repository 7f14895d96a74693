import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { innerOf, registryOf } from '../../src/conversation/engine.js';
import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { jsonTagPlugin } from '../../src/project/json-tag/index.js';
import { wordsOf } from '../../src/publishing/documents/blocks.js';
import { buildMedium } from '../../src/publishing/documents/build.js';
import { sectionOf } from '../support/manual.js';
import { project } from '../support/project.js';
import { diagnosticsOf, heard } from '../support/script.js';
import { newSid, post, startServer } from '../support/server.js';

const pluginOf = (fields) => jsonTagPlugin(JSON.stringify({ tagname: 'Note', html: '$value', ...fields }));

const engineOf = async (fields) =>
  createWordscriptEngine({ plugins: [...standardPlugins(), await pluginOf(fields)] });

const idsOf = async (fields, script) =>
  (await diagnosticsOf(script, await engineOf(fields))).map(({ id }) => id);

async function twimlOf(fields, script) {
  const { url } = await startServer({ 'main.ws': script }, { plugins: [await pluginOf(fields)] });
  return (await post(`${url}/voice/main`, { CallSid: newSid(), From: '+12025550123' })).xml;
}

describe('on a call', () => {
  test.each([
    [
      { html: '<h3>$kind:</h3><p>$value</p>', attr: ['kind'] },
      '[[@ kind: Tip]] Hi [[$ name]].',
      'Tip: Hi Ada.',
    ],
    [{ html: '<img alt="$value">' }, 'A map', 'A map'],
    [{ ssml: 'Listen.' }, 'Hello.', 'Listen. Hello.'],
    [{ ssml: '$value, I repeat, $VALUE' }, 'Leave', 'Leave, I repeat, Leave'],
    [
      { ssml: '$5 $$a $a-b $a-c$by $value', attr: ['a', 'a-b'], optattr: ['by'] },
      '[[@ a: $value]] [[@ a-b: y]] z',
      '$5 $a y $value-c z',
    ],
    [{ ssml: '<amazon:effect name="whispered">$value</amazon:effect>' }, 'Hush.', 'Hush.'],
    [{ ssml: '<sub alias="$as">$value</sub>', optattr: ['as'] }, 'NE', 'NE'],
  ])('%j with %j says %j', async (fields, content, words) => {
    expect(await heard(`[[@ expects: name]] [[note ${content}]]`, [], await engineOf(fields))).toEqual([
      words,
    ]);
  });

  const ssml = `<emphasis level="strong">$kind</emphasis><break time="300ms"/><prosody rate="slow">$value</prosody>
    <sub alias="Nine Elms">NE</sub> <phoneme alphabet="ipa" ph="a">ah</phoneme> <audio src="https://example.org/a.mp3"/>`;
  const script = '[[note [[@ kind: <Hangup/>]] Fish & chips.]]';

  test('ssml reaches a voice that has it, with values as text', async () => {
    const xml = await twimlOf({ attr: ['kind'], ssml }, `[[@ voice: Polly.Joanna]] ${script}`);
    for (const part of [
      '<emphasis level=.strong.>&lt;Hangup/&gt;</emphasis>',
      '<break time=.300ms./>',
      '<prosody rate=.slow.>Fish &amp; chips.',
      '<sub alias=.Nine Elms.>NE</sub>',
      'ph=.a.>ah</phoneme>',
      '<Play>https://example.org/a.mp3</Play>',
    ])
      expect(xml).toMatch(new RegExp(part));
  });

  test('a voice with no SSML still says every word', async () => {
    const xml = await twimlOf({ attr: ['kind'], ssml }, `[[@ voice: woman]] ${script}`);
    expect(xml).not.toMatch(/<(emphasis|break|prosody|sub|phoneme)/);
    expect(xml).toMatch(/&lt;Hangup\/&gt;.*Fish &amp; chips\..*Nine Elms ah/);
  });
});

test.each([
  [{ attr: ['by'] }, '[[note Hi.]]', ['missing-attribute']],
  [{ attr: ['by'] }, '[[@ by: Sam]] [[note Hi.]]', []],
  [{ attr: ['title'] }, '[[@ title: Mine]] [[note Hi.]]', ['missing-attribute']],
  [{ optattr: ['by'] }, '[[note [[@ by: Sam]] Hi.]]', []],
  [
    { attr: ['to'], html: '<a href="$to">$value</a>' },
    '[[note [[@ to: Java Script:x()]] Hi.]]',
    ['unsafe-link'],
  ],
  [{ html: "<a href='$value'>Here</a>" }, '[[note javascript:x()]]', ['unsafe-link']],
  [{ ssml: '<prosody rate="0.1">$value</prosody>' }, '[[note Hi.]]', ['unsupported-ssml']],
  [{ ssml: '<say-as interpret-as="expletive">$value</say-as>' }, '[[note Hi.]]', ['unsupported-ssml']],
])('%j in %j gets %j', async (fields, script, ids) => {
  expect(await idsOf(fields, script)).toEqual(ids);
});

test.each([
  [{ tagname: undefined }, '"tagname" is missing'],
  [{ tagname: 'a b' }, 'No script can write'],
  [{ html: 3 }, '"html" must be text'],
  [{ optatr: [] }, 'Did you mean "optattr"?'],
  [{ attr: 'by' }, 'must be a list'],
  [{ attr: ['value'] }, 'Rename "value"'],
  [{ html: '$vlaue' }, 'Did you mean "value"?'],
  [{ ssml: '<emphasis>$value' }, 'not well formed'],
  [{ html: '<a href=$value>' }, 'outside quotes'],
  [{ html: '<$value>' }, 'outside quotes'],
  [{ html: '<a title="$value' }, 'outside quotes'],
  [{ html: '<a onclick="go($value)">' }, 'run as code'],
  [{ html: '<script>$value</script>' }, 'run as code'],
])('%j is refused', async (fields, message) => {
  await expect(pluginOf(fields)).rejects.toThrow(message);
});

describe('in a document', () => {
  async function built(fields, script, variables) {
    const engine = await engineOf(fields);
    const { compiled } = innerOf(await engine.compile(`[[@ expects: given]] ${script}`));
    const { files, document } = await buildMedium(registryOf(engine), compiled, {
      medium: 'webpage',
      variables,
    });
    return { page: files[0].content, words: wordsOf(document.blocks[0].content ?? []) };
  }

  test('values are escaped, elements keep their markup, and plain text has the words', async () => {
    const { page, words } = await built(
      { attr: ['by'], html: '<q title="$value">$value</q> ($by)', ssml: 'Not this. $value' },
      '[[note [[@ by: <i>"$value"]] [[b It\'s]] [[$ given]] ]]',
      { given: '"><script>' },
    );
    expect(page).toContain(
      '<q title="It&#39;s &quot;&gt;&lt;script&gt;"><b>It&#39;s</b> &quot;&gt;&lt;script&gt;</q> (&lt;i&gt;&quot;$value&quot;)',
    );
    expect(words).toBe('It\'s "><script> (<i>"$value")');
  });

  test.each([
    ['[[note One.\n\nTwo.]]', '<aside>N: <p>One.</p><p>Two.</p></aside>'],
    ['A [[note B\n\nC]] D', '<p>A</p><aside>N: <p>B</p><p>C</p></aside><p>D</p>'],
    [
      '[[* A]] [[note [[* B]] [[* C]] ]]',
      '<ul><li>A</li></ul><aside>N: <ul><li>B</li><li>C</li></ul></aside>',
    ],
    [
      '[[note A\n\nB]] [[note C\n\n[[note D]] ]]',
      '<aside>N: <p>A</p><p>B</p></aside><aside>N: <p>C</p><div><aside>N: D</aside></div></aside>',
    ],
    ['[[* [[note [[h 2 A]] B]] ]]', '<ul><li><aside>N: <h2 id="a">A</h2><p>B</p></aside></li></ul>'],
  ])('the template goes once around the blocks of %j', async (script, html) => {
    const { page } = await built({ html: '<aside>N: $value</aside>' }, script);
    expect(page.replaceAll('\n', '')).toContain(`${html}</main>`);
  });

  test('a looked-up link cannot run code', async () => {
    const fields = { html: '<a href="$value">Here</a>' };
    const linkTo = async (given) => (await built(fields, '[[note [[$ given]] ]]', { given })).page;
    expect(await linkTo('java\tscript:x()')).toContain('<a href="">Here</a>');
    expect(await linkTo('https://example.org/?a&b')).toContain('<a href="https://example.org/?a&amp;b">');
  });

  test('the example in the docs works', async () => {
    const blocks = sectionOf('docs/reference/plugins.md', 'Tags without code').matchAll(
      /^```\w+ file=(\S+)\n(.*?)^```/gms,
    );
    const { run, path } = project(Object.fromEntries([...blocks].map(([, file, text]) => [file, text])));
    await run(['build', 'mayor', '--media', 'webpage', '--out', 'out']);
    expect(readFileSync(path('out/mayor.html'), 'utf8')).toContain(
      'The water is safe to drink.</q> (The mayor)',
    );
  }, 30_000);
});
