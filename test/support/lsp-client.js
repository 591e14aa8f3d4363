import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const CLI = join(import.meta.dirname, '../../dist/cli.js');

export const CAPABILITIES = {
  workspace: {
    workspaceFolders: true,
    workspaceEdit: { resourceOperations: ['create', 'rename', 'delete'] },
    fileOperations: { willRename: true },
  },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } },
    rename: { prepareSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    hover: { contentFormat: ['markdown'] },
  },
};

/** An editor that drives the built server over stdio. Files are named relative to `root`. */
export class Client {
  #buffers = new Map();
  #published = new Map();
  #waiting = new Map();
  messages = [];
  stderr = '';

  constructor(root, args = [], nodeArgs = []) {
    this.root = root;
    this.server = spawn(process.execPath, [...nodeArgs, CLI, 'lsp', '--stdio', ...args], { cwd: import.meta.dirname });
    this.exited = new Promise((resolve) => this.server.on('exit', resolve));
    this.server.stderr.on('data', (chunk) => {
      this.stderr += chunk;
    });
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.connection.onError(([error]) => this.messages.push(`protocol: ${error.message}`));
    this.connection.onNotification('window/showMessage', ({ message }) => void this.messages.push(message));
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, version, diagnostics }) => {
      this.#published.set(uri, diagnostics);
      if (version === this.#buffers.get(uri)?.version) this.#waiting.get(uri)?.(diagnostics);
    });
    // Rejects the requests that a server which has died would leave waiting.
    this.server.on('close', () => this.connection.dispose());
    this.connection.listen();
  }

  async initialize({ folders = ['.'], capabilities = CAPABILITIES } = {}) {
    const workspaceFolders = folders.map((name) => ({ name, uri: this.uri(name) }));
    const params = { processId: process.pid, rootUri: null, workspaceFolders, capabilities };
    this.capabilities = (await this.connection.sendRequest('initialize', params)).capabilities;
    await this.notify('initialized', {});
    return this;
  }

  /** With more escapes than Node writes, as VS Code has them. */
  uri = (name) => pathToFileURL(join(this.root, name)).href.replaceAll('+', '%2B');
  name = (uri) => fileURLToPath(uri).slice(this.root.length + 1);
  notify = (method, params) => this.connection.sendNotification(method, params);
  text = (name) => this.#buffers.get(this.uri(name))?.getText();
  diagnostics = (name) => this.#published.get(this.uri(name));

  request(method, name, params) {
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  /** The position of some text in a buffer, or of `shift` characters further on. */
  at(name, text, shift = 0) {
    const buffer = this.#buffers.get(this.uri(name));
    if (!buffer.getText().includes(text)) throw new Error(`${name} has no "${text}"`);
    return buffer.positionAt(buffer.getText().indexOf(text) + shift);
  }

  #sync(uri, method, params) {
    const diagnostics = new Promise((resolve) => this.#waiting.set(uri, resolve));
    void this.notify(`textDocument/${method}`, params);
    return diagnostics;
  }

  /** This and the next two resolve with the diagnostics of the new version. */
  open(name, text = readFileSync(join(this.root, name), 'utf8')) {
    const uri = this.uri(name);
    this.#buffers.set(uri, TextDocument.create(uri, '', 1, text));
    return this.#sync(uri, 'didOpen', { textDocument: { uri, languageId: '', version: 1, text } });
  }

  splice(name, start, end, text) {
    const uri = this.uri(name);
    const buffer = this.#buffers.get(uri);
    const contentChanges = [{ range: { start: buffer.positionAt(start), end: buffer.positionAt(end) }, text }];
    const { version } = TextDocument.update(buffer, contentChanges, buffer.version + 1);
    return this.#sync(uri, 'didChange', { textDocument: { uri, version }, contentChanges });
  }

  replace(name, old, text) {
    const start = this.text(name).indexOf(old);
    return this.splice(name, start, start + old.length, text);
  }

  close(name) {
    this.#buffers.delete(this.uri(name));
    return this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** A buffer's text with some edits, which are not sent. */
  withEdits(name, edits) {
    return TextDocument.applyEdits(this.#buffers.get(this.uri(name)), edits);
  }

  async stop() {
    if (this.server.exitCode !== null) return this.exited;
    await this.connection.sendRequest('shutdown');
    await this.notify('exit');
    this.connection.dispose();
    return this.exited;
  }
}
