import { expect, test } from 'vitest';
import { pathMatcher } from './globs.ts';
import { isIndexPage, withoutIndex } from './index-pages.ts';
import { foldersUpToRepository, repositoryAround } from './repository.ts';
import { escapeRegExp, percentDecode } from './strings.ts';

test('a stray percent sign does not keep the escapes beside it from being undone', () => {
  expect(percentDecode('100%-caf%C3%A9%20x')).toBe('100%-café x');
});

test('an escaped text matches itself alone', () => {
  const text = String.raw`a.b*(c)[d]{1}|^$+?\-/`;
  const pattern = new RegExp(`^${escapeRegExp(text)}$`, 'u');
  expect([pattern.test(text), pattern.test(text.replace('.', 'x'))]).toEqual([true, false]);
});

test('only README is an index page in any letter case', () => {
  const pages = ['a/index.md', '_index.md', 'a/ReadMe.MD', 'a/README'];
  const others = ['a/Index.md', 'a/reindex.md', 'index/a.md', 'index.fr.md'];
  expect([...pages, ...others].filter((path) => isIndexPage(path))).toEqual(pages);
  expect(isIndexPage('readme.md', ['index'])).toBe(false);
});

test('an index page leaves its folder', () => {
  const stems = ['a/index', 'index', 'a/readme', 'a/b', 'a/reindex'];
  expect(stems.map((stem) => withoutIndex(stem))).toEqual(['a/', '', 'a/', 'a/b', 'a/reindex']);
});

test('the walk up ends at the repository, or else at the root', () => {
  const disk = { list: (folder) => new Set(folder === '/a/repo' ? ['.git'] : []) };
  expect(foldersUpToRepository(disk, '/a/repo/docs')).toEqual(['/a/repo/docs', '/a/repo']);
  expect(foldersUpToRepository(disk, '/a/b')).toEqual(['/a/b', '/a', '/']);
  expect([repositoryAround(disk, '/a/repo/docs'), repositoryAround(disk, '/a/b')]).toEqual(['/a/repo', undefined]);
});

test('a pattern for an extension covers all below a folder that has it', () => {
  const covered = ['a.old', 'docs/A.OLD', 'notes.old/a.md', 'docs/notes.old/deep/a.md'];
  expect([...covered, 'a.older', 'a.old.md', 'old/a.md'].filter(pathMatcher('*.old'))).toEqual(covered);
});
