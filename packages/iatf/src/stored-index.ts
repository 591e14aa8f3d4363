import { lazyImport } from '@kblint/core';
import { ID, type Layout } from './layout.ts';
import { type SavedLine, trim } from './lines.ts';

const crypto = lazyImport<typeof import('node:crypto')>('node:crypto');

/** How many digits of a hash an index holds. */
export const SHORT_HASH = 7;

export const sha256 = (text: string): string => crypto().createHash('sha256').update(text).digest('hex');

/** The digest of all that follows the CONTENT marker's line. */
export const contentDigest = ({ lines, bodyStart }: Layout): string =>
  sha256(
    lines
      .slice(bodyStart)
      .map(({ text }) => text)
      .join('\n'),
  );

export interface Entry {
  id: string;
  line: SavedLine;
  from: number;
  to: number;
  hash?: string;
  created?: string;
  modified?: string;
}

export interface StoredIndex {
  marker: SavedLine;
  hashLine?: SavedLine;
  entries: Entry[];
}

const ENTRY_START = /^#{1,6}\s/;
const ENTRY_FIELDS = new RegExp(`\\{#(${ID})\\s*\\|\\s*lines:(\\d+)-(\\d+)`, 'g');

function readEntry(text: string, line: SavedLine): Entry | undefined {
  if (!ENTRY_START.test(text) || !text.endsWith('}')) return undefined;
  // The title may hold braces of its own.
  const tail = text.slice(text.lastIndexOf('}', text.length - 2) + 1);
  const [, id, from, to] = [...tail.matchAll(ENTRY_FIELDS)].at(-1) ?? [];
  return id === undefined ? undefined : { id, line, from: Number(from), to: Number(to) };
}

const valueIn = (text: string, label: string) => (text.startsWith(label) ? trim(text.slice(label.length)) : '');

function readDetails(entry: Entry, text: string): void {
  entry.hash = valueIn(text, 'Hash:') || entry.hash;
  if (!/^(?:Created|Modified):/.test(text)) return;
  for (const part of text.split('|').map(trim)) {
    entry.created = valueIn(part, 'Created:') || entry.created;
    entry.modified = valueIn(part, 'Modified:') || entry.modified;
  }
}

/** The INDEX as it stands in a file whose markers are sound. */
export function readStoredIndex({ lines, indexMarkers: [marker], bodyStart }: Layout): StoredIndex | undefined {
  if (!marker) return undefined;
  const index: StoredIndex = { marker, entries: [] };
  let current: Entry | undefined;
  for (const line of lines.slice(marker.number, bodyStart - 1)) {
    const text = trim(line.text);
    const entry = readEntry(text, line);
    if (entry) index.entries.push(entry);
    if (entry || text === '') current = entry;
    else if (text.startsWith('<!-- Content-Hash:')) index.hashLine ??= line;
    else if (current) readDetails(current, text);
  }
  return index;
}
