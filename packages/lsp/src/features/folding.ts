import { type Document, flattenOutline, type NodeType, type Range } from '@kblint/core';
import { type FoldingRange, FoldingRangeKind } from 'vscode-languageserver';
import type { Feature } from '../editor.ts';

// biome-ignore format: one list
const FOLDED: readonly NodeType[] = [
  'container', 'list', 'listItem', 'blockquote', 'code', 'math', 'table', 'html', 'comment',
  'yaml', 'toml', 'json', 'footnoteDefinition', 'mdxJsxFlowElement',
];

function foldsOf(document: Document): FoldingRange[] {
  const { source } = document;
  // Editors keep one fold to a line.
  const byLine = new Map<number, FoldingRange>();
  const add = (range: Range, kind?: FoldingRangeKind) => {
    const startLine = source.lineAt(range.start) - 1;
    const endLine = source.lineAt(range.start + document.slice(range).trimEnd().length) - 1;
    if (endLine > startLine && !byLine.has(startLine)) byLine.set(startLine, { startLine, endLine, kind });
  };
  for (const section of flattenOutline(document.outline)) add(section, FoldingRangeKind.Region);
  for (const type of FOLDED) {
    for (const node of document.nodes(type)) add(node, type === 'comment' ? FoldingRangeKind.Comment : undefined);
  }
  return [...byLine.values()].sort((a, b) => a.startLine - b.startLine);
}

export const folding: Feature = {
  capabilities: { foldingRangeProvider: true },
  register(editor) {
    editor.connection.onFoldingRanges(({ textDocument }) =>
      editor.about(textDocument, ({ document }) => foldsOf(document)),
    );
  },
};
