import { execFileSync } from 'node:child_process';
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
