import { type Publishing, plural, type Site } from '@kblint/core';
import type { Move } from '@kblint/files';
import { discover, type Project } from '@kblint/project';
import type { Draft } from '../plan/draft.ts';
import { filesAt } from '../plan/plan.ts';
import type { Preview } from '../plan/preview.ts';
import type { OldLinks } from '../relink/old-links.ts';
import { publishingAt } from './pages.ts';

/** This is a file that moves, or whose text goes into another. */
export interface Relocated {
  from: string;
  to: string;
  /** This is the host that served it, with one of its pages. */
  host?: Host;
  url?: string;
}

interface Host {
  publishing: Publishing;
  page: string;
}

/** Returns the moves of the translations that a site pairs with a file or folder. */
export async function translationMoves(project: Project, { from, to }: Move): Promise<Move[]> {
  const isFolder = project.workspace.kind(from) === 'folder';
  const page = isFolder ? (await discover(project, [from])).files[0] : from;
  const publishing = page === undefined ? undefined : await publishingAt(project, page);
  return publishing?.translationMoves?.(from, to) ?? [];
}

/** A site's first document speaks for it. */
async function hostsIn({ project }: Draft, oldLinks: OldLinks): Promise<Host[]> {
  const hosts = new Map<Site, Host | undefined>();
  for (const page of oldLinks.byFile.keys()) {
    const site = project.workspace.isDocument(page) ? project.workspace.file(page)?.site : undefined;
    if (!site || hosts.has(site)) continue;
    const publishing = await publishingAt(project, page);
    hosts.set(site, publishing && { publishing, page });
  }
  return [...hosts.values()].flatMap((host) => host ?? []);
}

/** Returns the files that leave their paths, and updates the configs that name them by other means than links. */
export async function relocate(draft: Draft, oldLinks: OldLinks): Promise<Relocated[]> {
  const { project, moves, removed } = draft;
  const files = [...moves.flatMap(({ from }) => filesAt(project, from)), ...removed.keys()];
  const hosts = files.length > 0 ? await hostsIn(draft, oldLinks) : [];
  for (const { publishing } of hosts) {
    for (const { path, edits } of publishing.followMoves?.((old) => draft.pathOf(old)) ?? [])
      await draft.write(path, edits);
  }
  const relocated: Relocated[] = [];
  for (const from of files) {
    const own = project.workspace.isDocument(from) ? await publishingAt(project, from) : undefined;
    const host = own ? { publishing: own, page: from } : hosts.find(({ publishing }) => publishing.urlOf(from));
    relocated.push({ from, to: draft.pathOf(from), host, url: host?.publishing.urlOf(from) });
  }
  return relocated;
}

/** Takes back the redirects that a page would be hidden by, and with `redirect`, keeps each old URL alive. */
export async function writeRedirects(draft: Draft, preview: Preview, relocated: readonly Relocated[]): Promise<void> {
  const { project, notices, options } = draft;
  if (options.redirect && relocated.every(({ url }) => url === undefined))
    notices.add('No known site generator publishes this, so there is no URL to redirect.');
  const onAssets: string[] = [];
  for (const { from, to, host, url } of relocated) {
    if (!host || url === undefined) continue;
    const publishing = await publishingAt(preview.project, draft.pathOf(host.page));
    const next = publishing?.urlOf(to);
    if (next === undefined && !draft.removed.has(from) && project.workspace.isDocument(from))
      notices.add(`The site will not build ${project.relative(to)}, as it did ${project.relative(from)}.`);
    const stale = next === undefined || draft.removed.has(from) ? undefined : publishing?.withoutRedirect(to);
    if (stale) await draft.write(stale.path, stale.edits);
    if (stale) preview.refresh();
    if (!options.redirect || next === url) continue;
    if (!publishing || next === undefined || `${url}${next}`.includes('*')) {
      const reason = next === undefined ? `${project.relative(to)} is not published` : 'only a build knows its URL';
      notices.add(`No redirect was written for ${project.relative(from)}, since ${reason}. Add one by hand.`);
      continue;
    }
    const { path, edits, advice } = publishing.redirect({ path: from, url }, to);
    const notice = advice && !path ? `No redirect was written for ${project.relative(from)}. ${advice}` : advice;
    if (notice && project.workspace.isDocument(from)) notices.add(notice);
    else if (notice) onAssets.push(notice);
    if (!path || !edits) continue;
    await draft.write(path, edits);
    preview.refresh();
  }
  const [first, ...others] = onAssets;
  if (first)
    notices.add(others.length > 0 ? `${first} The same goes for ${plural(others.length, 'more file')}.` : first);
}
