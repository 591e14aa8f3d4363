import { posix, win32 } from 'node:path';
import { foldName, paths } from '@kblint/core';
import { expect, test } from 'vitest';
import { diskSpelling } from './spelling.ts';
import { absolutePath, isFileName, withSlashes } from './system-paths.ts';

test.each([
  ['c:\\site', 'docs\\a.md', 'C:/site/docs/a.md'],
  ['C:/site', '..\\..\\a.md', 'C:/a.md'],
  ['C:/site', '\\a.md', 'C:/a.md'],
  ['C:/site', 'c:a.md', 'C:/site/a.md'],
  ['C:/site', 'd:\\', 'D:/'],
  ['C:/site', '\\\\?\\c:\\site\\a.md', 'C:/site/a.md'],
  ['C:/site', '\\\\?\\UNC\\server\\docs\\a.md', '//server/docs/a.md'],
  ['\\\\server\\docs\\site', '..\\..', '//server/docs'],
])('on Windows, from %s, %s is %s', (cwd, path, expected) => {
  expect(absolutePath(cwd, path, win32)).toBe(expected);
});

test('no path leads above a drive or a share, or from one to another', () => {
  const folders = ['C:/a', 'C:/', '//server/docs/a', '//server/docs'];
  expect(folders.map(paths.dirname)).toEqual(['C:/', 'C:/', '//server/docs', '//server/docs']);
  expect(folders.map((each) => paths.join(each, '../../b'))).toEqual([
    'C:/b',
    'C:/b',
    '//server/docs/b',
    '//server/docs/b',
  ]);
  expect(['C:/b', 'D:/b', '//server/docs/b'].map((each) => paths.relative('C:/a', each))).toEqual([
    '../b',
    'D:/b',
    '//server/docs/b',
  ]);
});

test('a backslash is a separator on Windows alone', () => {
  expect([win32, posix].map((system) => withSlashes('docs\\*.md', system))).toEqual(['docs/*.md', 'docs\\*.md']);
});

test('Windows has no file with the name of a stream or a device', () => {
  const names = ['a.md', 'console.md', 'a.md:b.md', 'NUL.md', 'com1', 'a?.md', 'a.'];
  expect(names.filter((name) => isFileName(name, win32))).toEqual(['a.md', 'console.md']);
  expect(names.filter((name) => isFileName(name, posix))).toEqual(names);
});

const NFD = 'Café.md'.normalize('NFD');
const FOLDERS = { 'C:/': ['Long name'], 'C:/Long name': ['Docs'], 'C:/Long name/Docs': ['a.md', 'b.md', 'B.md', NFD] };

function disk({ ignoresCase }) {
  const names = (folder) => FOLDERS[folder] ?? [];
  const opens = (path) =>
    path === 'C:/LONGNA~1'
      ? 'Long name'
      : names(paths.dirname(path)).find((name) => foldName(name) === foldName(paths.basename(path)));
  return { isExact: () => false, names, opens: ignoresCase ? opens : () => undefined };
}

test.each([
  ['C:/LONG NAME/docs/A.MD', 'C:/Long name/Docs/a.md'],
  ['C:/LONGNA~1/docs/New/c.md', 'C:/Long name/Docs/New/c.md'],
  ['C:/Long name/Docs/B.md', 'C:/Long name/Docs/B.md'],
  ['C:/Long name/Docs/café.md', `C:/Long name/Docs/${NFD}`],
])('a disk that ignores case spells %s as %s', (typed, spelled) => {
  expect(diskSpelling(typed, disk({ ignoresCase: true }))).toBe(spelled);
});

test('a disk that minds case forgives the normal form alone', () => {
  const spell = (name) => paths.basename(diskSpelling(`C:/Long name/Docs/${name}`, disk({ ignoresCase: false })));
  expect(['A.md', 'Café.md'].map(spell)).toEqual(['A.md', NFD]);
});
