import { appendTo, type Document, type Edit, escapeRegExp, quote, replacing, Source, UserError } from '@kblint/core';
import { openDocument } from '@kblint/knowledge';
import { type Catalogue, catalogueFor, isSourceFile, typeOf } from '@kblint/markspec';
import type { Project } from '@kblint/project';
import { Draft } from '../plan/draft.ts';
import { finish } from '../plan/finish.ts';
import type { Mention, Plan, PlanOptions } from '../plan/plan.ts';
import { projectAfter } from '../plan/preview.ts';

/** A display id has to read back as one value of a relation. */
const DISPLAY_ID = /^[\p{L}\p{N}](?:[\p{L}\p{N}_./-]*[\p{L}\p{N}])?$/u;

/** Returns where documents and source code will still have a display id, which is no part of a longer one. */
function mentionsOf(draft: Draft, catalogue: Catalogue, displayId: string): Mention[] {
  const { workspace } = projectAfter(draft);
  const whole = new RegExp(String.raw`(?<![\p{L}\p{N}_-])${escapeRegExp(displayId)}(?![\p{L}\p{N}_-])`, 'gu');
  const files = [...draft.project.workspace.documentsUnder(catalogue.root), ...catalogue.sourceFiles];
  return files.flatMap((path) => {
    const text = workspace.readText(path) ?? '';
    if (!text.includes(displayId)) return [];
    const source = new Source(text);
    return Array.from(source.text.matchAll(whole), ({ index }) => {
      const { line, column } = source.place({ start: index, end: index });
      return { path: draft.project.relative(path), line, column, text: displayId };
    });
  });
}

/** Plans to give an entry another display id, in its title line and in each relation that names it. */
export async function planEntryRename(
  project: Project,
  document: Document,
  from: string,
  to: string,
  options: PlanOptions = {},
): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  const catalogue = await project.workspace.settle(() => catalogueFor(project.workspace, document.file));
  const entry = catalogue.find(from);
  if (!entry || entry.origin)
    throw new UserError(`${quote(from)} is no entry of this project's own. Rename it where it comes from.`);
  if (!DISPLAY_ID.test(to)) throw new UserError(`${quote(to)} cannot be a display id. Use letters, digits and "_-./".`);
  if (catalogue.find(to)) throw new UserError(`There is an entry ${quote(to)} already. Choose another display id.`);
  if (catalogue.isRepeated(from))
    throw new UserError(
      `Several entries are called ${quote(from)}, and a link may mean any. Change one by hand first.`,
    );
  if (isSourceFile(entry.path) && !options.force)
    throw new UserError(
      `${quote(from)} is defined in ${project.relative(entry.path)}:${entry.line}, and kblint never rewrites source code. Use --force to change the documents, and change the code by hand.`,
    );
  const { profile } = catalogue.project;
  const type = typeOf(profile, entry);
  if (type && typeOf(profile, { ...entry, displayId: to }) !== type)
    draft.notices.add(`${quote(to)} does not fit the pattern of the type ${quote(type.name)}.`);

  const edits = new Map<string, Edit[]>();
  for (const each of catalogue.inDocuments.entries) {
    const places = [...(each === entry ? [each] : []), ...each.references.filter(({ target }) => target === from)];
    for (const place of places) appendTo(edits, each.path, replacing(place, to));
  }
  for (const [path, own] of edits) draft.edit(await openDocument(project, path), own);
  const plan = await finish(draft, []);
  const addresses = [`${project.relative(entry.path)}#${to}`];
  return { ...plan, addresses, stillMentioned: mentionsOf(draft, catalogue, from) };
}
