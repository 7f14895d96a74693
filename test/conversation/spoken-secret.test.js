import { expect, it } from 'vitest';
import { scrub } from '../../src/conversation/secrets.js';
import { compiled, engineWith } from '../support/script.js';

const knowing = (secret) => ({ variables: {}, secrets: { names: [], values: [secret] } });

it.each([
  ['4821', 'four eight two one', '****'],
  ['4821', 'I said Forty-eight, twenty-one!', 'I said ****!'],
  ['4821', 'four thousand eight hundred and twenty one', '****'],
  ['4821', 'forty eight hundred twenty one', '****'],
  ['4821', 'it is for ate to won okay', 'it is **** okay'],
  ['4821', '4 8, um, let me 2 1', '****'],
  ['4821', 'four eight, I want to say, two one', '****'],
  ['4821', 'cuatro ocho dos uno', '****'],
  ['4821', 'quarante-huit vingt et un', '****'],
  ['4821', 'viertausendachthunderteinundzwanzig', '****'],
  ['4821', '٤٨٢١', '****'],
  ['0077', 'double oh double seven', '****'],
  ['7700', '77 hundred', '****'],
  ['4081', 'four oh eight one', '****'],
  ['four eight two one', 'keys 4821', 'keys ****'],
  ['+12025550142', 'five five five zero one four two', '****'],
  ['1979-09-27', 'born the twenty seventh of September seventy nine', 'born the ****'],
  ['Blue Jay', 'b l u e j a y, bluejay', '****, ****'],
  ['4821', 'four tickets for two at eight', 'four tickets for two at eight'],
])('masks %s in "%s"', (secret, said, shown) => expect(scrub(knowing(secret), said)).toBe(shown));

it.each([
  '[[prompt Next? [[response billing]] [[response no]] ]]',
  '[[prompt Next? [[collect note text]] ]]',
  '[[prompt Next? [[collect day date]] ]]',
])('keeps a secret that is said again out of hooks and variables, at %s', async (next) => {
  const seen = [];
  const { engine } = engineWith(({ hooks }) => {
    for (const hook of Object.values(hooks).flatMap(Object.values))
      hook.tap((event) => void seen.push(event));
  });
  const conversation = engine.start(
    await compiled(`[[prompt PIN? [[@ secret]] [[collect pin digits]] ]] ${next}`, engine),
  );
  await conversation.next();
  await conversation.next({ speech: 'four eight two one' });
  const { variables } = await conversation.next({ speech: 'billing, four eight two one' });
  expect(JSON.stringify(seen)).toMatch(/"(billing, )?\*{4}"/);
  expect(JSON.stringify([seen, variables])).not.toMatch(/eight|4821/);
});
