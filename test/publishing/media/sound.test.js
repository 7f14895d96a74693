import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MPEGDecoder } from 'mpg123-decoder';
import id3 from 'node-id3';
import { describe, expect, test } from 'vitest';
import { innerOf, registryOf } from '../../../src/conversation/engine.js';
import { buildMedium } from '../../../src/publishing/documents/build.js';
import { sectionOf } from '../../support/manual.js';
import { needs, onPath } from '../../support/needs.js';
import { project, ROOT } from '../../support/project.js';
import { compiled, engineWith } from '../../support/script.js';
import { listen } from '../../support/server.js';
import { readWav, shapeOf, tone } from '../../support/sound.js';
import { elementsIn } from '../../support/xml.js';

const BEEP = '[[@ voice: beep]]';

/** Builds with a voice that takes a tenth of a second for each word. */
async function build(script, medium, { variables, filters = {} } = {}) {
  const said = [];
  const { engine } = engineWith(({ register }) => {
    register.voice('beep', ({ text }) => {
      said.push(text.trim());
      return tone(text.trim().split(' ').length / 10);
    });
    for (const [name, filter] of Object.entries(filters)) register.filter(name, filter);
  });
  const flow = await compiled(typeof script === 'string' ? { 'main.ws': script } : script, engine);
  const built = await buildMedium(registryOf(engine), innerOf(flow).compiled, { medium, variables });
  const contents = built.files.map(({ path, content }) => [path, Buffer.from(content)]);
  return { ...built, said, file: Object.fromEntries(contents) };
}

async function readMp3(bytes) {
  const decoder = new MPEGDecoder();
  await decoder.ready;
  const { channelData, sampleRate, errors } = decoder.decode(bytes);
  decoder.free();
  expect(errors).toEqual([]);
  return { rate: sampleRate, samples: channelData[0] };
}

test('speech holds words, pauses and clips in place, whatever their rate or format', async () => {
  const { file: encoded } = await build(`${BEEP} [[@ plugin: mp3]] a b c d e [[pause 100ms]]`, 'speech');
  const url = await listen((_request, response) => response.end(encoded['main.mp3']));
  const { file, notes } = await build(
    {
      'main.ws': `${BEEP} One two. [[pause 700ms]] [[play a.wav Unsaid]] [[pause 300ms]] [[play b.wav]] [[pause 200ms]] [[play ${url}/c.mp3]]`,
      'a.wav': tone(0.5, { rate: 8000 }),
      'b.wav': tone(0.3, { rate: 44_100, channels: 2 }),
    },
    'speech',
  );
  const sound = readWav(file['main.wav']);
  expect([sound.rate, notes]).toEqual([44_100, []]);
  expect(shapeOf(sound)).toMatch(/^##\.{7}#{5}\.{3}###\.\.#{5}\.{5,6}$/);
});

test('a clip that cannot be played gives way to its text, with a note', async () => {
  const url = await listen((_request, response) => response.writeHead(404).end());
  const script = `${BEEP} [[play ${url}/a.mp3 First]] [[play b.gsm Second]] [[play c.wav Third]] [[play d.mp3 Fourth]]`;
  const files = { 'main.ws': script, 'b.gsm': 'gsm', 'c.wav': 'RIFF....WAVE', 'd.mp3': 'ID3' };
  const { said, notes } = await build(files, 'speech');
  expect(said).toEqual(['First', 'Second', 'Third', 'Fourth']);
  expect([notes.length, notes[0]]).toEqual([4, expect.stringMatching(/a\.mp3 cannot be played.*404/)]);
});

test('the SSML is XML in which text stays text, and what a call alone knows is marked', async () => {
  const script = `[[@ expects: name, due]] [[h 1 "Q" & A]] Hi [[$ name]], pay [[$ due]]. [[pause 25s]]
[[media speech [[play a.wav A <bell>]] ]]`;
  const variables = { name: '<audio src="x"/>' };
  const { file, notes } = await build({ 'main.ws': script, 'a.wav': tone(0.1) }, 'ssml', { variables });
  const all = (name) => elementsIn(String(file['main.ssml']), name);
  expect(all('p').map((p) => p.text)).toEqual(['"Q" & A', 'Hi <audio src="x"/>, pay [due].', 'A <bell>']);
  expect(all('break').map((each) => each.attributes.time)).toEqual(
    expect.arrayContaining(['10000ms', '5000ms']),
  );
  expect(all('audio').map((each) => file[each.attributes.src])).toEqual([tone(0.1)]);
  expect(notes).toEqual([expect.stringMatching(/: due\. .*--var/)]);
});

test.each([8000, 22_050, 44_100, 48_000])(
  'a podcast with a clip at %i Hz has its chapters on time',
  async (rate) => {
    const script = `${BEEP} [[@ title: Café ☕]] [[play a.wav]] [[h 1 Año uno]] a b c\n\n[[h 2 二]] a`;
    const { file, files } = await build({ 'main.ws': script, 'a.wav': tone(0.6, { rate }) }, 'podcast');
    const { title, chapter, tableOfContents } = id3.read(file['main.podcast.mp3']);
    expect([title, tableOfContents[0].elements.length]).toEqual(['Café ☕', 3]);
    expect(chapter.map(({ tags, startTimeMs, endTimeMs }) => [tags.title, startTimeMs, endTimeMs])).toEqual([
      ['Café ☕', 0, 1000],
      ['Año uno', 1000, 2300],
      ['二', 2300, 3300],
    ]);
    expect(files[0].seconds).toBeCloseTo(3.3);
    expect(shapeOf(await readMp3(file['main.podcast.mp3']))).toMatch(
      /^#{6}\.{4}##\.{4}###\.{4}#\.{4}#\.{4,5}$/,
    );
  },
);

test('a chime before the title is part of its chapter', async () => {
  const script = `${BEEP} [[play a.wav]] [[h 1 News]] a [[h 2 More]] b`;
  const { file } = await build({ 'main.ws': script, 'a.wav': tone(0.1) }, 'podcast');
  const { chapter } = id3.read(file['main.podcast.mp3']);
  expect([chapter[0].startTimeMs, ...chapter.map(({ tags }) => tags.title)]).toEqual([0, 'News', 'More']);
});

test('output filters turn bytes into text and back, with mp3 last', async () => {
  const filters = {
    hex: { output: ({ path, content }) => ({ path, content: Buffer.from(content).toString('hex') }) },
    bytes: { output: ({ path, content }) => ({ path, content: Buffer.from(content, 'hex') }) },
    stray: { output: ({ content }) => ({ path: '../x', content }) },
  };
  const { file } = await build(`${BEEP} [[@ plugin: mp3, hex, bytes]] a b c`, 'speech', { filters });
  expect(Object.keys(file)).toEqual(['main.mp3', 'main.ssml']);
  expect(shapeOf(await readMp3(file['main.mp3']))).toMatch(/^###\.{4,5}$/);
  await expect(build('[[@ plugin: stray]] Hi', 'ssml', { filters })).rejects.toThrow(
    /the filter "stray" failed: "..\/x" is not a path inside/,
  );
});

test('a silent script and an endless one are refused', async () => {
  await expect(build(`${BEEP} [[pause 1s]]`, 'podcast')).rejects.toThrow('says nothing');
  await expect(build(`${BEEP} ${'word '.repeat(30_000)}`, 'speech')).rejects.toThrow('at most two hours');
});

test('without espeak-ng the build names it and the mend, and the SSML can still be had', async () => {
  const { run, path, dir } = project({ 'a.ws': 'Hello.' });
  const building = (medium) => run(['build', 'a.ws', '--media', medium], { env: { PATH: dir } });
  expect(await building('speech')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/espeak-ng is not on the PATH\. Install it.*--media ssml/s),
  });
  expect(existsSync(path('build'))).toBe(false);
  await building('ssml');
  expect(readFileSync(path('build/a.ssml'), 'utf8')).toContain('<p>Hello.</p>');
}, 30_000);

test("the docs' cloud voice and filter work as they are written", async () => {
  const example = (page, heading) => {
    const [, code] = /```js\n(.*?)```/s.exec(sectionOf(`docs/reference/${page}`, heading));
    return `export default { manifest: { name: '${heading}' }, install({ register }) { ${code} } };`;
  };
  const asked = [];
  const url = await listen(async (request, response) => {
    asked.push([request.headers.authorization, (await request.toArray()).join('')]);
    response.end(tone(0.3));
  });
  const { run, path } = project({
    'flows/plugins/cloud.mjs': example('media.md', 'Voices and recordings'),
    'flows/plugins/notes.mjs': example('plugins.md', 'Filters'),
    'flows/a.ws': '[[@ voice: cloud]] [[@ plugin: notes]]\n% Too blunt?\nHello.',
  });
  await run(['build', 'a', '--media', 'speech'], { env: { TTS_URL: url, TTS_KEY: 'key' } });
  expect(asked).toEqual([['Bearer key', expect.stringMatching(/^<speak [^>]*>Hello\.<\/speak>$/)]]);
  expect(shapeOf(readWav(readFileSync(path('build/a.wav'))))).toBe('###....');
}, 30_000);

describe.runIf(needs('espeak-ng', onPath('espeak-ng')))('espeak-ng', () => {
  const speak = async (script) => readWav((await build(script, 'speech')).file['main.wav']);

  test('the announcement becomes every medium, and is read at the pace of speech', async () => {
    const { run, path } = project();
    const media = 'webpage,interactive,slides,email,message,transcript,speech,podcast';
    await run(['build', join(ROOT, 'flows/announcement.ws'), '--media', media]);
    const read = (extension) => readFileSync(path(`build/announcement.${extension}`));
    for (const written of 'html interactive.html slides.html eml txt transcript.txt transcript.html ssml'.split(
      ' ',
    ))
      expect(String(read(written)), written).toContain('Orchard Avenue');
    const words = String(read('ssml'))
      .replace(/<[^>]*>/g, '')
      .match(/\S+/g).length;
    const [wav, mp3] = [shapeOf(readWav(read('wav'))), shapeOf(await readMp3(read('podcast.mp3')))];
    const wordsAMinute = (600 * words) / wav.length;
    expect(wordsAMinute).toBeGreaterThan(100);
    expect(wordsAMinute).toBeLessThan(180);
    expect(Math.abs(mp3.length - wav.length)).toBeLessThan(3);
    for (const shape of [wav, mp3])
      expect(shape.replaceAll('.', '').length / shape.length).toBeGreaterThan(0.4);
  }, 60_000);

  test('speech that is filtered to MP3 stands beside the podcast', async () => {
    const { run, path } = project({ 'a.ws': '[[@ plugin: mp3]] Hello.' });
    await run(['build', 'a.ws', '--media', 'speech,podcast']);
    expect(readdirSync(path('build')).sort()).toEqual(['a.mp3', 'a.podcast.mp3', 'a.ssml']);
  }, 30_000);

  test('takes options and its own phoneme brackets for words', async () => {
    expect(shapeOf(await speak('--version'))).toContain('#');
    const [doubled, single] = [await speak('\\[\\[w w w\\]\\]'), await speak('w w w')];
    expect(doubled.samples.length).toBeGreaterThanOrEqual(single.samples.length);
  }, 20_000);

  test('names a language that it lacks', () =>
    expect(speak('[[@ language: xx-YY]] Hi')).rejects.toThrow('espeak-ng cannot speak xx-YY'));
});
