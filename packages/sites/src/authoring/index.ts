import { type FileContext, type Publishing, paths, type Workspace } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import type { Relocation } from '../description.ts';
import { inferredOrigin } from '../infer/inferred-site.ts';
import { computeUrls } from '../resolve/routes.ts';
import { basePathOf } from '../resolve/urls.ts';
import { describedSiteOf } from '../site/described-site.ts';
import { withEntry, withoutEntry } from './entries.ts';
import { newPage } from './new-page.ts';
import { redirect, withoutRedirect } from './redirects.ts';
import { translationMoves } from './translations.ts';

/** Returns a site's description, as refactorings use it. No check loads this. */
export async function publishingOf(file: FileContext, workspace: Workspace): Promise<Publishing | undefined> {
  const site = describedSiteOf(file) ?? (await workspace.settle(() => inferredOrigin(file, workspace)?.origin.site));
  const [home] = site?.sections ?? [];
  if (!site || !home?.pageSyntax.generated) return undefined;
  const { authoring = {}, lookups = [], base, address } = site.description;
  const files = site.files(workspace);
  const pageAt = (path: string) => files.pageIn((site.sectionOf(path) ?? home).path, path);
  const urlOf = (path: string) => computeUrls(workspace, site, path)[0];
  const navigationAt = (path: string) =>
    site.description.navigation?.(files).find((each) => files.absolute(each.path) === path);
  const relocation = (from: string, url: string, to: string): Relocation => ({
    from: { name: pageAt(from).name, url },
    to: { name: pageAt(to).name, path: files.relative(to), url: urlOf(to) ?? '' },
    files,
  });
  return {
    urlOf,
    namesOf(path) {
      if (!site.sectionOf(path)) return [];
      const page = pageAt(path);
      const byName = lookups.flatMap((each) =>
        each.by === 'name' && !each.isLabel && isMarkdown(path) ? each.names(page) : [],
      );
      return [page.name, page.stem, ...byName];
    },
    base: basePathOf(base),
    address,
    isEntry: (link, path) => authoring.isEntry?.(link, pageAt(path)) ?? false,
    home: { folder: home.path, extension: authoring.extension ?? '.md' },
    newPage: (request) => newPage(authoring, request, request.model === undefined ? undefined : pageAt(request.model)),
    layoutKeys: [...(authoring.shared ?? []), ...(authoring.inherited ?? [])],
    linkPattern: (from) => authoring.link?.(pageAt(from)) ?? { path: paths.basename(from) },
    translationMoves: (from, to) => translationMoves(site, files, { from, to }),
    listsOwnFolder: (path) => navigationAt(path)?.ownFolder === true,
    withoutEntry(entry) {
      const navigation = navigationAt(entry.path);
      return navigation && withoutEntry(navigation, entry);
    },
    withEntry(beside, link, title) {
      const navigation = navigationAt(beside.path);
      return navigation ? withEntry(navigation, beside, link, title) : [];
    },
    redirect: ({ path, url }, to) => redirect(site, files, relocation(path, url, to), isMarkdown(to)),
    withoutRedirect: (path) =>
      isMarkdown(path) ? withoutRedirect(site, files, relocation(path, urlOf(path) ?? '', path)) : undefined,
  };
}
