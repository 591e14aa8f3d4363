import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { GITHUB_SLUGS } from '../facts/slugs.ts';
import { findEntry, isMarkdown, missing } from '../links/files.ts';
import { foldName } from '../links/names.ts';
import { spellLike } from '../links/spelling.ts';
import type { Flavor } from './flavor.ts';
import { blocksOf, isBackup, nameOfFile, pagesByFileName, pagesByName } from './logseq-graph.ts';

const NO_CANDIDATES: readonly never[] = [];

function resolveBlock(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const path = workspace.view(blocksOf, from.site.root).get(link.fragment?.toLowerCase() ?? '');
  const reason = `Found no block with "id:: ${link.fragment}" in the graph`;
  if (!path) return { status: 'missing-anchor', path: from.path, candidates: NO_CANDIDATES, reason };
  const resolution = workspace.resolveAnchor(path, link);
  return resolution.status === 'found' ? resolution : { status: 'found', path };
}

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { root } = from.site;
  if (isBackup(from)) return UNKNOWN;
  if (link.syntax === 'uuid') return resolveBlock(link, from, workspace);
  if (link.syntax === 'wiki' || (link.kind === 'link' && !/[./]/.test(link.path))) {
    const name = foldName(link.path);
    const page = workspace.view(pagesByFileName, root).get(name) ?? workspace.view(pagesByName, root).get(name);
    // Referring to a page creates it.
    return page ? { status: 'found', path: page } : UNKNOWN;
  }
  const path = paths.join(link.path.startsWith('/') ? root : paths.dirname(from.path), link.path);
  const asset = /^[./]*(assets\/.+)/.exec(link.path)?.[1];
  const found = findEntry(workspace, root, path) ?? (asset && findEntry(workspace, root, paths.join(root, asset)));
  if (found) return workspace.resolveAnchor(found, link);
  return paths.isInside(root, path) && !link.path.startsWith('/') ? missing(path, link) : UNKNOWN;
}

export const logseq: Flavor = {
  name: 'logseq',
  markers: ['logseq/config.edn'],
  pageSyntax: (file) => ({
    dialect: 'logseq',
    newLinks: 'wiki',
    extensions: isBackup(file) ? ['math'] : ['math', 'page-properties'],
  }),
  slugs: () => GITHUB_SLUGS,
  resolve,
  spellPath(link, from, target, _workspace, origin) {
    if (link.syntax !== 'wiki') return spellLike(link, paths.dirname(from.path), from.site.root, target);
    // A title, an alias or a date still names the page when its file is renamed.
    if (origin !== target && foldName(nameOfFile(origin)) !== foldName(link.path)) return link.path;
    return isMarkdown(target) ? nameOfFile(target) : undefined;
  },
};
