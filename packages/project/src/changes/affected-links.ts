import { appendTo, isUnchecked, type Place, type Resolution, type WorkspaceFile } from '@kblint/core';
import type { Changes } from '@kblint/files/git';
import type { Project } from '../project.ts';
import { earlierTexts, goneBy, type History, withTexts } from './earlier-state.ts';
import type { Edge, FoundLink, LinkFinder } from './link-finder.ts';
import { lostTargets } from './lost-targets.ts';
import { PathSet } from './path-set.ts';

function resolveAll({ workspace }: Project, links: readonly FoundLink[]): Promise<Edge[]> {
  return workspace.settle(() =>
    links.map(({ file, link }) => ({ file, link, resolution: workspace.resolve(link, file) })),
  );
}

function targetsOf(resolution: Resolution): readonly string[] {
  if (isUnchecked(resolution)) return [];
  return resolution.status === 'ambiguous' ? resolution.candidates : [resolution.path];
}

const leadsInto = (touched: PathSet, { resolution }: Edge) =>
  targetsOf(resolution).some((path) => touched.covers(path));

/** Adds to `pages` those that include one of them, since a page changes with its parts. Returns the links that may lead to any. */
async function followBack(project: Project, finder: LinkFinder, pages: Set<string>, gone: ReadonlySet<string>) {
  const edges: Edge[][] = [];
  for (let fresh = [...pages, ...gone]; fresh.length > 0; ) {
    const found = await resolveAll(project, await finder.linksTo(fresh, gone));
    edges.push(found);
    const touched = new PathSet(pages);
    const includes = found.filter((edge) => edge.link.kind === 'include' && leadsInto(touched, edge));
    fresh = [...new Set(includes.map(({ file }) => file.path))].filter((path) => !pages.has(path));
    for (const path of fresh) pages.add(path);
  }
  return edges.flat();
}

/** The pages and all that they include, which share their anchors and ids. */
function partsOf({ workspace }: Project, finder: LinkFinder, pages: Iterable<string>) {
  return workspace.settle(() => {
    const parts = new Set(pages);
    const fileAt = (path: string) => (finder.has(path) ? workspace.file(path) : undefined);
    for (const path of parts) {
      const file = fileAt(path);
      for (const link of file?.facts.links ?? [])
        if (file && link.kind === 'include')
          for (const part of targetsOf(workspace.resolve(link, file))) parts.add(part);
    }
    return [...parts].flatMap((path) => fileAt(path) ?? []);
  });
}

/** Within one page, a link reaches an id without naming the file that has it. */
const innerLinks = (file: WorkspaceFile): FoundLink[] =>
  file.facts.links
    .filter(({ path, fragment }) => path === '' || fragment !== undefined)
    .map((link) => ({ file, link }));

/** Returns the links that the changes may have broken, by the document that holds them, and those that lost their target. */
export async function affectedLinks(
  project: Project,
  finder: LinkFinder,
  changes: Changes,
  history?: History,
): Promise<{ affected: Map<string, Place[]>; lost: Edge[] }> {
  const { workspace } = project;
  const gone = goneBy(project, changes.deleted);
  const pages = new Set([...changes.changed, ...changes.deleted]);
  const texts = await earlierTexts(project, finder, changes, history);
  const followAll = async () => {
    const named = await followBack(project, finder, pages, gone);
    return { named, inner: await resolveAll(project, (await partsOf(project, finder, pages)).flatMap(innerLinks)) };
  };
  const { named, inner } = texts.size > 0 ? await withTexts(project, texts, followAll) : { named: [], inner: [] };
  const lost = await lostTargets(project, [...named, ...inner], { gone, restored: texts, history });
  const before = named.filter(({ file }) => !texts.has(file.path));
  const since = await resolveAll(project, before);
  const now = await followBack(project, finder, pages, gone);

  const affected = new Map<string, Place[]>();
  const touched = new PathSet(pages);
  const hasTurned = ({ resolution }: Edge, index: number) => resolution.status !== since[index]?.resolution.status;
  for (const { file, link } of [
    ...lost,
    ...before.filter(hasTurned),
    ...[...before, ...now].filter((edge) => leadsInto(touched, edge)),
  ])
    appendTo(affected, file.path, link);
  for (const file of await partsOf(project, finder, pages)) {
    for (const edge of await resolveAll(project, innerLinks(file)))
      if (edge.link.path === '' || leadsInto(touched, edge)) appendTo(affected, file.path, edge.link);
    const repeats = await workspace.settle(() => file.language.links?.repeatedIds?.(file, workspace) ?? []);
    for (const { place, firstPath } of repeats) if (touched.covers(firstPath)) appendTo(affected, file.path, place);
  }
  return { affected, lost };
}
