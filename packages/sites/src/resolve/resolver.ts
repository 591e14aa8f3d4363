import {
  type FileContext,
  isBroken,
  isUnchecked,
  type Link,
  type LinkResolver,
  type Resolution,
  unchecked,
  type Workspace,
} from '@kblint/core';
import { isDestination, isMarkdown } from '@kblint/markdown';
import { describedSiteOf } from '../site/described-site.ts';
import { findAnchor } from './anchors.ts';
import { globbedPages } from './globbed-pages.ts';
import { includingPages } from './includes.ts';
import { lookupsFor, named } from './lookups.ts';
import { follow, originOf, publisherOf, spellOn, standsAlone } from './reader.ts';
import { keepsReadings } from './readings.ts';
import { search } from './search.ts';
import { spell } from './speller.ts';
import { escapeFor } from './spelling.ts';

/** Where labels belong to the whole site, `#label` may lead to another page. */
function resolveFragment(link: Link, page: FileContext, workspace: Workspace): Resolution {
  const own = workspace.resolveAnchor(page.path, link);
  const site = publisherOf(page);
  const section = site?.sectionOf(page.path);
  if (!site || !section || (own.status === 'found' && !own.unchecked)) return own;
  const origin = { workspace, site, section, path: page.path };
  const labels = lookupsFor(origin, link).find((lookup) => lookup.by === 'name' && lookup.isLabel);
  const [path] = labels?.by === 'name' ? named(labels, link.fragment ?? '', origin) : [];
  // What only the build knows may be a name on any page.
  if (labels && !path && own.status === 'found' && own.unchecked && !own.anchor) return unchecked(own.unchecked);
  const place = path ? workspace.resolveAnchor(path, link) : own;
  return path && place.status !== 'found' ? { status: 'found', path } : place;
}

function resolveFrom(page: FileContext, link: Link, workspace: Workspace): Resolution {
  if (link.syntax === 'template') return unchecked('a template fills it in');
  const isText = !isDestination(link) && link.syntax !== 'import' && describedSiteOf(page) && !publisherOf(page);
  if (isText) return unchecked('the host does not publish this file, so its syntax is only text here');
  if (link.path === '' && link.syntax !== 'uuid') return resolveFragment(link, page, workspace);
  return follow(link, page, workspace);
}

/** Included text is judged as a part of the pages that include it. A link that works on any of them is let be. */
function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const own = resolveFrom(from, link, workspace);
  const isPage = standsAlone(from, workspace);
  if (isPage && (!isBroken(own) || link.kind === 'include')) return own;
  if (link.syntax === 'import' || link.syntax === 'template') return own;
  const pages = includingPages(from, workspace);
  if (pages.length === 0) {
    const isPart = !isPage && publisherOf(from) && link.path === '' && isBroken(own);
    return isPart ? unchecked('the file is only a part of other pages, which may have the id') : own;
  }
  if (link.kind === 'include') return follow(link, from, workspace);
  const namesFile = link.kind === 'image' || isMarkdown(link.path);
  if (namesFile && link.syntax !== 'html' && pages.every(({ imports }) => imports) && own.status === 'found')
    return own;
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
  search,
  findAnchor,
  startingPoints: globbedPages,
  spellPath(link, from, target, workspace) {
    if (link.syntax === 'uuid' || (link.path === '' && target === from.path)) return '';
    const isOwn = link.kind === 'include' || link.syntax === 'import' || standsAlone(from, workspace);
    const includer = isOwn ? undefined : includingPages(from, workspace).find(({ partial }) => !partial);
    const isCompiledApart = includer?.imports && (link.kind === 'image' || isMarkdown(link.path));
    const page = includer && !isCompiledApart ? includer.file : from;
    const current = workspace.kind(target) ? undefined : resolveFrom(page, link, workspace);
    const path = spellOn(link, page, target, workspace, current && !isUnchecked(current) ? current.path : target);
    return path === undefined ? undefined : escapeFor(link, path, 'path');
  },
  keepsReadings(now, before) {
    const [origin, old] = [originOf(now), originOf(before)];
    return !origin || !old || keepsReadings({ ...now, origin }, { ...before, origin: old });
  },
  respellPath(now, before) {
    const [origin, old] = [originOf(now), originOf(before)];
    if (!origin || !old) return undefined;
    const isFit = (link: Link) => keepsReadings({ ...now, link, origin }, { ...before, origin: old });
    const path = spell(now.link, now.target, origin, now.target, isFit);
    return path && escapeFor(now.link, path, 'path');
  },
  spellFragment(link, anchor, from) {
    const fragment = publisherOf(from)?.description.resolver?.spellFragment?.(link, anchor) ?? anchor.id;
    return escapeFor(link, fragment, 'fragment') ?? anchor.id;
  },
};
