import { describe, expect, it } from 'vitest';
import { innerOf } from '../../src/conversation/engine.js';
import { sampleInputs } from '../../src/script-tests/answers.js';
import { gatherAttributes } from '../../src/twilio/twiml/gather.js';
import { diagnosticsOf, engineWith, heard } from '../support/script.js';

const read = ({ speech, keys, attributes: { prefix = 'A' } }) => {
  const digits = /\d{3}/.exec(keys || speech)?.[0];
  return digits && prefix + digits;
};
const order = {
  read,
  readBack: (value) => ({ text: `order ${value}`, spoken: [...value].join(' ') }),
  hints: ({ attributes }) => ['order number', attributes.prefix ?? 'A'],
  keyCount: 3,
  pauses: true,
  sample: '123',
  attributes: {
    prefix: {
      validate(value) {
        if (!/^[A-Z]$/.test(value)) throw new Error('Write one capital.');
      },
    },
  },
};
const withType = (type) => engineWith(({ register }) => register.type('order', type));
const asking = (attributes = '') => `[[prompt Which? [[collect id order ${attributes}]] ]] Got [[$ id]].`;

describe('register.type', () => {
  it('needs only read, which gets speech or keys and the attributes as written', async () => {
    const { engine } = withType({ read });
    expect(await heard(asking('[[@ prefix: B]]'), [{ speech: 'it is 407' }], engine)).toEqual([
      'Which?',
      'Got B407.',
    ]);
    expect(await heard(asking(), [{ keys: '407#' }], engine)).toEqual(['Which?', 'Got A407.']);
    expect(await diagnosticsOf(asking('[[@ prefix: B]]'), engine)).toEqual([]);
    expect(() => withType({})).toThrow('the type "order" needs a read() function');
  });

  it('takes a record as a value', async () => {
    const { engine } = withType({ read: ({ speech }) => ({ size: speech.length }) });
    const said = await heard(
      '[[prompt Which? [[collect id order]] ]] [[$ id.size]]',
      [{ speech: 'four' }],
      engine,
    );
    expect(said[1]).toBe('4');
  });

  it('says the value back as declared, or as it stands when that fails', async () => {
    const confirming = asking('[[@ confirm: true]]');
    expect((await heard(confirming, [{ keys: '407' }], withType(order).engine))[1]).toContain('order A407');
    const { engine, logged } = withType({ read, readBack: () => undefined });
    expect((await heard(confirming, [{ keys: '407' }], engine))[1]).toContain('A407');
    expect(logged('error')[0].message).toContain('readBack');
  });

  it('tells the recogniser, the keypad and the test generator', async () => {
    const { engine } = withType(order);
    const flow = await engine.compile(asking('[[@ prefix: Q]]'));
    const { prompt } = await engine.start(flow).next();
    expect(gatherAttributes(prompt)).toMatch(/numDigits="3".*speechTimeout="\d".*hints="order number,Q"/);
    const { collect } = Object.values(flow.definition.states).find(({ meta }) => meta.wait).meta.wait;
    const types = innerOf(flow).runnable.registry.type;
    expect(sampleInputs(types, collect, 'en-US')).toEqual([[{ keys: '123' }, { speech: '123' }]]);
  });

  it("checks its attributes, and those of another type's", async () => {
    const { engine } = withType(order);
    const messageOf = async (script) => (await diagnosticsOf(script, engine))[0].message;
    expect(await messageOf(asking('[[@ prefix: 7]]'))).toContain('Write one capital.');
    expect(await messageOf(asking('[[@ min: 7]]'))).toContain('has none');
    expect(await messageOf('[[prompt When? [[collect day date [[@ prefix: B]] ]] ]]')).toContain('has none');
    expect(await messageOf('[[prompt When? [[collect id ordr]] ]]')).toContain('"order"');
  });

  it.each([
    ['throws', ({ speech }) => JSON.parse(speech)],
    ['is async', () => Promise.reject(new Error('late'))],
  ])('logs a read that %s, and asks again', async (_, faulty) => {
    const { engine, logged } = withType({ read: faulty });
    expect((await heard(asking(), [{ speech: 'tulip' }], engine))[1]).toMatch(/^Sorry.*Which\?$/s);
    expect(logged('error')).toHaveLength(1);
    expect(logged('error')[0].message).toContain('script.ws:1: The answer type "order" failed');
    await heard(asking('[[@ secret: true]]'), [{ speech: 'daisy' }], engine);
    expect(logged('error')[1].message).not.toContain('daisy');
  });
});
