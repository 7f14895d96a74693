import type { Span, Template } from '../contracts/definition.js';
import { languageOf } from '../conversation/machine/world.js';
import { carrierVoice, type Speaker, speakerOf } from '../conversation/speech/voices.js';
import type { Rule } from './rule.js';

const ATTRIBUTES = [
  ['pitch', 'pitch'],
  ['rate', 'prosody'],
  ['volume', 'prosody'],
] as const;

const spansIn = (template: Template): Span[] =>
  template.flatMap((part) => (typeof part === 'string' ? [] : [part, ...spansIn(part.content ?? [])]));

/** Emphasis can be had by prosody, and `sub` and `say-as` by their words, so those are not lost. */
function lostFrom(template: Template, { features }: Speaker): string[] {
  return spansIn(template).flatMap(({ tag, emphasis }) => {
    if (tag === 'phoneme' && !features.includes('phoneme')) return ['phoneme'];
    return emphasis && !features.includes('emphasis') && !features.includes('prosody') ? ['emphasis'] : [];
  });
}

/** Speech markup that the voice has nothing like. An attribute is reported at the first words that it holds for. */
export const unsupportedSsml: Rule = ({ definition: { meta }, warn }, { live }) => {
  const translations = Object.keys(meta.catalogues);
  const reported = new Set<string>();
  for (const action of live) {
    if (action.type !== 'say') continue;
    const { parts, at, scope = 0 } = action.params;
    const attributes = meta.scopes[scope] ?? {};
    // What a plugin's voice can do is not known.
    if (attributes.voice && !carrierVoice(attributes.voice, 'en-US')) continue;
    const asked = ATTRIBUTES.filter(([name]) => attributes[name]);
    if (!asked.length && parts.every((part) => typeof part === 'string')) continue;
    for (const language of [languageOf(attributes), ...translations]) {
      const speaker = speakerOf({ name: attributes.voice, language });
      const voice = speaker.name ?? `for ${language}`;
      const lost = lostFrom(parts, speaker);
      for (const [name, feature] of asked) {
        const key = `${voice} ${name} ${attributes[name]}`;
        if (!speaker.features.includes(feature) && !reported.has(key)) lost.push(name);
        reported.add(key);
      }
      for (const what of lost) {
        warn(
          'unsupported-ssml',
          `The voice ${voice} has no ${what}, so these words are said without it. Remove it, or choose a voice that has it, such as one of Polly's standard voices.`,
          at,
        );
      }
    }
  }
};
