import { closest, type Document, type Line, type Node, paths, type Range, RangeSet, textOf } from '@kblint/core';
import { contentOffset, itemsOf, type ListItem, markerGap } from '@kblint/markdown';
import { type Attribute, isTelltale, readAttribute } from './attribute.ts';
import { type Head, readHead } from './head.ts';
import { isCitedDisplayId, isTypedDisplayId, isUlid, isUri, legacyPrefix } from './ids.ts';
import { CODE_INDENT, indentOf, isBlank, readTrailer, type Trailer, widthOf } from './trailer.ts';

/** A MarkSpec entry: a list item that opens with `[DISPLAY_ID] Title`. */
export interface Entry {
  item: ListItem;
  head: Head;
  /** As plain text, on one line. */
  title: string;
  /** The display id and the title. */
  heading: Range;
  /** The column that its text is indented to. */
  column: number;
  /** The non-blank lines between the title and the trailer. */
  body: readonly Line[];
  trailer: Trailer | undefined;
  /** The trailer's. */
  attributes: readonly Attribute[];
  /** `Id` and trace lines in the body. */
  strays: readonly Attribute[];
  /** Its `Id`, even if that is misspelt or astray. */
  id: Attribute | undefined;
  /** The heads of entries that were indented into this one. */
  nested: readonly Head[];
  /** It stands for an outside work. The others are authored. */
  cited: boolean;
  /** It is written wholly in the legacy spelling. */
  legacy: boolean;
}

const headOf = (document: Document, { checked, children: [first] }: ListItem) =>
  checked === undefined && first?.type === 'paragraph' && first.children[0]?.type === 'text'
    ? readHead({ start: first.start, end: first.end, text: document.slice(first) })
    : undefined;

function contentColumn(document: Document, item: ListItem): number {
  const line = document.lineAt(item.start);
  const gap = markerGap(document, item);
  return gap ? widthOf(line.text, gap.end - line.start) : item.start - line.start + contentOffset(document, item);
}

/** Whether a line's text can be an attribute. In a fence, a quote or a table it is a sample. */
const isPlain = ({ block }: Line) =>
  (block?.type === 'paragraph' || (block?.type === 'code' && !block.fenced)) && !closest(block, 'blockquote');

const isComment = (node: Node | undefined) =>
  node?.type === 'html' ? node.value.trimStart().startsWith('<!--') : node?.type === 'mdxFlowExpression';

/** The items below an entry that would be entries at the top. The outer trailer alone does not make one. */
function nestedEntries(document: Document, item: ListItem): ListItem[] {
  const isTrailerOfOuter = (block: Node) =>
    block.end === item.end &&
    indentOf(document.lineAt(block.start)) === contentColumn(document, item) + CODE_INDENT &&
    readAttribute(document.lineAt(block.start));
  return item.children
    .flatMap((child) => (child.type === 'list' && !child.ordered ? itemsOf(child) : []))
    .filter((inner) => {
      const [, second] = inner.children;
      return second && headOf(document, inner)?.plausible && !isTrailerOfOuter(second);
    });
}

/** The lines at the end that follow each other and can be attributes. */
function lastRun(lines: readonly Line[]): Line[] {
  const last = lines.findLastIndex((line) => !isComment(line.block));
  let first = last + 1;
  const follows = (index: number) => index === last || lines[index]?.number === (lines[index + 1] as Line).number - 1;
  while (first > 0 && follows(first - 1) && isPlain(lines[first - 1] as Line)) first--;
  return lines.slice(first, last + 1);
}

function strayOn(line: Line): Attribute | undefined {
  const attribute = isPlain(line) ? readAttribute(line) : undefined;
  if (!attribute || !isTelltale(attribute)) return undefined;
  // `id: 7` is a sample, but `id:` with a ULID is this entry's.
  return !attribute.fault || isUlid(attribute.value.text) ? attribute : undefined;
}

/** Without an `Id`, only its place and its keys can show that an entry is a cited work. */
function isCited(head: Head, id: string | undefined, attributes: readonly Attribute[], inReferences: boolean): boolean {
  if (id !== undefined && (isUri(id) || isUlid(id) || legacyPrefix(id))) return isUri(id);
  const { text } = head.displayId;
  if (head.citation || isTypedDisplayId(text)) return head.citation;
  const describesWork = attributes.some(({ name }) => /^(?:Document|URL|Reference-.*)$/.test(name));
  return inReferences || (describesWork && isCitedDisplayId(text));
}

function readEntry(document: Document, item: ListItem, inReferences: boolean): Entry | undefined {
  const head = item.children.length > 1 || inReferences ? headOf(document, item) : undefined;
  if (!head) return undefined;
  const paragraph = item.children[0] as Node;
  const column = contentColumn(document, item);
  const inner = nestedEntries(document, item);
  const elsewhere = new RangeSet(inner);
  // In a title-only item, attributes may follow the title at once.
  const lines = document.lines
    .slice(item.children.length > 1 ? paragraph.endLine : paragraph.line, item.endLine)
    .filter((line) => !isBlank(line) && !elsewhere.overlaps(line));
  const trailer = readTrailer(lastRun(lines), column);
  const trailerStart = trailer?.lines[0]?.start ?? item.end;
  const attributes = trailer?.attributes ?? [];
  const body = lines.filter((line) => line.start < trailerStart && line.start > paragraph.end);
  const strays = body.flatMap((line) => strayOn(line) ?? []);
  const id = [...attributes, ...strays].find(({ name }) => name === 'Id');
  if (!head.plausible && !id && !attributes.some(isTelltale)) return undefined;

  const heading = { start: paragraph.start, end: Math.min(paragraph.end, trailer ? trailerStart - 1 : item.end) };
  const titleLines = document.source.lineAt(heading.end) - paragraph.line + 1;
  const words = textOf(paragraph).split('\n', titleLines).join(' ');
  const cited = isCited(head, id?.value.text, attributes, inReferences);
  const hasCurrentMarks = head.citation || attributes.some(({ name }) => name.startsWith('Reference-'));
  return {
    item,
    head,
    title: words
      .slice(words.indexOf(']') + 1)
      .replace(/\s+/g, ' ')
      .trim(),
    heading,
    column,
    body,
    trailer,
    attributes,
    strays,
    id,
    nested: inner.map((each) => headOf(document, each) as Head),
    cited,
    legacy: id ? !trailer?.indented && legacyPrefix(id.value.text) !== undefined : cited && !hasCurrentMarks,
  };
}

function readEntries(document: Document): Entry[] {
  const inReferences = paths.basename(document.path).toLowerCase() === 'references.md';
  return document.root.children
    .flatMap((node) => (node.type === 'list' && !node.ordered ? itemsOf(node) : []))
    .flatMap((item) => readEntry(document, item, inReferences) ?? []);
}

/** A Markdown document's entries, in either spelling. */
export const entriesOf = (document: Document): readonly Entry[] => document.view(readEntries);

export const attributeOf = ({ attributes }: Pick<Entry, 'attributes'>, name: string): Attribute | undefined =>
  attributes.find((attribute) => attribute.name === name);

/** Whether it is plain which lines are the entry's attributes. If not, no fix may touch it. */
export const isTidy = ({ head, nested, strays, trailer, attributes }: Entry): boolean =>
  head.displayId.text !== '' &&
  nested.length === 0 &&
  !strays.some(({ name }) => name === 'Id') &&
  !trailer?.junk.length &&
  !attributes.some(({ fault }) => fault);
