import { DataError, foldersUpToRepository, isRecord, orFault, parseData, paths, type Workspace } from '@kblint/core';

const MANIFEST = 'project.yaml';

/** What `project.yaml` says. */
export interface Manifest {
  path: string;
  /** The labels that entries may have. Empty allows any. */
  labels: ReadonlySet<string>;
  /** It names other projects, whose entries cannot be seen from here. */
  hasUpstream: boolean;
  error?: DataError;
}

/** The folder whose entries share one id space: the nearest with a `project.yaml`, or else `fallback`. */
export function entryRoot(workspace: Workspace, folder: string, fallback: string): string {
  const hasManifest = (each: string) => workspace.list(each)?.get(MANIFEST) === 'file';
  return foldersUpToRepository(workspace, folder).find(hasManifest) ?? fallback;
}

function readManifest(workspace: Workspace, root: string): Manifest {
  const path = paths.join(root, MANIFEST);
  const manifest: Manifest = { path, labels: new Set(), hasUpstream: false };
  const data = orFault(() => parseData('yaml', workspace.readText(path) ?? ''));
  if (data instanceof DataError) return { ...manifest, error: data };
  if (!isRecord(data)) return manifest;
  const { labels, parents, dependencies, references } = data;
  const isNamed = (list: unknown) => Array.isArray(list) && list.length > 0;
  manifest.hasUpstream = [parents, dependencies, references].some(isNamed) || Boolean(data['parent-fallback']);
  if (Array.isArray(labels) && labels.every((label) => typeof label === 'string')) manifest.labels = new Set(labels);
  return manifest;
}

export const manifestOf = (workspace: Workspace, root: string): Manifest => workspace.view(readManifest, root);
