import {
  type Comment,
  type Document,
  defineFormatter,
  type Node,
  percentEncode,
  type Section,
  textOf,
} from '@kblint/core';
import { allComments, escapeText, publishingDialect } from '@kblint/markdown';

interface Entry {
  /** How many entries it is nested in. */
  level: number;
  title: string;
  url: string;
}

const ROLES = new Map([
  ['toc', 'start'],
  ['/toc', 'end'],
  ['tocstop', 'end'],
]);

function wantedEntries(sections: readonly Section[], isListed: (section: Section) => boolean, level = 0): Entry[] {
  return sections.flatMap((section) => {
    const { title, anchor, children } = section;
    if (!anchor || title === '' || !isListed(section)) return wantedEntries(children, isListed, level);
    const url = `#${anchor.replace(/[ ()<>\\%&]/g, percentEncode)}`;
    return [{ level, title, url }, ...wantedEntries(children, isListed, level + 1)];
  });
}

function writtenEntries(block: Node, level = 0): Entry[] {
  if (block.type === 'list')
    return block.children.flatMap((item) => item.children.flatMap((child) => writtenEntries(child, level + 1)));
  const link = block.children[0];
  return [{ level: level - 1, title: textOf(block), url: link?.type === 'link' ? link.url : '' }];
}

const writeEntry = ({ level, title, url }: Entry, indent: number) =>
  `${' '.repeat(indent * level)}- [${escapeText(title)}](${url})\n`;

/** Pairs of markers with nothing between them but lists, so that a marker gone astray costs no prose. */
function* markedRegions(document: Document): Iterable<{ start: number; end: number }> {
  const comments = new Map(document.view(allComments).map((comment): [number, Comment] => [comment.start, comment]));
  let start: number | undefined;
  for (const [index, block] of document.root.children.entries()) {
    if (block.type === 'list') continue;
    const comment = comments.get(block.start);
    const role = comment && document.text.slice(comment.end, block.end).trim() === '' && ROLES.get(comment.text.trim());
    if (role === 'end' && start !== undefined) yield { start, end: index };
    start = role === 'start' ? index : undefined;
  }
}

export default defineFormatter({
  name: 'toc',
  description: 'Keeps a table of contents between two comments up to date',
  languages: ['markdown'],
  changes: 'generated',
  options: {
    min_depth: { type: 'integer', minimum: 1, maximum: 6, default: 2, description: 'The highest level to list' },
    max_depth: { type: 'integer', minimum: 1, maximum: 6, default: 6, description: 'The deepest level to list' },
  },
  create: ({ document, options, edit }) => ({
    document() {
      const blocks = document.root.children;
      const { listIndent = 2 } = publishingDialect(document.file);
      for (const { start, end } of markedRegions(document)) {
        // The heading right above is the table's own.
        const isListed = ({ depth, heading }: Section) =>
          depth >= options.min_depth && depth <= options.max_depth && heading !== blocks[start - 1];
        const wanted = wantedEntries(document.outline, isListed);
        const written = blocks.slice(start + 1, end).flatMap((list) => writtenEntries(list));
        // Entries are compared and not text, so that other formatters can have their way with the list.
        if (JSON.stringify(written) === JSON.stringify(wanted)) continue;
        const text =
          wanted.length > 0 ? `\n\n${wanted.map((entry) => writeEntry(entry, listIndent)).join('')}\n` : '\n';
        edit({ start: (blocks[start] as Node).end, end: (blocks[end] as Node).start, text });
      }
    },
  }),
});
