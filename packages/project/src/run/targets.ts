import { lstatSync } from 'node:fs';
import { globMatcher, hiddenNameMatcher, paths } from '@kblint/core';
import { withSlashes } from '@kblint/files';

/** What reading an argument takes of a project. */
export interface Locator {
  absolute(path: string): string;
  tree: { hasBuffer(path: string): boolean; kindOnDisk(path: string): string | undefined };
}

/** A file, folder or glob, as it was typed. */
export interface Target {
  typed: string;
  /** Of a glob, the folder that it starts from. */
  path: string;
  kind: 'folder' | 'file' | 'glob' | 'missing';
  /** Whether it names a path, or a folder above it. A glob takes all of a folder, as it would after a shell. */
  covers(path: string): boolean;
  namesHidden?(name: string): boolean;
}

const GLOB_MARK = /[*?[\]{}()\\]/;

function kindAt({ tree }: Locator, path: string): Target['kind'] {
  if (tree.hasBuffer(path)) return 'file';
  const kind = tree.kindOnDisk(path);
  if (kind) return kind === 'folder' ? 'folder' : 'file';
  try {
    return lstatSync(path) && 'file';
  } catch (error) {
    // It may be there, and reading it will say what is in the way.
    return (error as NodeJS.ErrnoException).code === 'EACCES' ? 'file' : 'missing';
  }
}

/** What exists is a name, whatever marks it holds: `[slug]/*.md` starts from the folder `[slug]`. */
export function readTarget(project: Locator, typed: string): Target {
  const path = project.absolute(typed);
  const kind = kindAt(project, path);
  if (kind !== 'missing' || !GLOB_MARK.test(withSlashes(typed)))
    return { typed, path, kind, covers: (each) => paths.isInside(path, each) };
  const names = withSlashes(typed).replace(/\/+$/, '').split('/');
  const folderOf = (count: number) => project.absolute(count === 0 ? '.' : `${names.slice(0, count).join('/')}/`);
  const first = names.findIndex((name, at) => GLOB_MARK.test(name) && kindAt(project, folderOf(at + 1)) !== 'folder');
  const start = first < 0 ? names.length - 1 : first;
  const [root, glob] = [folderOf(start), names.slice(start).join('/')];
  const matches = globMatcher(glob, { ignoresCase: process.platform === 'win32' });
  const covers = (each: string) => each !== root && paths.isInside(root, each) && matches(paths.relative(root, each));
  return { typed, path: root, kind: 'glob', covers, namesHidden: hiddenNameMatcher([glob]) };
}

/** A path behind a colon is no glob, whatever marks it holds. */
function readLiteral(project: Locator, typed: string): Target {
  const path = project.absolute(typed.slice(1));
  return { typed, path, kind: kindAt(project, path), covers: (each) => paths.isInside(path, each) };
}

/** As in markdownlint-cli2, `!` or `#` makes an argument an exclusion and `:` a plain path, unless a file has that very name. */
export function readTargets(project: Locator, patterns: readonly string[]) {
  const wanted: Target[] = [];
  const excluded: Target[] = [];
  for (const typed of patterns) {
    const excludes = /^[!#][^(]/.test(typed) || /^(?:#\(|!\([^|)]*\)\/)/.test(typed);
    if (excludes && kindAt(project, project.absolute(typed)) === 'missing')
      excluded.push({ ...readTarget(project, typed.slice(1)), typed });
    else if (/^:./.test(typed) && kindAt(project, project.absolute(typed)) === 'missing')
      wanted.push(readLiteral(project, typed));
    else wanted.push(readTarget(project, typed));
  }
  if (wanted.length === 0 && excluded.length > 0) wanted.push(readTarget(project, '.'));
  return { wanted, excluded };
}

/** A pattern of `--ignore`. As in a config, one without a slash matches at any depth. */
export function readIgnorePattern(project: Locator, typed: string): Target {
  const bare = withSlashes(typed).replace(/\/+$/, '');
  const target = readTarget(project, typed);
  if (bare.includes('/') || /^\.*$/.test(bare)) return target;
  const matches = globMatcher(bare, { ignoresCase: process.platform === 'win32' });
  const cwd = project.absolute('.');
  const isNamed = (name: string) => name !== '..' && matches(name);
  return { ...target, covers: (path) => target.covers(path) || paths.relative(cwd, path).split('/').some(isNamed) };
}
