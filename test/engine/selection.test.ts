import { spawnSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import { describe, expect, test } from 'vitest';
import { testCases } from '../support/cases.ts';
import { checkoutWithoutLinks, git, repository } from '../support/git.ts';
import { CLI, findings, folder, kblint, read, writeFiles } from '../support/index.ts';

testCases('selection');

const UNTIDY = '# A\n\n\n\nText.\n';
const TIDY = '# A\n\nText.\n';
const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));
const checked = async (cwd, patterns = '.', options = {}) =>
  (await lint(patterns, { cwd, ...options })).files.map(({ path }) => path);

/** Runs the command line with some of `node:fs` replaced, since root may read and write anything. */
function withPatchedDisk(cwd, patch, ...args) {
  const script = join(folder({ 'patch.cjs': `const fs = require('node:fs'); ${patch}` }), 'patch.cjs');
  return spawnSync(process.execPath, ['-r', script, CLI, ...args], { cwd, encoding: 'utf8' });
}

describe('arguments', () => {
  const tree = () => folder(empty('a.md', 'docs/a.md', 'docs/old/b.md', 'docs/(new)/c.md', 'docs/new/d.md', '#e.md'));

  test.each([
    [['docs/**', '!docs/old/**', '#docs/*new*'], ['docs/a.md']],
    [['!docs', '!a.md'], ['#e.md']],
    [
      ['!a.md', 'a.md', 'docs/a.md', '#e.md'],
      ['#e.md', 'docs/a.md'],
    ],
    [['docs/(new)/*.md'], ['docs/(new)/c.md']],
    [['**/(new)/*.md'], ['docs/(new)/c.md']],
    [
      ['docs/@(new|old)/*.md', 'docs/(new|old)/*.md'],
      ['docs/new/d.md', 'docs/old/b.md'],
    ],
    [['docs/old/**', '!**/old'], []],
  ])('%j', async (patterns, expected) => {
    const { files, failures } = await lint(patterns, { cwd: tree() });
    expect([files.map(({ path }) => path), failures]).toEqual([expected, []]);
  });

  test('--ignore takes names at any depth, and keeps a fix from going through a link', () => {
    const cwd = folder({ 'a.md': UNTIDY, 'docs/old/b.md': UNTIDY, 'docs/c.md': UNTIDY });
    symlinkSync('docs/old/b.md', join(cwd, 'alias.md'));
    kblint(cwd, ['--fix', '--ignore', 'old', '--ignore', join(cwd, 'docs/*.md')]);
    expect(['a.md', 'docs/old/b.md', 'docs/c.md'].map((name) => read(cwd, name))).toEqual([TIDY, UNTIDY, UNTIDY]);
  });

  test('an empty path is not the working folder', () => {
    expect(kblint(folder(), ['--fix', ''])).toMatchObject({ status: 2, stderr: expect.stringContaining('empty') });
  });

  test('a glob enters the hidden folders that it names', async () => {
    const cwd = folder(empty('.github/a.md', 'b/.github/b.md', '.cache/c.md', 'docs/d.md'));
    expect(await checked(cwd, '{.github,docs}/*.md')).toEqual(['.github/a.md', 'docs/d.md']);
    expect(await checked(cwd, '**/.github/*.md')).toEqual(['.github/a.md', 'b/.github/b.md']);
  });

  test.each([
    ['NFC', 'NFD'],
    ['NFD', 'NFC'],
  ])('in %s find names in %s', async (typed, stored) => {
    const name = 'été/café.md'.normalize(stored);
    for (const pattern of ['été/café.md', 'été/*.md', '*/café*'])
      expect(await checked(folder(empty(name)), pattern.normalize(typed))).toEqual([name]);
  });

  test("markdownlint's globs make Markdown only of the endings that they spell out", async () => {
    const config = { '.markdownlint-cli2.yaml': 'globs: [docs/**, "*.txt", NEWS]' };
    const cwd = folder({ ...config, ...empty('docs/a.md', 'docs/b.svg', 'docs/c.txt', 'd.txt', 'NEWS') });
    expect(await checked(cwd)).toEqual(['NEWS', 'd.txt', 'docs/a.md']);
  });

  test('a key is no AsciiDoc, but a page that quotes one is', async () => {
    const key = '-----BEGIN PGP PUBLIC KEY BLOCK-----\n\nmQ==\n';
    const cwd = folder({ 'a.asc': key, 'b.asc': `pub   rsa4096\nuid   A\n\n${key}`, 'c.asc': `= Keys\n\n${key}` });
    expect(await checked(cwd)).toEqual(['c.asc']);
  });
});

describe('ignore files', () => {
  test('agree with git', async () => {
    const cwd = repository({ 'a.txt': '' });
    git(cwd, 'config', 'core.ignorecase', 'true');
    git(cwd, 'config', 'core.excludesFile', join(folder({ 'my ignore': 'mine.md\nback.md\n' }), 'my ignore'));
    writeFiles(cwd, {
      '.git/info/exclude': 'local/\n!back.md\n',
      '.gitignore': 'OUT/\n*.gen.md\n',
      'site/.gitignore': '!out/\n',
      ...empty('mine.md', 'back.md', 'local/a.md', 'out/a.md', 'A.GEN.md', 'site/out/a.md', 'site/out/a.gen.md'),
      ...empty('site/out/deep/a.md', 'site/out/deep/a.gen.md', 'site/out/local/a.md'),
    });
    const listed = git(cwd, 'ls-files', '--others', '--exclude-standard', '*.md').trim().split('\n');
    expect(listed).toHaveLength(3);
    expect(await checked(cwd)).toEqual(listed);
  });

  test('of the main checkout hold in a linked worktree', async () => {
    const main = repository(empty('a.md'));
    const cwd = join(folder(), 'linked');
    git(main, 'worktree', 'add', '--quiet', cwd);
    writeFiles(main, { '.git/info/exclude': 'b.md\n' });
    writeFiles(cwd, empty('b.md'));
    expect(await checked(cwd)).toEqual(['a.md']);
  });

  test('outside a repository, a .gitignore above the run does not count', async () => {
    const home = folder({ '.gitignore': '*.md\n', '.kblintignore': 'b.md\n', ...empty('notes/a.md', 'notes/b.md') });
    expect(await checked(join(home, 'notes'))).toEqual(['a.md']);
    expect(await checked(home)).toEqual([]);
  });

  test.each([
    [{ '.gitignore': '*.md', 'a.md': '' }, [], 'a.md is ignored by .gitignore'],
    [empty('.github/a.md'), ['format'], '.github is a hidden folder'],
    [empty('a.txt'), ['a.txt'], 'a.txt is in no language'],
    [empty('a.md'), ['!*.md'], 'a.md is excluded by "!*.md"'],
    [{}, [], 'there is no document in "."'],
  ])('a run that checks nothing says why: %j', (files, args, reason) => {
    const { status, stderr } = kblint(folder(files), args);
    expect([status, stderr]).toEqual([0, expect.stringContaining(`No file was checked: ${reason}`)]);
  });
});

describe('a checkout without symbolic links', () => {
  const FILES = {
    'README.md': UNTIDY,
    'common/b.md': '# B\n',
    'a.md': '[a](docs/index.md#a) [b](docs/shared/b.md#b)\n\n[c](docs/index.md#c)\n',
  };
  const LINKS = { 'docs/index.md': '../README.md', 'docs/shared': '../common' };

  test.each([
    ['an index of version 2', [], ['--index-version', '2']],
    ['an index of version 3', [], ['--skip-worktree', 'a.md']],
    ['an index of version 4', [], ['--index-version', '4']],
    ['a split index', [], ['--split-index']],
    ['SHA-256', ['--object-format=sha256'], ['--index-version', '2']],
  ])('follows them, and rewrites none, with %s', async (_, initFlags, indexFlags) => {
    const cwd = checkoutWithoutLinks(FILES, LINKS, ...initFlags);
    git(cwd, 'update-index', ...indexFlags);
    expect(findings(await lint(['a.md', 'docs'], { cwd, fix: true }))).toEqual(['a.md:3 broken-anchor']);
    expect([git(cwd, 'status', '--short'), read(cwd, 'README.md')]).toEqual([' M README.md\n', TIDY]);
  });

  test('names a link to nothing and a loop', async () => {
    const cwd = checkoutWithoutLinks({}, { 'a.md': 'gone.md', 'b.md': 'b.md' });
    const { failures } = await lint('.', { cwd, fix: true });
    expect(failures).toEqual([expect.stringContaining('link to nothing'), expect.stringContaining('back to itself')]);
    expect(git(cwd, 'status', '--short')).toBe('');
  });

  test('keeps a refactoring from breaking one, and from leaving the root through one', () => {
    const outside = folder({ 'a.md': '# A\n' });
    const cwd = checkoutWithoutLinks(FILES, { ...LINKS, 'out.md': join(outside, 'a.md') });
    expect(kblint(cwd, ['rename', 'README.md', 'start.md']).stderr).toContain('break the symbolic link docs/index.md');
    expect(kblint(cwd, ['rename', 'out.md#a', 'out.md#B']).stderr).toContain('through a symbolic link');
  });

  test('is not one where a document has replaced a link', async () => {
    const cwd = checkoutWithoutLinks(FILES, LINKS);
    git(cwd, 'config', 'core.symlinks', 'true');
    rmSync(join(cwd, 'docs/index.md'));
    writeFiles(cwd, { 'docs/index.md': UNTIDY });
    await lint('docs/index.md', { cwd, fix: true });
    expect(read(cwd, 'docs/index.md')).toBe(TIDY);
  });
});

describe('a disk that refuses', () => {
  test('a link into a folder that may not be read is unchecked', () => {
    const cwd = folder({ 'a.md': '[b](closed/deep/b.md) [c](gone/c.md)\n', 'closed/deep/b.md': '' });
    const patch = `const { readdirSync } = fs; fs.readdirSync = (path, options) => {
      if (path.includes('/closed')) throw Object.assign(new Error('denied'), { code: 'EACCES' });
      return readdirSync(path, options); };`;
    const { summary } = JSON.parse(withPatchedDisk(cwd, patch, 'a.md', '--format', 'json').stdout);
    expect(summary).toMatchObject({ errors: 1, links: { checked: 1, unchecked: 1 } });
  });

  test.each([
    [3, TIDY, /^$/],
    [Infinity, UNTIDY, /Cannot write a\.md: another program/],
  ])('a write to a file that is busy %d times', (times, text, complaint) => {
    const cwd = folder({ 'a.md': UNTIDY });
    const patch = `const { renameSync } = fs; let tries = 0; fs.renameSync = (from, to) => {
      if (to.endsWith('.md') && tries++ < ${times}) throw Object.assign(new Error('busy'), { code: 'EBUSY' });
      renameSync(from, to); };`;
    expect(withPatchedDisk(cwd, patch, '--fix').stderr).toMatch(complaint);
    expect(read(cwd, 'a.md')).toBe(text);
  });
});
