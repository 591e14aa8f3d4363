import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folder } from './index.ts';

const SETTINGS = ['user.name=kblint', 'user.email=kblint@example.invalid', 'commit.gpgsign=false'];

export const git = (cwd, ...args) =>
  execFileSync('git', [...SETTINGS.flatMap((each) => ['-c', each]), ...args], { cwd, encoding: 'utf8', stdio: 'pipe' });

export function commit(cwd) {
  git(cwd, 'add', '--all');
  git(cwd, 'commit', '--quiet', '--message', 'Change');
}

/** A temporary repository with these files committed on `main`. */
export function repository(files) {
  const cwd = folder(files);
  git(cwd, 'init', '--quiet', '--initial-branch', 'main');
  commit(cwd);
  return cwd;
}

/** A clone as Windows makes it: each of `links`, a `{ path: target }`, is a text file. */
export function checkoutWithoutLinks(files, links, ...initFlags) {
  const origin = folder(files);
  for (const [name, target] of Object.entries(links)) {
    mkdirSync(dirname(join(origin, name)), { recursive: true });
    symlinkSync(target, join(origin, name));
  }
  git(origin, 'init', '--quiet', ...initFlags);
  commit(origin);
  const cwd = folder();
  git(cwd, 'clone', '--quiet', '--config', 'core.symlinks=false', origin, '.');
  return cwd;
}
