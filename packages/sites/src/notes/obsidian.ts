import type { Slugs } from '@kblint/core';
import { type FileContext, foldName, type Link, paths, type Resolution, type Workspace } from '@kblint/core';
import { isAttachment, isMarkdown } from '@kblint/markdown';
import type { OwnResolver } from '../description.ts';
import { findEntry, missing } from '../resolve/files.ts';
import { hasGithubSlug } from '../resolve/repository.ts';
import { endingLike, spellLike } from '../resolve/spelling.ts';
import { caselessNames, choose, isDotted, type NameIndex, shallowest } from './names.ts';

const spaced = (text: string, punctuation: RegExp) => text.replace(punctuation, ' ').replace(/\s+/g, ' ').trim();

/** A fragment is the heading's own text, less what would end a wiki link. */
export const HEADINGS: Slugs = {
  slug: (title) => spaced(title, /[#|^[\]\\]|%%/g),
  aliases: (_, source) => [source],
  key: (id) => (id.startsWith('^') ? id.toLowerCase() : spaced(foldName(id), /[!-&(-,./:-@[-^`{-~]/g)),
};

function candidatesFor(path: string, folder: string, names: NameIndex): readonly string[] {
  if (isDotted(path)) return names.at(paths.join(folder, path));
  const all = names.notes(path);
  if (all.length <= 1 || path.startsWith('/')) return all;
  const whole = names.notes(`/${path}`);
  if (whole.length > 0) return whole;
  const near = shallowest(all, folder);
  return near.length > 0 ? near : shallowest(all, names.root);
}

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const { root } = from.site;
  const folder = paths.dirname(from.path);
  const candidates = candidatesFor(link.path, folder, workspace.view(caselessNames, root));
  if (candidates.length > 0) return choose(candidates, link, workspace);
  // Folders, hidden files and what lies outside the vault are not in the index.
  const beside = paths.join(link.path.startsWith('/') ? root : folder, link.path);
  const isName = link.syntax === 'wiki' && !link.path.includes('/');
  const found = isName
    ? undefined
    : (findEntry(workspace, root, beside) ?? findEntry(workspace, root, paths.join(root, link.path)));
  if (found) return workspace.resolveAnchor(found, link);
  return missing(isMarkdown(beside) || isAttachment(beside) ? beside : `${beside}.md`, link);
}

export const resolver: OwnResolver = {
  namesOf: () => [],
  findAnchor(fragment, { byId }, _, { path, site }, workspace) {
    const whole = byId(fragment);
    // Footnotes and the parts of an Excalidraw drawing are targets too, and a README may be written for GitHub.
    const isReadme = path === paths.join(site.root, 'README.md');
    if (
      whole.status !== 'found' &&
      (/^\[\^|^\^\w+=/.test(fragment) || (isReadme && hasGithubSlug(workspace, path, fragment)))
    )
      return { status: 'found', path };
    if (whole.status === 'found' || !fragment.includes('#')) return whole;
    const steps = fragment.split('#').map(byId);
    return steps.find(({ status }) => status !== 'found') ?? steps.at(-1) ?? whole;
  },
  resolve,
  spellPath(link, from, target, workspace, origin) {
    const { root } = from.site;
    const folder = paths.dirname(from.path);
    const names = workspace.view(caselessNames, root);
    const byName = candidatesFor(link.path, folder, names)[0];
    const isRelative = link.syntax !== 'wiki' && (!byName || names.at(paths.join(folder, link.path)).includes(byName));
    if (!isRelative && !isDotted(link.path) && !link.path.startsWith('/'))
      return names.shortestName(link, target, origin);
    const path = spellLike(link, folder, root, endingLike(link, target));
    // A path from the vault's root would win over the same one from the note's folder.
    const isShadowed = names.notes(`/${path}`).some((other) => other !== target && other !== origin);
    return isShadowed ? `./${path}` : path;
  },
  spellFragment(link, anchor) {
    const parents = link.fragment?.slice(0, link.fragment.lastIndexOf('#') + 1) ?? '';
    return anchor.kind === 'heading' ? parents + HEADINGS.slug(anchor.title ?? anchor.id, '') : anchor.id;
  },
};
