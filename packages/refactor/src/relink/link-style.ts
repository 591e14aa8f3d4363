import { appendTo, FILE_START, type LinkPattern, type Publishing, paths, Source } from '@kblint/core';
import type { Project } from '@kblint/project';
import type { Draft } from '../plan/draft.ts';
import { projectAfter } from '../plan/preview.ts';
import { publisherOf } from '../site/pages.ts';

// A new link is written as the site's others are.

const SAMPLED_PAGES = 40;

const shapeOf = ({ before, after, syntax, path }: LinkPattern) =>
  [before, after, syntax, /^[/@~]*/.exec(path), /\/$|\.(?:html|\w+)$|$/.exec(path)?.[0].replace('.mdx', '.md')].join(
    ' ',
  );

/** The ways in which some pages link to others, the commonest first. */
function patternsIn({ workspace }: Project, publishing: Publishing, pages: readonly string[]): LinkPattern[] {
  const byShape = new Map<string, LinkPattern[]>();
  for (const file of pages.flatMap((path) => workspace.file(path) ?? [])) {
    const { text } = new Source(workspace.readText(file.path) ?? '');
    for (const link of file.facts.links) {
      const pattern = link.path === '' ? undefined : file.language.write?.structure?.patternOf?.(link, text);
      const target = pattern && workspace.resolve(link, file);
      if (pattern && target?.status === 'found' && workspace.isDocument(target.path) && publishing.urlOf(target.path))
        appendTo(byShape, shapeOf(pattern), pattern);
    }
  }
  // A path that climbs does not show whether the site writes `./`, which does no harm.
  const typical = (alike: LinkPattern[]) =>
    alike.find(({ path }) => !path.startsWith('../')) ??
    alike.map((each) => ({ ...each, path: each.path.replace(/^(?:\.\.\/)+/, './') }))[0];
  return [...byShape.values()].sort((a, b) => b.length - a.length).flatMap((alike) => typical(alike) ?? []);
}

/** How a page's links to others should be written, best first: as it does, as the pages near it do, or as the host does. */
export async function linkPatternsFor(project: Project, path: string): Promise<LinkPattern[]> {
  const { workspace } = project;
  const publishing = await publisherOf(project, path);
  if (!publishing?.linkPattern) return [];
  const near = new Set<string>();
  const { root } = (await project.requireSetUp(path)).context;
  for (
    let folder = path;
    near.size < SAMPLED_PAGES &&
    folder !== root &&
    folder !== publishing.home.folder &&
    folder !== paths.dirname(folder);
  ) {
    folder = paths.dirname(folder);
    for (const each of workspace.documentsUnder(folder))
      if (near.size < SAMPLED_PAGES && publishing.urlOf(each)) near.add(each);
  }
  const used = await workspace.settle(() =>
    [[path], [...near]].flatMap((pages) => patternsIn(project, publishing, pages)),
  );
  return [...used, publishing.linkPattern(path)];
}

/** Destinations for links from a page to some that the draft has created, in the site's style. */
export async function destinationsOf(
  draft: Draft,
  from: string,
  targets: readonly string[],
): Promise<(string | undefined)[]> {
  if (draft.linkPatterns.length === 0) return [];
  const project = projectAfter(draft);
  const { workspace } = project;
  const { context, settings } = await project.requireSetUp(from);
  const spell = ({ path, syntax = 'inline', before = '', after = '' }: LinkPattern, target: string) => {
    const model = { ...FILE_START, kind: 'link', syntax, path, pathStart: 0, pathEnd: 0 } as const;
    const spelled = settings.language.links?.spellPath?.(model, context, target, workspace);
    return spelled && before + spelled + after;
  };
  return workspace.settle(() =>
    targets.map((target) => draft.linkPatterns.map((each) => spell(each, target)).find(Boolean)),
  );
}
