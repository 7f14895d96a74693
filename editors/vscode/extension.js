const { existsSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { commands, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

/** Whether a folder is Wordscript's own repository, where `npm start` has built the command. */
const isRepository = (folder) =>
  ['dist/cli.js', 'editors/vscode'].every((path) => existsSync(join(folder, path)));

/** The project's own Wordscript comes first, since it is the one that will run the scripts. */
function server() {
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const [cwd] = folders;
  const chosen = workspace.getConfiguration('wordscript').get('path');
  const own = folders
    .map((folder) => join(folder, isRepository(folder) ? '' : 'node_modules/wordscript', 'dist/cli.js'))
    .find(existsSync);
  const cli = chosen ? resolve(cwd ?? '', chosen) : own;
  const args = ['lsp', '--stdio'];
  // On Windows, npm installs a command as a batch file.
  return cli
    ? { command: 'node', args: [cli, ...args], options: { cwd } }
    : { command: 'wordscript', args, options: { cwd, shell: process.platform === 'win32' } };
}

async function deactivate() {
  await client?.dispose().catch(() => {});
  client = undefined;
}

let restarting = Promise.resolve();
function restart() {
  restarting = restarting.then(async () => {
    await deactivate();
    if (!workspace.isTrusted) return;
    const documentSelector = ['file', 'untitled'].map((scheme) => ({ scheme, language: 'wordscript' }));
    client = new LanguageClient('wordscript', 'Wordscript', server(), { documentSelector });
    // The client shows its own failures.
    await client.start().catch(() => {});
  });
  return restarting;
}

function activate({ subscriptions }) {
  // Node loads a plugin once, so a changed one needs a new server.
  const plugins = workspace.createFileSystemWatcher('**/{flows/plugins/**,wordscript.config.*}');
  subscriptions.push(
    plugins,
    plugins.onDidChange(restart),
    plugins.onDidCreate(restart),
    plugins.onDidDelete(restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('wordscript') && restart()),
    commands.registerCommand('wordscript.restart', restart),
  );
  return restart();
}

module.exports = { activate, deactivate };
