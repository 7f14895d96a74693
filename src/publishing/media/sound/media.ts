import type { BuiltFile, MediaContext } from '../../../contracts/media.js';
import type { Plugin } from '../../../contracts/plugin.js';
import { standardPlugin } from '../../../contracts/standard-plugin.js';
import { breakOf, escapeXml, ssmlOf } from '../../../conversation/speech/ssml.js';
import { speakElement } from '../../../conversation/speech/synthesis.js';
import { ALL_FEATURES } from '../../../conversation/speech/voices.js';
import { secondsOf, toMp3, toWav } from './codecs.js';
import { narrationOf, type Passage } from './narration.js';
import { type Recording, record } from './recording.js';

const LONGEST_BREAK = 10_000;
/** The most that an ID3 table of contents can list. */
const MOST_CHAPTERS = 255;

function passagesFor({ document, note }: MediaContext): Passage[] {
  const { passages, unknown } = narrationOf(document);
  if (unknown.length)
    note(`Only a call knows these, so their names are said: ${unknown.join(', ')}. Give values with --var.`);
  return passages;
}

/** The SSML document, and the local clips that it plays. */
function ssmlFiles(passages: readonly Passage[], { document, assets }: MediaContext): BuiltFile[] {
  const clips = new Map<string, Uint8Array>();
  function write(passage: Passage): string {
    if (passage.type === 'chapter') return `<mark name="${escapeXml(passage.title)}"/>`;
    if (passage.type === 'pause') {
      const whole = Math.max(0, Math.floor((passage.ms - 1) / LONGEST_BREAK));
      return breakOf(LONGEST_BREAK).repeat(whole) + breakOf(passage.ms - whole * LONGEST_BREAK);
    }
    if (passage.type === 'speech') {
      const { runs, voice } = passage;
      const language = voice.language === document.language ? '' : ` xml:lang="${voice.language}"`;
      return `<p${language}>${ssmlOf(runs, voice, ALL_FEATURES).trim()}</p>`;
    }
    const { asset = '', url = `audio/${asset}`, standIn } = passage;
    const bytes = assets.get(asset);
    if (bytes) clips.set(url, bytes);
    return `<audio src="${escapeXml(url)}">${standIn.map(write).join('')}</audio>`;
  }
  const speak = speakElement(document.language, `\n${passages.map((each) => `  ${write(each)}\n`).join('')}`);
  return [
    { path: `${document.name}.ssml`, content: `<?xml version="1.0" encoding="UTF-8"?>\n${speak}\n` },
    ...Array.from(clips, ([path, content]) => ({ path, content })),
  ];
}

async function tagsFor(recording: Recording, { document }: MediaContext): Promise<Uint8Array> {
  const { title, attributes } = document;
  const end = Math.round(secondsOf(recording) * 1000);
  // What comes before the first heading is a chapter under the title, which that heading may be.
  const [first, ...rest] = recording.chapters;
  const opening = first?.seconds ? [{ title, seconds: 0 }] : [];
  const headed = first?.seconds && first.title === title ? rest : recording.chapters;
  const chapter = [...opening, ...headed].slice(0, MOST_CHAPTERS).map((each, index, all) => ({
    elementID: `chapter${index + 1}`,
    startTimeMs: Math.round(each.seconds * 1000),
    endTimeMs: Math.round((all[index + 1]?.seconds ?? end / 1000) * 1000),
    tags: { title: each.title },
  }));
  const contents = {
    elementID: 'contents',
    isOrdered: true,
    elements: chapter.map(({ elementID }) => elementID),
  };
  const { default: id3 } = await import('node-id3');
  return id3.create({
    title,
    length: String(end),
    ...(attributes.organization && { artist: attributes.organization }),
    ...(chapter.length > 0 && { chapter, tableOfContents: [contents] }),
  });
}

export const recordingPlugin = (): Plugin =>
  standardPlugin(
    'recording',
    {
      name: 'Recording',
      description: 'The script read aloud: SSML, and a WAV file.',
      usage: 'wordscript build FILE --media speech --out DIR',
      mediaTypes: ['speech', 'ssml'],
    },
    {
      install({ register, registered }) {
        register.mediaExport('ssml', (context) => ssmlFiles(passagesFor(context), context));
        register.mediaExport('speech', async (context) => {
          const passages = passagesFor(context);
          const sound = await record(passages, registered.voice, context);
          const wav = {
            path: `${context.document.name}.wav`,
            content: await toWav(sound),
            seconds: secondsOf(sound),
          };
          return [wav, ...ssmlFiles(passages, context)];
        });
      },
    },
  );

export const podcastPlugin = (): Plugin =>
  standardPlugin(
    'podcast',
    {
      name: 'Podcast',
      description: 'The script read aloud as an MP3, with a chapter for each heading.',
      usage: 'wordscript build FILE --media podcast --out DIR',
      mediaTypes: ['podcast'],
    },
    {
      install: ({ register, registered }) =>
        register.mediaExport('podcast', async (context) => {
          const sound = await record(passagesFor(context), registered.voice, context);
          const content = Buffer.concat([await tagsFor(sound, context), await toMp3(sound)]);
          return [{ path: `${context.document.name}.podcast.mp3`, content, seconds: secondsOf(sound) }];
        }),
    },
  );
