import fc from 'fast-check';
import twilio from 'twilio';
import { describe, expect, it } from 'vitest';
import { createWordscriptEngine } from '../../../src/index.js';
import { twimlOf } from '../../../src/twilio/twiml/twiml.js';
import { startServer } from '../../support/server.js';
import { elementsIn } from '../../support/xml.js';

const engine = createWordscriptEngine();
const links = { turn: (number) => `https://ivr.example.org/voice/x?turn=${number}`, asset: (id) => id };

async function twiml(script, variables) {
  const { cues, prompt } = await engine.start(await engine.compile(script), { variables }).next();
  return twimlOf({ cues, next: 2, wait: prompt ?? { kind: 'end' } }, links, 1);
}

const says = (xml) => elementsIn(xml, 'Say');
const gather = async (script) => elementsIn(await twiml(script), 'Gather')[0].attributes;
const words = (text) => text.replace(/\s+/g, ' ').trim();

describe('speech', () => {
  it('is what the twilio package writes for the same verbs', async () => {
    const expected = new twilio.twiml.VoiceResponse();
    expected.say({ voice: 'Polly.Joanna-Neural', language: 'en-US' }, 'Ash & Oak <East>');
    expected.pause({ length: 2 });
    expected.play('https://example.org/a.mp3?x=1&y=2');
    expected.hangup();
    const script = '[[@ expects: name]] [[$ name]] [[pause 2s]] [[play https://example.org/a.mp3?x=1&y=2]]';
    expect(await twiml(script, { name: 'Ash & Oak <East>' })).toBe(expected.toString());
  });

  it('keeps a sentence with a reading in one Say, with its spaces', async () => {
    const [say, ...others] = says(await twiml('Room [[say-as digits 204]] is ready'));
    expect(others).toEqual([]);
    expect(say.text).toBe('Room 204 is ready');
    expect(say.inner[0]).toBe('say-as');
  });

  it.each([
    ['Polly.Joanna-Neural', ['prosody', 'prosody']],
    ['Polly.Joanna', ['prosody', 'emphasis']],
    ['Polly.Joanna-Generative', []],
    ['woman', []],
  ])('gives %s only the tags that it has, and every word', async (voice, tags) => {
    const xml = await twiml(`[[@ voice: ${voice}]] [[@ rate: slow]] [[@ pitch: +5%]] Come [[em today]].`);
    const [say] = says(xml);
    expect(say.inner).toEqual(tags);
    expect(say.text).toBe('Come today.');
    expect(xml.includes('pitch=')).toBe(voice === 'Polly.Joanna');
  });

  it('writes a fraction of a second as a break, since Pause takes whole seconds', async () => {
    expect(await twiml('Wait. [[pause 1.5s]] Go.')).toContain("Wait.<break time='1500ms'/></Say>");
    expect(await twiml('[[pause 0.2s]] Go.')).toContain('<Pause length="1"/>');
  });

  it('says any text of a script or a variable, in well-formed TwiML', async () => {
    const unit = fc.oneof(
      fc.constantFrom(...'<>&"\'$[]\\ ', '$&', ']]>', '&amp;', '\0'),
      fc.string({ unit: 'grapheme', maxLength: 1 }),
    );
    const text = fc.string({ unit, maxLength: 30 });
    const audible = (given) => words(given.replace(/[\0\u200b\u2060\ufeff]/g, '').normalize());
    await fc.assert(
      fc.asyncProperty(text, text, async (written, value) => {
        const script = `[[@ expects: v]] a${written.replace(/[[\]\\]/g, '\\$&')}z [[b [[sub so [[ x[[$ v]]y ]] ]] ]] b[[$ v]]c`;
        const said = says(await twiml(script, { v: value })).map((say) => say.text);
        expect(audible(said.join(' '))).toBe(audible(`a${written}z x${value}y b${value}c`));
      }),
      { seed: 2, numRuns: 200 },
    );
  });
});

describe('long speech', () => {
  const sentences = (count, word) =>
    Array.from({ length: count }, (_, index) => `This ${word} is number ${index}.`).join(' ');

  it.each([
    ['sentences', sentences(400, 'sentence')],
    ['accents, which grow when they are URL-encoded', sentences(400, 'éééééé & ééé')],
  ])('is split at the ends of %s', async (_name, text) => {
    const said = says(await twiml(text)).map((say) => say.text);
    expect(said.length).toBeGreaterThan(3);
    expect(said.filter((piece) => !piece.endsWith('.') || piece.length > 3000)).toEqual([]);
    expect(said.join(' ')).toBe(text);
  });

  it("passes the carrier's limits whole, over several documents when one cannot hold it", async () => {
    const text = `${sentences(4000, 'sentence')} ${'ß'.repeat(5000)}`;
    const marked = 'a [[em b]] '.repeat(300);
    const server = await startServer({
      'x.ws': `[[prompt [[b ${text}]] ${marked} Go on? [[response yes [[ Good. ]] ]] ]]`,
    });
    const call = await server.call('x');
    expect(call.events.filter(({ type }) => type === 'error')).toEqual([]);
    expect(call.heard.replaceAll(' ', '')).toBe(`${text}${'ab'.repeat(300)}Go on?`.replaceAll(' ', ''));
    expect(call.events.filter(({ type }) => type === 'twiml').length).toBeGreaterThan(1);
    await call.say('yes');
    expect(call.heard).toBe('Good.');
  });
});

describe('a prompt', () => {
  it('takes speech and one key at once, with hints, and reports silence', async () => {
    expect(await gather('[[prompt Which? [[response billing, my bill]] [[response sales]] ]]')).toMatchObject(
      {
        input: 'dtmf speech',
        numDigits: '1',
        hints: 'billing,my bill,sales',
        actionOnEmptyResult: 'true',
        timeout: '5',
      },
    );
  });

  it('follows its attributes', async () => {
    const script =
      '[[prompt Code? [[@ input: keys]] [[@ timeout: 2500ms]] [[collect code digits [[@ length: 6]] ]] ]]';
    const attributes = await gather(script);
    expect(attributes).toMatchObject({ input: 'dtmf', numDigits: '6', timeout: '3' });
    expect(attributes).not.toHaveProperty('speechTimeout');
  });

  it('may be interrupted, unlike what comes before it, unless bargein is off', async () => {
    const parents = async (script) => says(await twiml(script)).map((say) => say.parent);
    expect(await parents('Hi. [[prompt Go? [[response yes]] ]]')).toEqual(['Response', 'Gather']);
    expect(await parents('Hi. [[prompt Go? [[@ bargein: false]] [[response yes]] ]]')).toEqual([
      'Response',
      'Response',
    ]);
  });

  it("stays within the carrier's limits on hints", async () => {
    const responses = Array.from({ length: 700 }, (_, index) => `[[response item ${index}]]`).join(' ');
    const server = await startServer({
      'x.ws': `[[prompt Which? ${responses} [[response ${'long '.repeat(30)}]] ]]`,
    });
    expect((await server.call('x')).waiting).toBe('gather');
  });
});
