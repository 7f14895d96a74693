import { expect, it } from 'vitest';
import { checkCalledLater } from '../../src/cli/called-later.js';
import { registryFor } from '../../src/cli/project.js';
import { compile } from '../../src/compiler/compile.js';
import { project } from '../support/project.js';

it('warns of a call-later whose flow is missing, broken or not for campaigns', async () => {
  const root = project({
    'flows/main.ws': ['calback', 'plain', 'broken', 'callback', '[[$ call.flow]]']
      .map((name) => `[[call-later ${name}]]`)
      .join('\n'),
    'flows/plain.ws': 'Hello.',
    'flows/broken.ws': '[[go nowhere]]',
    'flows/out/callback.ws':
      '[[@ organization: Vets]] [[@ callback: +12025550100]] [[@ purpose: informational]] Hi.',
  }).path('flows');
  const registry = await registryFor(root);
  const warnings = await checkCalledLater(registry, await compile(registry, { root, path: 'main.ws' }));
  expect(warnings.map(({ line, message }) => `${line} ${message}`)).toEqual([
    '1 There is no flow "calback" to call with. Did you mean "callback"?',
    expect.stringMatching(/^2 .*lacks what a campaign needs/),
    expect.stringMatching(/^3 .*has errors/),
  ]);
});
