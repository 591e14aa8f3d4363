import {
  isBroken,
  type Link,
  paths,
  percentDecode,
  quote,
  type Resolution,
  type Suggestion,
  type Workspace,
  type WorkspaceContext,
  type WorkspaceFile,
} from '@kblint/core';
import { likelyAnchor } from './likely-anchor.ts';
import { likelyFile, respelled } from './likely-file.ts';

type Outcome<Status> = Extract<Resolution, { status: Status }>;
type LinkReport = [message: string, suggestion?: Suggestion];

const PATH_LIMIT = 160;

export const quotePath = (from: WorkspaceFile, path: string): string =>
  quote(paths.relative(from.root, path), PATH_LIMIT);

function replace(start: number | undefined, end: number | undefined, text: string | undefined): Suggestion | undefined {
  if (start === undefined || end === undefined || text === undefined) return undefined;
  return { title: `Change to ${quote(text, PATH_LIMIT)}`, edits: [{ start, end, text }] };
}

/** The edit that makes a link lead to `target`, where its language can spell that. */
export function retarget(
  workspace: Workspace,
  from: WorkspaceFile,
  link: Link,
  target: string,
): Suggestion | undefined {
  return replace(link.pathStart, link.pathEnd, from.language.links?.spellPath?.(link, from, target, workspace));
}

const isSamePath = (a: string, b: string) => percentDecode(a).replace(/^\.\//, '') === b.replace(/^\.\//, '');

function missingFile(
  workspace: Workspace,
  from: WorkspaceFile,
  link: Link,
  { path, reason, meant }: Outcome<'missing-file'>,
): LinkReport {
  const written = quote(link.path, PATH_LIMIT);
  const { root } = from.site;
  const exists = workspace.kind(path) !== undefined;
  const variant = exists || meant ? undefined : respelled(workspace, root, path);
  const target = meant ?? variant ?? (exists ? undefined : likelyFile(workspace, root, path, link, from.path));
  const difference = variant?.normalize() === path.normalize() ? 'Unicode normal form' : 'letter case';
  const cause = reason ?? (variant && `the name on disk differs in ${difference}`);
  const problem = cause ? `Cannot reach ${written}: ${cause}` : `Found no file for ${written}`;
  if (!target || !workspace.reaches(target)) return [problem];
  const suggestion = retarget(workspace, from, link, target);
  // No link reaches a draft, a folder without a page, or a file that has lost its label.
  if (!suggestion && from.language.links?.spellPath) return [problem];
  const spelling = suggestion?.edits[0]?.text ?? paths.relative(from.root, target);
  if (isSamePath(spelling, link.path)) return [problem];
  return [`${problem}; did you mean ${quote(spelling, PATH_LIMIT)}?`, suggestion];
}

function missingAnchor(
  workspace: Workspace,
  from: WorkspaceFile,
  link: Link,
  { path, candidates, reason }: Outcome<'missing-anchor'>,
): LinkReport {
  const { fragment = '' } = link;
  const where = path === from.path ? 'this file' : quotePath(from, path);
  const problem = reason ?? `Found no anchor ${quote(fragment, PATH_LIMIT)} in ${where}`;
  const anchor = likelyAnchor(fragment, candidates ?? workspace.file(path)?.facts.anchors ?? []);
  if (!anchor) return [problem];
  const spelling = from.language.links?.spellFragment?.(link, anchor, from, workspace) ?? anchor.id;
  if (spelling === fragment) return [problem];
  return [
    `${problem}; did you mean ${quote(spelling, PATH_LIMIT)}?`,
    replace(link.fragmentStart, link.fragmentEnd, spelling),
  ];
}

/** Reports each link that `isJudged` takes, and whose file or anchor is missing as one of the `faults` says. */
export function reportBroken(
  { workspace, files, report }: WorkspaceContext<unknown>,
  faults: readonly ('missing-file' | 'missing-anchor')[],
  isJudged: (link: Link) => boolean,
): void {
  for (const file of files) {
    for (const link of file.facts.links) {
      const resolution = isJudged(link) && workspace.resolve(link, file);
      if (!resolution || !isBroken(resolution) || !faults.includes(resolution.status)) continue;
      if (resolution.status === 'missing-file')
        report(file.path, link, ...missingFile(workspace, file, link, resolution));
      else report(file.path, link, ...missingAnchor(workspace, file, link, resolution));
    }
  }
}
