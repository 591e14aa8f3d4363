import type { Document, Section } from '@kblint/core';
import { entriesOf } from '@kblint/markspec';
import { type DocumentSymbol, type SymbolInformation, SymbolKind } from 'vscode-languageserver';
import type { Editor, Feature } from '../editor.ts';

export const PATH_SEPARATOR = ' › ';

/** Returns the MarkSpec entries that start between two offsets. */
function entrySymbols(editor: Editor, document: Document, start: number, end = Infinity): DocumentSymbol[] {
  const entries = document.facts.data?.markspec ? entriesOf(document) : [];
  return entries
    .filter(({ range, head }) => start <= range.start && range.start < end && head.displayId.text.trim() !== '')
    .map(({ range, head: { displayId }, title }) => ({
      name: `${displayId.text} ${title}`.trim(),
      kind: SymbolKind.Object,
      range: editor.range(document.path, document.place(range)),
      selectionRange: editor.range(document.path, document.place(displayId)),
    }));
}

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
    children: [
      ...entrySymbols(editor, document, start, section.children[0]?.start ?? section.end),
      ...section.children.map((child) => symbolOf(editor, document, child, [...above, name])),
    ],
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
        const symbols = [
          ...entrySymbols(editor, document, 0, document.outline[0]?.start),
          ...document.outline.map((section) => symbolOf(editor, document, section, [])),
        ];
        const nests = editor.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
        return nests ? symbols : flatten(symbols, textDocument.uri);
      }),
    );
  },
};
