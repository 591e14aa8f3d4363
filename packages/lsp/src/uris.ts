import { fileURLToPath } from 'node:url';
import { absolutePath } from '@kblint/files';

/** `undefined` for what is no file, such as an untitled buffer or an old revision. */
export function pathOf(uri: string): string | undefined {
  try {
    // Editors on Windows differ in the case of the drive letter.
    return absolutePath(fileURLToPath(uri)).replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
  } catch {
    return undefined;
  }
}
