import type { Link, Place, WorkspaceFile } from '@kblint/core';
import type { Instruction } from './scan/scan.ts';

/** A `tag::name[]` or `end::name[]` marker. */
export interface TagMarker {
  line: number;
  name: string;
  opens: boolean;
}

/** `anchor` and `link` are indexes into the file's facts. */
export type Event = { start: number; line: number } & (
  | Instruction
  | { type: 'link'; link: number }
  /** An include from a URL. */
  | { type: 'remote'; target: string }
  | { type: 'id'; anchor: number; place: Place; id: string; reftext?: string; swallowed?: boolean; tentative?: boolean }
  | TitleEvent
  | DelimiterEvent
);

/** A line that may open or close a block. Only a file that leaves a block open has these. */
export interface DelimiterEvent {
  type: 'delimiter';
  text: string;
  /** Of the block that it would open. */
  closer: string;
  content: 'blocks' | 'cells' | 'verbatim';
  /** Only blank lines follow. */
  endsFile: boolean;
}

export interface TitleEvent {
  type: 'title';
  anchor: number;
  /** As written, and as HTML. Both may hold attribute references. */
  source: string;
  html: string;
  hasId: boolean;
  role: 'document' | 'section' | 'special' | 'discrete';
  /** This file alone does not say what level comes before it. */
  rebased?: boolean;
}

/** What a book is assembled from: all in a file that its place in one depends on, in order. */
export interface Script {
  events: Event[];
  tags: TagMarker[];
}

export interface LinkData {
  /** Its position among the file's links, which fixes do not change. */
  index: number;
  /** Of an include: its attribute list, and whether its text is shown and not read. */
  attributes?: string;
  verbatim?: boolean;
}

export const scriptOf = (file: WorkspaceFile): Script | undefined => file.facts.data?.asciidoc as Script | undefined;
export const dataOf = (link: Link): Partial<LinkData> => link.data ?? {};

export function tagMarkersIn(text: string): TagMarker[] {
  if (!text.includes('tag::')) return [];
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const match = /\b(tag|end)::([^\s[]{1,200})\[\](?= |$)/.exec(line);
    return match ? { line: index + 1, name: match[2] as string, opens: match[1] === 'tag' } : [];
  });
}
