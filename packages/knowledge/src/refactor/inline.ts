import { type Document, type Edit, frontmatterNode, type Range, RangeSet, type Section, UserError } from '@kblint/core';
import type { Project } from '@kblint/project';
import { openDocument } from '../documents.ts';
import { sectionsAt } from '../sections.ts';
import {
  bodyOf,
  endOfOwnText,
  liesIn,
  placeBlocks,
  pointAt,
  removeBlocks,
  sectionBody,
  stacked,
  trimmed,
} from './blocks.ts';
import { allDefinitions } from './definitions.ts';
import { Draft } from './draft.ts';
import { type FoundReference, findReference } from './find-reference.ts';
import { finish } from './finish.ts';
import { confine } from './guards.ts';
import { Lift, shiftHeadings } from './lift.ts';
import { levelOf, placeholderHeading, resumes, spotOf } from './outline.ts';
import { Passage, type Splice } from './passage.ts';
import type { Plan, PlanOptions } from './plan.ts';
import { referencesIn } from './references.ts';
import { inexpressible, structureOf } from './writing.ts';

export interface InlineOptions extends PlanOptions {
  /** Copy the note's text, and leave the note and the links to it as they are. */
  keep?: boolean;
}

/** The starts of the lines in a range that hold more than white space and definitions. */
function contentLines(document: Document, range: Range): number[] {
  const definitions = document.view(definitionRanges);
  return document.lines
    .filter((line) => liesIn(range, line) && line.text.trim() !== '' && !definitions.overlaps(line))
    .map(({ start }) => start);
}

const definitionRanges = (document: Document) => new RangeSet(document.view(allDefinitions));

/** Whether a section is only there to hold the reference, under the note's own title. */
function isPlaceholder(
  document: Document,
  section: Section | undefined,
  title: Section | undefined,
): section is Section {
  if (!section || !title || (section.title !== title.title && section.anchor !== title.anchor)) return false;
  return contentLines(document, sectionBody(document, section)).length === 1;
}

/** Edits that put the top of a note at a level. Where its title is outside the levels, the rest goes one deeper. */
function levelsAt(note: Document, depth: number): Edit[] {
  const body = bodyOf(note);
  const [first] = note.outline;
  const top = note.outline.reduce((least, each) => Math.min(least, each.depth), Infinity);
  if (!first?.heading?.discrete) return shiftHeadings(note, body, first ? depth - top : 0);
  const title = structureOf(note).sectionDepth?.(note, first.heading, depth) ?? [];
  return [...title, ...shiftHeadings(note, { start: first.end, end: body.end }, depth)];
}

/** Puts a section in the place of its reference, so that what follows the reference does not fall into it. */
async function placeSection(
  draft: Draft,
  { host, lines }: FoundReference,
  content: Passage,
  parent: Section | undefined,
): Promise<Splice[]> {
  const { project } = draft;
  const { document } = host;
  const end = endOfOwnText(document, parent);
  const references = new Map((await referencesIn(project, host)).map((each) => [each.lines.start, each]));
  const following = contentLines(document, { start: lines.end, end }).map((start) => references.get(start));
  const splices = [placeBlocks(document, lines, content)];
  for (const reference of following) {
    if (!reference) return [...removeBlocks(document, [lines]), placeBlocks(document, pointAt(end), content)];
    const title = (await openDocument(project, reference.target)).document.outline[0]?.title;
    if (!title || reference.link.kind === 'include') continue;
    const heading = await placeholderHeading(draft, document, title, levelOf(parent) + 1);
    splices.push({ ...pointAt(reference.lines.start), text: Passage.join([heading, '\n\n']) });
  }
  return splices;
}

function checkNote(
  draft: Draft,
  { host, target }: FoundReference,
  note: Document,
  { keep, force }: InlineOptions,
): void {
  const name = draft.project.relative(target);
  if (note.language !== host.document.language)
    throw inexpressible(`The ${note.language.name} of ${name}`, host.document.language);
  const { title = note.outline[0]?.title, ...others } = note.frontmatter ?? {};
  const isRedundant = title === note.outline[0]?.title && Object.keys(others).length === 0;
  const hasMatter = frontmatterNode(note) !== undefined && (note.frontmatter === undefined || !isRedundant);
  if (hasMatter && !keep && !force)
    throw new UserError(
      `The front matter of ${name} would be lost. Use --keep to leave the note in place, or --force.`,
    );
}

/** Plans to put a note's text in the place of a block reference to it, and to delete the note. */
export async function planInline(project: Project, address: string, options: InlineOptions = {}): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  const reference = await findReference(draft, address);
  const { host, link, lines, target } = reference;
  const { document } = host;
  confine(project, draft.root, target);
  const opened = await openDocument(project, target);
  const note = opened.document;
  checkNote(draft, reference, note, options);

  const body = bodyOf(note);
  const [first] = note.outline;
  const title = first && first.start <= trimmed(note.text, body).start ? first : undefined;
  const parent = sectionsAt(document, link.start).at(-1);
  const take = (levels: readonly Edit[]) => new Lift(note, [body]).take(body, levels, document);
  if (link.kind === 'include') {
    const shift = structureOf(document).includeShift?.(link) ?? 0;
    draft.edit(host, [placeBlocks(document, lines, take(shiftHeadings(note, body, shift)))]);
  } else if (title && isPlaceholder(document, parent, title)) {
    const range = trimmed(document.text, parent);
    const definitions = new Lift(document, [range]).remainder(range);
    draft.edit(host, [placeBlocks(document, range, stacked([take(levelsAt(note, parent.depth)), definitions]))]);
    draft.succeed(spotOf(document, parent), spotOf(note, title));
  } else {
    const content = take(levelsAt(note, levelOf(parent) + 1));
    const isHarmless = !first || resumes(document, parent);
    draft.edit(
      host,
      isHarmless ? [placeBlocks(document, lines, content)] : await placeSection(draft, reference, content, parent),
    );
  }
  if (options.keep) return finish(draft, [document.path]);
  draft.removed.set(target, { opened, heir: document.path, title: title && spotOf(note, title) });
  return finish(draft, [title ? spotOf(note, title) : document.path]);
}
