import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { retryWhileBusy } from './busy.ts';

function keepOwner(descriptor: number, { uid, gid }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only a privileged user may give a file away; for others it becomes theirs, as in any editor.
  }
}

/**
 * Replaces a file's content, or creates the file when `expected` is undefined. The new bytes go to a file beside it
 * that is then renamed over it, so a full disk or a kill leaves the old file or the new one, whole.
 */
export function writeAtomically(path: string, bytes: Buffer, expected: Buffer | undefined): void {
  const target = expected ? fs.realpathSync.native(path) : path;
  const stats = expected && fs.statSync(target);
  if (stats) fs.accessSync(target, fs.constants.W_OK);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${unique}.kblint-tmp`);
  const descriptor = fs.openSync(temporary, 'wx', stats ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (stats) {
        keepOwner(descriptor, stats);
        fs.fchmodSync(descriptor, stats.mode & 0o7777);
      }
    } finally {
      fs.closeSync(descriptor);
    }
    retryWhileBusy(() => {
      const unchanged = expected
        ? fs.readFileSync(target).equals(expected)
        : !fs.lstatSync(target, { throwIfNoEntry: false });
      if (!unchanged) throw new Error('it changed on disk after it was read, and was left as it is. Run again');
      fs.renameSync(temporary, target);
    });
  } catch (error) {
    retryWhileBusy(() => fs.rmSync(temporary, { force: true }));
    throw error;
  }
}
