import { type Document, paths, type Section, UserError } from '@kblint/core';
import type { Project } from '@kblint/project';
import { placeBlocks, removeBlocks, stacked, trimmed } from './blocks.ts';
import { Draft } from './draft.ts';
import { finish } from './finish.ts';
import { Lift, shiftHeadings } from './lift.ts';
import { freePathOfKey } from './note-paths.ts';
import { type NoteSettings, noteSettings } from './notes-config.ts';
import { levelOf, parentOf, placeholderHeading, resumes } from './outline.ts';
import { Passage, type Splice } from './passage.ts';
import type { Plan, PlanOptions } from './plan.ts';
import { writeReference } from './references.ts';
import { commonVariables, slugOf } from './templates.ts';
import { structureOf } from './writing.ts';

export interface ExtractOptions extends PlanOptions {
  /** Extract each direct subsection, and not the section itself. */
  all?: boolean;
  /** A template for the new note's path, from the document's folder. */
  key?: string;
}

async function pathFor(draft: Draft, document: Document, section: Section, settings: NoteSettings): Promise<string> {
  const { path, file } = document;
  const extension = path.slice(path.lastIndexOf('.'));
  const key = paths.relative(draft.root, path).slice(0, -extension.length);
  const title = document.facts.title ?? paths.basename(key);
  const parent = parentOf(document, section)?.title ?? title;
  const variables = new Map([
    ...commonVariables(section.title, settings.dateFormat),
    ['parent.title', parent],
    ['parent.slug', slugOf(parent)],
    ['parent.key', key],
    ['source.title', title],
    ['source.slug', slugOf(title)],
    ['source.key', key],
    ['source.file', paths.basename(key)],
    ['source.path', paths.relative(draft.root, paths.dirname(path))],
  ]);
  const folder = structureOf(document).partsFolder?.(file) ?? paths.dirname(path);
  const target = await freePathOfKey(draft, { template: settings.extractKey, variables, folder, extension });
  if (document.language.extensions.includes(paths.extension(target))) return target;
  throw new UserError(
    `${draft.project.relative(target)} would not be read as ${document.language.name}. Leave the extension out of the key.`,
  );
}

/** Whether a reference in a section's place would be read as standing at another level. */
function needsHeading(document: Document, section: Section, leaving: ReadonlySet<Section>): boolean {
  const parent = parentOf(document, section);
  if (!section.heading || resumes(document, parent)) return false;
  const siblings = parent?.children ?? document.outline;
  const keepsHeading = (each: Section) => each.depth !== levelOf(parent) + 1;
  const earlier = siblings.slice(0, siblings.indexOf(section)).filter((each) => levelOf(each) > 0);
  return keepsHeading(section) || earlier.some((each) => !leaving.has(each) || keepsHeading(each));
}

/** The subsections of a document are those of its title, if it has one. */
function subsectionsOf({ outline }: Document, section: Section | undefined): readonly Section[] {
  const top = outline.filter((each) => levelOf(each) > 0);
  return section?.children ?? (top.length === 1 && top[0]?.children.length ? top[0].children : top);
}

/** Plans to move a section into a note of its own, and to leave a block reference. */
export async function planExtract(project: Project, address: string, options: ExtractOptions = {}): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  const located = await draft.subject(address);
  const { document, section } = located;
  const sections = options.all ? subsectionsOf(document, section) : section ? [section] : [];
  if (sections.length === 0) {
    const problem = options.all ? 'has no subsections' : 'is no section';
    throw new UserError(
      `${located.address} ${problem}. "kblint outline ${project.relative(located.path)}" lists the sections.`,
    );
  }
  const configured = await noteSettings(project, paths.dirname(located.path));
  const settings = { ...configured, extractKey: options.key ?? configured.extractKey };
  const leaving = new Set(sections);
  const lift = new Lift(document, sections);
  const splices: Splice[] = removeBlocks(document, lift.orphans());
  const targets: string[] = [];
  for (const each of sections) {
    const { title, depth } = each;
    const range = trimmed(document.text, each);
    const target = await pathFor(draft, document, each, settings);
    const { passage, titleDepth } = await writeReference(project, { document, target, title, depth, section: each });
    const note = lift.take(range, shiftHeadings(document, range, (titleDepth ?? 1) - depth));
    draft.create(
      target,
      Passage.join([structureOf(document).preamble?.(title) ?? '', note]),
      document.source.lineEnding,
    );
    const hasHeading = titleDepth === undefined && needsHeading(document, each, leaving);
    const heading = hasHeading ? [await placeholderHeading(draft, document, title, depth)] : [];
    splices.push(placeBlocks(document, range, stacked([...heading, passage, lift.remainder(range)])));
    targets.push(target);
  }
  draft.edit(located, splices);
  return finish(draft, targets);
}
