import { paths, strings } from '@kblint/core';
import type { FolderSettings } from './read.ts';

/** A glob that matches just this path. */
export const literalGlob = (path: string): string => path.replace(/[\\*?[\]{}()!+@|]/g, '\\$&');

const NEGATION = /^[!#]/;

/** Ties a pattern to a folder below the one that kblint's patterns start from. */
function anchor(pattern: string, folder: string, root: string): string {
  const prefix = folder === root ? '' : `${literalGlob(paths.relative(root, folder))}/`;
  const glob = prefix + pattern.replace(/^!?(?:\.?\/)?/, '');
  return (pattern.startsWith('!') ? '!' : '') + (/\/./.test(glob) ? glob : `/${glob}`);
}

function fromIgnoreFile(text: string): string[] {
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.trim().replace(/[{}()]/g, '\\$&'))
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => (/\/./.test(line) ? line : line.replace(/^!?/, '$&**/')));
}

/** What the last of some nested folders leaves out, as `ignore` patterns from `root`. */
export function ignorePatterns(nested: readonly FolderSettings[], root: string): string[] {
  const from = (folder: string, patterns: readonly string[]) => patterns.map((each) => anchor(each, folder, root));
  const top = nested[0]?.files.folder === root ? nested[0].options : undefined;
  const excluded = strings(top?.globs).flatMap((glob) => (NEGATION.test(glob) ? glob.slice(1) : []));
  // Below the top, markdownlint-cli2 reads the nearest `ignores` from the nearest config's folder, and on files only.
  const inherited = strings(nested.findLast(({ options }) => options?.ignores)?.options?.ignores);
  const nearest = nested.findLast(({ options, rules }) => options || rules)?.files.folder ?? root;
  const ofFiles = inherited.filter((glob) => /[*.]/.test(paths.basename(glob)));
  return [
    ...from(root, [...excluded, ...strings(top?.ignores)]),
    ...(nearest === root ? [] : from(nearest, ofFiles)),
    ...nested.flatMap(({ files, ignoreText = '' }) => from(files.folder, fromIgnoreFile(ignoreText))),
  ];
}

/** The Markdown files that a run on the whole folder is about. None means all. */
export function selectedGlobs({ options, files }: FolderSettings): string[] {
  const globs = strings(options?.globs).filter((glob) => !NEGATION.test(glob));
  return globs.map((glob) => anchor(glob === '.' ? '*.{md,markdown}' : glob, files.folder, files.folder));
}
