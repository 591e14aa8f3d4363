import { DocumentError, type Node, type Range, type Workspace } from '@kblint/core';
import type { Inclusion } from './book/book.ts';
import { dataOf } from './events.ts';
import { scanDocument } from './scan/document.ts';

/** The text that comes before and after an included file, in whole lines. */
export interface Surroundings {
  above: string;
  below: string;
}

/** A view: a file's includes, and its outermost blocks without the lines that stand between blocks. */
function layoutOf(workspace: Workspace, path: string) {
  const text = workspace.readText(path)?.replace(/\r\n?/g, '\n').replace(/\n?$/, '\n');
  try {
    const { root, data: scan } = scanDocument(text ?? '');
    const isBlock = (node: Node) =>
      !['raw', 'comment', 'include'].includes(node.type) && !(node.type === 'container' && node.name === 'title');
    const blocks = root.children
      .filter(isBlock)
      .map((node): Range => ({ start: scan.metadata.get(node)?.start ?? node.start, end: node.end }));
    return { scan, blocks, includes: scan.macros.filter(({ syntax }) => syntax === 'include') };
  } catch (error) {
    if (error instanceof DocumentError) return undefined;
    throw error;
  }
}

/**
 * What an include stands in, from the block before it to the block after it. Where the including file has no such block,
 * the file that includes that one goes on. There are none if the include cannot be found again.
 */
export function surroundingsOf({ by, link, outer }: Inclusion, workspace: Workspace): Surroundings[] {
  const layout = workspace.view(layoutOf, by);
  if (!layout) return [];
  const { scan, blocks, includes } = layout;
  const { text } = scan;
  const lineStart = (offset: number) => (offset > 0 ? text.lastIndexOf('\n', offset - 1) + 1 : 0);
  const nextLineStart = (offset: number) => text.indexOf('\n', offset) + 1;
  // Not by position, since the including file may have been fixed by now.
  const written = `include::${link.path}[${dataOf(link).attributes ?? ''}]`;
  return includes
    .filter(({ start, end }) => end - start === written.length && text.startsWith(written, start))
    .flatMap(({ start, end }) => {
      const previous = blocks.findLast((block) => block.end <= start);
      const next = blocks.find((block) => block.start >= end);
      const above = text.slice(lineStart(previous?.start ?? 0), lineStart(start));
      const below = text.slice(nextLineStart(end), next && nextLineStart(next.end));
      if (!outer || (previous && next)) return { above, below };
      const [further] = surroundingsOf(outer, workspace);
      if (!further) return [];
      return { above: (previous ? '' : further.above) + above, below: below + (next ? '' : further.below) };
    });
}
