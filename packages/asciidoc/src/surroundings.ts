import { appendTo, DocumentError, type Node, type Range, type Workspace } from '@kblint/core';
import type { Inclusion } from './book/book.ts';
import { includedText, type Part } from './book/selection.ts';
import { scanDocument } from './scan/document.ts';

/** The text that comes before and after an included file, in whole lines. */
export interface Surroundings {
  above: string;
  below: string;
  /** It lies within a block or list, where a title opens no section. */
  isEnclosed: boolean;
}

/** A view: the includes in a part of a file, and its outermost blocks without the lines that stand between blocks. */
function layoutOf(workspace: Workspace, key: string) {
  const [path, part] = JSON.parse(key) as [string, Part];
  const text = workspace.readText(path)?.replace(/\r\n?/g, '\n') ?? '';
  try {
    const { root, data: scan } = scanDocument(includedText(text, part));
    const isBlock = (node: Node) =>
      !['raw', 'comment', 'include'].includes(node.type) && !(node.type === 'container' && node.name === 'title');
    const blocks = root.children
      .filter(isBlock)
      .map((node): Range => ({ start: scan.metadata.get(node)?.start ?? node.start, end: node.end }));
    const includes = new Map<string, Range[]>();
    for (const macro of scan.macros) if (macro.syntax === 'include') appendTo(includes, scan.slice(macro), macro);
    return { text: scan.text, blocks, includes };
  } catch (error) {
    if (error instanceof DocumentError) return undefined;
    throw error;
  }
}

/**
 * What an include stands in, from the block before it to the block after it. Where the including file has no such block,
 * the file that includes that one goes on. `undefined` if the include cannot be found again.
 */
export function surroundingsOf(inclusion: Inclusion, workspace: Workspace): Surroundings | undefined {
  const { by, written, repeat, leveloffset, outer } = inclusion;
  const layout = workspace.view(layoutOf, JSON.stringify([by, outer?.part ?? {}]));
  const include = layout?.includes.get(written)?.[repeat];
  if (!layout || !include) return undefined;
  const { text, blocks } = layout;
  const lineStart = (offset: number) => (offset > 0 ? text.lastIndexOf('\n', offset - 1) + 1 : 0);
  const nextLineStart = (offset: number) => text.indexOf('\n', offset) + 1;
  const previous = blocks.findLast(({ end }) => end <= include.start);
  const next = blocks.find(({ start }) => start >= include.end);
  // Asciidoctor shifts levels with lines of its own.
  const [shift, unshift] = leveloffset ? [`:leveloffset: ${leveloffset}\n\n`, '\n:leveloffset!:\n'] : ['', ''];
  const above = text.slice(lineStart(previous?.start ?? 0), lineStart(include.start)) + shift;
  const below = unshift + text.slice(nextLineStart(include.end), next && nextLineStart(next.end));
  const isEnclosed = blocks.some(({ start, end }) => start <= include.start && include.start < end);
  if (!outer) return { above, below, isEnclosed };
  const further = surroundingsOf(outer, workspace);
  if (!further) return undefined;
  return {
    above: (previous && !further.isEnclosed ? '' : further.above) + above,
    below: below + (next && !further.isEnclosed ? '' : further.below),
    isEnclosed: isEnclosed || further.isEnclosed,
  };
}
