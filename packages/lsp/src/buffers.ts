import { TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Editor } from './editor.ts';
import type { Folders } from './folders.ts';
import { holdPath, pathOf } from './uris.ts';

/** Lays the editor's open files over the disk, in the order of its messages. */
export function syncBuffers(editor: Editor, folders: Folders): void {
  const { session, buffers } = editor;
  const update = ({ uri, version }: TextDocument, text: string | undefined) => {
    const path = pathOf(uri);
    if (path === undefined) return;
    holdPath(uri, text === undefined ? undefined : path);
    if (text !== undefined) folders.adopt(path);
    void session.setBuffer(path, text);
    void session.use(() =>
      text === undefined ? buffers.delete(path) : buffers.set(path, { uri, version, bom: text.startsWith('\ufeff') }),
    );
    editor.changed();
  };
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => update(document, document.getText()));
  documents.onDidClose(({ document }) => update(document, undefined));
  documents.listen(editor.connection);
}
