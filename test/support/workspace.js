import { quietLogger } from '../../src/contracts/logger.js';
import { createRegistry } from '../../src/contracts/registry.js';
import { Workspace } from '../../src/editor/workspace.js';
import { standardPlugins } from '../../src/index.js';
import { project } from './project.js';

/** The standard plugins, and one more for each `install`. */
export function registryWith(...installs) {
  const plugins = installs.map((install, index) => ({ manifest: { name: `Mine ${index + 1}` }, install }));
  return createRegistry([...standardPlugins(), ...plugins], quietLogger);
}

/** A flows folder as an editor has it. A `‸` in a file is left out, and gives `file` and `position`. */
export function editing(files, ...installs) {
  const texts = Object.entries(typeof files === 'string' ? { 'main.ws': files } : files);
  const home = project(Object.fromEntries(texts.map(([path, text]) => [path, text.replace('‸', '')])));
  const [path, text] = texts.find(([, text]) => text.includes('‸')) ?? texts[0];
  const lines = text.split('‸')[0].split('\n');
  return {
    ...home,
    workspace: new Workspace(registryWith(...installs), home.dir),
    file: home.path(path),
    position: { line: lines.length - 1, character: lines.at(-1).length },
  };
}
