import type { Document, Enclosure, NodeType, Range, Section } from '@kblint/core';

/** How far some lines reach without cutting through an element, a container or a conditional. */
export interface Extent extends Range {
  /** Why it cannot be told where they end, as a clause. */
  doubt?: string;
}

const enclosuresOf = (document: Document) => document.language.write?.structure?.enclosures?.(document) ?? [];

const PROSE: readonly NodeType[] = ['paragraph', 'list', 'table', 'blockquote', 'heading'];

/** The marks in a range whose partners are not, in order. */
function loneMarks(document: Document, { start, end }: Range) {
  // An empty mark stands at the end of the last line that it closes.
  const holds = (mark: Range | undefined): mark is Range =>
    mark !== undefined && start <= mark.start && mark.start < end;
  return document
    .view(enclosuresOf)
    .flatMap((enclosure) => {
      const { opening, closing } = enclosure;
      const isClosed = (closing?.start === end && closing.end === end) || holds(closing);
      const mark = holds(opening) ? !isClosed && opening : isClosed && closing;
      return mark ? { ...mark, enclosure, opens: mark === opening, isPaired: Boolean(opening && closing) } : [];
    })
    .sort((a, b) => a.start - b.start);
}

type LoneMark = ReturnType<typeof loneMarks>[number];

function describe(document: Document, { enclosure, opens, isPaired, start }: LoneMark): string {
  const place = `${enclosure.name}, which ${opens ? 'opens' : 'closes'} on line ${document.source.lineAt(start)}`;
  return `it would cut through ${place}${isPaired ? '' : ` and is never ${opens ? 'closed' : 'opened'} in this file`}`;
}

/** Why a range cannot be taken as it is, if it cuts through something. */
export function cutIn(document: Document, range: Range): string | undefined {
  const [mark] = loneMarks(document, range);
  return mark && describe(document, mark);
}

/** The start of some lines, up to where what is around them closes, or something opens that reaches beyond them. */
export function uncut(document: Document, range: Range): Extent {
  const [mark] = loneMarks(document, range);
  if (!mark) return range;
  const line = document.lineAt(mark.start);
  const isImplied = mark.start === mark.end;
  const end = isImplied ? Math.min(line.end + 1, range.end) : Math.max(range.start, line.start);
  if (isImplied && end === range.end) return range;
  const sharesLine =
    !isImplied &&
    document.text
      .slice(line.start, mark.start)
      .replace(/<\/?\w[^<>]*>/g, '')
      .trim() !== '';
  // Text in an element that goes on under the next heading may belong to either.
  const leavesText =
    mark.opens &&
    PROSE.some((type) =>
      document.nodes(type).some(({ start }) => mark.end <= start && start < range.end && !isCaption(document, start)),
    );
  const rest = uncut(document, { start: range.start, end });
  return sharesLine || leavesText || !mark.isPaired ? { ...rest, doubt: describe(document, mark) } : rest;
}

/** MDX reads a line such as `<summary>More</summary>` as a paragraph. */
const isCaption = (document: Document, offset: number) => /^\s*<\w.*>\s*$/.test(document.lineAt(offset).text);

/** A section with its subsections, as far as what encloses it goes. In doubt, it runs to the next heading. */
export function extentOfSection(document: Document, section: Section): Extent {
  const { heading, end } = section;
  let { start } = section;
  // Tags say where such a section ends.
  if (!heading) return { start, end, doubt: cutIn(document, section) };
  // Comments and directives above a title count as its own, but one may close what the section above is in.
  const headingLine = document.lineAt(heading.start);
  for (const mark of loneMarks(document, { start, end })) {
    if (mark.start === start && start < headingLine.start) start = document.lineAt(mark.start).end + 1;
  }
  const extent = uncut(document, { start, end });
  if (extent.doubt === undefined && extent.end > heading.start) return extent;
  return { start, end, doubt: extent.doubt ?? cutIn(document, { start, end }) };
}

/** What holds an offset, from the outermost in. */
export const enclosuresAt = (document: Document, offset: number): Enclosure[] =>
  document
    .view(enclosuresOf)
    .filter(({ opening, closing }) => opening && closing && opening.end <= offset && offset < closing.start)
    .sort((a, b) => (a.opening?.start ?? 0) - (b.opening?.start ?? 0));

/** The indentation that keeps the line at an offset in what encloses it. */
export const indentAt = (document: Document, offset: number): string =>
  enclosuresAt(document, offset).length > 0 ? (/^[ \t]*/.exec(document.lineAt(offset).text)?.[0] ?? '') : '';
