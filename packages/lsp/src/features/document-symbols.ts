import type { Document, Section } from '@kblint/core';
import { type DocumentSymbol, type SymbolInformation, SymbolKind } from 'vscode-languageserver';
import type { Editor, Feature } from '../editor.ts';

export const PATH_SEPARATOR = ' › ';

function symbolOf(editor: Editor, document: Document, section: Section, above: readonly string[]): DocumentSymbol {
  const { start, heading } = section;
  // Editors refuse a symbol without a name.
  const name = section.title.trim() || section.anchor || '(untitled)';
  const selection = heading ?? document.lineAt(start);
  const end = Math.max(selection.end, start + document.slice(section).trimEnd().length);
  return {
    name,
    detail: above.join(PATH_SEPARATOR) || undefined,
    kind: SymbolKind.String,
    range: editor.range(document.path, document.place({ start: Math.min(start, selection.start), end })),
    selectionRange: editor.range(document.path, document.place(selection)),
    children: section.children.map((child) => symbolOf(editor, document, child, [...above, name])),
  };
}

const flatten = (symbols: readonly DocumentSymbol[], uri: string): SymbolInformation[] =>
  symbols.flatMap(({ name, kind, range, detail, children = [] }) => [
    { name, kind, location: { uri, range }, containerName: detail },
    ...flatten(children, uri),
  ]);

export const documentSymbols: Feature = {
  capabilities: { documentSymbolProvider: true },
  register(editor) {
    editor.connection.onDocumentSymbol(({ textDocument }) =>
      editor.about(textDocument, ({ document }) => {
        const symbols = document.outline.map((section) => symbolOf(editor, document, section, []));
        const nests = editor.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
        return nests ? symbols : flatten(symbols, textDocument.uri);
      }),
    );
  },
};
