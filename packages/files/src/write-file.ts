import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt } from '@kblint/core';
import { retryWhileBusy } from './busy.ts';

/** This says who may read and write a file. */
export type Access = Pick<fs.Stats, 'uid' | 'gid' | 'mode'>;

function giveAccess(descriptor: number, { uid, gid, mode }: Access): void {
  // Only a privileged user may give a file away, but any member of a group may keep it in that group.
  attempt(() => fs.fchownSync(descriptor, -1, gid));
  attempt(() => fs.fchownSync(descriptor, uid, -1));
  fs.fchmodSync(descriptor, mode & 0o7777);
}

const TEMPORARY_END = '.kblint-tmp';
const temporaryStart = (path: string) => `.${basename(path).slice(0, 40)}.`;

/** Tells whether a name is that of a write that is under way, or was cut off. */
export const isTemporary = (name: string): boolean => name.endsWith(TEMPORARY_END);

/** Tells whether a name beside a file is that of a write to it that was cut off. */
export const isTemporaryOf = (path: string, name: string): boolean =>
  name.startsWith(temporaryStart(path)) && isTemporary(name);

const changedMeanwhile = () => new Error('it changed on disk after it was read, and was left as it is. Run again');

/**
 * Replaces a file's content, or creates the file when `expected` is undefined. The new bytes go to a file beside it
 * that is then renamed over it, so a full disk or a kill leaves the old file or the new one, whole.
 */
export function writeAtomically(path: string, bytes: Buffer, expected: Buffer | undefined, ofNewFile?: Access): void {
  const target = expected ? fs.realpathSync.native(path) : path;
  const access = expected ? fs.statSync(target) : ofNewFile;
  if (expected) fs.accessSync(target, fs.constants.W_OK);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(dirname(target), temporaryStart(target) + unique + TEMPORARY_END);
  const descriptor = fs.openSync(temporary, 'wx', access ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (access) giveAccess(descriptor, access);
    } finally {
      fs.closeSync(descriptor);
    }
    retryWhileBusy(() => {
      const unchanged = expected
        ? fs.readFileSync(target).equals(expected)
        : !fs.lstatSync(target, { throwIfNoEntry: false });
      if (!unchanged) throw changedMeanwhile();
      fs.renameSync(temporary, target);
    });
  } catch (error) {
    retryWhileBusy(() => fs.rmSync(temporary, { force: true }));
    throw error;
  }
}

/** Deletes a file, unless it no longer holds the bytes that were read. */
export function deleteUnchanged(path: string, expected: Buffer): void {
  retryWhileBusy(() => {
    if (!fs.readFileSync(path).equals(expected)) throw changedMeanwhile();
    fs.unlinkSync(path);
  });
}
