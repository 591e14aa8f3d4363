import {
  isMisspeltFile,
  paths,
  quote,
  type Resolution,
  unchecked,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { componentOf, coordinatesOf } from './antora.ts';
import { copiesIntoModule, findBuildFile, repositoryOf } from './build-files.ts';
import type { CollectorScan } from './collector.ts';

// Resources that an Antora component lacks in its sources, and has once it is built.

export const fileNamesUnder = (workspace: Workspace, folder: string) =>
  new Set(workspace.filesUnder(folder).map(paths.basename));

/**
 * A command may write anything, but those that no scan aims at pages or images make attributes, examples and reference
 * material. So a page or image is put down to one only if all its folder is missing, and it has not simply moved.
 * A partial is not if it is misspelt, or lies in a folder below `partials` that the sources have.
 */
function mayBeGenerated(path: string, page: WorkspaceFile, workspace: Workspace): boolean {
  const { site } = page;
  const { family = '', relative = '' } = coordinatesOf({ site, path }) ?? {};
  if (!['page', 'image', 'partial'].includes(family) || workspace.isIgnored(path)) return true;
  const name = paths.basename(path);
  if (findBuildFile(workspace, page, ({ text }) => text.includes(name))) return true;
  const beside = workspace.list(paths.dirname(path));
  if (family === 'partial') return !beside || !(relative.includes('/') || isMisspeltFile(path, beside));
  if (beside) return false;
  return name === 'index.adoc' || !workspace.view(fileNamesUnder, paths.join(site.root, 'modules')).has(name);
}

function collected(
  scan: CollectorScan,
  path: string,
  page: WorkspaceFile,
  workspace: Workspace,
): Resolution | undefined {
  const relative = paths.relative(scan.into, path);
  if (!paths.isInside(scan.into, path) || !scan.takes(relative)) return undefined;
  const top = workspace.view(repositoryOf, page.root);
  const folder = paths.join(/^\.(?:\/|$)/.test(scan.dir) ? page.site.root : top, scan.dir);
  const source = paths.isInside(top, folder) && workspace.kind(folder) && paths.join(folder, relative);
  if (source && workspace.kind(source)) return { status: 'found', path: source };
  if (source && !scan.followsCommand && !workspace.isIgnored(source)) return undefined;
  if (!scan.isSpecific && !mayBeGenerated(path, page, workspace)) return undefined;
  return unchecked(`Antora's collector may bring it from ${quote(scan.dir)}`);
}

/** A build script that names the module's folder may copy a file of that name into it. */
function copied(path: string, page: WorkspaceFile, workspace: Workspace): Resolution | undefined {
  const { site, root } = page;
  const place = coordinatesOf({ site, path });
  if (!place) return undefined;
  const script = findBuildFile(workspace, page, ({ text }) => copiesIntoModule(text, place.module));
  const isSource = (each: string) => each.endsWith(`/${place.relative}`) && !coordinatesOf({ site, path: each });
  if (!script || !workspace.filesUnder(workspace.view(repositoryOf, root)).some(isSource)) return undefined;
  const form = { name: 'links to files that lie outside their Antora component', remedy: 'run that step first' };
  return unchecked(`${quote(script)} may copy the target into the component`, form);
}

/** What the build of the page's component makes of a missing path, if anything. */
export function builtResource(path: string, page: WorkspaceFile, workspace: Workspace): Resolution | undefined {
  const results = componentOf(page.site).scans.flatMap((scan) => collected(scan, path, page, workspace) ?? []);
  return results.find(({ status }) => status === 'found') ?? results[0] ?? copied(path, page, workspace);
}
