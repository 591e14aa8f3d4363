import { applyEdits, closest, flattenOutline, type Range, type Section, Source, UserError } from '@kblint/core';
import type { Located } from '@kblint/knowledge';
import type { Project } from '@kblint/project';
import {
  asBlock,
  bodyOf,
  endOfOwnText,
  followsBlankLine,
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
import { Draft } from '../plan/draft.ts';
import { finish } from '../plan/finish.ts';
import type { Plan, PlanOptions, RemovedLines } from '../plan/plan.ts';
import { linkPatternsFor } from '../relink/link-style.ts';

/** Declares the actions of `edit`. `content` says where a front takes the new text from. */
export const editActions = (content: string) =>
  ({
    replace: {
      help: `Replace it and its subsections with ${content}; the heading stays unless that starts with one of its level`,
    },
    before: { help: `Put ${content} above it` },
    after: { help: `Put ${content} below it and its subsections` },
    append: { help: `Put ${content} at the end of its own text, above its subsections` },
    'move-after': {
      value: 'ADDRESS',
      help: "Move it below another section or block, in any file, at that one's level",
    },
    delete: { help: 'Remove it, with its subsections' },
  }) as const;

export type EditAction =
  | { kind: 'replace' | 'before' | 'after' | 'append'; content: string }
  /** `target` is an address, which may be in another file. */
  | { kind: 'move-after'; target: string }
  | { kind: 'delete' };

const isWhole = ({ section, anchor }: Located) => !section && !anchor;

/** New text keeps to the spacing that it finds: none within a list, and a blank line where sections have one. */
function spacingAt({ document, range, section }: Located): boolean | undefined {
  if (section) return followsBlankLine(document, range) || undefined;
  const { block } = document.lineAt(range.start);
  return block && closest(block, 'listItem') ? false : undefined;
}

/** Returns the splice that puts blocks above, below or at the end of what an address names. */
export function insertion(located: Located, kind: 'before' | 'after' | 'append', blocks: Passage): Splice {
  const { document, section } = located;
  const content = section ? indented(document, located.range.start, blocks) : blocks;
  const { start, end } = trimmed(document.text, isWhole(located) ? bodyOf(document) : located.range);
  if (kind === 'append' && section) return placeBlocks(document, pointAt(endOfOwnText(document, section)), content);
  const apart = isWhole(located) ? undefined : spacingAt(located);
  return placeBlocks(document, pointAt(kind === 'before' ? start : end), content, apart);
}

/** Content that opens with a heading of the section's level replaces all of it; other content, its body. */
async function replace(draft: Draft, located: Located, content: string): Promise<Splice[]> {
  const { document, section, path } = located;
  if (isWhole(located)) return [{ ...located.range, text: Passage.fresh(content) }];
  const whole = trimmed(document.text, located.range);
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
    } else range = trimmed(document.text, sectionBody(document, section));
  }
  const kept = new MovingText(document, [range]).remainder(range, await draft.parse(path, content));
  return [placeBlocks(document, range, stacked([block, kept]), section ? undefined : spacingAt(located))];
}

/** Takes a range out, but for the definitions in it that the rest still needs. */
function removal({ document, range }: Located, moving: MovingText, orphans: readonly Range[]): Splice[] {
  const kept = moving.remainder(range);
  if (kept.text === '') return removeBlocks(document, [range, ...orphans]);
  return [placeBlocks(document, trimmed(document.text, range), kept), ...removeBlocks(document, orphans)];
}

async function moveAfter(draft: Draft, located: Located, address: string): Promise<void> {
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

/** Says which lines a range has, and which sections in it a text that takes its place does not have again. */
async function describeRemoval(draft: Draft, { document, path }: Located, within: Range): Promise<RemovedLines[]> {
  const range = trimmed(document.text, within);
  if (range.start === range.end) return [];
  const { source, outline } = document;
  const before = flattenOutline(outline);
  const after = flattenOutline((await draft.parse(path, await draft.textOf(path))).outline);
  const count = (all: readonly Section[], title: string) => all.filter((each) => each.title === title).length;
  const sections = before
    .filter((each) => liesIn(range, each.heading ?? each) && count(after, each.title) < count(before, each.title))
    .map(({ title, heading, start }) => ({ title, line: source.lineAt(heading?.start ?? start) }));
  const [line, endLine] = [source.lineAt(range.start), source.lineAt(range.end - 1)];
  return [{ path: draft.project.relative(path), line, endLine, sections }];
}

/** Plans a change to the section, block or document at an address. */
export async function planEdit(
  project: Project,
  address: string,
  action: EditAction,
  options: PlanOptions = {},
): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  const located = await draft.subject(address);
  const { document, section, path, range } = located;
  if (!isWhole(located) && action.kind !== 'before' && action.kind !== 'append') requireWhole(draft, located);
  let gone: Range | undefined;
  if ('content' in action) {
    const { text } = new Source(action.content.replace(/^\ufeff/, ''));
    if (text.trim() === '') throw new UserError('The content is empty. Give some; to remove a section, delete it.');
    const { kind } = action;
    const splices =
      kind === 'replace' ? await replace(draft, located, text) : [insertion(located, kind, Passage.fresh(text))];
    draft.edit(located, splices);
    if (kind === 'replace' && (await draft.textOf(path)) !== document.text) gone = splices[0];
  } else if (isWhole(located)) {
    throw new UserError(
      `${located.address} is a whole document. Name a section or block in it, as in "${located.address}#setup".`,
    );
  } else if (action.kind === 'move-after') await moveAfter(draft, located, action.target);
  else {
    draft.edit(located, removal(located, new MovingText(document, [range]), []));
    gone = range;
  }
  const removed = gone && (await describeRemoval(draft, located, gone));
  return { ...(await finish(draft, [section ? headingPosition(document, section) : path])), removed };
}
