import type { Command } from 'commander';

export function lspCommand(program: Command): void {
  program
    .command('lsp')
    .description('be a language server for an editor')
    .option('--stdio', 'talk over standard input and output, which is the default')
    .option('--clientProcessId <pid>', "end when the editor's process does")
    .action(start);
}

async function start(): Promise<void> {
  const [{ createConnection }, { serveLanguage }] = await Promise.all([
    import('vscode-languageserver/node'),
    import('../../editor/language-server.js'),
  ]);
  // Standard output carries the protocol, so what a plugin prints must go elsewhere.
  globalThis.console = new console.Console(process.stderr);
  process.on('unhandledRejection', (error) => console.error(error));
  serveLanguage(createConnection(process.stdin, process.stdout));
}
