import { messageOf, UserError } from '@kblint/core';

const EXPLANATIONS: Record<string, string> = {
  ENOENT: 'it does not exist, or is a link to nothing. Restore it or leave it out',
  EACCES: 'permission denied. Change its permissions or ignore it',
  EPERM: 'the operation is not permitted. Change its permissions or ignore it',
  EBUSY: 'another program, such as an editor or a virus scanner, has it open. Close it there and run again',
  ELOOP: 'it is a symbolic link that leads back to itself. Remove the link',
  ENOSPC: 'the disk is full. Free some space and run again',
  EDQUOT: 'the disk quota is used up. Free some space and run again',
  EFBIG: 'it would pass the limit on file size. Raise the limit and run again',
  EROFS: 'the file system is read-only. Run without --fix, or on a copy',
  EMFILE: 'too many files are open. Raise the limit or lower --jobs',
};

/** Says in plain words why a file could not be read or written. */
export function ioError(action: 'read' | 'write', name: string, error: unknown): UserError {
  const explanation = EXPLANATIONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new UserError(`Cannot ${action} ${name}: ${explanation}.`);
}
