import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { project, ROOT } from './project.js';

export const shipped = (...names) =>
  Object.fromEntries(names.map((name) => [`flows/${name}`, readFileSync(join(ROOT, 'flows', name))]));

/** A project, with ways to look at the site that it publishes. */
export function siteProject(files) {
  const made = project(files);
  const at = (name) => made.path(join('site', name));
  const names = () =>
    readdirSync(at(''), { recursive: true })
      .filter((name) => !name.startsWith('.') && statSync(at(name)).isFile())
      .sort();
  const read = (name) => readFileSync(at(name), 'utf8');
  return { ...made, at, names, read, all: () => Object.fromEntries(names().map((name) => [name, read(name)])) };
}

export const catalogue = (translations) =>
  Object.entries(translations)
    .map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`)
    .join('\n');
