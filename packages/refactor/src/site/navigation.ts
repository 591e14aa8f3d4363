import { closest, type Document, type Link, type Publishing, paths, quote } from '@kblint/core';
import { wholeLines } from '@kblint/knowledge';
import { Passage, type Splice } from '../passages/passage.ts';
import { writeReference } from '../passages/references.ts';
import { structureOf } from '../passages/writing.ts';
import type { Arrival, Draft } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import type { Lead, Survey } from '../relink/old-links.ts';
import { publisherOf, publishingAt } from './pages.ts';

// Keeps a site's navigation in step with the pages that come and go.

/** The links that lead to whole pages, each with its page. */
function linksToPages({ project }: Draft, survey: Survey) {
  return [...survey.leads.values()].flat().flatMap((lead) => {
    const { link, file, resolution } = lead;
    if (resolution.status !== 'found' || link.fragment || link.kind !== 'link') return [];
    return { ...lead, page: resolution.path, isDocument: project.workspace.isDocument(file.path) };
  });
}

/** A link's file as the draft has it, and the link there. */
async function current(draft: Draft, { link, file }: Lead) {
  const place = draft.placeOf({ path: file.path, offset: link.start });
  if (!place) return undefined;
  const document = await draft.parse(place.path, await draft.textOf(place.path));
  const now = document.links.find(({ start }) => start === place.offset);
  return now && { document, link: now, entry: { ...place, text: document.text } };
}

/** The line of a link that is all of it, apart from a list's marker, or the title that a bare path may have. */
function lineOfEntry(document: Document, link: Link) {
  const line = document.lineAt(link.start);
  const [before, after] = [document.text.slice(line.start, link.start), document.text.slice(link.end, line.end).trim()];
  const isBare = link.start === link.pathStart;
  const isAll = after === '' ? /^\s*(?:(?:[-*+.]+|\d+[.)])\s+)?$/.test(before) : isBare && after === '>';
  const item = line.block && closest(line.block, 'listItem');
  const prefix = isBare ? (/^\s*/.exec(before)?.[0] ?? '') : before;
  return isAll ? { line, prefix, isBare, item: item?.line === line.number ? item : undefined } : undefined;
}

function withoutLine(document: Document, link: Link): Splice[] | undefined {
  const { line, item } = lineOfEntry(document, link) ?? {};
  const lifted = (item && structureOf(document).outdent?.(document, item)) ?? [];
  return line && [{ ...wholeLines(document, line), text: '' }, ...lifted];
}

/** Whether a page leaves the folder of a file that can list only those beside it. */
function leavesFolder(draft: Draft, publishing: Publishing | undefined, list: string, page: string): boolean {
  const isBeside = (a: string, b: string) => paths.dirname(a) === paths.dirname(b);
  return (
    isBeside(list, page) &&
    !isBeside(draft.pathOf(list), draft.pathOf(page)) &&
    publishing?.listsOwnFolder?.(list) === true
  );
}

/** Takes the pages that a draft deletes out of the navigation, and those that it moves out of their folders' own lists. */
export async function leaveNavigation(draft: Draft, survey: Survey): Promise<void> {
  const { project, removed } = draft;
  for (const lead of linksToPages(draft, survey)) {
    const { page, link, file, isDocument } = lead;
    if (!removed.has(page) && (isDocument || draft.pathOf(page) === page)) continue;
    const publishing = await publishingAt(project, page);
    if (isDocument && !publishing?.isEntry(link, file.path)) continue;
    if (!removed.has(page) && !leavesFolder(draft, publishing, file.path, page)) continue;
    const now = await current(draft, lead);
    const edits = now && (isDocument ? withoutLine(now.document, now.link) : publishing?.withoutEntry?.(now.entry));
    if (now && edits) await draft.revise(now.document.path, edits);
    // What has to stay, such as a card on a canvas, can name only a whole page.
    else if (!isDocument && !link.optional) draft.linkTargets.set(link, draft.pathOf(page));
    const title = project.workspace.file(page)?.facts.title ?? paths.basename(page);
    if (edits && !removed.has(page)) draft.arrivals.push({ path: draft.pathOf(page), title });
  }
}

/** The entries of a page's source. For a page without one, those of its folder, if most of its pages have one. */
function neighboursOf<Entry extends { page: string }>(
  draft: Draft,
  entries: Entry[],
  { path, source }: Arrival,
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

/** The edits that list a page after an entry. None if that is no place for it, and nothing if they cannot be written. */
async function listAfter(
  draft: Draft,
  { project }: Preview,
  publishing: Publishing,
  lead: Lead,
  arrival: Arrival,
): Promise<Splice[] | undefined> {
  const { path, title } = arrival;
  const now = await current(draft, lead);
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
export async function joinNavigation(draft: Draft, survey: Survey, preview: Preview): Promise<void> {
  const { project } = draft;
  // Each goes right after its source, and so before those that came earlier.
  for (const arrival of draft.arrivals.toReversed()) {
    const publishing = await publishingAt(project, arrival.source ?? arrival.path);
    if (!publishing) continue;
    const entries = linksToPages(draft, survey).filter(
      ({ link, file, isDocument }) => !isDocument || publishing.isEntry(link, file.path),
    );
    const joined = new Set<string>();
    const failed = new Set<string>();
    for (const lead of neighboursOf(draft, entries, arrival, publishing.home.folder)) {
      const { path } = lead.file;
      if (publishing.listsOwnFolder?.(path) && paths.dirname(path) !== paths.dirname(arrival.path)) continue;
      if (joined.has(path) || (joined.size > 0 && !arrival.source)) continue;
      const edits = await listAfter(draft, preview, publishing, lead, arrival);
      if (!edits) failed.add(path);
      if (!edits?.length) continue;
      await draft.revise(path, edits);
      joined.add(path);
    }
    for (const path of joined.size > 0 ? [] : failed)
      draft.notices.add(
        `${project.relative(arrival.path)} could not be listed in ${project.relative(path)}. Add ${quote(arrival.title)} there by hand.`,
      );
  }
  preview.refresh();
  for (const { path } of draft.arrivals) {
    if (!(await publisherOf(preview.project, path)))
      draft.notices.add(
        `The site will not build ${project.relative(path)}. List it in the navigation, or move it among the pages.`,
      );
  }
}
