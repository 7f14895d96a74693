import { expect, it } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';

it("lets nobody change another caller's turn by editing their own", async () => {
  const engine = createWordscriptEngine();
  const flow = await engine.compile('Hello. [[prompt Go on? [[response 1, yes [[exit]] ]] ]]');
  const first = await engine.start(flow).next();
  const untouched = structuredClone(first);

  first.cues[0].runs[0].text = 'Goodbye.';
  first.cues.length = 1;
  first.prompt.choices[0].keys.push('7');

  expect(await engine.start(flow).next()).toEqual(untouched);
});
