import type { Document, Edit } from '@kblint/core';
import { indexFaults } from './check-index.ts';
import { hasSoundMarkers, type IatfSection, INDEX_MARKER, isBalanced, type Layout, layoutOf } from './layout.ts';
import { countWords, type SavedLine, trim } from './lines.ts';
import { referencesOf } from './references.ts';
import { contentDigest, type Entry, readStoredIndex, SHORT_HASH, sha256 } from './stored-index.ts';

/** An entry has one `#` for each level, and six at most. */
const MAX_ENTRY_DEPTH = 6;

function findObstacle(document: Document): string | undefined {
  const layout = layoutOf(document);
  const { sections, allSections, declarations, indexMarkers } = layout;
  const ids = new Set(sections.map(({ id }) => id));
  if (!hasSoundMarkers(layout)) return 'the markers are mended';
  if (declarations.length + indexMarkers.length === 0) return 'the file has its declaration';
  if (!isBalanced(layout)) return 'the tags balance';
  if (sections.length === 0) return 'the file has a section';
  if (new Set(allSections.map(({ id }) => id)).size < allSections.length) return 'the ids are unique';
  if (sections.some(({ depth }) => depth > MAX_ENTRY_DEPTH)) return 'the sections nest less deeply';
  if (referencesOf(document).some(({ id, section }) => !ids.has(id) || id === section?.id)) {
    return 'the references are mended';
  }
  return document.source.lineEnding === '\r' ? 'the lines end with LF or CRLF' : undefined;
}

/** What has to be so before the INDEX can be rebuilt, or `undefined` if nothing stands in the way. */
export const rebuildObstacle = (document: Document): string | undefined => document.view(findObstacle);

const localDate = (now: Date) => new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);

function datesOf(old: Entry | undefined, hash: string, today: string): string {
  const modified = old?.hash ? (old.hash === hash ? old.modified : today) : (old?.modified ?? today);
  return `Created: ${old?.created ?? today}${modified ? ` | Modified: ${modified}` : ''}`;
}

const entryHeight = ({ summary }: IatfSection) => (summary ? 5 : 4);

/** `shift` is how many lines the content moves down. */
function writeEntry(section: IatfSection, shift: number, old: Entry | undefined, today: string): string {
  const { id, depth, title, summary, open, close = open } = section;
  const text = section.ownLines.join('\n');
  const hash = sha256(text).slice(0, SHORT_HASH);
  const fields = `#${id} | lines:${open.number + shift}-${close.number + shift} | words:${countWords(text)}`;
  const head = `${'#'.repeat(depth)} ${title} {${fields}}\n${summary ? `> ${summary}\n` : ''}`;
  // An edit would turn a stray `\r` into a line end.
  return `${head.replaceAll('\r', ' ')}  ${datesOf(old, hash, today)}\n  Hash: ${hash}\n\n`;
}

/** The last line with text above the INDEX, or above CONTENT if there is no INDEX yet. */
function headerEnd({ lines, indexMarkers, bodyStart }: Layout): SavedLine | undefined {
  return lines.slice(0, (indexMarkers[0]?.number ?? bodyStart) - 1).findLast(({ text }) => trim(text) !== '');
}

/** The edit that writes a file's INDEX anew. `undefined` if the INDEX is fresh, or the file is not valid. */
export function rebuildIndex(document: Document, now = new Date()): Edit | undefined {
  if (indexFaults(document).length === 0 || rebuildObstacle(document)) return undefined;
  const layout = layoutOf(document);
  const content = layout.contentMarkers[0] as SavedLine;
  const header = headerEnd(layout);
  const opening = [
    '',
    INDEX_MARKER,
    '<!-- AUTO-GENERATED - DO NOT EDIT MANUALLY -->',
    `<!-- Generated: ${now.toISOString().replace(/\.\d+/, '')} -->`,
    `<!-- Content-Hash: sha256:${contentDigest(layout).slice(0, SHORT_HASH)} -->`,
    '',
  ];
  const height = layout.sections.reduce((sum, section) => sum + entryHeight(section), opening.length + 1);
  const shift = (header?.number ?? 0) + height + 1 - content.number;
  const old = new Map(readStoredIndex(layout)?.entries.map((entry) => [entry.id, entry]));
  const today = localDate(now);
  const entries = layout.sections.map((section) => writeEntry(section, shift, old.get(section.id), today));
  return {
    start: header ? header.end + 1 : 0,
    end: content.start,
    text: `${opening.join('\n')}\n${entries.join('')}\n`,
  };
}
