import type { Command } from 'commander';
import { usageOf } from '../../compiler/validate.js';
import { type Kinds, type Plugin, ROLES } from '../../contracts/plugin.js';
import type { Registry } from '../../contracts/registry.js';
import { UserError } from '../../contracts/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import { printJson } from '../options.js';
import { registryFor } from '../project.js';

const idOf = ({ id, manifest }: Plugin): string => id ?? manifest.name;

/** The role in a manifest that lists what is registered as each kind. */
const ROLE_OF: Readonly<Record<string, (typeof ROLES)[number] | undefined>> = {
  tag: 'tags',
  mediaExport: 'mediaTypes',
  deploy: 'deployTargets',
  import: 'importTypes',
  export: 'exportTypes',
};

/** The names that a plugin has registered and still holds, by kind. */
function registeredBy(plugin: Plugin, { owners }: Registry): Record<string, string[]> {
  const kinds = (Object.keys(owners) as (keyof Kinds)[]).map((kind) => {
    // The registry numbers a name that several plugins may share.
    const names = [...owners[kind]].flatMap(([name, owner]) =>
      owner === plugin ? name.replace(/ \d+$/, '') : [],
    );
    return [kind, names.filter(Boolean)] as const;
  });
  return Object.fromEntries(kinds.filter(([, names]) => names.length));
}

/** A line for each role in the manifest, then for whatever else the plugin registers. */
function rolesOf(plugin: Plugin, registry: Registry): string[] {
  const { manifest, file } = plugin;
  const others = Object.entries(registeredBy(plugin, registry)).map(([kind, names]) => {
    const role = ROLE_OF[kind];
    return [kind, names.filter((name) => !(role && manifest[role]?.includes(name)))] as const;
  });
  const lines = [...ROLES.map((role) => [role, manifest[role] ?? []] as const), ...others]
    .filter(([, names]) => names.length)
    .map(([label, names]) => `${label}: ${names.join(', ')}`);
  return file ? [...lines, `from ${file}`] : lines;
}

export function pluginsCommand(program: Command): void {
  program
    .command('plugins')
    .description('list the plugins, or explain one')
    .argument('[id]', "a plugin's id or name")
    .option('--flows <dir>', 'the flows folder whose plugins to load', 'flows')
    .option('--json', 'print the manifests as JSON')
    .action(plugins);
}

async function plugins(
  id: string | undefined,
  { flows, json }: { flows: string; json?: boolean },
): Promise<void> {
  const registry = await registryFor(flows);
  const manifestOf = (plugin: Plugin): object => ({
    id: idOf(plugin),
    ...plugin.manifest,
    file: plugin.file,
    registers: registeredBy(plugin, registry),
  });
  if (id === undefined) {
    if (json) return printJson(registry.plugins.map(manifestOf));
    const width = Math.max(...registry.plugins.map((plugin) => idOf(plugin).length)) + 2;
    for (const plugin of registry.plugins) {
      console.log(idOf(plugin).padEnd(width) + (plugin.manifest.description ?? plugin.manifest.name));
      for (const role of rolesOf(plugin, registry)) console.log(' '.repeat(width + 2) + role);
    }
    return;
  }
  const wanted = id.toLowerCase();
  const plugin = registry.plugins.find((each) =>
    [idOf(each), each.manifest.name].some((name) => name.toLowerCase() === wanted),
  );
  if (!plugin) {
    throw new UserError(
      `There is no plugin "${id}". ${didYouMean(id, registry.plugins.map(idOf), 'List them with: wordscript plugins')}`,
    );
  }
  if (json) printJson(manifestOf(plugin));
  else console.log(explain(plugin, registry));
}

function explain(plugin: Plugin, registry: Registry): string {
  const { owners, tag: tags, attribute: attributes } = registry;
  const { name, description, usage, help } = plugin.manifest;
  const own = <T>(kind: 'tag' | 'attribute', all: ReadonlyMap<string, T>): [string, T][] =>
    [...all].filter(([key]) => owners[kind].get(key) === plugin);
  const paragraphs = [
    [`${name} (${idOf(plugin)})`, description],
    rolesOf(plugin, registry),
    [usage && `Usage: ${usage}`],
    own('tag', tags).map(([key, tag]) => `${usageOf(key, tag)}\n    ${tag.description ?? ''}`),
    own('attribute', attributes).map(
      ([key, attribute]) => `[[@ ${key}: …]]\n    ${attribute.description ?? ''}`,
    ),
    [help],
  ];
  return paragraphs
    .map((lines) => lines.filter(Boolean).join('\n'))
    .filter(Boolean)
    .join('\n\n');
}
