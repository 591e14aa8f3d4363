import { appendTo, type LinkPattern, type Publishing, paths, placelessLink } from '@kblint/core';
import type { Project } from '@kblint/project';
import type { Draft } from '../plan/draft.ts';
import { projectAfter } from '../plan/preview.ts';
import { publisherOf } from '../site/pages.ts';
import { sourceOf } from './old-links.ts';

// A new link is written as the site's others are.

const SAMPLED_PAGES = 40;

/** These match the parts of a path that show its style, as the `@/` and the `.md` of `@/guide/a.md`. */
const PATH_START = /^[/@~]*/;
const PATH_END = /\/$|\.\w+$|$/;

const shapeOf = ({ before, after, syntax, path }: LinkPattern) =>
  [before, after, syntax, PATH_START.exec(path), PATH_END.exec(path)?.[0].replace('.mdx', '.md')].join(' ');

/** Returns the ways in which some pages link to others, the commonest first. */
function patternsIn({ workspace }: Project, publishing: Publishing, pages: readonly string[]): LinkPattern[] {
  const byShape = new Map<string, LinkPattern[]>();
  for (const file of pages.flatMap((path) => workspace.file(path) ?? [])) {
    const { text } = sourceOf(workspace, file.path);
    for (const link of file.facts.links) {
      const pattern = link.path === '' ? undefined : file.language.write?.structure?.patternOf?.(link, text);
      const target = pattern && workspace.resolve(link, file);
      // A link that works only if some code out of view rewrites it is no model.
      const works = target?.status === 'found' && !target.unchecked;
      if (pattern && works && workspace.isDocument(target.path) && publishing.urlOf(target.path))
        appendTo(byShape, shapeOf(pattern), pattern);
    }
  }
  // A path that climbs does not show whether the site writes `./`, which does no harm.
  const typical = (alike: LinkPattern[]) =>
    alike.find(({ path }) => !path.startsWith('../')) ??
    alike.map((each) => ({ ...each, path: each.path.replace(/^(?:\.\.\/)+/, './') }))[0];
  return [...byShape.values()].sort((a, b) => b.length - a.length).flatMap((alike) => typical(alike) ?? []);
}

/** Returns the styles for a page's links, best first: its own, those of the pages near it, and the host's. */
export async function linkPatternsFor(project: Project, path: string): Promise<LinkPattern[]> {
  const { workspace } = project;
  const publishing = await publisherOf(project, path);
  if (!publishing?.linkPattern) return [];
  const near = new Set<string>();
  const { root } = (await project.requireSetUp(path)).context;
  const isTop = (folder: string) => [root, publishing.home.folder, paths.dirname(folder)].includes(folder);
  for (let folder = path; near.size < SAMPLED_PAGES && !isTop(folder); ) {
    folder = paths.dirname(folder);
    for (const each of workspace.documentsUnder(folder))
      if (near.size < SAMPLED_PAGES && publishing.urlOf(each)) near.add(each);
  }
  const used = await workspace.settle(() =>
    [[path], [...near]].flatMap((pages) => patternsIn(project, publishing, pages)),
  );
  return [...used, publishing.linkPattern(path)];
}

/** Returns destinations for links from a page to some that the draft has created, in the site's style. */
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
    const spelled = settings.language.links?.spellPath?.(placelessLink({ syntax, path }), context, target, workspace);
    return spelled && before + spelled + after;
  };
  return workspace.settle(() =>
    targets.map((target) => draft.linkPatterns.map((each) => spell(each, target)).find(Boolean)),
  );
}
