import { type FileContext, type Link, type LinkResolver, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { isDestination } from '../facts/link.ts';
import { flavorOf, readerOf } from '../flavors/index.ts';
import { findAnchor } from './anchor-table.ts';
import { includingPages, standsAlone } from './includes.ts';
import { escapeFor } from './spelling.ts';

const isBroken = ({ status }: Resolution) => status === 'missing-file' || status === 'missing-anchor';

function resolveFrom(page: FileContext, link: Link, workspace: Workspace): Resolution {
  const reader = readerOf(page);
  // Where the host does not publish a file, its syntax is only text.
  if (!isDestination(link) && reader !== flavorOf(page)) return UNKNOWN;
  if (link.path === '' && link.syntax !== 'uuid') return workspace.resolveAnchor(page.path, link);
  return reader.resolve(link, page, workspace);
}

/** Included text is judged as a part of the pages that include it. A link that works on any of them is let be. */
function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const own = resolveFrom(from, link, workspace);
  const isPage = standsAlone(from, workspace);
  if (isPage && (!isBroken(own) || link.kind === 'include')) return own;
  const pages = includingPages(from, workspace);
  if (pages.length === 0) return own;
  if (link.kind === 'include') return flavorOf(from).resolve(link, from, workspace);
  let first: Resolution | undefined;
  for (const { file } of pages) {
    const resolution = resolveFrom(file, link, workspace);
    if (!isBroken(resolution)) return resolution;
    first ??= resolution;
  }
  return isPage || pages.every(({ partial }) => partial) ? own : (first ?? own);
}

export const linkResolver: LinkResolver = {
  resolve,
  findAnchor,
  spellPath(link, from, target, workspace) {
    if (link.syntax === 'uuid' || (link.path === '' && target === from.path)) return '';
    const isOwn = link.kind === 'include' || standsAlone(from, workspace);
    const page = (isOwn ? undefined : includingPages(from, workspace).find(({ partial }) => !partial)?.file) ?? from;
    const current = workspace.kind(target) ? undefined : resolveFrom(page, link, workspace);
    const origin = current && current.status !== 'unknown' ? current.path : target;
    const flavor = isDestination(link) ? readerOf(page) : flavorOf(page);
    const path = flavor.spellPath(link, page, target, workspace, origin);
    return path === undefined ? undefined : escapeFor(link, path, 'path');
  },
  spellFragment(link, anchor, from) {
    const fragment = readerOf(from).spellFragment?.(link, anchor) ?? anchor.id;
    return escapeFor(link, fragment, 'fragment') ?? anchor.id;
  },
};
