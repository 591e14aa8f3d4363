import { skipSpace } from '@kblint/markdown';
import { type Attribute, isTelltale, readAttribute, type Span, withoutIndent } from './attribute.ts';
import type { MarkspecProject } from './project.ts';

/** The attribute block that ends an entry. */
export interface Trailer {
  /** With their indent. There is at least one. */
  lines: readonly Span[];
  attributes: Attribute[];
  /** Lines that are no attributes, such as the rest of a wrapped value. */
  junk: Span[];
  /** It stands as indented code does, which is the current layout. */
  indented: boolean;
}

export const CODE_INDENT = 4;

/** How many columns a line's first characters take. */
export function widthOf(text: string, length: number): number {
  let width = 0;
  for (let at = 0; at < length; at++) width += text[at] === '\t' ? 4 - (width % 4) : 1;
  return width;
}

export const indentOf = ({ text }: Span): number => widthOf(text, skipSpace(text, 0));

export const isBlank = ({ text }: Span): boolean => skipSpace(text, 0) === text.length;

const isWellFormed = (line: Attribute | undefined) => line !== undefined && !line.fault;

/** A misspelt `Id` must be seen, or the entry would get a second one. */
const belongs = (line: Attribute | undefined) => isWellFormed(line) || line?.name === 'Id';

/** Indented code is a trailer unless it is plainly a sample of something else. */
const isAttributeBlock = (read: readonly (Attribute | undefined)[]) =>
  read.every(isWellFormed) || read.some((line) => line && (line.name === 'Id' || (line.key && !line.fault)));

/** Where the trailer begins in a paragraph, or -1. */
function startInProse(read: readonly (Attribute | undefined)[]): number {
  const runStart = (end: number) => read.slice(0, end).findLastIndex((line) => !belongs(line)) + 1;
  const telltale = read.findIndex((line) => line && isTelltale(line));
  if (telltale >= 0 && runStart(telltale) === 0) return 0;
  const start = runStart(read.length);
  const run = read.slice(start) as Attribute[];
  if (run.some((line) => line.name === 'Id' || isTelltale(line))) return start;
  if (start > 0) return -1;
  return run.every(({ key }) => key) || (run.length > 1 && run.slice(0, -1).every(({ continued }) => continued))
    ? 0
    : -1;
}

/** Finds the trailer in an entry's last run of non-blank lines. `column` is where the entry's text is indented to. */
export function readTrailer(run: readonly Span[], column: number): Trailer | undefined {
  if (run.length === 0) return undefined;
  const read = run.map(readAttribute);
  const isIndented = (line: Span) => indentOf(line) >= column + CODE_INDENT;
  const start = run.every(isIndented) ? (isAttributeBlock(read) ? 0 : -1) : startInProse(read);
  if (start < 0) return undefined;
  const lines = run.slice(start);
  return {
    lines,
    attributes: read.slice(start).filter((line) => line !== undefined),
    junk: lines.filter((_, index) => !read[start + index]).map(withoutIndent),
    indented: lines.every(isIndented),
  };
}

/** Returns a trailer in which the keys that a project's profile declares are known too. */
export function withDeclaredKeys(
  trailer: Trailer | undefined,
  project: MarkspecProject | undefined,
): Trailer | undefined {
  if (!trailer || !project?.hasSettings) return trailer;
  const attributes = trailer.attributes.map((attribute) => {
    const key = project.declaredKey(attribute.name);
    return key ? { ...attribute, key, name: key.name } : attribute;
  });
  return { ...trailer, attributes };
}
