import fs from 'node:fs';
import { appendTo, attempt, foldName, paths } from '@kblint/core';
import {
  type Access,
  deleteUnchanged,
  encode,
  type FileTree,
  isTemporary,
  isTemporaryOf,
  retryWhileBusy,
  type TextFile,
  writeAtomically,
} from '@kblint/files';
import type { Project } from '@kblint/project';
import { entryAt } from '../plan/guards.ts';
import type { Plan, PlannedChange } from '../plan/plan.ts';

/** This creates a file (no `before`), replaces its content, or deletes it (no `after`). */
interface FileStep {
  kind: 'file';
  path: string;
  before?: Buffer;
  after?: Buffer;
  /** A deleted file gets this back. */
  access?: Access;
}

/** A step is one change to the disk that is either made or not. */
export type DiskStep =
  | FileStep
  | { kind: 'move'; path: string; from: string }
  | { kind: 'remove-link'; path: string; target: string }
  | { kind: 'make-folder'; path: string }
  | { kind: 'remove-folder'; path: string; access?: Access };

const growth = ({ before, after }: PlannedChange) => (after?.text.length ?? 0) - (before?.text.length ?? 0);

function accessOf(path: string): Access | undefined {
  const stats = attempt(() => fs.statSync(path));
  return stats && { uid: stats.uid, gid: stats.gid, mode: stats.mode };
}

/** Where a document is a link, or git's stand-in for one, only that goes. */
function deletionOf(tree: FileTree, path: string, before: TextFile): DiskStep {
  if (entryAt(path)?.isSymbolicLink()) return { kind: 'remove-link', path, target: fs.readlinkSync(path) };
  const bytes = tree.isLink(path) ? fs.readFileSync(path) : encode(before);
  return { kind: 'file', path, before: bytes, access: accessOf(path) };
}

/** Returns the steps that carry a plan out, in order. */
export function diskStepsOf({ tree }: Project, { changes, moves, emptied }: Plan): DiskStep[] {
  const steps: DiskStep[] = [];
  const made = new Set<string>();
  const makeFolderFor = (path: string) => {
    const folder = paths.dirname(path);
    if (made.has(folder) || entryAt(folder)) return;
    makeFolderFor(folder);
    made.add(folder);
    steps.push({ kind: 'make-folder', path: folder });
  };
  // Text is written to its new place before it leaves the old one, so that none is lost even without the journal.
  for (const { path, before, after } of changes.toSorted((a, b) => growth(b) - growth(a))) {
    if (!after) continue;
    const content = tree.realPath(tree.contentPath(path));
    makeFolderFor(content);
    steps.push({ kind: 'file', path: content, before: before && encode(before), after: encode(after) });
  }
  for (const { from, to } of moves) {
    // To some disks, a change of case alone is no change at all.
    const between = foldName(from) === foldName(to) ? `${from}.${process.pid}.kblint-move` : from;
    if (between !== from) steps.push({ kind: 'move', path: between, from });
    makeFolderFor(to);
    steps.push({ kind: 'move', path: to, from: between });
  }
  for (const { path, before, after } of changes) if (before && !after) steps.push(deletionOf(tree, path, before));
  for (const path of emptied) steps.push({ kind: 'remove-folder', path, access: accessOf(path) });
  return steps;
}

function move(from: string, to: string): void {
  if (entryAt(to)) throw new Error('it was created in the meantime. Run again');
  retryWhileBusy(() => fs.renameSync(from, to));
}

function removeLink(path: string, target: string): void {
  if (attempt(() => fs.readlinkSync(path)) !== target) throw new Error('it was changed in the meantime. Run again');
  retryWhileBusy(() => fs.unlinkSync(path));
}

/** A folder that something was put into in the meantime stays. */
const removeIfEmpty = (folder: string) => attempt(() => fs.rmdirSync(folder));

function change({ path, access }: FileStep, from: Buffer | undefined, to: Buffer | undefined): void {
  if (to) writeAtomically(path, to, from, access);
  else if (from) deleteUnchanged(path, from);
}

/** Makes a step, unless that would overwrite what someone else has saved. */
export function takeStep(step: DiskStep): void {
  if (step.kind === 'file') change(step, step.before, step.after);
  else if (step.kind === 'move') move(step.from, step.path);
  else if (step.kind === 'remove-link') removeLink(step.path, step.target);
  else if (step.kind === 'make-folder') fs.mkdirSync(step.path);
  else removeIfEmpty(step.path);
}

/** This says what became of a step that was to be taken back. */
export type Undoing =
  | { status: 'restored' | 'untouched' }
  /** Someone has changed the file since. `original` holds what was there before the step. */
  | { status: 'kept'; original?: string };

const contentOf = (path: string) => (entryAt(path)?.isFile() ? fs.readFileSync(path) : undefined);

/** Saves a file's old content beside it, once however often it is asked, and returns where. */
function saveOriginal(path: string, bytes: Buffer): string {
  fs.mkdirSync(paths.dirname(path), { recursive: true });
  for (let count = 0; ; count++) {
    const original = `${path}.orig${count || ''}`;
    if (!entryAt(original)) writeAtomically(original, bytes, undefined, accessOf(path));
    if (contentOf(original)?.equals(bytes)) return original;
  }
}

/** Deletes the temporary files of writes that were cut off. */
export function removeLeftovers(steps: readonly DiskStep[]): void {
  const byFolder = new Map<string, string[]>();
  for (const { kind, path } of steps) if (kind === 'file') appendTo(byFolder, paths.dirname(path), path);
  for (const [folder, files] of byFolder) {
    for (const name of attempt(() => fs.readdirSync(folder))?.filter(isTemporary) ?? []) {
      // A name that stays is harmless, and must not keep the documents from being restored.
      if (files.some((path) => isTemporaryOf(path, name))) attempt(() => fs.unlinkSync(paths.join(folder, name)));
    }
  }
}

function undoFile(step: FileStep): Undoing {
  const { path, before, after } = step;
  const now = contentOf(path);
  const holds = (bytes: Buffer | undefined) => (bytes ? now?.equals(bytes) : !entryAt(path));
  if (holds(before)) return { status: 'untouched' };
  if (!holds(after)) return { status: 'kept', original: before && saveOriginal(path, before) };
  fs.mkdirSync(paths.dirname(path), { recursive: true });
  change(step, after, before);
  return { status: 'restored' };
}

function restoreLink(path: string, target: string): Undoing {
  if (entryAt(path)) return { status: attempt(() => fs.readlinkSync(path)) === target ? 'untouched' : 'kept' };
  fs.mkdirSync(paths.dirname(path), { recursive: true });
  fs.symlinkSync(target, path);
  return { status: 'restored' };
}

function restoreFolder(path: string, access: Access | undefined): void {
  if (entryAt(path)) return;
  fs.mkdirSync(path, { recursive: true, mode: access?.mode });
  if (!access) return;
  attempt(() => fs.chownSync(path, -1, access.gid));
  attempt(() => fs.chownSync(path, access.uid, -1));
  attempt(() => fs.chmodSync(path, access.mode & 0o7777));
}

/** Takes a step back. It goes by what the disk holds, so it does no harm where the step was never made or is undone. */
export function undoStep(step: DiskStep): Undoing {
  if (step.kind === 'file') return undoFile(step);
  if (step.kind === 'remove-link') return restoreLink(step.path, step.target);
  if (step.kind === 'make-folder') removeIfEmpty(step.path);
  if (step.kind === 'remove-folder') restoreFolder(step.path, step.access);
  if (step.kind !== 'move' || !entryAt(step.path)) return { status: 'untouched' };
  if (entryAt(step.from)) return { status: 'kept', original: step.from };
  fs.mkdirSync(paths.dirname(step.from), { recursive: true });
  move(step.path, step.from);
  return { status: 'restored' };
}
