import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { project, ROOT } from './project.js';

export const shipped = (...names) =>
  Object.fromEntries(names.map((name) => [`flows/${name}`, readFileSync(join(ROOT, 'flows', name))]));

/** A project, with ways to look at the site that it publishes. */
export function siteProject(files) {
  const made = project(files);
  const at = (name) => made.path(join('site', name));
  // Hidden folders are not entered: a watch makes and removes them meanwhile.
  const under = (folder) =>
    readdirSync(at(folder), { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'))
      .flatMap((entry) => (entry.isDirectory() ? under(`${folder}${entry.name}/`) : folder + entry.name));
  const names = () => under('').sort();
  const read = (name) => readFileSync(at(name), 'utf8');
  return {
    ...made,
    at,
    names,
    read,
    all: () => Object.fromEntries(names().map((name) => [name, read(name)])),
  };
}

export const catalogue = (translations) =>
  Object.entries(translations)
    .map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`)
    .join('\n');
