import { type Document, type Edit, type NodeOf, placelessLink, type StructureWriter } from '@kblint/core';
import { ownText } from './headings.ts';
import { linesOf, MAX_DEPTH, STEP, type XiLine } from './lines.ts';
import { resolver } from './links.ts';
import { divide } from './outline.ts';
import { headingText } from './parse.ts';
import { EXTENSION, fileOfPage } from './targets.ts';

export const reindent = ({ start, indent }: XiLine, column: number): Edit => ({
  start,
  end: start + indent.length,
  text: ' '.repeat(column),
});

const indentOf = (depth: number) => ' '.repeat(Math.max(0, depth - 1) * STEP);
const indented = (text: string, depth: number) => text.replace(/^(?=.)/gm, indentOf(depth));
const lineOf = (document: Document, { line }: NodeOf<'heading'>) => linesOf(document)[line - 1] as XiLine;

/** Without the indent of its first line. */
const outdented = (text: string) => text.replace(new RegExp(`^ {0,${text.search(/[^ ]|$/)}}`, 'gm'), '');

export const structure: StructureWriter = {
  // Xi has no escapes.
  escape: () => undefined,
  heading: (title, depth) => (depth <= MAX_DEPTH ? `${indentOf(depth)}${title} .` : undefined),
  note: (title, content) => `${title} @\n${content && `\n${content}\n`}`,
  fileName: (name) => fileOfPage(name.slice(0, -EXTENSION.length)),
  mayTouch: () => true,
  resumesSections: true,
  indentBlocks: indented,

  titleRange(document, heading) {
    const text = headingText(lineOf(document, heading));
    const { start, end, linked } = ownText(document.slice(text));
    return linked ? undefined : { start: text.start + start, end: text.start + end };
  },

  /** A meta heading has no level, so it becomes an ordinary one. */
  sectionDepth(document, heading, depth) {
    if (depth < 1 || depth > MAX_DEPTH) return undefined;
    const shift = (depth - heading.depth) * STEP;
    const lines = document.view(divide).ownLines.get(heading) ?? [];
    const edits = lines.map((line) => reindent(line, Math.max(0, line.column + shift)));
    return heading.discrete ? [...edits, { start: heading.end - 1, end: heading.end, text: '.' }] : edits;
  },

  /** A paragraph sits at the indent of the heading that it belongs to. */
  reference({ document, target, depth, workspace }) {
    const model = placelessLink({ syntax: 'wikiword', path: 'page' });
    const page = resolver.spellPath?.(model, document.file, target, workspace);
    return page ? { text: `${indentOf(depth - 1)}. [${page}]` } : undefined;
  },

  narrowLink: ({ syntax, fragment }) =>
    syntax === 'wikiword' && fragment?.startsWith('#') ? `[${fragment}]` : undefined,

  item: ({ title, body, items }) => `* ${title}\n${indented((body && `${outdented(body)}\n`) + items, 2)}`,

  itemParts(document, item) {
    const [first, second] = item.children;
    if (first?.type !== 'paragraph') return undefined;
    const title = document.text
      .slice(item.start + STEP, first.end)
      .split('\n')
      .map((line) => line.trim());
    const body = second ? document.text.slice(document.lineAt(second.start).start, item.end) : '';
    return { title: title.join(' '), body: outdented(body) };
  },

  toggleList: (_, list) =>
    list.children.map(({ start }) => ({ start, end: start + 1, text: list.ordered ? '*' : '#' })),
};
