import { attempt, isRecord, lazyImport } from '@kblint/core';
import type { FileTree } from '@kblint/files';

const jsonc = lazyImport<typeof import('jsonc-parser')>('jsonc-parser');

/** A manifest with a slip in it is read as far as it goes, so that loading its config can name the slip. */
const parseLeniently = (text: string): unknown => attempt(() => JSON.parse(text)) ?? jsonc().parse(text);

/** Tells whether a `package.json` holds a tool's config under a key at its top. */
export function manifestHolds(tree: FileTree, path: string, key: string): boolean {
  const text = tree.readText(path) ?? '';
  const data = text.includes(key) ? parseLeniently(text) : undefined;
  return isRecord(data) && isRecord(data[key]);
}
