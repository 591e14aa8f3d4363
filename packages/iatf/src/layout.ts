import type { Document } from '@kblint/core';
import { type SavedLine, splitLines, trim } from './lines.ts';

export const INDEX_MARKER = '===INDEX===';
export const CONTENT_MARKER = '===CONTENT===';
export const ID = '[A-Za-z][\\w-]*';

const DECLARATION = /^:::IATF(?:\/1\.0)?$/;
const TAG = new RegExp(`^\\{([#/])(${ID})\\}`);

export interface IatfSection {
  id: string;
  depth: number;
  open: SavedLine;
  close?: SavedLine;
  title: string;
  summary: string;
  /** What its word count and hash are taken from: no tags, annotations or children. */
  ownLines: string[];
}

/** A line of CONTENT that is not Markdown. */
export interface Mark {
  kind: 'open' | 'close' | 'annotation';
  line: SavedLine;
  /** Absent on a close tag that closes nothing. */
  section?: IatfSection;
}

export interface StrayTag {
  id: string;
  line: SavedLine;
  /** The innermost section that was open there. */
  expected?: IatfSection;
}

/** How a file divides into header, INDEX and sections. Markdown plays no part: tags count inside fences too. */
export interface Layout {
  lines: SavedLine[];
  declarations: SavedLine[];
  indexMarkers: SavedLine[];
  contentMarkers: SavedLine[];
  /** The index of the first line after the CONTENT marker; without a marker, of the first tag. */
  bodyStart: number;
  /** The sections of the body, in order of opening. */
  sections: IatfSection[];
  /** Those, and any that are opened above the body, where tags have to balance too. */
  allSections: IatfSection[];
  marks: Mark[];
  strayTags: StrayTag[];
  /** The first line of the body that has text and is in no section. */
  firstOutside?: SavedLine;
}

interface OpenSection {
  section: IatfSection;
  state: 'preamble' | 'summary' | 'body';
}

/** Takes in a line of the preamble. Returns `false` if the line ends the preamble instead. */
function readAnnotation(open: OpenSection, text: string): boolean {
  const { section, state } = open;
  if (text.startsWith('@summary:')) {
    section.summary = trim(text.slice('@summary:'.length));
    open.state = 'summary';
  } else if (text.startsWith('@created:')) open.state = 'preamble';
  else if (state === 'summary' && /^[ \t]/.test(text)) section.summary += ` ${trim(text)}`;
  else if (!text.startsWith('@')) open.state = 'body';
  return open.state !== 'body';
}

function addOwnLine(section: IatfSection, text: string): void {
  section.ownLines.push(text);
  // The last heading wins, as in the reference tool, whose published indexes hold such titles.
  if (text.startsWith('#') && !section.title.startsWith('#')) section.title = trim(text.replace(/^#+/, ''));
}

function readSections(layout: Layout): void {
  const stack: OpenSection[] = [];
  for (const line of layout.lines) {
    const { text } = line;
    const inBody = line.number > layout.bodyStart;
    const innermost = stack.at(-1);
    const tag = text.startsWith('{') ? TAG.exec(text) : null;
    const id = tag?.[2] as string;
    if (tag?.[1] === '#') {
      const section = { id, depth: stack.length + 1, open: line, title: id, summary: '', ownLines: [] };
      stack.push({ section, state: 'preamble' });
      layout.allSections.push(section);
      if (inBody) layout.marks.push({ kind: 'open', line, section });
    } else if (tag) {
      const section = innermost?.section.id === id ? stack.pop()?.section : undefined;
      if (section) section.close = line;
      else layout.strayTags.push({ id, line, expected: innermost?.section });
      if (inBody) layout.marks.push({ kind: 'close', line, section });
    } else if (inBody) {
      if (!innermost) layout.firstOutside ??= trim(text) === '' ? undefined : line;
      else if (innermost.state === 'body' || !readAnnotation(innermost, text)) addOwnLine(innermost.section, text);
      else layout.marks.push({ kind: 'annotation', line, section: innermost.section });
    }
  }
  layout.sections = layout.allSections.filter(({ open }) => open.number > layout.bodyStart);
}

export function readLayout(saved: string): Layout {
  const lines = splitLines(saved);
  const signposts = lines.filter(({ text }) => text.includes('===') || text.includes(':::'));
  const contentMarkers = signposts.filter(({ text }) => trim(text) === CONTENT_MARKER);
  const firstTag = contentMarkers[0] ? undefined : lines.find(({ text }) => TAG.test(text));
  const layout: Layout = {
    lines,
    declarations: signposts.filter(({ text }) => DECLARATION.test(trim(text))),
    indexMarkers: signposts.filter(({ text }) => trim(text) === INDEX_MARKER),
    contentMarkers,
    bodyStart: contentMarkers[0]?.number ?? (firstTag ? firstTag.number - 1 : lines.length),
    sections: [],
    allSections: [],
    marks: [],
    strayTags: [],
  };
  readSections(layout);
  return layout;
}

function savedLayout({ source, data }: Document): Layout {
  return source.original === source.text ? (data as { layout: Layout }).layout : readLayout(source.original);
}

/** The layout of the file as it was saved. The parser's has no `\r`, which the hashes include. */
export const layoutOf = (document: Document): Layout => document.view(savedLayout);

/** Whether every section is closed, in the right order. If not, most other checks would only echo that. */
export const isBalanced = ({ allSections, strayTags }: Layout): boolean =>
  strayTags.length === 0 && allSections.every(({ close }) => close);

/** Whether there is one CONTENT marker, and at most one INDEX marker, above it. */
export const hasSoundMarkers = ({ indexMarkers, contentMarkers, bodyStart }: Layout): boolean =>
  contentMarkers.length === 1 && indexMarkers.length <= 1 && (indexMarkers[0]?.number ?? 0) < bodyStart;
