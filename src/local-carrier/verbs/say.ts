import { Fault } from '../fault.js';
import { anyText, languageTag, whole } from '../schema.js';
import { featuresIn, markedUpText, SSML, spokenText, writtenText } from '../ssml.js';
import { repeats, type Verb } from '../verb.js';
import { lackedBy, voiceNamed } from '../voices.js';

/** An account's default voice is a setting, so assume the least able. */
const DEFAULT_VOICE = 'man';
const MAX_ENCODED = 4500;

/** Speaks text or SSML. */
export const say: Verb = {
  attributes: { voice: anyText, language: languageTag, loop: whole(0) },
  children: SSML,
  text: true,

  check(tag) {
    const { voice: name = DEFAULT_VOICE, language } = tag.attributes;
    const voice = voiceNamed(name);
    if (language && voice.languages.length > 0 && !voice.languages.includes(language.split('-')[0] ?? '')) {
      throw new Fault(13511, `The voice ${name} does not speak ${language}. Choose one that does.`);
    }
    const features = featuresIn(tag);
    const lacking = lackedBy(voice, features);
    if (lacking) throw new Fault(13520, `The voice ${name} lacks <${lacking}>. Remove it or change voice.`);
    if (!spokenText(tag) && !features.includes('break')) throw new Fault(13520, '<Say> has nothing to say.');

    const markup = markedUpText(tag);
    const { length } = voice.countsTags ? markup : writtenText(tag);
    if (length > voice.limit) {
      throw new Fault(13521, `<Say> has ${length} characters; ${name} takes ${voice.limit}. Split it.`);
    }
    const encoded = encodeURIComponent(markup).length;
    if (encoded > MAX_ENCODED) {
      throw new Fault(
        13521,
        `<Say> has ${encoded} characters URL-encoded; the limit is ${MAX_ENCODED}. Split it.`,
      );
    }
  },

  run(tag, { line }) {
    const { voice = DEFAULT_VOICE, language = 'en-US' } = tag.attributes;
    const text = spokenText(tag);
    for (let left = text ? repeats(tag.attributes.loop) : 0; left > 0; left--) {
      line.emit({ type: 'say', text, voice, language });
      line.passWords(text);
    }
    return undefined;
  },
};
