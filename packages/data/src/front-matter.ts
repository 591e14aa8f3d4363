import { type Document, frontmatterNode } from '@kblint/core';
import { DataFile } from './data-file.ts';

/** Returns a document's front matter as data with ranges, which count from `offset` in the document's text. */
export function frontMatterOf(document: Document): { file: DataFile; offset: number } | undefined {
  const node = frontmatterNode(document);
  const file = node && DataFile.read(node.value, node.type);
  // Only JSON has no fence above it.
  return file && { file, offset: node.type === 'json' ? node.start : document.lineAt(node.start).end + 1 };
}
