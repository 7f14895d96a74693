import { lookupsIn } from '../contracts/definition.js';
import type { Attribute, Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';
import type { Tag } from '../contracts/tag.js';
import { languageOf } from '../conversation/machine/world.js';
import { carrierVoice } from '../conversation/speech/voices.js';
import { readLanguage } from '../language/attribute-values.js';
import { didYouMean } from '../language/suggest.js';
import { currencyOf, KINDS, readAs } from './say-as/reading.js';

type Kind = (typeof KINDS)[number];

const sayAs: Tag = {
  description: `Reads a value as a person would. KIND is one of: ${KINDS.join(', ')}.`,
  words: ['KIND'],
  compile({ words: [word], at }, script) {
    const kind = KINDS.find((known) => known === word?.text.toLowerCase());
    const content = script.text();
    if (!kind) {
      const mend = didYouMean(word?.text ?? '', KINDS, `The kinds are: ${KINDS.join(', ')}.`);
      return script.error('bad-value', `say-as has no kind "${word?.text}". ${mend}`, word?.at ?? at);
    }
    const [text] = content;
    const language = readLanguage(script.attribute('language') ?? 'en-US');
    if (typeof text === 'string' && !lookupsIn(content).length && !readAs(kind, text, { language })) {
      script.warn('unreadable-value', `"${text}" is not clearly a ${kind}, so it is said as it stands.`, at);
    }
    script.say({ tag: 'say-as', params: kind, content });
  },
  read(text, kind, { attributes, language }) {
    // Dollars stay dollars when the conversation changes its language.
    const currency = attributes.currency?.toUpperCase() ?? currencyOf(languageOf(attributes));
    const reading = readAs(kind as Kind, text, { language, currency, timezone: attributes.timezone });
    return reading && { text: reading.written, spoken: reading.spoken, interpretAs: reading.interpretAs };
  },
};

const sub: Tag = {
  description: 'The head is spoken; the body is written.',
  head: 'SPOKEN',
  compile({ head, at, implied }, script) {
    const content = script.text();
    if (!content.length) {
      return script.error(
        'missing-word',
        'sub needs its written form too: [[sub Nine Elms [[ NineElms ]] ]].',
        at,
      );
    }
    if (head?.nodes.some((node) => node.type === 'element')) {
      script.error('not-literal', 'The spoken form of a sub is plain text.', head.at);
    }
    script.say({ tag: 'sub', params: head?.text, content, ...(implied && { implied }) });
  },
  read: (text, spoken) => ({ text, spoken: String(spoken), alias: true }),
};

const phoneme: Tag = {
  description: 'A pronunciation, in the International Phonetic Alphabet.',
  words: ['IPA'],
  compile({ words: [ipa], at, implied }, script) {
    const content = script.text();
    if (content.length)
      script.say({ tag: 'phoneme', params: ipa?.text, content, ...(implied && { implied }) });
    else script.error('missing-word', 'phoneme needs the word too: [[phoneme təˈmɑːtəʊ tomato]].', at);
  },
  read: (text, ipa) => ({ text, phoneme: String(ipa) }),
};

const shaped = (description: string, shape: RegExp, examples: string): Attribute => ({
  description,
  affects: ['speech', 'prompts'],
  validate(value) {
    if (!shape.test(value)) throw new Error(`"${value}" is not like ${examples}.`);
  },
});

const ATTRIBUTES: Readonly<Record<string, Attribute>> = {
  language: {
    description: 'The language that the text is written in.',
    affects: ['speech', 'prompts', 'variables'],
    validate: readLanguage,
  },
  currency: {
    ...shaped('The currency of money.', /^[a-z]{3}$/i, 'USD or EUR'),
    affects: ['speech', 'prompts', 'variables'],
  },
  rate: shaped(
    'How fast to speak.',
    /^((x-)?(slow|fast)|medium|([2-9]\d|1\d\d|200)%)$/i,
    'slow, x-fast or 85%',
  ),
  pitch: shaped('How high to speak.', /^((x-)?(low|high)|medium|[+-]\d+(\.\d+)?%)$/i, 'low, x-high or +5%'),
  volume: shaped(
    'How loud to speak.',
    /^((x-)?(soft|loud)|medium|silent|[+-]\d+(\.\d+)?db)$/i,
    'soft, loud or -6dB',
  ),
};

export const speechPlugin = (): Plugin =>
  standardPlugin(
    'speech',
    { name: 'Speech', description: 'Voices, readings and pronunciation.', usage: '[[say-as money 42.5]]' },
    {
      tags: { 'say-as': sayAs, sub, phoneme },
      install({ register, registered }) {
        for (const [name, attribute] of Object.entries(ATTRIBUTES)) register.attribute(name, attribute);
        register.attribute('voice', {
          description: 'Who speaks.',
          affects: ['speech', 'prompts'],
          validate(name) {
            const voices = [...registered.voice.keys()];
            if (carrierVoice(name, 'en-US') || voices.includes(name.toLowerCase())) return;
            throw new Error(
              `"${name}" is not a voice. Write one like Polly.Joanna-Neural or Google.en-GB-Neural2-A${voices.length ? `, or a plugin's: ${voices.join(', ')}` : ''}.`,
            );
          },
        });
      },
    },
  );
