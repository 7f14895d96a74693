// Marker values are planted behind checks of the caller, and all that is written is searched for them.

import { resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { startConversation } from '../../../src/conversation/conversation.js';
import { innerOf, registryOf } from '../../../src/conversation/engine.js';
import { Runnable } from '../../../src/conversation/runnable.js';
import { buildMedium } from '../../../src/publishing/documents/build.js';
import { Website } from '../../../src/publishing/site/website.js';
import { built, written } from '../../support/media.js';
import { project } from '../../support/project.js';
import { engineWith } from '../../support/script.js';
import { catalogue } from '../../support/site.js';
import { tone } from '../../support/sound.js';

const CLIP = tone(0.02, { hertz: 1234 });
const MARKERS = /zq\w+|739184|2025550177|2025550188/i;
const PIN = '[[prompt Your PIN? [[@ secret]] [[collect pin digits]] ]]';
const WORD = '[[prompt Who sent you? [[collect word text]] ]]';

/** Each check as the steps before it, and a condition that holds only for those who pass. */
const CONDITIONS = [
  [PIN, 'pin = "739184"'],
  [PIN, 'pin > 739183 and pin < 739185'],
  [PIN, 'pin matches "^739184$"'],
  [`${PIN} [[set sum = pin + 1]]`, 'sum - 1 = 739184'],
  [`[[@ combination: 739184]] ${PIN}`, 'pin = @combination'],
  [PIN, 'pin = vault.pin'],
  [WORD, 'word = "zqsesame"'],
  [`${WORD} [[set guess [[$ word]] ]]`, 'guess contains "zqsesame"'],
  ['', 'call.from = "+12025550177"'],
  ['', 'contact.plan = "zqgold"'],
  ['', 'crm.vip'],
  [`${PIN} [[set ok = false]] [[if pin = 739184 [[set ok = true]] ]]`, 'ok'],
  ['[[set ok = true]] [[if call.from != "+12025550177" [[set ok = false]] ]]', 'ok'],
  [`${PIN} [[set ok]] [[each row in staff\n[[if row.pin = pin [[set ok = true]] ]] ]]`, 'ok'],
  [`${PIN} [[request who https://example.org/[[$ pin]] [[else [[set who]] ]] ]]`, 'who.known'],
];

/** Ways to put a body behind a condition. */
const SHAPES = [
  (test, body) => `[[if ${test}\n${body} ]]`,
  (test, body) => `[[if not (${test})\nNo. [[else ${body} ]] ]]`,
  (test, body) => `[[if not (${test}) [[exit]] ]] ${body}`,
  (test, body) => `[[if ${test} [[go zqroom]] ]] [[exit]] [[section zqroom ${body} ]]`,
  (test, body) => `[[if ${test} [[detour zqroom]] ]] [[exit]] [[section zqroom ${body} ]]`,
  (test, body) => `[[detour door]] ${body} [[exit]] [[section door [[if not (${test}) [[exit]] ]] ]]`,
  (test, body) => `[[if not (${test}) [[go top]] ]] ${body}`,
  (test, body) => `[[media phone [[if not (${test}) [[exit]] ]] ]] ${body}`,
  (test, body) =>
    `[[if ${test} [[detour hours]] ${body} ]] [[detour hours]] [[exit]] [[section hours Nine.]]`,
  (test, body) => `[[only ${test} [[ ${body} ]] ]]`,
];

/** Checks that are no condition. */
const STEPS = [
  (body) => `[[prompt The password? [[response zqsesame\n${body} ]] [[response no]] ]]`,
  (body) => `[[prompt Your mother's maiden name? [[response zqjones\n${body} ]] [[response no]] ]]`,
  (body) => `Staff need the password. [[prompt Go ahead. [[response zqtulip\n${body} ]] [[response no]] ]]`,
  (body) => `[[prompt Who goes there? [[response zqfriend]] [[giveup [[exit]] ]] ]] ${body}`,
  (body) => `[[prompt Well? [[@ secret]] [[response zqone\n${body} ]] [[response zqtwo [[exit]] ]] ]]`,
  (body) =>
    `[[keyword 739184 [[go zqroom]] ]] [[prompt More? [[response no]] ]] [[exit]] [[section zqroom ${body} ]]`,
  (body) => `${PIN} [[request who https://example.org/[[$ pin]] ]] ${body}`,
  (body) => `${PIN} [[find row in staff where row.pin = pin\n${body} ]] [[$ row.token]]`,
  (body) => `[[find row in staff where row.pin = call.from [[else [[exit]] ]] ]] ${body}`,
  (body) =>
    `[[form [[prompt Code? [[collect code digits]] ]] [[prompt Day? [[collect day date]] ]] ]] [[if code = 739184\n${body} ]]`,
  (body) => `${PIN} [[action verify]] ${body}`,
  (body) => `${PIN} [[badge [[else [[exit]] ]] ]] ${body}`,
];

const BODIES = [
  'The gate code is zqcode.',
  '[[h 1 Zqtitle]] [[* zqitem]]',
  '[[$ vault.door]]',
  '[[each person in staff\n[[a https://example.org/[[$ person.token]] Pay]] ]]',
  '[[transfer +12025550188]]',
  '[[play bell.wav]]',
  '[[html <img alt="zqpicture">]]',
  '[[include _inner]]',
  '[[set kept zqkept]]',
  '[[$ early]]',
  '[[prompt Zqask? [[response yes [[ Zqreply. ]] ]] ]]',
  '[[whisper-code]]',
  '[[go inner.zqfar]]',
];

const FILES = {
  'vault.yaml': 'pin: 739184\ndoor: zqdoor\nhours: nine',
  'staff.csv': 'pin,token\n739184,zqtoken',
  'bell.wav': CLIP,
  '_inner.ws': 'Zqincluded.',
  'inner.ws': '[[@ publish: none]] [[section zqfar Zqimported.]]',
  'main.es.po': catalogue({
    'The gate code is zqcode.': 'Es zqclave.',
    'An old zqcode.': 'Zqviejo.',
    'Welcome.': 'Hola.',
  }),
};

/** An engine with tags that publishing has never heard of, and a voice that keeps what it is given. */
function setUp() {
  const spoken = [];
  const deployed = [];
  const { engine } = engineWith(({ register }) => {
    register.voice('espeak', ({ ssml }) => spoken.push(ssml) && tone(0.01));
    register.deploy('list', ({ files }) => deployed.push(...files));
    register.lookup('crm', (_, { call }) => call.from === '+1');
    register.action('verify', () => {});
    register.handover('badge', { twiml() {} });
    register.tag('whisper-code', { compile: (_, script) => script.say('zqplugin') });
    register.tag('badge', {
      clauses: ['else'],
      compile: (element, script) =>
        script.handOver('badge', { on: { failed: () => script.inside(element.children[0]) } }),
    });
    register.tag('only', {
      head: 'CONDITION',
      compile: ({ head }, script) =>
        script.branch({ condition: script.expression(head.text, head.at) }, () => script.body()),
    });
  });
  return { engine, spoken, deployed };
}

async function published(files, { engine, deployed } = setUp()) {
  const { dir } = project(files);
  const told = [];
  const site = new Website({
    registry: registryOf(engine),
    ...{ folder: dir, root: dir, title: 'Site', url: 'https://example.org/', target: 'list', to: 'list' },
    report: (message) => told.push(message),
  });
  for (const name of Object.keys(files)) site.notice(resolve(dir, name));
  await site.build();
  expect([...site.broken], told.join('\n')).toEqual([]);
  await site.deploy();
  const page = (path) => deployed.find((file) => file.path === path)?.content;
  return { dir, told: told.join('\n'), page, main: /<main.*<\/main>/s.exec(page('pages/main.html'))?.[0] };
}

/** A file's text without the libraries in it, and with a mail's encoding undone. */
const textOf = ({ content }) =>
  Buffer.from(content)
    .toString()
    .replace(/<script>.*?<\/script>|<style>.*?<\/style>/gs, '')
    .replace(/=\r\n/g, '');

async function expectNoMarker(guarded, media = ['webpage', 'ssml', 'interactive']) {
  const main = `[[@ publish: episode]] [[import vault.yaml]] [[import staff.csv]] [[import inner]]
    [[set early zqearly]] [[set kept]] [[! top]] Welcome. [[$ vault.hours]] [[$ kept]]
    ${guarded} [[$ kept]]`;
  const rig = setUp();
  const { dir, told } = await published({ ...FILES, 'main.ws': main }, rig);
  const { compiled } = innerOf(await rig.engine.load(resolve(dir, 'main.ws')));
  const files = rig.deployed.filter(({ path }) => !/\.mp3$|^search\.js$/.test(path));
  for (const medium of media)
    files.push(...(await buildMedium(registryOf(rig.engine), compiled, { medium })).files);
  for (const text of [...files.map(textOf), ...rig.spoken]) {
    expect(MARKERS.exec(text)?.[0], main).toBeUndefined();
    expect(text.includes(CLIP.toString('base64')), main).toBe(false);
  }
  expect(files.filter(({ path }) => path.endsWith('.wav'))).toEqual([]);
  for (const { path } of files.filter((file) => /^pages|^main|search-pages/.test(file.path)))
    expect(textOf(files.find((file) => file.path === path)), path).toMatch(/Welcome|Hola/);
  expect(rig.spoken.join()).toContain('Welcome');
  return told;
}

describe('nothing behind a check is written', () => {
  const everything = BODIES.slice(0, -1)
    .join(' ')
    .replace('[[transfer +12025550188]]', '[[if time.open $& ]]');
  const conditional = fc.tuple(fc.constantFrom(...CONDITIONS), fc.constantFrom(...SHAPES)).map(
    ([[before, test], shape]) =>
      (body) =>
        `${before} ${shape(test, body)}`,
  );

  it('whatever the check, its shape and what it guards', async () => {
    const bodies = fc.shuffledSubarray(BODIES, { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(conditional, bodies, async (guard, parts) => {
        await expectNoMarker(guard(parts.join(' ')));
      }),
      { seed: 7391, numRuns: 30, endOnFailure: true },
    );
  }, 240_000);

  it.each(STEPS.map((step) => [step('…'), step]))('in %s, and the author is told', async (_, step) => {
    expect(await expectNoMarker(step(everything))).toContain('private-text');
  });

  it('in any other medium', async () => {
    await expectNoMarker(STEPS[0](everything), ['slides', 'email', 'message']);
  });

  it('though the search finds each marker once the author says that it is public', async () => {
    for (const body of BODIES.filter((each) => !each.includes('kept')))
      await expect(expectNoMarker(`[[@ public]] [[if time.open [[exit]] ]] ${body}`), body).rejects.toThrow(
        /to be (undefined|false)/,
      );
  });
});

describe('what every caller can hear', () => {
  const menu =
    '[[prompt Hours or staff? [[response hours [[go hours]] ]] [[response staff [[go staff]] ]] ]]';
  const staff = `[[section staff ${PIN} [[if pin = 739184 [[ zqcode ]] ]] [[exit]] ]]`;

  it('stays on the site, with no link to what is gone', async () => {
    const { main } = await published({ 'main.ws': `${menu} ${staff} [[section hours From nine.]]` });
    expect(main).toMatch(/href="#hours".*From nine/s);
    expect(main).not.toMatch(/#staff|PIN|zq/);
  });

  it.each([
    '[[if call.from = "+12025550177" [[exit]] ]] Open to all.',
    '[[if call.from = "+12025550177" [[ zqboss ]] ]] Open to all.',
    '[[prompt Name? [[collect name text]] ]] Hello, [[$ name]]. Open to all.',
    '[[request news https://example.org/]] Open to all.',
    '[[prompt How can I help? [[response hours\nOpen to all.]] [[response bills]] ]]',
    `${PIN} [[if pin != 739184 [[exit]] ]] [[ [[@ public]] Open to all. ]]`,
  ])('is kept in %s', async (script) => {
    const { main } = await published({ 'main.ws': script });
    expect(main).toContain('Open to all.');
    expect(main).not.toMatch(/zq|\[/);
  });

  it('is not doubted because some callers are turned away first', async () => {
    const script =
      '[[if call.from = "+12025550177" [[exit]] ]] [[record note]] [[if note [[ Thank you. ]] ]]';
    const { content, diagnostics } = await built(script, 'message');
    expect([content, diagnostics]).toEqual([expect.stringContaining('Thank you.'), []]);
  });

  it('still runs on an interactive page', async () => {
    const script = `${PIN} [[if pin = 739184 [[ zqcode ]] [[else Wrong.]] ]] [[if pin + 0 > 5 [[ zqbig ]] ]] Bye.`;
    const { engine } = engineWith();
    const { definition } = await built(script, 'interactive', { engine });
    const conversation = startConversation(await Runnable.from(definition, registryOf(engine)), {});
    await conversation.next();
    expect((await conversation.next({ keys: '739184' })).text).toBe('Wrong. Bye.');
  });
});

describe('a look-up of the caller', () => {
  const files = {
    'staff.csv': FILES['staff.csv'],
    'main.ws': `[[import staff.csv]] Welcome. [[prompt Badge? [[collect n digits]] ]] [[set ok]]
      [[each row in staff\n[[if row.pin = n [[set ok = true]] ]] ]] [[if ok [[ zqcode ]] ]]`,
  };

  it('hides its words from a site, and gets a warning from build', async () => {
    expect((await published(files)).main).not.toContain('zqcode');
    const { diagnostics } = await built(files, 'webpage');
    expect(diagnostics).toMatchObject([
      { id: 'private-text', message: expect.stringContaining('in the webpage') },
    ]);
  });

  it.each([
    `${WORD} [[find row in staff where row.token = word [[else [[exit]] ]] ]] zqcode`,
    `[[prompt Who? [[choose row in staff [[@ key: row.pin]]\nzqcode ]] ]]`,
    `${WORD} [[request who https://example.org/[[$ word]] ]] zqcode`,
    `[[prompt How can I help? [[response zqfriend\nzqcode ]] [[response no]] ]]`,
    '[[keyword zqfriend [[go room]] ]] [[prompt More? [[response no]] ]] [[exit]] [[section room zqcode]]',
    '[[badge [[else [[exit]] ]] ]] zqcode',
    `${PIN} zqcode`,
  ])('is %s', async (script) => {
    const { main } = await published({ ...files, 'main.ws': `[[import staff.csv]] Welcome. ${script}` });
    expect([main.includes('Welcome'), /zq/i.test(main)]).toEqual([true, false]);
  });

  it('is settled by the values that a build is given', async () => {
    const script = '[[if contact.plan = "gold" [[go gold]] ]] Plain. [[exit]] [[section gold Golden.]]';
    expect(await written(script, { variables: { contact: { plan: 'gold' } } })).toContain('Golden.');
    expect(await written(script, { variables: { contact: { plan: 'tin' } } })).toBe('Plain.');
  });
});

it('keeps everything in a transcript, and says so', async () => {
  const { content, diagnostics } = await built(`${PIN} [[if pin = 739184 [[ zqcode ]] ]]`, 'transcript');
  expect([content, diagnostics[0].message]).toEqual([
    expect.stringContaining('zqcode'),
    expect.stringContaining('in the transcript'),
  ]);
});

it('names each page that holds imported values, and leaves it out if its script tells callers apart', async () => {
  const links = `[[import staff.csv]] [[each row in staff\n[[a https://example.org/[[$ row.token]] Pay]] ]]`;
  const { told, page } = await published({
    'staff.csv': FILES['staff.csv'],
    'main.ws': links,
    'asks.ws': `${links} ${WORD}`,
  });
  expect(told).toContain('pages/main.html holds imported values, from: staff');
  expect([page('pages/asks.html'), told]).toEqual([
    undefined,
    expect.stringContaining('asks.ws is left out'),
  ]);
});

it('leaves what only a call knows out of a public page, by the sentence', async () => {
  const { main, told } = await published({
    'main.ws': `[[@ expects: name, day]] See Dr. [[$ name]] at noon. Bring a card! We open
      [[if time.open [[ now ]] [[else soon]] ]]. Park behind. [[if day [[ Today only. ]] ]] [[record message]]`,
  });
  expect(
    main
      .replace(/<h1.*h1>|<[^>]*>/g, '')
      .replace(/\s+/g, ' ')
      .trim(),
  ).toBe('Bring a card! Park behind.');
  expect(told).toContain('private-text');
});
