import { type FileContext, type Link, paths, type Resolution, UNKNOWN, type Workspace } from '@kblint/core';
import { GITHUB_SLUGS, githubSlugsOf } from '../facts/slugs.ts';
import { findEntry, isMarkdown, missing } from '../links/files.ts';
import { spellLike, withoutExtension } from '../links/spelling.ts';
import type { Flavor } from './flavor.ts';
import { siteView } from './site.ts';

/** Line ranges, footnotes, and the tabs of a repository's front page. */
const VIEWER_FRAGMENT =
  /^(?:L\d+(?:C\d+)?(?:-L?\d+(?:C\d+)?)?|readme|[\w.-]+-ov-file|(?:user-content-)?fn(?:ref)?-.+)$/;
const README = /^readme\.\w+$/i;

/** A site in a subfolder has its own root, but GitHub knows only the repository's. */
const repositoryOf = siteView((workspace, { root }) => {
  for (let folder = root; folder !== paths.dirname(folder); folder = paths.dirname(folder)) {
    if (workspace.list(folder)?.has('.git')) return folder;
  }
  return root;
});

function submodulesOf(workspace: Workspace, root: string): string[] {
  const text = workspace.readText(paths.join(root, '.gitmodules')) ?? '';
  return Array.from(text.matchAll(/^[ \t]*path[ \t]*=(.+)/gm), ([, path = '']) => paths.join(root, path.trim()));
}

function readmeIn(workspace: Workspace, folder: string): string | undefined {
  const names = [...(workspace.list(folder)?.keys() ?? [])].filter((name) => README.test(name));
  const name = names.find(isMarkdown) ?? names[0];
  return name && paths.join(folder, name);
}

function open(path: string, link: Link, workspace: Workspace): Resolution {
  const resolution = workspace.resolveAnchor(path, link);
  if (resolution.status !== 'missing-anchor') return resolution;
  const { fragment = '' } = link;
  const isShown = VIEWER_FRAGMENT.test(fragment) || workspace.view(githubSlugsOf, path).has(fragment.toLowerCase());
  return isShown ? { status: 'found', path } : resolution;
}

const isWiki = (root: string) => root.endsWith('.wiki');

function resolve(link: Link, from: FileContext, workspace: Workspace): Resolution {
  const root = repositoryOf(workspace, from.site);
  const path = paths.join(link.path.startsWith('/') ? root : paths.dirname(from.path), link.path);
  // What climbs above the root is a route of the site, such as `../../issues`.
  if (!paths.isInside(root, path)) return UNKNOWN;
  const found =
    findEntry(workspace, root, path) ?? (isWiki(root) ? findEntry(workspace, root, `${path}.md`) : undefined);
  if (found) {
    const readme = link.fragment && workspace.kind(found) === 'folder' ? workspace.view(readmeIn, found) : undefined;
    return open(readme ?? found, link, workspace);
  }
  if (workspace.view(submodulesOf, root).some((folder) => paths.isInside(folder, path))) return UNKNOWN;
  // MDX is always built into some site, whose URLs are not the repository's paths.
  const isSiteUrl = paths.extension(from.path) === '.mdx' && (link.path.startsWith('/') || !paths.extension(path));
  return isSiteUrl || (isWiki(root) && !paths.extension(path)) ? UNKNOWN : missing(path, link);
}

export const github: Flavor = {
  name: 'github',
  markers: [],
  pageSyntax: () => ({ dialect: 'gfm', extensions: ['math'] }),
  addFacts(_, facts) {
    if (_.path.endsWith('.mdx') && facts.calls) facts.unknownAnchors = true;
  },
  slugs: () => GITHUB_SLUGS,
  suppliesAnchor: (fragment) => VIEWER_FRAGMENT.test(fragment),
  resolve,
  spellPath(link, from, target, workspace) {
    const root = repositoryOf(workspace, from.site);
    const namesFolder = link.path !== '' && !/readme|\.md$/i.test(paths.basename(link.path));
    let path = namesFolder && README.test(paths.basename(target)) ? paths.dirname(target) : target;
    if (isWiki(root) && !isMarkdown(link.path)) path = withoutExtension(path);
    const isFolder = path === paths.dirname(target) || (workspace.kind(path) !== 'file' && !paths.extension(path));
    return spellLike(link, paths.dirname(from.path), root, path, isFolder && link.path.endsWith('/'));
  },
};
