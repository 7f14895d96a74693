import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createWordscriptEngine } from '../../../src/index.js';
import { ROOT } from '../../support/project.js';

const input = fc.oneof(
  fc.constantFrom('0', '1', '1', '2', '2', '3', '8', '9', '104233').map((keys) => ({ keys })),
  fc.constantFrom({ silence: true }, { speech: 'mumble' }, { speech: 'say that again' }, { result: 'done' }),
);

it.each(['menu', 'helpdesk', 'survey', 'reminder'])(
  'gives calls of %s just what the machine itself gives',
  async (name) => {
    const logger = { debug() {}, info() {}, warn() {}, error() {} };
    const [rehearsing, tapped] = [createWordscriptEngine({ logger }), createWordscriptEngine({ logger })];
    // With a tap that may reword anything, no step is kept.
    tapped.hooks.speech.willSpeak.tap(() => {});
    const flows = await Promise.all(
      [rehearsing, tapped].map((engine) => engine.load(`${ROOT}flows/${name}.ws`)),
    );
    const setting = fc.record({
      medium: fc.constantFrom('phone', 'robocall', 'sms'),
      hour: fc.constantFrom(3, 15),
      first_name: fc.constantFrom('Ash', 'Oak'),
    });

    await fc.assert(
      fc.asyncProperty(
        setting,
        fc.array(input, { maxLength: 10 }),
        async ({ medium, hour, first_name }, inputs) => {
          const options = {
            call: { id: 'a', medium },
            now: () => Date.UTC(2027, 0, 5, hour),
            variables: { contact: { first_name } },
          };
          const [one, other] = [rehearsing.start(flows[0], options), tapped.start(flows[1], options)];
          for (const each of [undefined, ...inputs])
            expect(await one.next(each)).toEqual(await other.next(each));
        },
      ),
      { seed: 9, numRuns: 150 },
    );
  },
);
