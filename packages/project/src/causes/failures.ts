import { appendTo, type Diagnostic, isBroken, type Link, type Resolution, type WorkspaceFile } from '@kblint/core';
import type { Project } from '../project.ts';
import type { Report } from '../run/report.ts';

/** From this many links that fail alike, it is likelier that kblint has misread the site than that each is a slip. */
export const MANY = 15;

export interface FollowedLink {
  file: WorkspaceFile;
  link: Link;
  resolution: Resolution;
}

export interface Failure extends FollowedLink {
  diagnostic: Diagnostic;
}

/** Returns all links of a report's files, and those of them that it reports as broken. */
export async function linksOf(project: Project, report: Report) {
  const { workspace } = project;
  return workspace.settle(() => {
    const all: FollowedLink[] = [];
    const failures: Failure[] = [];
    for (const { path, diagnostics, links } of report.files) {
      const file = links && workspace.file(project.absolute(path));
      const broken = diagnostics.filter(({ rule }) => rule === 'broken-link' || rule === 'broken-anchor');
      const byPlace = new Map(broken.map((each) => [`${each.line}:${each.column}`, each]));
      for (const link of file?.facts.links ?? []) {
        const followed = {
          file: file as WorkspaceFile,
          link,
          resolution: workspace.resolve(link, file as WorkspaceFile),
        };
        const diagnostic = isBroken(followed.resolution) ? byPlace.get(`${link.line}:${link.column}`) : undefined;
        all.push(followed);
        if (diagnostic) failures.push({ diagnostic, ...followed });
      }
    }
    return { all, failures };
  });
}

/** Names the kind of a link that fails, in the plural. */
export function wayOf({ link, resolution }: FollowedLink): string {
  if (resolution.status === 'missing-anchor') return 'links to anchors';
  if (link.syntax === 'wiki') return 'wiki links';
  return link.path.startsWith('/') ? 'links from the top' : 'relative links';
}

/** Tells whether a list has an item. */
export const isFilled = <Item>(items: readonly Item[]): items is readonly [Item, ...Item[]] => items.length > 0;

/** Sorts items into lists by a key, the longest list first. */
export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string | undefined): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) appendTo(groups, key, item);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}
