import {
  type FileContext,
  isIndexPage,
  type Link,
  paths,
  type Resolution,
  unchecked,
  type Workspace,
} from '@kblint/core';
import { isAttachment, isMarkdown } from '@kblint/markdown';
import type { OwnResolver } from '../description.ts';
import { findEntry, missing } from '../resolve/files.ts';
import { endingLike, spellLike } from '../resolve/spelling.ts';
import { caselessNames, choose, isDotted } from './names.ts';

const isName = (link: Link) => link.syntax === 'wiki' && !link.path.startsWith('/') && !isDotted(link.path);
const isFolderNote = (path: string) => isIndexPage(path, ['index', 'README']);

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
  if (isPlaceholder) return unchecked('it may be a placeholder for a planned note');
  return paths.isInside(root, path) ? missing(path, link) : unchecked('it leads out of the workspace');
}

export const resolver: OwnResolver = {
  namesOf: () => [],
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
    const namesFolder =
      isMarkdown(target) &&
      isFolderNote(target) &&
      link.path !== '' &&
      !isFolderNote(link.path) &&
      !isMarkdown(link.path);
    const path = namesFolder ? paths.dirname(target) : endingLike(link, target);
    return spellLike(link, paths.dirname(from.path), root, path, link.path.endsWith('/'));
  },
  spellFragment: (link, anchor) => (link.syntax === 'wiki' ? (anchor.title ?? anchor.id) : anchor.id),
};
