import fs from 'node:fs';
import { attempt, paths, recordOf, UserError } from '@kblint/core';
import { type Access, ioError, readBytes, realPath, retryWhileBusy } from '@kblint/files';
import { type JournalPlace, journalPlaces, type Project, refuseAfterCutOff } from '@kblint/project';
import type { DiskStep } from './disk-steps.ts';

// A journal is one line of JSON. It is whole, with its line end, before the first of its steps is made.

const VERSION = 1;

/** No refactoring writes for this long. After that, a process with the writer's id is another one. */
const LONGEST_WRITE_MS = 60_000;

/** With these codes, git's folder may not be written although the documents may, as in a sandbox. */
const CLOSED_FOLDER = ['EACCES', 'EPERM', 'EROFS', 'ENOENT', 'ENOTDIR'];

function serialise(top: string, steps: readonly DiskStep[]): string {
  // A step's path may have its links followed, and the project may be moved before it is recovered.
  const name = (path: string) => paths.relative(paths.isInside(top, path) ? top : realPath(top), path);
  const stored = steps.map((step) => ({
    ...step,
    path: name(step.path),
    ...(step.kind === 'move' && { from: name(step.from) }),
    ...(step.kind === 'file' && { before: step.before?.toString('base64'), after: step.after?.toString('base64') }),
  }));
  return `${JSON.stringify({ version: VERSION, pid: process.pid, steps: stored })}\n`;
}

/** Deletes a journal, which makes its steps final. */
export const closeJournal = ({ file }: JournalPlace): void => retryWhileBusy(() => fs.unlinkSync(file));

/** Lets `recover` have a journal although its writer, such as a server, lives on. This needs no room on the disk. */
export const abandonJournal = ({ file }: JournalPlace): void => attempt(() => fs.utimesSync(file, 0, 0));

function save(place: JournalPlace, steps: readonly DiskStep[]): void {
  // It holds the text of files that may be private.
  const descriptor = fs.openSync(place.file, 'wx', 0o600);
  try {
    try {
      fs.writeFileSync(descriptor, serialise(place.top, steps));
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    closeJournal(place);
    throw error;
  }
}

/** Saves the steps that are about to be made in a root. Only one journal can be open there. */
export function openJournal(project: Project, root: string, steps: readonly DiskStep[]): JournalPlace {
  const places = journalPlaces(project, root);
  for (let index = 0; ; index++) {
    const place = places[index] as JournalPlace;
    try {
      save(place, steps);
      return place;
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (code === 'EEXIST') refuseAfterCutOff(project, [paths.join(root, '-')]);
      if (index + 1 < places.length && CLOSED_FOLDER.includes(code)) continue;
      throw new UserError(`${ioError('write', project.relative(place.file), error).message} Nothing was changed.`);
    }
  }
}

function accessIn(value: unknown): Access | undefined {
  const { uid, gid, mode } = recordOf(value);
  if (typeof uid !== 'number' || typeof gid !== 'number' || typeof mode !== 'number') return undefined;
  // A journal may come from anyone, so it cannot make a program that runs as someone else.
  const isFolder = (mode & fs.constants.S_IFMT) === fs.constants.S_IFDIR;
  return { uid, gid, mode: mode & (isFolder ? 0o3777 : 0o777) };
}

const bytesIn = (value: unknown) => (typeof value === 'string' ? Buffer.from(value, 'base64') : undefined);

function stepIn(top: string, value: unknown): DiskStep | undefined {
  const { kind, path: name, from, target, before, after, access } = recordOf(value);
  if (typeof name !== 'string') return undefined;
  const path = paths.join(top, name);
  if (kind === 'file') return { kind, path, before: bytesIn(before), after: bytesIn(after), access: accessIn(access) };
  if (kind === 'move' && typeof from === 'string') return { kind, path, from: paths.join(top, from) };
  if (kind === 'remove-link' && typeof target === 'string') return { kind, path, target };
  if (kind === 'remove-folder') return { kind, path, access: accessIn(access) };
  return kind === 'make-folder' ? { kind, path } : undefined;
}

function isWriting(pid: unknown, file: string): pid is number {
  if (typeof pid !== 'number' || pid <= 0 || pid === process.pid) return false;
  return Date.now() - fs.statSync(file).mtimeMs < LONGEST_WRITE_MS && attempt(() => process.kill(pid, 0)) === true;
}

/** Returns the steps of a journal whose writer is gone. */
export function readJournal(project: Project, { file, top }: JournalPlace): DiskStep[] {
  const name = project.relative(file);
  let text: string;
  try {
    text = readBytes(file, { anySize: true }).toString();
  } catch (error) {
    throw ioError('read', name, error);
  }
  if (!text.endsWith('\n')) return [];
  const { version, pid, steps: stored } = recordOf(attempt(() => JSON.parse(text)));
  const steps = version === VERSION && Array.isArray(stored) ? stored.map((each) => stepIn(top, each)) : [undefined];
  if (!steps.every((step) => step !== undefined))
    throw new UserError(
      `${name} is damaged, or comes from a later kblint. Use that version, or delete the file and mend the documents by hand.`,
    );
  if (isWriting(pid, file))
    throw new UserError(`Process ${pid} is still writing this refactoring. Let it end, and run again in a minute.`);
  return steps;
}
