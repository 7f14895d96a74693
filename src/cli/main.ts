#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { UserError } from '../contracts/user-error.js';
import { ScriptError } from '../language/diagnostic.js';
import { packagePath } from '../package-root.js';
import { loadEnv } from '../project/env.js';
import { buildCommand } from './commands/build.js';
import { callCommand } from './commands/call.js';
import { campaignCommand } from './commands/campaign.js';
import { checkCommand } from './commands/check.js';
import { compileCommand } from './commands/compile.js';
import { connectCommand } from './commands/connect.js';
import { dncCommand } from './commands/dnc.js';
import { doctorCommand } from './commands/doctor.js';
import { eraseCommand } from './commands/erase.js';
import { exportCommand } from './commands/export.js';
import { fmtCommand } from './commands/fmt.js';
import { graphCommand } from './commands/graph.js';
import { importCommand } from './commands/import.js';
import { initCommand } from './commands/init.js';
import { lspCommand } from './commands/lsp.js';
import { pluginsCommand } from './commands/plugins.js';
import { publishCommand } from './commands/publish.js';
import { runCommand } from './commands/run.js';
import { serveCommand } from './commands/serve.js';
import { storeCommand } from './commands/store.js';
import { testCommand } from './commands/test.js';
import { transcriptCommand } from './commands/transcript.js';

// Each command imports what it needs only when it runs, so that none pays for another's libraries.
const COMMANDS = [
  initCommand,
  serveCommand,
  runCommand,
  callCommand,
  checkCommand,
  fmtCommand,
  lspCommand,
  testCommand,
  graphCommand,
  compileCommand,
  connectCommand,
  doctorCommand,
  campaignCommand,
  dncCommand,
  eraseCommand,
  storeCommand,
  buildCommand,
  publishCommand,
  importCommand,
  exportCommand,
  transcriptCommand,
  pluginsCommand,
];

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const program = new Command('wordscript').description(description).version(version).exitOverride();
program.showHelpAfterError('Add --help to see how the command is used.');
for (const add of COMMANDS) add(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

// Node would end with the status 13 and no word, which only a plugin's promise can cause.
process.on('exit', (code) => {
  if (code === 13) console.error("The command cannot finish, because a plugin's promise never settled.");
});

try {
  loadEnv();
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    // The system's own errors name the path and the cause.
    const explained =
      error instanceof UserError || error instanceof ScriptError || 'syscall' in Object(error);
    console.error(explained ? (error as Error).message : error);
    process.exitCode = 1;
  }
}
