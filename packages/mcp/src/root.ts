import { isAbsolute } from 'node:path';
import { isPath } from '@kblint/config';
import { UserError } from '@kblint/core';
import { absolutePath, realPath } from '@kblint/files';
import { Project, type ProjectOptions } from '@kblint/project';

async function findRoot(project: Project, given: string | undefined): Promise<string> {
  // A broken config must not keep the server from starting: each call reports it until it is mended.
  if (given === undefined) return project.rootOf(project.cwd).catch(() => project.cwd);
  if (project.tree.list(project.absolute(given))) return project.absolute(given);
  throw new UserError(`--root names no folder that can be read: "${given}". The path is read from ${project.cwd}.`);
}

/** Options for projects that work from the root and stay in it. The flags' own paths start from the working folder. */
export async function confinedOptions(options: ProjectOptions, given: string | undefined) {
  const project = new Project(options);
  const root = realPath(await findRoot(project, given));
  const { config, presets, ignore } = options;
  return {
    ...options,
    config: typeof config === 'string' ? absolutePath(project.cwd, config) : config,
    presets: presets?.map((name) => (isPath(name) ? absolutePath(project.cwd, name) : name)),
    ignore: ignore?.map((glob) => (/[/\\]./.test(glob) && !isAbsolute(glob) ? `${project.cwd}/${glob}` : glob)),
    cwd: root,
    boundary: root,
  };
}
