import type { Command } from 'commander';
import { usageOf } from '../../compiler/validate.js';
import type { Plugin } from '../../engine/plugin.js';
import type { Registry } from '../../engine/registry.js';
import { UserError } from '../../engine/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import { printJson } from '../options.js';
import { registryFor } from '../project.js';

const ROLES = ['tags', 'mediaTypes', 'deployTargets', 'importTypes', 'exportTypes'] as const;

const idOf = ({ id, manifest }: Plugin): string => id ?? manifest.name;

const rolesOf = ({ manifest }: Plugin): string[] =>
  ROLES.flatMap((role) => (manifest[role]?.length ? `${role}: ${manifest[role].join(', ')}` : []));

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
  const manifestOf = (plugin: Plugin): object => ({ id: idOf(plugin), ...plugin.manifest });
  if (id === undefined) {
    if (json) return printJson(registry.plugins.map(manifestOf));
    const width = Math.max(...registry.plugins.map((plugin) => idOf(plugin).length)) + 2;
    for (const plugin of registry.plugins) {
      console.log(idOf(plugin).padEnd(width) + (plugin.manifest.description ?? plugin.manifest.name));
      for (const role of rolesOf(plugin)) console.log(' '.repeat(width + 2) + role);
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

function explain(plugin: Plugin, { owners, tag: tags, attribute: attributes }: Registry): string {
  const { name, description, usage, help } = plugin.manifest;
  const own = <T>(kind: 'tag' | 'attribute', all: ReadonlyMap<string, T>): [string, T][] =>
    [...all].filter(([key]) => owners[kind].get(key) === plugin);
  const paragraphs = [
    [`${name} (${idOf(plugin)})`, description],
    rolesOf(plugin),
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
