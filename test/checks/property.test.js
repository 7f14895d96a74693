import fc from 'fast-check';
import { expect, test } from 'vitest';
import { engineWith } from '../support/script.js';

const SECTIONS = ['a', 'b', 'c'];
const target = fc.constantFrom(...SECTIONS);
const variable = fc.constantFrom('x', 'y');
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(' '));
const maybe = (part) => fc.oneof(fc.constant(''), part);
const element = (start, ...parts) => joined(...parts).map((text) => `[[${start}\n${text} ]]`);

const jump = fc.oneof(
  fc.constant('[[exit]]'),
  target.map((name) => `[[go ${name}]]`),
);
const simple = fc.oneof(
  fc.constant('Hello.'),
  variable.map((name) => `[[set ${name} some]]`),
  variable.map((name) => `[[$ ${name}]]`),
  target.map((name) => `[[detour ${name}]]`),
);

/** Every choice rests on what the caller did, so the inputs decide the whole call. */
function block(depth) {
  if (!depth) return joined(maybe(simple), maybe(maybe(jump)));
  const inner = block(depth - 1);
  const prompt = element(
    'prompt Which?',
    maybe(fc.constantFrom('[[@ attempts: 1]]', '[[@ attempts: 2]]')),
    element('response 1', inner),
    fc.oneof(
      element('response 2', inner),
      element('collect x number', maybe(fc.constant('[[@ confirm: true]]'))),
    ),
    ...['noinput', 'noinput', 'nomatch', 'giveup', 'keyword 0'].map((tag) =>
      maybe(maybe(element(tag, inner))),
    ),
  );
  return joined(maybe(simple), fc.oneof(prompt, prompt, element('if x', inner), simple), maybe(jump));
}

const script = joined(
  fc.constantFrom('[[set x]]', '[[set x]] [[set y]]', '[[if call.to [[set x]] [[set y]] ]]'),
  block(2),
  ...SECTIONS.map((name) => element(`section ${name}`, block(1))),
);
const input = fc.constantFrom(
  ...['0', '1', '2', '7'].map((keys) => ({ keys })),
  { speech: 'what' },
  { speech: 'repeat that' },
  { silence: true },
);

test('what check does not report does not happen on any call', async () => {
  const seen = { ran: 0, clean: 0, silent: 0 };
  const { engine, logged } = engineWith();
  const holds = async (source, calls) => {
    const flow = await engine.compile(source).catch((error) => {
      expect(error.diagnostics.map(({ id }) => id)).not.toContain('plugin-failed');
    });
    if (!flow) return;
    const ids = new Set(flow.diagnostics.map(({ id }) => id));
    const [errors, warnings] = [logged('error').length, logged('warn').length];
    seen.ran++;
    if (!ids.size) seen.clean++;
    for (const inputs of calls) {
      const conversation = engine.start(flow);
      let turn = await conversation.next();
      for (const given of inputs) if (!turn.done) turn = await conversation.next(given);
      if (ids.has('silent-caller-loop')) continue;
      if (!turn.done) seen.silent++;
      for (let silences = 0; silences < 90 && !turn.done; silences++)
        turn = await conversation.next({ silence: true });
      expect(turn.done).toBe(true);
    }
    // A guarded loop is left to the step limit. Nothing else may fail a call.
    const failures = logged('error').slice(errors);
    if (!ids.has('silent-caller-loop'))
      expect(failures.filter(({ message }) => !/steps/.test(message))).toEqual([]);
    if (!source.includes('[[if x'))
      expect(failures.filter(({ message }) => /steps/.test(message))).toEqual([]);
    if (!ids.has('maybe-unset')) expect(logged('warn').slice(warnings)).toEqual([]);
  };
  const calls = fc.array(fc.array(input, { maxLength: 8 }), { minLength: 3, maxLength: 3 });
  await fc.assert(fc.asyncProperty(script, calls, holds), { seed: 4, numRuns: 100 });
  expect(seen.clean).toBeGreaterThan(2);
  expect(seen.silent).toBeGreaterThan(40);
}, 120_000);
