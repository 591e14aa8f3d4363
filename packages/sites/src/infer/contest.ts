import { type Link, type Site, Workspace } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { follow } from '../resolve/reader.ts';
import { DescribedSite } from '../site/described-site.ts';
import type { Disk } from '../site/site-files.ts';
import { FEWEST_TARGETS, sampleLinks, sampleOf, sampleWikiLinks } from './sample.ts';

// Where several hosts could own the same pages, the one under which more of their links work wins.

/** Sites are chosen before any workspace exists. The sample has no fragments, so this one needs no facts. */
const workspaceOn = (disk: Disk) =>
  new Workspace({
    list: disk.list,
    filesUnder: disk.filesUnder,
    readText: disk.readText,
    realPath: (path) => path,
    isDocument: isMarkdown,
    isIgnored: () => false,
    load: async () => undefined,
  });

/** Counts the links of a sample of some pages that work under each of the sites. */
export function workingLinks(disk: Disk, sites: readonly Site[], pages: readonly string[]): number[] {
  const workspace = disk.view(workspaceOn);
  const sample = sampleOf(pages).map((path) => ({ path, text: disk.readText(path) }));
  return sites.map((site) => {
    const works = (link: Link, path: string) => {
      const resolution = follow(link, { path, site, root: site.root, parser: 'native' }, workspace);
      return resolution.status === 'found' && !resolution.unchecked;
    };
    return sample.flatMap(({ path, text }) => {
      const links = [...sampleLinks(text), ...(site instanceof DescribedSite ? sampleWikiLinks(text) : [])];
      return links.filter((link) => works(link, path));
    }).length;
  });
}

/** Tells whether a rival makes enough more links work to unseat a site, which a stray link or two must not. */
export const outdoes = (rival: number, holder: number): boolean => rival >= holder + FEWEST_TARGETS;
