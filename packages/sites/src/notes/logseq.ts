import { type FileContext, foldName, type Link, paths, type Resolution, unchecked, type Workspace } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import type { OwnResolver } from '../description.ts';
import { findEntry, missing } from '../resolve/files.ts';
import { spellLike } from '../resolve/spelling.ts';
import { allNamesOf, blocksOf, isBackup, nameOfFile, pagesByFileName, pagesByName } from './logseq-graph.ts';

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
  if (isBackup(from)) return unchecked('the file is a backup');
  if (link.syntax === 'uuid') return resolveBlock(link, from, workspace);
  if (link.syntax === 'wiki' || (link.kind === 'link' && !/[./]/.test(link.path))) {
    const name = foldName(link.path);
    const page = workspace.view(pagesByFileName, root).get(name) ?? workspace.view(pagesByName, root).get(name);
    return page ? { status: 'found', path: page } : unchecked('referring to a page creates it');
  }
  const path = paths.join(link.path.startsWith('/') ? root : paths.dirname(from.path), link.path);
  const asset = /^[./]*(assets\/.+)/.exec(link.path)?.[1];
  const found = findEntry(workspace, root, path) ?? (asset && findEntry(workspace, root, paths.join(root, asset)));
  if (found) return workspace.resolveAnchor(found, link);
  return paths.isInside(root, path) && !link.path.startsWith('/')
    ? missing(path, link)
    : unchecked('it leads out of the graph');
}

export const resolver: OwnResolver = {
  namesOf: allNamesOf,
  resolve,
  spellPath(link, from, target, _workspace, origin) {
    if (link.syntax !== 'wiki') return spellLike(link, paths.dirname(from.path), from.site.root, target);
    // A title, an alias or a date still names the page when its file is renamed.
    if (origin !== target && foldName(nameOfFile(origin)) !== foldName(link.path)) return link.path;
    return isMarkdown(target) ? nameOfFile(target) : undefined;
  },
};
