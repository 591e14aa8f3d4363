import { type Document, defineFormatter, type Edit, type Line, type Node, type NodeOf, replacing } from '@kblint/core';
import {
  afterQuoteMarkers,
  contentOffset,
  inlineVerbatim,
  itemsOf,
  type ListItem,
  markerGap,
  publishingDialect,
  quoteDepth,
  skipRun,
} from '@kblint/markdown';
import { startsBlock } from './line-starts.ts';
import { evenSpacing, type ListSpacing, prettierSpacing } from './list-spacing.ts';
import { opensTask, TASK_HANG } from './prettier.ts';

/** Blocks whose own indentation is no part of their content. */
const canMove = (block: Node) =>
  block.type === 'code'
    ? block.fenced
    : ['paragraph', 'heading', 'blockquote', 'table', 'math', 'thematicBreak', 'definition'].includes(block.type);

/** Where an item's content began, where it will, and where the blocks on its later lines go. */
interface Columns {
  from: number;
  to: number;
  blocks: number;
}

/** Lays out one tree of lists. Columns count from the last quote marker around it. */
class ListLayout {
  readonly edits: Edit[] = [];
  /** Whether the edits would keep every block in its item. */
  sound = true;
  readonly #depth: number;

  constructor(
    private readonly document: Document,
    list: Node,
    private readonly spacing: ListSpacing,
  ) {
    this.#depth = quoteDepth(list);
  }

  /** The range of indented code or HTML takes in its indentation, which is passed over here. */
  column(offset: number): number {
    const { document } = this;
    return skipRun(document.text, offset, ' ') - afterQuoteMarkers(document.lineAt(offset), this.#depth);
  }

  /** Returns the content column of the last item, from which on a later block would fall into the list. */
  placeList(list: NodeOf<'list'>, column: number): number {
    let content = column;
    const gapAfter = this.spacing.gapsIn(list);
    if (!gapAfter) this.sound = false;
    for (const item of itemsOf(list)) content = this.#placeItem(item, column, gapAfter?.(item) ?? 1);
    return content;
  }

  #placeItem(item: ListItem, column: number, spaces: number): number {
    const { document } = this;
    if (item.parent?.parent?.line !== item.line || item.parent.parent.type !== 'listItem') {
      this.#indentLine(document.lineAt(item.start), () => column);
    }
    const gap = markerGap(document, item);
    if (gap && document.slice(gap).includes('\t')) this.sound = false;
    if (gap && gap.end - gap.start !== spaces) this.edits.push(replacing(gap, ' '.repeat(spaces)));

    const from = this.column(item.start) + contentOffset(document, item);
    const to = column + item.marker.length + (gap ? spaces : 1);
    // Four columns further, a block would be code.
    const columns = { from, to, blocks: Math.min(Math.max(to, column + this.spacing.indentOf(item)), to + 3) };
    let limit = Infinity;
    for (const block of item.children) {
      const target = this.#targetOf(block, item, columns);
      if (target >= limit) this.sound = false;
      if (block.type === 'list') limit = this.placeList(block, target);
      else {
        this.#placeBlock(block, item, target, columns);
        limit = Infinity;
      }
    }
    return to;
  }

  #targetOf(block: Node, item: ListItem, { from, to, blocks }: Columns): number {
    if (block.type !== 'list' && !canMove(block)) return to + this.column(block.start) - from;
    return block.line === item.line || (block === item.children[0] && block.type === 'paragraph') ? to : blocks;
  }

  #placeBlock(block: Node, item: ListItem, target: number, { from, to }: Columns): void {
    const { document } = this;
    const shift = target - (block.line === item.line && canMove(block) ? from : this.column(block.start));
    for (let number = Math.max(block.line, item.line + 1); number <= block.endLine; number++) {
      const line = document.line(number) as Line;
      this.#indentLine(line, (indent, start) => {
        if (start === line.end) return indent === 0 ? 0 : Math.max(0, indent + shift);
        if (block.type === 'paragraph') {
          // Within a code span, indentation beyond the item's is content.
          if (document.view(inlineVerbatim).at(line.start - 1)) return Math.max(0, indent + to - from);
          const hangs = opensTask(block) && (this.spacing.hangsTasks || indent === from + TASK_HANG);
          if (!document.opaque.at(start) && !startsBlock(document.text.slice(start, line.end)))
            return target + (hangs ? TASK_HANG : 0);
        }
        const isLazy = indent < from;
        return isLazy ? Math.max(0, indent + Math.min(0, to - from)) : Math.max(to, indent + shift);
      });
    }
  }

  #indentLine(line: Line, wanted: (indent: number, contentStart: number) => number): void {
    const { text } = this.document;
    const start = afterQuoteMarkers(line, this.#depth);
    if (start < 0) return;
    const end = skipRun(text, start, ' ');
    const indent = wanted(end - start, end);
    if (indent === end - start) return;
    // How wide a tab is depends on what stands before it.
    if (text[end] === '\t' && (line.block?.type !== 'code' || line.block.start >= start)) this.sound = false;
    // A quote marker with no space after it would take the first one added.
    this.edits.push({ start, end, text: ' '.repeat(indent + (text[start - 1] === '>' ? 1 : 0)) });
  }
}

export default defineFormatter({
  name: 'list-indentation',
  description: 'Lines up list items and all that hangs under them',
  languages: ['markdown'],
  covers: ['list-indent', 'ul-indent', 'list-marker-space'],
  options: {
    indent: {
      type: 'integer',
      minimum: 2,
      maximum: 4,
      default: 2,
      description: 'The least distance from a marker to the blocks under it',
    },
    tab_width: {
      type: 'integer',
      minimum: 0,
      description: "Prettier's tabWidth: lay lists out as it does, whatever indent is",
    },
  },
  create({ document, options, edit }) {
    const spacing =
      options.tab_width === undefined
        ? evenSpacing(Math.max(options.indent, publishingDialect(document.file).listIndent ?? 0))
        : prettierSpacing(document, options.tab_width);
    const layOut = ({ type, children }: Node) => {
      children.forEach((list, index) => {
        if (list.type !== 'list') return;
        const layout = new ListLayout(document, list, spacing);
        const column = type === 'root' || type === 'blockquote' ? 0 : layout.column(list.start);
        const limit = layout.placeList(list, column);
        const next = children[index + 1];
        if (layout.edits.length === 0 || !layout.sound || (next && layout.column(next.start) >= limit)) return;
        edit(layout.edits);
      });
    };
    return { root: layOut, blockquote: layOut, container: layOut, mdxJsxFlowElement: layOut };
  },
});
