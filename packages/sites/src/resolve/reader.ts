import {
  type FileContext,
  type Link,
  type LinkInPlace,
  paths,
  quote,
  type Resolution,
  unchecked,
  type Workspace,
} from '@kblint/core';
import { isDestination } from '@kblint/markdown';
import { type DescribedSite, describedSiteOf, type Origin } from '../site/described-site.ts';
import { githubResolver } from './github.ts';
import { judge } from './judge.ts';
import { urlsOf } from './routes.ts';
import { spell } from './speller.ts';

// A file's links are followed by its site's description, by a resolver of the host's own, or as on GitHub.

/** Returns the site that publishes a file. Any other file is read on GitHub. */
export function publisherOf(file: FileContext): DescribedSite | undefined {
  const site = describedSiteOf(file);
  return site?.sectionOf(file.path) ? site : undefined;
}

/** Tells whether a file is read where it lies, and not only as a part of other pages. */
export function standsAlone(file: FileContext, workspace: Workspace): boolean {
  const site = describedSiteOf(file);
  return !site || site.description.resolver !== undefined || urlsOf(workspace, site, file.path).length > 0;
}

/** The host's own syntax is followed in its way even in a file beside the site, which a page may include. */
function readerOf(link: Link, page: FileContext, workspace: Workspace) {
  const site = isDestination(link) ? publisherOf(page) : describedSiteOf(page);
  const section = site && (site.sectionOf(page.path) ?? site.sections[0]);
  if (!site || !section) return githubResolver;
  return site.description.resolver ?? ({ workspace, site, section, path: page.path } satisfies Origin);
}

/** Returns where a link starts from, if it stands on a page of its own and a site's lookups follow it. */
export function originOf({ link, from, workspace }: LinkInPlace): Origin | undefined {
  const reader = link.path !== '' && standsAlone(from, workspace) ? readerOf(link, from, workspace) : undefined;
  return reader && !('resolve' in reader) ? reader : undefined;
}

/** Follows a link that leaves its document, as it stands on a page. */
export function follow(link: Link, page: FileContext, workspace: Workspace): Resolution {
  // Without its config, it is not even known which files are a site's pages.
  const fault = describedSiteOf(page)?.fault;
  if (fault) return unchecked(`${quote(paths.basename(fault.path))} cannot be read`);
  const reader = readerOf(link, page, workspace);
  return 'resolve' in reader ? reader.resolve(link, page, workspace) : judge(link, reader);
}

/** Returns the path from a page to `target`, not yet escaped, as whoever follows that link reads it. */
export function spellOn(
  link: Link,
  page: FileContext,
  target: string,
  workspace: Workspace,
  former: string,
): string | undefined {
  const reader = readerOf(link, page, workspace);
  return 'resolve' in reader
    ? reader.spellPath(link, page, target, workspace, former)
    : spell(link, target, reader, former);
}
