import { type FileContext, type Node, type ParseResult, RangeSet } from '@kblint/core';
import { markdown } from '@kblint/markdown';
import type { Mark } from './layout.ts';

export interface Body extends Pick<ParseResult, 'opaque' | 'data'> {
  blocks: Node[];
  /** The marks that stand between blocks. The others are part of a fence, comment or the like. */
  marks: readonly Mark[];
}

/** A blank line and a thematic break end every block but those that wait for a closing delimiter. */
function fillerFor({ kind, line: { start, end } }: Mark): string {
  return kind === 'annotation' ? ' '.repeat(end - start) : `\n${'_'.repeat(end - start - 1)}`;
}

/** The text with all but Markdown replaced by filler of the same length, so that offsets hold. */
function mask(text: string, bodyStart: number, marks: readonly Mark[]): string {
  let masked = bodyStart > 0 ? `${' '.repeat(bodyStart - 1)}\n` : '';
  for (const mark of marks) masked += text.slice(masked.length, mark.line.start) + fillerFor(mark);
  return masked + text.slice(masked.length);
}

async function parseAround(text: string, bodyStart: number, marks: readonly Mark[], file: FileContext): Promise<Body> {
  const { root, opaque, data } = await markdown.parse(mask(text, bodyStart, marks), file);
  const filler = new RangeSet(marks.map(({ line }) => line));
  const blocks = root.children.filter((block) => !filler.contains(block));
  const taken = new RangeSet(blocks);
  return { blocks, opaque, data, marks: marks.filter(({ line }) => !taken.overlaps(line)) };
}

/** Parses the Markdown of all sections in one go. A fence that holds tags stays one block, so its code stays code. */
export async function parseBody(
  text: string,
  bodyStart: number,
  marks: readonly Mark[],
  file: FileContext,
): Promise<Body> {
  const body = await parseAround(text, bodyStart, marks, file);
  // Parse again, so that such a block holds its own text and not filler.
  return body.marks.length < marks.length ? parseAround(text, bodyStart, body.marks, file) : body;
}
