import fs from 'node:fs';
import { foldName, paths, UserError } from '@kblint/core';
import { encode, ioError, type Move, readBytes, retryWhileBusy, writeAtomically } from '@kblint/files';
import type { Project } from '@kblint/project';
import { checkPlan, entryAt } from './guards.ts';
import type { Plan, PlannedChange } from './plan.ts';

const rename = (from: string, to: string) => retryWhileBusy(() => fs.renameSync(from, to));
const remove = (path: string) => retryWhileBusy(() => fs.unlinkSync(path));

function checkUnchanged(project: Project, { path, before }: PlannedChange): void {
  if (!before) return;
  const name = project.relative(path);
  let bytes: Buffer;
  try {
    const content = project.tree.contentPath(path);
    fs.accessSync(content, fs.constants.W_OK);
    bytes = readBytes(content);
  } catch (error) {
    throw ioError('write', name, error);
  }
  if (!bytes.equals(encode(before))) throw new UserError(`${name} has changed since it was read. Run again.`);
}

/** Changes the disk one step at a time, and remembers how to take each step back. */
class Transaction {
  readonly #done: { path: string; undo(): void }[] = [];

  constructor(private readonly project: Project) {}

  #step(path: string, act: () => void, undo: () => void): void {
    try {
      act();
    } catch (error) {
      const cause = ioError('write', this.project.relative(path), error).message;
      const stuck = this.#rollBack().map((each) => this.project.relative(each));
      throw new UserError(
        `${cause} ${stuck.length > 0 ? `These could not be put back: ${stuck.join(', ')}.` : 'Nothing was changed.'}`,
      );
    }
    this.#done.push({ path, undo });
  }

  /** Returns the paths that it could not restore. */
  #rollBack(): string[] {
    return this.#done.toReversed().flatMap(({ path, undo }) => {
      try {
        undo();
        return [];
      } catch {
        return path;
      }
    });
  }

  #makeFolder(folder: string): void {
    if (entryAt(folder)) return;
    this.#makeFolder(paths.dirname(folder));
    this.#step(
      folder,
      () => fs.mkdirSync(folder),
      () => fs.rmdirSync(folder),
    );
  }

  write({ path, before, after }: PlannedChange): void {
    if (!after) return;
    const [old, bytes] = [before && encode(before), encode(after)];
    const content = this.project.tree.contentPath(path);
    this.#makeFolder(paths.dirname(content));
    this.#step(
      path,
      () => writeAtomically(content, bytes, old),
      () => (old ? writeAtomically(content, old, bytes) : remove(content)),
    );
  }

  move({ from, to }: Move): void {
    // To some disks, a change of case alone is no change at all.
    const between = foldName(from) === foldName(to) ? `${from}.${process.pid}.kblint-tmp` : from;
    if (between !== from) this.#rename(from, between);
    this.#rename(between, to);
  }

  #rename(from: string, to: string): void {
    this.#makeFolder(paths.dirname(to));
    const act = () => {
      if (entryAt(to)) throw new Error('it was created in the meantime. Run again');
      rename(from, to);
    };
    this.#step(to, act, () => rename(to, from));
  }

  delete({ path, before, after }: PlannedChange): void {
    if (after || !before) return;
    const mode = entryAt(path)?.mode;
    this.#step(
      path,
      () => remove(path),
      () => fs.writeFileSync(path, encode(before), { mode, flag: 'wx' }),
    );
  }
}

/** Carries out all of a plan or none of it. Throws a `UserError` that says why not. */
export function applyPlan(project: Project, plan: Plan): void {
  const { changes, moves, emptied } = plan;
  checkPlan(project, plan);
  for (const change of changes) checkUnchanged(project, change);
  const transaction = new Transaction(project);
  try {
    // Text is written to its new place before it leaves the old one, so that not even a kill loses any.
    for (const change of changes) if (!change.before) transaction.write(change);
    for (const change of changes.toSorted((a, b) => growth(b) - growth(a)))
      if (change.before) transaction.write(change);
    for (const move of moves) transaction.move(move);
    for (const change of changes) transaction.delete(change);
    removeFolders(emptied);
  } finally {
    project.tree.invalidate();
    project.workspace.invalidate();
  }
}

const growth = ({ before, after }: PlannedChange) => (after?.text.length ?? 0) - (before?.text.length ?? 0);

function removeFolders(folders: readonly string[]): void {
  for (const folder of folders) {
    try {
      fs.rmdirSync(folder);
    } catch {
      // Something was put there in the meantime, so it stays.
    }
  }
}
