import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { speakerOf } from '../../../src/conversation/speech/voices.js';
import { startServer } from '../../support/server.js';

const TYPES = readFileSync('node_modules/twilio/lib/twiml/VoiceResponse.d.ts', 'utf8');
/** The values that the twilio package lists for an attribute. */
const listed = (type) =>
  new RegExp(`type ${type} = (.*);`)
    .exec(TYPES)[1]
    .split(' | ')
    .map((value) => JSON.parse(value));

describe('a language', () => {
  it('has a voice that Twilio lists, if Twilio speaks it', () => {
    const voices = listed('SayVoice');
    const languages = listed('SayLanguage');
    expect(languages).toContain('ru-RU');
    expect(languages.filter((language) => !voices.includes(speakerOf({ language }).name))).toEqual([]);
  });

  it.each([
    ['woman', 'de-DE', 'woman', 'de-DE'],
    ['woman', 'ja-JP', 'Polly.Kazuha-Neural', 'ja-JP'],
    ['Polly.Aditi', 'hi-IN', 'Polly.Aditi', 'hi-IN'],
    ['Polly.Aditi', 'en-US', 'Polly.Aditi', 'en-IN'],
    ['Polly.Maxim', 'en-US', 'Polly.Joanna-Neural', 'en-US'],
    ['Polly.Mía-Generative', 'es-ES', 'Polly.Mía-Generative', 'es-MX'],
    ['Google.cmn-CN-Wavenet-A', 'zh-CN', 'Google.cmn-CN-Wavenet-A', 'cmn-CN'],
  ])('keeps %s only if it speaks %s', (name, language, speaker, spoken) => {
    expect(speakerOf({ name, language })).toMatchObject({ name: speaker, language: spoken });
  });

  it.each(['ru', 'uk', 'hi', 'ar', 'zh', 'zh-HK', 'no', 'es-419'])(
    'is spoken and listened for by a name that Twilio has: %s',
    async (language) => {
      const server = await startServer({
        'x.ws': `[[@ language: ${language}]] [[prompt [[em A]]? [[response 1]] ]]`,
      });
      const { events, waiting } = await server.call('x');
      expect([waiting, events.filter(({ type }) => type === 'error')]).toEqual(['gather', []]);
      const [, listensIn] = /<Gather[^>]* language="([^"]+)/.exec(events.find(({ xml }) => xml).xml);
      expect(listed('GatherLanguage')).toContain(listensIn);
    },
  );
});
