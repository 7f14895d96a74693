// What is written against a release keeps working: the built package has exactly what surface.yaml lists.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { usageOf } from '../../src/compiler/validate.js';
import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { schema } from '../../src/project/settings.js';
import { project, ROOT } from '../support/project.js';
import { expectSame, inSource, SURFACE } from './surface.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const groups = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

async function exportsOf({ types, default: code }) {
  const values = Object.keys(await import(join(ROOT, code)));
  const declared = read(types);
  const names = [
    ...groups(declared, /^export (?:type )?\{([^}]*)\}/gm).flatMap((list) =>
      groups(list, /(\w+)\s*(?:,|$)/g),
    ),
    ...groups(declared, /^export (?:interface|type) (\w+)/gm),
  ];
  return [...values, ...names.filter((name) => !values.includes(name)).map((name) => `type ${name}`)];
}

/** A command and all below it, as its help gives them: a line for its arguments, and one for each flag. */
async function commandsUnder(run, path = []) {
  const { stdout } = await run([...path, '--help']);
  const entries = (title) =>
    groups(stdout.split(`\n${title}:\n`)[1]?.split('\n\n')[0] ?? '', /^ {2}(\S.*?)(?: {2}|$)/gm);
  const usage = /^Usage: (.*)/.exec(stdout)[1].replace(' [options]', '');
  const flags = entries('Options').filter((flag) => flag !== '-h, --help');
  const lines = [usage, ...flags.map((flag) => ['wordscript', ...path, flag].join(' '))];
  for (const [name] of entries('Commands').map((entry) => entry.split(' ')))
    if (name !== 'help') lines.push(...(await commandsUnder(run, [...path, name])));
  return lines;
}

/** What a plugin is given when it is installed beside the standard ones. */
function pluginContext() {
  const install = vi.fn();
  const onlooker = { manifest: { name: 'Onlooker' }, install };
  createWordscriptEngine({ plugins: [...standardPlugins(), onlooker] });
  return install.mock.lastCall[0];
}

const FOUND = {
  async exports() {
    const entries = Object.entries(JSON.parse(read('package.json')).exports);
    const lists = entries.map(async ([path, entry]) => {
      const name = `wordscript${path.slice(1)}`;
      return entry.types ? (await exportsOf(entry)).map((each) => `${name} ${each}`) : name;
    });
    return (await Promise.all(lists)).flat();
  },
  commands: () => commandsUnder(project().run),
  settings: () => [...new Set([...Object.keys(schema.shape), ...inSource(/process\.env\.([A-Z_]+)/g)])],
  tags: () => [...pluginContext().registered.tag].map(([name, tag]) => usageOf(name, tag)),
  // The registry numbers a name that several plugins share.
  attributes: () => [
    ...new Set([...pluginContext().registered.attribute.keys()].map((name) => name.split(' ')[0])),
  ],
  hooks: () =>
    Object.entries(pluginContext().hooks).flatMap(([group, hooks]) =>
      Object.keys(hooks).map((name) => `${group}.${name}`),
    ),
  register: () => Object.keys(pluginContext().register),
};

for (const [part, find] of Object.entries(FOUND))
  it(`keeps the promised ${part}`, async () => expectSame(SURFACE[part], await find()), 120_000);

it('explains each setting in .env.example', () => {
  expect(groups(read('.env.example'), /^(\w+)=/gm).sort()).toEqual(SURFACE.settings.toSorted());
});
