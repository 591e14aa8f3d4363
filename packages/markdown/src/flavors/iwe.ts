import {
  type FileContext,
  type Link,
  paths,
  type Resolution,
  type Site,
  strings,
  UNKNOWN,
  type Workspace,
} from '@kblint/core';
import { GITHUB_SLUGS } from '../facts/slugs.ts';
import { findEntry, findFile, missing } from '../links/files.ts';
import { exactNames, isDotted, shallowest } from '../links/names.ts';
import { endingLike, spellLike } from '../links/spelling.ts';
import type { Flavor } from './flavor.ts';
import { perSite, readSettings, record } from './site.ts';

const libraryOf = perSite(({ root, markerText }: Site) =>
  paths.join(root, strings(record(readSettings('toml', markerText).library).path)[0] ?? ''),
);

const isName = (link: Link) => link.syntax === 'wiki' && !link.path.startsWith('/') && !isDotted(link.path);

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const library = libraryOf(from.site);
  const path = paths.join(link.path.startsWith('/') ? library : paths.dirname(from.path), link.path);
  const found = isName(link)
    ? shallowest(workspace.view(exactNames, library).notes(link.path), library)[0]
    : (findFile(workspace, library, `${path}.md`) ?? findEntry(workspace, library, path));
  if (found) return workspace.resolveAnchor(found, link);
  return paths.isInside(from.site.root, path) ? missing(path, link) : UNKNOWN;
}

export const iwe: Flavor = {
  name: 'iwe',
  markers: ['.iwe/config.toml', '.iwe'],
  publishes: ({ path, site }) => paths.isInside(libraryOf(site), path),
  pageSyntax: () => ({ dialect: 'gfm', newLinks: 'key', extensions: ['math', 'wiki-links', 'block-references'] }),
  slugs: () => GITHUB_SLUGS,
  findAnchor: (fragment, { byId, byTitle }) => byTitle(fragment) ?? byId(fragment),
  resolve,
  spellPath(link, from, target, workspace, origin) {
    const library = libraryOf(from.site);
    if (isName(link)) return workspace.view(exactNames, library).shortestName(link, target, origin);
    return spellLike(link, paths.dirname(from.path), library, endingLike(link, target), link.path.endsWith('/'));
  },
};
