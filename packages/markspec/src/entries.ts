import { closest, type Document, type Line, type Node, paths, RangeSet, textOf } from '@kblint/core';
import { contentOffset, itemsOf, type ListItem, markerGap } from '@kblint/markdown';
import { type Attribute, isTelltale, readAttribute } from './attribute.ts';
import { type CodeEntries, isSourceFile, readCode } from './code/code-entries.ts';
import type { Entry } from './entry.ts';
import { type Head, readHead } from './head.ts';
import { isCitedDisplayId, isTypedDisplayId, isUlid, isUri, legacyPrefix } from './ids.ts';
import { markspecOf } from './project.ts';
import { CODE_INDENT, indentOf, isBlank, readTrailer, widthOf, withDeclaredKeys } from './trailer.ts';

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
  const trailer = withDeclaredKeys(readTrailer(lastRun(lines), column), markspecOf(document.file)?.project);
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
  const indentedBody = document.text.slice(body[0]?.start ?? 0, body.at(-1)?.end ?? 0);
  return {
    source: 'markdown',
    range: item,
    item,
    head,
    title: words
      .slice(words.indexOf(']') + 1)
      .replace(/\s+/g, ' ')
      .trim(),
    heading,
    column,
    body,
    bodyText: indentedBody.replace(/^ +/gm, (indent) => indent.slice(column)),
    trailer,
    attributes,
    strays,
    id,
    nested: inner.map((each) => headOf(document, each) as Head),
    cited,
    legacy: id ? !trailer?.indented && legacyPrefix(id.value.text) !== undefined : cited && !hasCurrentMarks,
  };
}

const codeOf = ({ source, path, file }: Document) => readCode(source, path, markspecOf(file)?.project);

/** Returns what the comments of a source file hold. */
export const codeEntriesOf = (document: Document): CodeEntries | undefined =>
  isSourceFile(document.path) ? document.view(codeOf) : undefined;

function readEntries(document: Document): Entry[] {
  if (markspecOf(document.file)?.project.excludes(document.path)) return [];
  const inCode = codeEntriesOf(document);
  if (inCode) return inCode.entries;
  const inReferences = paths.basename(document.path).toLowerCase() === 'references.md';
  return document.root.children
    .flatMap((node) => (node.type === 'list' && !node.ordered ? itemsOf(node) : []))
    .flatMap((item) => readEntry(document, item, inReferences) ?? []);
}

/** Returns a document's entries, in either spelling. One that its project excludes has none. */
export const entriesOf = (document: Document): readonly Entry[] => document.view(readEntries);
