import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { DocumentError, LIMITS } from '@kblint/core';
import { retryWhileBusy } from './busy.ts';
import { decode, type TextFile } from './encoding.ts';

export function checkSize(size: number): void {
  if (size <= LIMITS.fileBytes) return;
  throw new DocumentError(
    'limit',
    `The file is past the size limit of ${LIMITS.fileBytes / 2 ** 20} MiB; split it or ignore it`,
  );
}

export function readBytes(path: string, { anySize = false, into }: { anySize?: boolean; into?: Buffer } = {}): Buffer {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const descriptor = retryWhileBusy(() => openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0)));
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error('it is not a regular file. Leave it out, or pipe it in with --stdin-filename');
    if (!anySize) checkSize(stats.size);
    const bytes = into && stats.size <= into.length ? into.subarray(0, stats.size) : Buffer.allocUnsafe(stats.size);
    let filled = 0;
    while (filled < bytes.length) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, null);
      if (count === 0) return bytes.subarray(0, filled);
      filled += count;
    }
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

/** Throws a `DocumentError` for bytes that are not text. */
export function decodeFile(bytes: Buffer): TextFile {
  const decoded = decode(bytes);
  if (decoded) return decoded;
  throw new DocumentError(
    'parse-error',
    'The file is binary, or UTF-16 without a byte order mark; save it as UTF-8 or ignore it',
  );
}

/** Decoding copies the bytes, so one buffer serves for nearly all files. */
const SCRATCH = Buffer.allocUnsafeSlow(256 * 1024);

export const readTextFile = (path: string): TextFile => decodeFile(readBytes(path, { into: SCRATCH }));
