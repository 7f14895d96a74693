import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { recogniserOf } from '../../../src/conversation/speech/recognisers.js';
import { speakerOf } from '../../../src/conversation/speech/voices.js';
import { createWordscriptEngine } from '../../../src/index.js';
import { startServer } from '../../support/server.js';
import { elementsIn } from '../../support/xml.js';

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

describe('a recogniser', () => {
  it('is one that Twilio lists, for every language that it lists or speaks', () => {
    const known = listed('GatherLanguage');
    const given = [...known.filter((each) => each !== 'nar-IQ'), ...listed('SayLanguage')];
    expect(given.filter((each) => !known.includes(recogniserOf(each)))).toEqual(['cy-GB']);
    expect(known.filter((each) => /^[a-z]+-[A-Z]+$/.test(each) && recogniserOf(each) !== each)).toEqual([
      'nar-IQ',
      'zh-TW',
    ]);
  });

  it.each([
    ['de-AT', 'de-DE'],
    ['fr-BE', 'fr-FR'],
    ['zh-CN', 'cmn-Hans-CN'],
    ['zh-HK', 'yue-Hant-HK'],
    ['es-419', 'es-MX'],
    ['en-CA', 'en-CA'],
  ])('for %s is %s, over webhooks and relay alike', async (language, heard) => {
    const script = `[[@ language: ${language}]] [[prompt A? [[response 1, a]] ]]`;
    const server = await startServer({ 'x.ws': script, 'r.ws': `[[@ transport: relay]] ${script}` });
    const gather = await server.call('x');
    expect(elementsIn(gather.events.find(({ xml }) => xml).xml, 'Gather')[0].attributes.language).toBe(heard);
    const relay = await server.call('r');
    await relay.say('a');
    const frames = relay.events.flatMap(({ json }) => (json ? JSON.parse(json) : []));
    expect(frames.find(({ type }) => type === 'prompt').lang).toBe(heard);
    expect(relay.events.filter(({ type }) => type === 'error')).toEqual([]);
  });

  it('that Twilio lacks gets a warning, unless only keys are taken', async () => {
    const warned = async (attributes) => {
      const flow = await createWordscriptEngine().compile(`${attributes} [[prompt A? [[response 1]] ]]`);
      return flow.diagnostics.some(({ id }) => id === 'unsupported-language');
    };
    expect(await warned('[[@ language: cy-GB]]')).toBe(true);
    expect(await warned('[[@ language: cy-GB]] [[@ input: keys]]')).toBe(false);
    expect(await warned('[[@ language: cy-GB]] [[@ listen: en-GB]]')).toBe(false);
    expect(await warned('[[@ language: de-AT]]')).toBe(false);
  });

  it.each([
    ['date', '$MONTH'],
    ['time', '$TIME'],
    ['money', '$MONEY'],
    ['number', '$OPERAND'],
    ['digits', '$OOV_CLASS_DIGIT_SEQUENCE'],
    ['phone', '$FULLPHONENUM'],
  ])('waits through a pause in a %s, and is hinted %s', async (type, hint) => {
    const script = `[[prompt A? [[collect a ${type}]] [[response later]] ]]`;
    const server = await startServer({ 'x.ws': script, 'r.ws': `[[@ transport: relay]] ${script}` });
    const attributesOf = async (flow, verb) =>
      elementsIn((await server.call(flow)).events.find(({ xml }) => xml).xml, verb)[0].attributes;
    const { speechTimeout, hints } = await attributesOf('x', 'Gather');
    expect([speechTimeout, hints.split(',')]).toEqual(['2', expect.arrayContaining(['later', hint])]);
    expect((await attributesOf('r', 'ConversationRelay')).hints).toBe('later');
  });
});
