import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const tagPlugin = (name) =>
  `{ manifest: { name: '${name}' }, install: ({ register }) => register.tag('${name}', {}) }`;

test('the config file and every file under plugins/ add to the standard plugins', async () => {
  const { run } = project({
    'wordscript.config.ts': `import { HeadingPlugin } from 'wordscript';
      const maxHeading: number = 12;
      export default { plugins: [HeadingPlugin({ maxHeading })] };`,
    'flows/plugins/one.ts': `import type { Plugin } from 'wordscript';
      export default (): Plugin => (${tagPlugin('one')});`,
    'flows/plugins/two.js': `module.exports = ${tagPlugin('two')};`,
    'flows/plugins/three.mjs': `export default [${tagPlugin('three')}];`,
    'flows/plugins/tags/four.json': '\ufeff{ "tagname": "four", "html": "<b>$value</b>" }',
    'flows/plugins/_part.js': 'export const part = 1;',
    'flows/plugins/package.json': '{}',
    'flows/main.ws': '[[h 12 a]] [[one b]] [[two c]] [[three d]] [[four e]] [[exit]]',
  });
  const { code, stdout, stderr } = await run(['compile', 'flows/main.ws']);
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toContain('b c d e');
}, 30_000);

const installing = (body) =>
  `export default { manifest: { name: 'Bad' }, async install({ register }) { ${body} } };`;

test.each([
  ['bad.js', 'export default {', 'Mend the file'],
  ['bad.js', 'export default 3', 'needs manifest'],
  ['bad.ts', 'throw null', 'Mend the file'],
  ['bad.js', installing("throw new Error('No key.')"), 'No key.\nMend the file'],
  ['bad.js', installing("register.tag('x')"), 'takes a name'],
  ['bad.js', "export default { manifest: { name: 'Bad', tags: 'x' }, install() {} }", 'as a list'],
  ['bad.json', '\ufeff{\n"tagname": "x",\n}', 'bad.json:2:15 is not a tag plugin. JSON allows no comma'],
  ['bad.json', '[]', 'one object'],
  ['bad.json', '{ "tagname": "good", "html": "$value" }', 'good.json) both register'],
])(
  'a plugin file %s that holds %j is named, with the mend',
  async (name, text, mend) => {
    const { run } = project({
      [`flows/plugins/${name}`]: text,
      'flows/plugins/good.json': '{ "tagname": "good", "html": "$value" }',
      'flows/main.ws': 'Hi.',
    });
    const { code, stderr } = await run(['compile', 'flows/main.ws']);
    expect(code).toBe(1);
    expect(stderr).toContain(name);
    expect(stderr).toContain(mend);
    expect(stderr).not.toMatch(/^\s+at /m);
  },
  30_000,
);

test('the plugins command shows roles, and what the manifest does not mention', async () => {
  const { run } = project({
    'flows/plugins/shop.js': `export default {
      manifest: { name: 'Shop', mediaTypes: ['kiosk'], deployTargets: ['van'], importTypes: ['in'], exportTypes: ['out'] },
      install({ register }) {
        for (const kind of ['lookup', 'action', 'speech', 'transcript']) register[kind]('till', () => {});
        register.resource('files', () => {});
        register.mediaExport('kiosk', () => []);
      },
    };`,
  });
  const lines = (await run(['plugins'])).stdout
    .split(/^Shop .*\n/m)[1]
    .trim()
    .split(/\n\s*/);
  expect(lines.join('; ')).toMatch(
    /^mediaTypes: kiosk; deployTargets: van; importTypes: in; exportTypes: out; action: till; lookup: till; speech: till; resource: files; transcript: till; from .*shop.js$/,
  );
  expect(JSON.parse((await run(['plugins', 'shop', '--json'])).stdout).registers.mediaExport).toEqual([
    'kiosk',
  ]);
}, 30_000);
