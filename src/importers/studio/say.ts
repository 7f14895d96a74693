import { carrierVoice } from '../../conversation/speech/voices.js';
import { readLanguage } from '../../language/attribute-values.js';
import { element, escaped, wrapped } from './markup.js';
import type { Section } from './section.js';
import { speechOf } from './templates.js';

const MOST_REPEATS = 10;
const SSML =
  /<\/?(speak|break|say-as|prosody|emphasis|phoneme|sub|lang|p|s|w|mark|amazon:[\w-]+)(\s[^<>]*)?\/?>/gi;
const READINGS = new Map([
  ['digits', 'digits'],
  ['characters', 'characters'],
  ['spell-out', 'characters'],
  ['telephone', 'phone'],
]);

/** A language property as a tag. `default` and an absent one give undefined. */
export function languageIn(section: Section, property: string): string | undefined {
  const written = section.setting(property);
  const [tag] = /^[a-z]{2,3}(?:[-_](?:[a-z]{2}|\d{3}))?(?=$|-)/i.exec(written) ?? [];
  if (!tag && written && written !== 'default')
    section.mark(`The ${property} "${written}" is not a fixed language. Set one, such as en-US.`);
  return tag && readLanguage(tag);
}

function withoutSsml(markup: string, section: Section): string {
  return markup
    .replace(/<break\s+time=["'](\d{1,5}ms|\d{1,2}(?:\.\d+)?s)["']\s*\/?>/gi, ' [[pause $1]] ')
    .replace(
      /<say-as\s+interpret-as=["']([\w-]+)["']\s*>([^<[\]]+|\s*\[\[\$ [^\]]+\]\]\s*)<\/say-as>/gi,
      (whole, kind: string, content: string) =>
        READINGS.has(kind) ? element('say-as', READINGS.get(kind) ?? '', content.trim()) : whole,
    )
    .replace(SSML, (_whole, tag: string) => {
      if (!/^(speak|p|s)$/i.test(tag))
        section.mark(
          `The SSML <${tag}> is left out, and its words are kept. Use an element or attribute for it.`,
        );
      return /^(speak|p|s|break)$/i.test(tag) ? ' ' : '';
    });
}

function audioOf(written: string, section: Section): string[] {
  const url = section.survey.withConstants(written);
  if (/^https?:/i.test(url) && !/\{[{%]/.test(url) && URL.canParse(url))
    return [element('play', escaped(new URL(url).href))];
  section.mark(
    `The audio "${written}" is not a fixed URL, so nothing is played. Add a play with a file or a URL.`,
  );
  return [];
}

/** What a Say/Play or a Gather widget says or plays. */
export function messageOf(section: Section): string[] {
  const [say, play, voice] = [section.setting('say'), section.setting('play'), section.setting('voice')];
  const language = languageIn(section, 'language');
  if (say) {
    const speaker = carrierVoice(voice, language ?? 'en-US');
    section.attributes.set('language', language ?? speaker?.language ?? 'en-US');
    if (speaker) section.attributes.set('voice', voice);
    else if (voice && voice !== 'default') section.mark(`The voice "${voice}" is not known. Choose another.`);
    if (play) section.mark(`The widget has both text and the audio "${play}". Only the text is kept.`);
  }
  const once = say
    ? wrapped(withoutSsml(speechOf(say, section), section))
    : play
      ? audioOf(play, section)
      : [];
  const loop = section.setting('loop') || '1';
  const times = /^\d+$/.test(loop) ? Math.min(Number(loop) || MOST_REPEATS, MOST_REPEATS) : 1;
  if (String(times) !== loop)
    section.mark(`Studio's loop was ${loop}. Here the number of times is ${times}.`);
  return Array.from({ length: times }, () => once).flat();
}

export function sayPlay(section: Section): string[] {
  const digits = section.setting('digits');
  if (digits) section.mark(`Studio played the tones "${digits}". Play a recording of them.`);
  return [...messageOf(section), section.follow('audioComplete')];
}
