import type { Readable, Writable } from 'node:stream';
import { messageOf } from '@kblint/core';
import { absolutePath } from '@kblint/files';
import type { ProjectOptions } from '@kblint/project';
import { Session } from '@kblint/project/session';
import { createConnection, DidChangeWatchedFilesNotification, TextDocumentSyncKind } from 'vscode-languageserver/node';
import { syncBuffers } from './buffers.ts';
import { DiagnosticsPublisher } from './diagnostics.ts';
import { Editor } from './editor.ts';
import { FEATURES } from './features/index.ts';
import { Folders } from './folders.ts';
import { inTurnOnly, REFUSED, refuse } from './lifecycle.ts';
import { pathOf } from './uris.ts';

/** Serves one editor, until it says `exit` or closes `input`. */
export function serve(given: ProjectOptions, input: Readable, output: Writable): void {
  const { config } = given;
  const options = {
    ...given,
    config: typeof config === 'string' ? absolutePath(process.cwd(), config) : config,
    // Opening a folder is no consent to run all the code in it.
    scriptsFor: new Set<string>(),
  };
  const connection = createConnection(input, output, { messageStrategy: inTurnOnly() });
  connection.onRequest(REFUSED, refuse);
  const session = new Session(options, [], {
    onChange: () => editor.changed(),
    onWatchFailure(message) {
      if (!editor.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return editor.complain(message);
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] })
        .catch(() => editor.complain(message));
    },
  });
  const editor = new Editor(connection, session);
  const folders = new Folders(session, options);

  // A plugin's timer or forgotten promise must not take the server down.
  process.on('uncaughtException', (error) => editor.complain(`A plugin or kblint failed: ${messageOf(error)}`));

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    editor.client = capabilities;
    folders.change(workspaceFolders?.length ? workspaceFolders : rootUri ? [{ uri: rootUri }] : [], []);
    const offered = FEATURES.map(({ capabilities: own }) => (typeof own === 'function' ? own(capabilities) : own));
    return {
      serverInfo: { name: 'kblint' },
      capabilities: Object.assign(
        { textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental } },
        ...offered,
        {
          workspace: Object.assign(
            { workspaceFolders: { supported: true, changeNotifications: true } },
            ...offered.map(({ workspace }) => workspace),
          ),
        },
      ),
    };
  });
  connection.onInitialized(() => {
    connection.onNotification('workspace/didChangeWorkspaceFolders', ({ event }) => {
      folders.change(event.added, event.removed);
      editor.changed();
    });
    editor.changed();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const path of changes.flatMap(({ uri }) => pathOf(uri) ?? [])) void session.noteChange(path);
  });
  connection.onShutdown(() => session.close());

  const publisher = new DiagnosticsPublisher(editor);
  editor.changeListeners.push(() => publisher.schedule());
  syncBuffers(editor, folders);
  for (const feature of FEATURES) feature.register(editor);
  connection.listen();
}
