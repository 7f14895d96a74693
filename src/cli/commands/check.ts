import type { Command } from 'commander';
import { compile } from '../../compiler/compile.js';
import type { Registry } from '../../contracts/registry.js';
import { UserError } from '../../contracts/user-error.js';
import { type Diagnostic, formatDiagnostic, ScriptError } from '../../language/diagnostic.js';
import { checkCalledLater } from '../called-later.js';
import { plural, printJson } from '../options.js';
import { originsOf, registryFor } from '../project.js';

export function checkCommand(program: Command): void {
  program
    .command('check')
    .description('find what is wrong in scripts before anyone calls')
    .argument('[paths...]', 'scripts, or folders of them', ['flows'])
    .option('--json', 'print the diagnostics as JSON')
    .action(check);
}

async function check(paths: string[], { json }: { json?: boolean }): Promise<void> {
  const origins = originsOf(paths);
  if (!origins.length) throw new UserError(`There are no scripts (.ws) in ${paths.join(', ')}.`);
  const registries = new Map<string, Registry>();
  // A partial that several scripts include is reported once.
  const found = new Map<string, Diagnostic>();
  for (const origin of origins) {
    const registry = registries.get(origin.root) ?? (await registryFor(origin.root));
    registries.set(origin.root, registry);
    const result = await compile(registry, origin).catch((error) => {
      if (error instanceof ScriptError) return error;
      throw error;
    });
    const later = result instanceof ScriptError ? [] : await checkCalledLater(registry, result);
    for (const diagnostic of [...result.diagnostics, ...later])
      found.set(formatDiagnostic(diagnostic), diagnostic);
  }

  const diagnostics = [...found.values()];
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  if (json)
    printJson(
      diagnostics.map(({ id, severity, message, file, line, column }) => ({
        id,
        severity,
        message,
        file,
        line,
        column,
      })),
    );
  else {
    for (const text of found.keys()) console.log(`${text}\n`);
    const counts = found.size
      ? `${plural(errors, 'error')}, ${plural(found.size - errors, 'warning')}`
      : 'nothing wrong';
    console.log(`Checked ${plural(origins.length, 'script')}: ${counts}.`);
  }
  if (errors) process.exitCode = 1;
}
