import { paths, plural, remember, type Site } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { outdoes, workingLinks } from '../infer/contest.ts';
import { DescribedSite } from '../site/described-site.ts';
import type { Disk } from '../site/site-files.ts';

/** A file belongs to this site, for a reason that `kblint config` prints. */
export interface Choice {
  site: Site;
  /** This is a clause in lower case. */
  why: string;
}

const folderOf = (site: Site, path: string) => (site instanceof DescribedSite ? site.sectionOf(path)?.path : site.root);

/** Tells an editor, such as Obsidian, from a generator. */
export const isEditor = (site: Site): boolean =>
  site instanceof DescribedSite && site.description.syntax.generated === false;

/** A generator that publishes a file outranks an editor whose folder lies within the generator's. */
const isOutranked = (editor: Site, sites: readonly Site[], path: string) =>
  isEditor(editor) &&
  sites.some(
    (site) =>
      !isEditor(site) && site.root !== editor.root && paths.isInside(site.root, editor.root) && folderOf(site, path),
  );

/** Returns the sites whose page folder is nearest to a file, in order of precedence. */
function nearestPublishers(sites: readonly Site[], nearest: Site | undefined, path: string): Site[] {
  const publishers = sites.filter((site) => {
    const folder = folderOf(site, path);
    // A site further up does not get what a nearer one leaves out, unless it names a folder within that.
    const isFurtherUp = nearest !== undefined && site !== nearest && paths.isInside(site.root, path);
    return folder !== undefined && (!isFurtherUp || paths.isInside(nearest.root, folder));
  });
  const depthOf = (site: Site) => folderOf(site, path)?.length ?? 0;
  const deepest = Math.max(...publishers.map(depthOf));
  return publishers.filter((site) => depthOf(site) === deepest);
}

const contests = new WeakMap<Site, Map<string, Choice>>();

function contest(disk: Disk, holder: Site, rivals: readonly Site[], folder: string): Choice {
  const sites = [holder, ...rivals];
  const scores = workingLinks(disk, sites, disk.filesUnder(folder).filter(isMarkdown));
  const best = Math.max(...scores);
  const site = (outdoes(best, scores[0] ?? 0) ? sites[scores.indexOf(best)] : undefined) ?? holder;
  const counts = sites.map(({ flavor }, index) => `${plural(scores[index] ?? 0, 'link')} under ${flavor}`);
  return { site, why: `found ${site.marker}, and in a sample of the pages ${counts.join(' and ')} work` };
}

/** Chooses among the marked sites around a file: the one that publishes it, or else the nearest above it. */
export function ownerAmong(disk: Disk, around: readonly Site[], path: string): Choice | undefined {
  const sites = around.length > 1 ? around.filter((site) => !isOutranked(site, around, path)) : around;
  const nearest = sites.find((site) => paths.isInside(site.root, path));
  const [site, ...rivals] = nearestPublishers(sites, nearest, path);
  if (!site)
    return nearest && { site: nearest, why: `found ${nearest.marker}, but that site does not publish this file` };
  if (rivals.length === 0 || !(site instanceof DescribedSite)) return { site, why: `found ${site.marker}` };
  const folder = folderOf(site, path) ?? site.root;
  const key = [folder, ...rivals.map(({ flavor }) => flavor)].join('\0');
  return remember(
    remember(contests, site, () => new Map()),
    key,
    () => contest(disk, site, rivals, folder),
  );
}
