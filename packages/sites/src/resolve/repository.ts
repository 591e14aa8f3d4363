import { paths, type Site, type Workspace } from '@kblint/core';
import { GITHUB_SLUGS, Slugger } from '@kblint/markdown';
import { siteView } from '../site/described-site.ts';

/** A site in a subfolder has its own root, but GitHub knows only the repository's. */
export const repositoryOf = siteView((workspace, { root }: Site) => {
  for (let folder = root; folder !== paths.dirname(folder); folder = paths.dirname(folder)) {
    if (workspace.list(folder)?.has('.git')) return folder;
  }
  return root;
});

function submodulesOf(workspace: Workspace, root: string): string[] {
  const text = workspace.readText(paths.join(root, '.gitmodules')) ?? '';
  return Array.from(text.matchAll(/^[ \t]*path[ \t]*=(.+)/gm), ([, path = '']) => paths.join(root, path.trim()));
}

/** One that is checked out shows what it holds. */
export const isInSubmodule = (workspace: Workspace, repository: string, path: string): boolean =>
  workspace
    .view(submodulesOf, repository)
    .some((folder) => paths.isInside(folder, path) && !workspace.list(folder)?.has('.git'));

/** A view: GitHub shows a page that was written for another host with slugs of its own. */
function githubSlugsOf(workspace: Workspace, path: string): Set<string> {
  const slugger = new Slugger(GITHUB_SLUGS);
  const titles = workspace.file(path)?.facts.anchors.flatMap(({ title }) => title ?? []);
  return new Set(titles?.map((title) => slugger.next(title)));
}

export const hasGithubSlug = (workspace: Workspace, path: string, fragment: string): boolean =>
  workspace.view(githubSlugsOf, path).has(fragment.toLowerCase());
