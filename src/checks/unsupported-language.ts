import { answersOn } from '../conversation/channels.js';
import { languageOf } from '../conversation/machine/world.js';
import { recogniserOf } from '../conversation/speech/recognisers.js';
import { readLanguage } from '../language/attribute-values.js';
import type { Rule } from './rule.js';

/** A prompt listens for speech in a language that the carrier cannot recognise. Each language is reported once. */
export const unsupportedLanguage: Rule = ({ definition, warn }) => {
  if (!answersOn(definition, 'phone')) return;
  const { scopes, catalogues } = definition.meta;
  const reported = new Set<string>();
  for (const { meta } of Object.values(definition.states)) {
    if (meta.wait?.kind !== 'prompt') continue;
    const attributes = scopes[meta.scope ?? 0] ?? {};
    if (attributes.input === 'keys') continue;
    const listening = attributes.listen ? readLanguage(attributes.listen) : languageOf(attributes);
    for (const language of [listening, ...Object.keys(catalogues)]) {
      if (recogniserOf(language) || reported.has(language)) continue;
      reported.add(language);
      warn(
        'unsupported-language',
        `Twilio cannot recognise speech in ${language}, so spoken answers would be heard as English. Give each response a key, and add [[@ input: keys]].`,
        meta.at,
      );
    }
  }
};
