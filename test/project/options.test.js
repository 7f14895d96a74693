import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const tagPlugin = (name) =>
  `{ manifest: { name: '${name}' }, install: ({ register }) => register.tag('${name}', {}) }`;

test('the config file and every module in plugins/ add to the standard plugins', async () => {
  const { run } = project({
    'wordscript.config.ts': `import { HeadingPlugin } from 'wordscript';
      const maxHeading: number = 12;
      export default { plugins: [HeadingPlugin({ maxHeading })] };`,
    'flows/plugins/one.ts': `import type { Plugin } from 'wordscript';
      export default (): Plugin => (${tagPlugin('one')});`,
    'flows/plugins/two.js': `module.exports = ${tagPlugin('two')};`,
    'flows/plugins/three.mjs': `export default [${tagPlugin('three')}];`,
    'flows/main.ws': '[[h 12 a]] [[one b]] [[two c]] [[three d]] [[exit]]',
  });
  const { code, stdout, stderr } = await run(['compile', 'flows/main.ws']);
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toContain('b c d');
}, 30_000);

test.each(['export default {', 'export default 3'])(
  'a plugin file that holds %j is named',
  async (text) => {
    const { run } = project({ 'flows/plugins/bad.js': text, 'flows/main.ws': 'Hi.' });
    const { code, stderr } = await run(['compile', 'flows/main.ws']);
    expect(code).not.toBe(0);
    expect(stderr).toContain('bad.js');
    expect(stderr).not.toMatch(/^\s+at /m);
  },
  30_000,
);
