import { closest, type Document, type Link, type Publishing, paths, quote } from '@kblint/core';
import { wholeLines } from '@kblint/knowledge';
import { Passage, type Splice } from '../passages/passage.ts';
import { writeReference } from '../passages/references.ts';
import { structureOf } from '../passages/writing.ts';
import type { Draft, PageToList } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import type { OldLink, OldLinks } from '../relink/old-links.ts';
import { publisherOf, publishingAt } from './pages.ts';

// These functions keep a site's navigation in step with the pages that come and go.

/** Returns the links that lead to whole pages, each with its page. */
function linksToPages({ project }: Draft, oldLinks: OldLinks) {
  return oldLinks.all.flatMap((oldLink) => {
    const { link, file, resolution } = oldLink;
    if (resolution.status !== 'found' || link.fragment || link.kind !== 'link') return [];
    return { ...oldLink, page: resolution.path, isDocument: project.workspace.isDocument(file.path) };
  });
}

/** Returns a link's file as the draft has it, and the link there. */
async function current(draft: Draft, { link, file }: OldLink) {
  const position = draft.positionAfter({ path: file.path, offset: link.start });
  if (!position) return undefined;
  const document = await draft.parse(position.path, await draft.textOf(position.path));
  const now = document.links.find(({ start }) => start === position.offset);
  return now && { document, link: now, entry: { ...position, text: document.text } };
}

/** This matches what may stand before an entry, as `  - `, `** ` or `1. `. */
const INDENT_AND_MARKER = /^\s*(?:(?:[-*+.]+|\d+[.)])\s+)?$/;

/** Returns the line of a link that is all of it, apart from a list's marker, or the title that a bare path may have. */
function lineOfEntry(document: Document, link: Link) {
  const line = document.lineAt(link.start);
  const [before, after] = [document.text.slice(line.start, link.start), document.text.slice(link.end, line.end).trim()];
  const isBare = link.start === link.pathStart;
  const isAll = after === '' ? INDENT_AND_MARKER.test(before) : isBare && after === '>';
  const item = line.block && closest(line.block, 'listItem');
  const prefix = isBare ? (/^\s*/.exec(before)?.[0] ?? '') : before;
  return isAll ? { line, prefix, isBare, item: item?.line === line.number ? item : undefined } : undefined;
}

function withoutLine(document: Document, link: Link): Splice[] | undefined {
  const { line, item } = lineOfEntry(document, link) ?? {};
  const outdented = (item && structureOf(document).outdent?.(document, item)) ?? [];
  return line && [{ ...wholeLines(document, line), text: '' }, ...outdented];
}

/** Tells whether a page leaves the folder of a file that can list only those beside it. */
function leavesFolder(draft: Draft, publishing: Publishing | undefined, list: string, page: string): boolean {
  const isBeside = (a: string, b: string) => paths.dirname(a) === paths.dirname(b);
  return (
    isBeside(list, page) &&
    !isBeside(draft.pathOf(list), draft.pathOf(page)) &&
    publishing?.listsOwnFolder?.(list) === true
  );
}

/** Takes deleted pages out of the navigation, and moved ones out of their old folders' own lists. */
export async function leaveNavigation(draft: Draft, oldLinks: OldLinks): Promise<void> {
  const { project, removed } = draft;
  for (const oldLink of linksToPages(draft, oldLinks)) {
    const { page, link, file, isDocument } = oldLink;
    if (!removed.has(page) && (isDocument || draft.pathOf(page) === page)) continue;
    const publishing = await publishingAt(project, page);
    if (isDocument && !publishing?.isEntry(link, file.path)) continue;
    if (!removed.has(page) && !leavesFolder(draft, publishing, file.path, page)) continue;
    const now = await current(draft, oldLink);
    const edits = now && (isDocument ? withoutLine(now.document, now.link) : publishing?.withoutEntry?.(now.entry));
    if (now && edits) await draft.revise(now.document.path, edits);
    // What has to stay, such as a card on a canvas, can name only a whole page.
    else if (!isDocument && !link.optional) draft.linkTargets.set(link, draft.pathOf(page));
    const title = project.workspace.file(page)?.facts.title ?? paths.basename(page);
    if (edits && !removed.has(page)) draft.pagesToList.push({ path: draft.pathOf(page), title });
  }
}

/** Returns the entries of a page's source, or without one, those of its folder if most pages there have one. */
function neighboursOf<Entry extends { page: string }>(
  draft: Draft,
  entries: Entry[],
  { path, source }: PageToList,
  home: string,
): Entry[] {
  if (source) return entries.filter(({ page }) => page === source);
  for (let folder = paths.dirname(path); ; folder = paths.dirname(folder)) {
    const pages = draft.project.workspace.documentsUnder(folder);
    const beside = pages.filter((each) => paths.dirname(each) === folder);
    const group = new Set(beside.length > 0 ? beside : pages);
    const listed = entries.filter(({ page }) => group.has(page));
    if (group.size > 0 || folder === home || !paths.isInside(home, folder))
      return listed.length * 2 >= group.size ? listed.reverse() : [];
  }
}

/** Returns the edits that list a page after an entry: none where it does not fit, `undefined` where they fail. */
async function listAfter(
  { draft, project }: Preview,
  publishing: Publishing,
  oldLink: OldLink,
  { path, title }: PageToList,
): Promise<Splice[] | undefined> {
  const now = await current(draft, oldLink);
  if (!now) return [];
  const { document, link, entry } = now;
  const { context } = await project.requireSetUp(document.path);
  const destination = await project.workspace.settle(() =>
    document.language.links?.spellPath?.(link, context, path, project.workspace),
  );
  if (!project.workspace.isDocument(document.path)) {
    const edits = destination ? publishing.withEntry?.(entry, destination, title) : undefined;
    return edits?.map((edit) => ({ ...edit, text: Passage.fresh(edit.text, path) }));
  }
  const { line, prefix = '', isBare, item } = lineOfEntry(document, link) ?? {};
  if (!line || !destination) return line ? undefined : [];
  const written = isBare
    ? Passage.fresh(destination, path)
    : (await writeReference(project, { document, target: path, title, depth: 1, destination })).passage;
  const { end } = document.lineAt(item ? item.start + document.slice(item).trimEnd().length : line.start);
  return [{ start: end, end, text: Passage.join([`\n${prefix}`, written]) }];
}

/** Lists the pages that a draft creates, once in each file that lists their source. */
export async function joinNavigation(preview: Preview): Promise<void> {
  const { draft, oldLinks } = preview;
  const { project } = draft;
  // Each goes right after its source, and so before those that came earlier.
  for (const newPage of draft.pagesToList.toReversed()) {
    const publishing = await publishingAt(project, newPage.source ?? newPage.path);
    if (!publishing) continue;
    const entries = linksToPages(draft, oldLinks).filter(
      ({ link, file, isDocument }) => !isDocument || publishing.isEntry(link, file.path),
    );
    const joined = new Set<string>();
    const failed = new Set<string>();
    for (const oldLink of neighboursOf(draft, entries, newPage, publishing.home.folder)) {
      const { path } = oldLink.file;
      if (publishing.listsOwnFolder?.(path) && paths.dirname(path) !== paths.dirname(newPage.path)) continue;
      if (joined.has(path) || (joined.size > 0 && !newPage.source)) continue;
      const edits = await listAfter(preview, publishing, oldLink, newPage);
      if (!edits) failed.add(path);
      if (!edits?.length) continue;
      await draft.revise(path, edits);
      joined.add(path);
    }
    for (const path of joined.size > 0 ? [] : failed)
      draft.notices.add(
        `${project.relative(newPage.path)} could not be listed in ${project.relative(path)}. Add ${quote(newPage.title)} there by hand.`,
      );
  }
  preview.refresh();
  for (const { path } of draft.pagesToList) {
    if (!(await publisherOf(preview.project, path)))
      draft.notices.add(
        `The site will not build ${project.relative(path)}. List it in the navigation, or move it among the pages.`,
      );
  }
}
