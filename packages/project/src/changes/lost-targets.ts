import { isUnchecked, type Link, quote, type Resolution, remember, type WorkspaceFile } from '@kblint/core';
import { quotePath } from '@kblint/rules';
import type { Project } from '../project.ts';
import type { History } from './earlier-state.ts';
import type { Edge, FoundLink } from './link-finder.ts';

// The earlier state is a witness. What a link led to then came from the sources, so no gap of the build explains its loss.

/** This is what the changes did to the files that were put back. */
export interface Losses {
  /** These files and folders no longer exist. */
  gone: ReadonlySet<string>;
  /** These files are gone too, or have lost a name, an anchor or an include. */
  restored: ReadonlyMap<string, unknown>;
  history: History | undefined;
}

/** A link keeps this when the text around it is edited. */
const keyOf = ({ kind, syntax, path, fragment }: Link) => [kind, syntax, path, fragment].join('\0');

function stillLeadsOn(now: Resolution): boolean {
  if (isUnchecked(now)) return now.isRedirect === true;
  return now.status === 'ambiguous' || (now.status === 'found' && (!now.unchecked || now.anchor !== undefined));
}

/** Says what a link has lost, if the changes took away what it led to. */
function lossOf({ workspace }: Project, { file, link }: FoundLink, before: Resolution, losses: Losses) {
  const now = workspace.resolve(link, file);
  if (isUnchecked(before) || before.status === 'missing-file' || stillLeadsOn(now)) return undefined;
  const { path } = before;
  const reachesFile = (each: Resolution) => !isUnchecked(each) && each.status !== 'missing-file';
  const hasFile =
    link.path === '' || reachesFile(now) || reachesFile(workspace.resolve({ ...link, fragment: undefined }, file));
  if (!hasFile) return lostFile(file, path, losses);
  if (before.status !== 'found' || !before.anchor || before.unchecked) return undefined;
  return lostAnchor(file, link, now, before.anchorPath ?? path);
}

function lostFile(from: WorkspaceFile, path: string, { gone, restored, history }: Losses): Resolution | undefined {
  const name = quotePath(from, path);
  const missing = (reason: string, meant?: string): Resolution => ({ status: 'missing-file', path, reason, meant });
  if (!gone.has(path))
    return restored.has(path) ? missing(`this change took that address away from ${name}`, path) : undefined;
  const moved = history?.movedTo(path);
  return moved
    ? missing(`this change moved ${name} to ${quotePath(from, moved)}`, moved)
    : missing(`this change took ${name} away`);
}

function lostAnchor(from: WorkspaceFile, { fragment, path }: Link, now: Resolution, holder: string): Resolution {
  const where = holder === from.path ? 'this file' : quotePath(from, holder);
  const reason = `This change took the anchor ${quote(fragment ?? path, 160)} away from ${where}`;
  return now.status === 'missing-anchor'
    ? { ...now, reason }
    : { status: 'missing-anchor', path: isUnchecked(now) ? holder : now.path, reason };
}

/** Returns today's links whose file or anchor the changes took away, each as a broken one that says so. */
export function lostTargets(project: Project, earlier: readonly Edge[], losses: Losses): Promise<Edge[]> {
  const { workspace } = project;
  const byFile = new Map<string, Map<string, Resolution>>();
  for (const { file, link, resolution } of earlier)
    remember(byFile, file.path, () => new Map()).set(keyOf(link), resolution);
  return workspace.settle(() =>
    [...byFile].flatMap(([path, known]) => {
      const file = workspace.file(path);
      if (!file) return [];
      return file.facts.links.flatMap((link) => {
        const before = known.get(keyOf(link));
        const resolution = before && lossOf(project, { file, link }, before, losses);
        return resolution ? { file, link, resolution } : [];
      });
    }),
  );
}
