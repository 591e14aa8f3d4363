import { type Document, plural, quote, type Range } from '@kblint/core';
import { hasSoundMarkers, isBalanced, type Layout, layoutOf } from './layout.ts';
import { trim } from './lines.ts';
import { contentDigest, type Entry, readStoredIndex, SHORT_HASH, type StoredIndex } from './stored-index.ts';

export interface IndexFault {
  range: Range;
  message: string;
  /** It sends no reader to the wrong lines. */
  minor?: boolean;
}

const HASH_LINE = /^<!-- Content-Hash:\s*([a-z\d]+):([a-f\d]+)\s*-->$/;

function hashFault(layout: Layout, { marker, hashLine }: StoredIndex): IndexFault | undefined {
  const fault = (message: string) => ({ range: hashLine ?? marker, message, minor: true });
  if (!hashLine) return fault('INDEX has no Content-Hash; expected one below its marker');
  const [, algorithm, stored] = HASH_LINE.exec(trim(hashLine.text)) ?? [];
  if (!algorithm || !stored) return fault('Content-Hash is malformed; expected "sha256:" and hexadecimal digits');
  if (algorithm !== 'sha256') return fault(`Content-Hash uses ${quote(algorithm)}; expected "sha256"`);
  const digest = contentDigest(layout);
  const short = digest.slice(0, SHORT_HASH);
  if (stored === digest || stored === short) return undefined;
  return fault(`INDEX is stale: its Content-Hash is ${quote(stored, digest.length)}; expected "${short}"`);
}

function entryFaults({ lines, sections }: Layout, entries: readonly Entry[]): IndexFault[] {
  const faults: IndexFault[] = [];
  const shifted: IndexFault[] = [];
  const byId = new Map(sections.toReversed().map((section) => [section.id, section]));
  const listed = new Set<string>();
  for (const { id, line: range, from, to } of entries) {
    const section = byId.get(id);
    const claim = `INDEX puts ${quote(id)} on lines ${from}-${to}`;
    if (listed.has(id)) faults.push({ range, message: `INDEX lists ${quote(id)} again; expected it once` });
    else if (!section) faults.push({ range, message: `INDEX lists ${quote(id)}, but no section has that id` });
    else if (from !== section.open.number || to !== section.close?.number) {
      const expected = `expected ${section.open.number}-${section.close?.number}`;
      const isRange = from >= 1 && from <= to && to <= lines.length;
      if (isRange) shifted.push({ range, message: `${claim}; ${expected}` });
      else faults.push({ range, message: `${claim}, which is no range of this file; ${expected}` });
    }
    listed.add(id);
  }
  // One new line moves every section below it, and is one defect.
  const [first] = shifted;
  const others = shifted.length > 1 ? ` (and is wrong about ${plural(shifted.length - 1, 'more section')})` : '';
  if (first) faults.push({ ...first, message: first.message.replace(';', `${others};`) });
  for (const { id, open } of sections) {
    if (!listed.has(id))
      faults.push({ range: open, message: `Section ${quote(id)} is not in the INDEX; expected an entry` });
  }
  return faults;
}

function findFaults(document: Document): IndexFault[] {
  const layout = layoutOf(document);
  const [content] = layout.contentMarkers;
  if (!content || !hasSoundMarkers(layout)) return [];
  const index = readStoredIndex(layout);
  if (!index) return [{ range: content, message: 'File has no INDEX; expected one above CONTENT', minor: true }];
  const faults = isBalanced(layout) ? entryFaults(layout, index.entries) : [];
  const stale = hashFault(layout, index);
  return stale ? [stale, ...faults] : faults;
}

/** What is wrong with the INDEX. Titles, summaries, word counts and dates are not compared. */
export const indexFaults = (document: Document): readonly IndexFault[] => document.view(findFaults);
