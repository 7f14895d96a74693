import { expect, it } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';

it.each([
  ['Hello [[if x [[ big ]] ]]world.', 'Hello world.', 'Hello big world.'],
  ['Hello [[if x [[ friend ]] ]].', 'Hello.', 'Hello friend.'],
  ['Two item[[if x [[ s ]] ]] left.', 'Two item left.', 'Two items left.'],
])('spaces %s rightly on both branches', async (script, ...expected) => {
  const engine = createWordscriptEngine();
  const flow = await engine.compile(`[[@ expects: x]] ${script}`);
  const turns = await Promise.all([false, true].map((x) => engine.start(flow, { variables: { x } }).next()));
  expect(turns.map(({ text }) => text)).toEqual(expected);
});
