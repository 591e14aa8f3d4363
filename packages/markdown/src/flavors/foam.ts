import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { GITHUB_SLUGS } from '../facts/slugs.ts';
import { findEntry, isAttachment, missing } from '../links/files.ts';
import { caselessNames, choose, isDotted } from '../links/names.ts';
import { endingLike, spellLike } from '../links/spelling.ts';
import type { Flavor } from './flavor.ts';

const isName = (link: Link) => link.syntax === 'wiki' && !link.path.startsWith('/') && !isDotted(link.path);
const FOLDER_NOTE = /\/(?:index|readme)\.md$/i;

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { root } = from.site;
  const names = workspace.view(caselessNames, root);
  const path = paths.join(link.path.startsWith('/') ? root : paths.dirname(from.path), link.path);
  const find = (suffix: string) => (isName(link) ? names.notes(link.path + suffix) : names.at(path + suffix));
  for (const suffix of ['', '/index.md', '/README.md']) {
    const candidates = find(suffix);
    if (candidates.length > 0) return choose(candidates, link, workspace);
  }
  const entry = findEntry(workspace, root, path);
  if (entry) return workspace.resolveAnchor(entry, link);
  // A wiki link to a note that is not written yet is a placeholder, which is how Foam plans notes.
  const isPlaceholder = link.syntax === 'wiki' && !isAttachment(path);
  return isPlaceholder || !paths.isInside(root, path) ? UNKNOWN : missing(path, link);
}

export const foam: Flavor = {
  name: 'foam',
  markers: ['.foam', '.vscode/foam.json'],
  pageSyntax: () => ({
    dialect: 'gfm',
    newLinks: 'wiki',
    extensions: ['math', 'wiki-links', 'tags', 'block-ids', 'block-references', 'wiki-definitions'],
  }),
  slugs: () => GITHUB_SLUGS,
  findAnchor(fragment, { byId, byTitle, missing }, link) {
    const byText = byTitle(fragment);
    if (byText) return byText;
    const resolution = byId(fragment);
    // A wiki link takes a heading's text, and not its slug.
    return link.syntax === 'wiki' && resolution.status === 'found' && resolution.anchor?.kind === 'heading'
      ? missing
      : resolution;
  },
  resolve,
  spellPath(link, from, target, workspace, origin) {
    const { root } = from.site;
    if (isName(link)) return workspace.view(caselessNames, root).shortestName(link, target, origin);
    const namesFolder = FOLDER_NOTE.test(target) && link.path !== '' && !/(?:index|readme|\.md)$/i.test(link.path);
    const path = namesFolder ? paths.dirname(target) : endingLike(link, target);
    return spellLike(link, paths.dirname(from.path), root, path, link.path.endsWith('/'));
  },
  spellFragment: (link, anchor) => (link.syntax === 'wiki' ? (anchor.title ?? anchor.id) : anchor.id),
};
