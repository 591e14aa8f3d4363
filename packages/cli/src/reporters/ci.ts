import { paths } from '@kblint/core';
import { absolutePath, diskSpelling } from '@kblint/files';

/** CI services want paths from the root of the checkout, even where a job works in a subfolder. */
export function checkoutPath(path: string, cwd: string): string {
  const checkout = process.env.GITHUB_WORKSPACE || process.env.CI_PROJECT_DIR;
  const root = checkout && diskSpelling(absolutePath(cwd, checkout), undefined, cwd);
  return root && paths.isInside(root, cwd) ? paths.relative(root, absolutePath(cwd, path)) : path;
}

/** Neither a URI nor XML can hold half of a surrogate pair. */
export const wellFormed = (text: string): string => text.replace(/\p{Surrogate}/gu, '\ufffd');
