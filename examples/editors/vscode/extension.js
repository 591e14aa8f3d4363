const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { commands, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

const LANGUAGES = ['markdown', 'mdx', 'asciidoc', 'iatf', 'xi'];

let client;

/** The project's own kblint comes first, so that the editor agrees with CI. */
function findServer() {
  const given = workspace.getConfiguration('kblint').get('path');
  const local = (workspace.workspaceFolders ?? [])
    .map(({ uri }) => join(uri.fsPath, 'node_modules/kblint/dist/cli.js'))
    .find(existsSync);
  if (!given && local) return { command: 'node', args: [local, 'lsp'] };
  const program = given || 'kblint';
  // On Windows, npm installs a script that only the shell can start.
  const shell = process.platform === 'win32';
  return { command: shell && given ? `"${program}"` : program, args: ['lsp'], options: { shell } };
}

async function restart() {
  if (client?.isRunning()) await client.stop();
  const documentSelector = LANGUAGES.map((language) => ({ scheme: 'file', language }));
  client = new LanguageClient('kblint', 'kblint', findServer(), { documentSelector });
  await client.start();
}

exports.activate = (context) => {
  context.subscriptions.push(
    commands.registerCommand('kblint.restart', restart),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('kblint.path') && restart()),
  );
  return restart();
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
