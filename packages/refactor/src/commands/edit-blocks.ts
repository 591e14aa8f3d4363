import {
  applyEdits,
  closest,
  type Document,
  flattenOutline,
  frontmatterNode,
  type Range,
  UserError,
} from '@kblint/core';
import type { Located } from '@kblint/knowledge';
import {
  asBlock,
  bodyOf,
  endOfOwnText,
  followsBlankLine,
  isTopLevel,
  liesIn,
  placeBlocks,
  pointAt,
  removeBlocks,
  sectionBody,
  stacked,
  trimmed,
} from '../passages/blocks.ts';
import { dedented, indented, requireWhole, withCarriedMarks } from '../passages/enclosed.ts';
import { declarationsLeaving, declareIn } from '../passages/imports.ts';
import { excerpt, MovingText, shiftHeadings } from '../passages/moving-text.ts';
import { headingPosition } from '../passages/outline.ts';
import { Passage, type Splice } from '../passages/passage.ts';
import { inexpressible } from '../passages/writing.ts';
import type { Draft } from '../plan/draft.ts';
import { linkPatternsFor } from '../relink/link-style.ts';
import { rewrite } from './edit-text.ts';

// These edits put in, replace, move and remove whole blocks.

/** Tells whether an address names all of a document. */
export const isWhole = ({ section, anchor, lines }: Located): boolean => !section && !anchor && !lines;

/** Returns text as whole lines for a range, with no blank line, which would part a paragraph or a table. */
function asLines({ text }: Document, { start, end }: Range, content: string): string {
  const above = start > 0 && text[start - 1] !== '\n' ? '\n' : '';
  const endsWithoutBreak = end > 0 && text[end - 1] !== '\n';
  return above + content.replace(/\n$/, '') + (endsWithoutBreak ? '' : '\n');
}

/** Tells whether new text goes line to line with an address, as with a row or an item, and is no block of its own. */
function isLineByLine({ document, range, lines }: Located): boolean {
  if (lines !== 'block') return lines === 'range';
  const { block } = document.lineAt(range.start);
  const isRow = document.nodes('tableRow').some((row) => liesIn(range, row));
  return isRow || (block !== undefined && !isTopLevel(block));
}

/** New text keeps to the spacing that it finds: none within a list, and a blank line where sections have one. */
function spacingAt({ document, range, section }: Located): boolean | undefined {
  if (section) return followsBlankLine(document, range) || undefined;
  const { block } = document.lineAt(range.start);
  return block && closest(block, 'listItem') ? false : undefined;
}

/** Returns the splice that puts blocks above, below or at the end of what an address names. */
export function insertion(located: Located, kind: 'before' | 'after' | 'append', blocks: Passage): Splice {
  const { document, section, range, lines, address } = located;
  if (lines && kind === 'before' && range.start === 0 && frontmatterNode(document))
    throw new UserError(`${address} is front matter, which has to come first. Put the content after it.`);
  if (isLineByLine(located)) {
    const point = pointAt(kind === 'before' ? range.start : range.end);
    return { ...point, text: Passage.fresh(asLines(document, point, blocks.text)) };
  }
  const content = section ? indented(document, located.range.start, blocks) : blocks;
  const { start, end } = trimmed(document.text, isWhole(located) ? bodyOf(document) : located.range);
  if (kind === 'append' && section) return placeBlocks(document, pointAt(endOfOwnText(document, section)), content);
  const apart = isWhole(located) ? undefined : spacingAt(located);
  return placeBlocks(document, pointAt(kind === 'before' ? start : end), content, apart);
}

/** Content that opens with a heading of the section's level replaces all of it; other content, its body. */
export async function replace(draft: Draft, located: Located, content: string): Promise<Splice[]> {
  const { document, section, path } = located;
  if (isWhole(located)) return [{ ...located.range, text: Passage.fresh(content) }];
  const whole = trimmed(document.text, located.range);
  if (located.lines === 'range' || located.lines === 'block') {
    const text = asLines(document, located.range, content);
    // Links follow a heading among the lines to the one that takes its place.
    const hasHeading = document.nodes('heading').some((heading) => liesIn(located.range, heading));
    return hasHeading
      ? rewrite(draft, document, located.range, text)
      : [{ ...located.range, text: Passage.fresh(text) }];
  }
  let block = indented(document, whole.start, asBlock(Passage.fresh(content)));
  if (block.text.trimEnd() === document.slice(whole).trimEnd()) return [];
  let range = whole;
  if (section) {
    const trial = await draft.parse(path, applyEdits(document.text, [{ ...whole, text: block.text }]));
    const successor = flattenOutline(trial.outline).find(
      ({ start, depth }) => start === whole.start && depth <= section.depth,
    );
    if (successor) {
      // Links to the old heading follow to the new one.
      const [from, to] = [
        headingPosition(document, section).offset,
        headingPosition(trial, successor).offset - whole.start,
      ];
      const first = Passage.standingFor(document, from, block.text.charAt(to));
      block = block.splice([{ start: to, end: to + 1, text: first }]);
    } else {
      const body = sectionBody(document, section);
      range = trimmed(document.text, {
        start: body.start,
        end: Math.max(body.start, Math.min(body.end, located.range.end)),
      });
    }
  }
  const kept = new MovingText(document, [range]).remainder(range, await draft.parse(path, content));
  return [placeBlocks(document, range, stacked([block, kept]), section ? undefined : spacingAt(located))];
}

/** Takes a range out, but for the definitions in it that the rest still needs. */
export function removal({ document, range, lines }: Located, moving: MovingText, orphans: readonly Range[]): Splice[] {
  const kept = moving.remainder(range);
  if (kept.text === '' && lines === 'range') return [{ ...range, text: '' }, ...removeBlocks(document, orphans)];
  if (kept.text === '') return removeBlocks(document, [range, ...orphans]);
  return [placeBlocks(document, trimmed(document.text, range), kept), ...removeBlocks(document, orphans)];
}

/** Moves a section or block below another, in any file. */
export async function moveAfter(draft: Draft, located: Located, address: string): Promise<void> {
  const target = await draft.locate(address);
  const { document, section } = located;
  const range = trimmed(document.text, located.range);
  requireWhole(draft, target);
  const shifts = shiftHeadings(document, range, section && target.section ? target.section.depth - section.depth : 0);
  const levels = section ? dedented(document, range, shifts) : shifts;
  const carried = (blocks: Passage) =>
    withCarriedMarks(document, range.start, blocks, [target.document, target.range.start]);
  if (target.path !== located.path) {
    if (target.document.language !== document.language)
      throw inexpressible(`The ${document.language.name} of ${located.address}`, target.document.language);
    const moving = new MovingText(document, [range]);
    draft.linkPatterns = await linkPatternsFor(draft.project, target.path);
    draft.edit(target, [
      ...declareIn(target.document, document, declarationsLeaving(document, range)),
      insertion(target, 'after', carried(moving.take(range, levels, target.document))),
    ]);
    draft.edit(located, removal(located, moving, moving.orphans()));
    return;
  }
  if (!isWhole(target) && liesIn(located.range, target.range))
    throw new UserError(
      `${target.address} is a part of ${located.address}, which cannot follow it. Name a place outside.`,
    );
  const moved = excerpt(document, range, levels);
  const placed = insertion(target, 'after', carried(moved));
  const [gap] = removeBlocks(document, [range]) as [Splice];
  const staysPut = gap.start <= placed.start && placed.start <= gap.end;
  // A last subsection that is moved after its parent has only its level to change, unless the parent has a closing tag.
  draft.edit(located, staysPut ? [{ ...range, text: indented(document, target.range.start, moved) }] : [gap, placed]);
}
