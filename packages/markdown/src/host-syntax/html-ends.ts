import { BLOCK_ELEMENTS, type Tag, tagAt } from '../readers/elements.ts';
import { FILL, type Mask } from './mask.ts';

const OPENS_HTML = /^ {0,3}<\/?([a-z][a-z\d]*)(?=[\s/>]|$)/i;
const HAS_HTML_LINE = /<(?<=^ {0,3}<)[/a-z]/im;
const FENCE = /^\s*(`{3,}(?=[^`]*$)|~{3,})/;
const SHOWS_SOURCE = /^(?:pre|script|style|textarea)$/;
const MARKDOWN_BELOW = /[ \t]*\n[ \t]*[^\s<]/y;

/** The parser ends a processing instruction where it is closed, and not at a blank line. */
function showAsInstruction(mask: Mask, start: number, end: number): void {
  const isFree = [start, start + 2, end - 3, end - 1].every((offset) => mask.isFree(offset));
  if (!isFree || end - start < 6 || mask.text.slice(start, end).includes('?>')) return;
  mask.add({ start, end: start + 3 }, { filler: `<?${FILL}` });
  mask.add({ start: end - 3, end }, { filler: `${FILL}?>` });
}

/** Follows the block elements that a line opens and closes. Returns the end of the last such tag. */
function follow(text: string, start: number, line: string, open: Tag[]): number | undefined {
  let end: number | undefined;
  for (const { index } of line.matchAll(/</g)) {
    const tag = tagAt(text, start + index);
    if (!tag || !BLOCK_ELEMENTS.has(tag.name)) continue;
    end = tag.end;
    if (tag.closing) {
      const partner = open.findLastIndex(({ name }) => name === tag.name);
      if (partner >= 0) open.length = partner;
    } else if (!tag.empty) open.push(tag);
  }
  return end;
}

/**
 * For engines that go on with Markdown directly after a closing tag, or after an opening one that has `markdown`, and
 * not at a blank line in a `pre` or the like.
 */
export function maskHtmlEnds(mask: Mask): void {
  const { text, base } = mask;
  if (!text.includes('</', base) || !HAS_HTML_LINE.test(text)) return;
  const open: Tag[] = [];
  let fence: string | undefined;
  let blockStart: number | undefined;
  /** The block has gone past a blank line, in an element that shows its source. */
  let isLong = false;
  let next = base;
  for (const line of `${text.slice(base)}\n`.split('\n')) {
    const start = next;
    next += line.length + 1;
    if (blockStart === undefined) {
      const mark = FENCE.exec(line)?.[1];
      if (mark && (!fence || mark.startsWith(fence))) fence = fence ? undefined : mark;
      const name = fence ? undefined : OPENS_HTML.exec(line)?.[1];
      if (!name || !BLOCK_ELEMENTS.has(name.toLowerCase()) || !mask.isFree(start)) continue;
      blockStart = start + line.indexOf('<');
    }
    const end = follow(text, start, line, open);
    const around = open.at(-1);
    MARKDOWN_BELOW.lastIndex = end ?? 0;
    const resumes = end !== undefined && (!around || (around.markdown ?? '0') !== '0') && MARKDOWN_BELOW.test(text);
    const isBlank = line.trim() === '';
    if (isBlank && open.some(({ name }) => SHOWS_SOURCE.test(name))) isLong = true;
    else if (resumes || isBlank) {
      if (resumes || isLong) showAsInstruction(mask, blockStart, end ?? start - 1);
      [blockStart, isLong] = [undefined, false];
    }
  }
}
