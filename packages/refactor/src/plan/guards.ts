import { lstatSync, type Stats } from 'node:fs';
import { attempt, foldName, paths, UserError } from '@kblint/core';
import { absolutePath, afterMoves, encode, ioError, isFileName, type Move, realPath } from '@kblint/files';
import type { Project } from '@kblint/project';
import { namesIn, type Plan } from './plan.ts';

/** Tells whether a path lies in a folder of git's own. */
export const belongsToGit = (root: string, path: string): boolean =>
  paths.relative(root, path).toLowerCase().split('/').includes('.git');

/** Refuses a path that is outside the root, or gets there through a symbolic link. */
export function confine(project: Project, root: string, path: string): void {
  const name = project.relative(path);
  if (!paths.isInside(root, path))
    throw new UserError(`${name} is outside the project root, ${root}. Run kblint in the project that holds it.`);
  const [realRoot, real] = [project.tree.realPath(root), project.tree.realPath(path)];
  if (!paths.isInside(realRoot, real))
    throw new UserError(
      `${name} leads outside the project root, ${root}, through a symbolic link. Change it by hand, or ignore it.`,
    );
  if (belongsToGit(realRoot, real)) throw new UserError(`${name} belongs to git. Choose another path.`);
}

/** Returns what is at a path, even if that is a link to nothing. */
export const entryAt = (path: string): Stats | undefined => attempt(() => lstatSync(path));

/** Tells whether anything is at a path, in a project that may show the result of earlier steps. */
export const exists = (project: Project, path: string): boolean =>
  namesIn(project.tree, paths.dirname(path)).includes(paths.basename(path));

function requireFree(project: Project, path: string): void {
  if (entryAt(path) || exists(project, path))
    throw new UserError(`${project.relative(path)} exists already, and is never overwritten. Choose another name.`);
  let folder = paths.dirname(path);
  while (!entryAt(folder) && folder !== paths.dirname(folder)) folder = paths.dirname(folder);
  const unfit = paths
    .relative(folder, path)
    .split('/')
    .find((name) => !isFileName(name));
  if (unfit) throw new UserError(`Windows cannot have a file or folder named "${unfit}". Choose another name.`);
  if (!entryAt(realPath(folder))?.isDirectory())
    throw new UserError(
      `Cannot make ${project.relative(path)}: ${project.relative(folder)} is no folder. Choose another path.`,
    );
}

/** On a disk that ignores case, the new name of a file whose case changes seems to be taken, by that file. */
const changesOnlyCase = ({ from, to }: Move) =>
  from !== to && foldName(from) === foldName(to) && entryAt(from)?.ino === entryAt(to)?.ino;

/** Refuses a move that leaves the root, has no source, or would overwrite a file. */
export function checkMove(project: Project, root: string, move: Move): void {
  const { from, to } = move;
  for (const path of [from, to]) confine(project, root, path);
  const name = project.relative(from);
  if (!exists(project, from))
    throw new UserError(`There is no file or folder "${name}". Check the path, which is read from ${project.cwd}.`);
  if (!changesOnlyCase(move)) requireFree(project, to);
  if (paths.isInside(from, to)) throw new UserError(`Cannot move ${name} into itself. Choose a place outside it.`);
}

/** Refuses a plan that would leave the root, overwrite a file, or write what a file's encoding cannot hold. */
export function checkPlan(project: Project, { root, moves, changes, emptied }: Plan): void {
  for (const move of moves) checkMove(project, root, move);
  for (const folder of emptied) confine(project, root, folder);
  for (const { path, before, after } of changes) {
    confine(project, root, path);
    if (!before) requireFree(project, path);
    try {
      if (after) encode(after);
    } catch (error) {
      throw ioError('write', project.relative(path), error);
    }
  }
}

/** Refuses a plan that would break a symbolic link, which kblint does not rewrite. */
export function checkSymbolicLinks(project: Project, { root, moves, changes }: Plan): void {
  const { tree } = project;
  const deleted = new Set(changes.filter(({ after }) => !after).map(({ path }) => path));
  if (moves.length + deleted.size === 0) return;
  const isReal = (folder: string) => !tree.isLink(folder);
  for (const folder of tree.folders(root, isReal, (child) => tree.isShared(child))) {
    for (const name of tree.list(folder)?.keys() ?? []) {
      const path = paths.join(folder, name);
      if (!tree.isLink(path)) continue;
      const written = tree.readLink(path);
      const target = absolutePath(folder, written);
      const follows = absolutePath(paths.dirname(afterMoves(moves, path)), written) === afterMoves(moves, target);
      if (follows && !deleted.has(target) && !deleted.has(path)) continue;
      throw new UserError(
        `This would break the symbolic link ${project.relative(path)}. Remove it first, or use --force.`,
      );
    }
  }
}
