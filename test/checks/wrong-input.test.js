import { expect, test } from 'vitest';
import { diagnosticsOf } from '../support/script.js';

test.each([
  ['name', ['wrong-input']],
  ['code [[@ pattern: AA99]]', ['wrong-input']],
  ['code [[@ pattern: AA99, 9999]]', []],
  ['digits', []],
])('a prompt that takes only keys, and collects %s', async (type, ids) => {
  const diagnostics = await diagnosticsOf(`[[prompt Yours? [[@ input: keys]] [[collect it ${type} ]] ]]`);
  expect(diagnostics.map(({ id }) => id)).toEqual(ids);
});
