import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { commit, git, repository } from '../support/git.ts';
import { CLI, findings, folder, kblint, ROOT, read, writeFiles } from '../support/index.ts';

const PAGE = { 'docs/a.md': '# A\n', 'docs/b.md': '# B\n' };
const BROKEN = '[a](gone.md)\n';
const found = (cwd, ...args) => findings(JSON.parse(kblint(cwd, [...args, '--format', 'json']).stdout));

describe.each([['--changed'], ['hook']])('%s', (command) => {
  test('sees the hidden folders that are part of the project', () => {
    const link = '[a](../docs/a.md)\n';
    const cwd = repository({ ...PAGE, '.github/a.md': link, 'x/.notes/a.md': '[a](/docs/a.md)\n' });
    writeFiles(cwd, { '.trash/a.md': link });
    git(cwd, 'rm', '--quiet', 'docs/a.md');
    expect(found(cwd, command)).toEqual(['.github/a.md:1 broken-link', 'x/.notes/a.md:1 broken-link']);
  });

  test('from a subfolder, sees a file above that links to a deleted page', () => {
    const cwd = repository({ ...PAGE, 'README.md': `[a](docs/a.md)\n\n${BROKEN}` });
    git(cwd, 'rm', '--quiet', 'docs/a.md');
    expect(found(join(cwd, 'docs'), command)).toEqual(['../README.md:1 broken-link']);
  });

  test('sees the links into a submodule that was bumped', () => {
    const origin = repository(PAGE);
    const cwd = repository({ 'a.md': '[a](lib/docs/a.md)\n\n[b](lib/docs/b.md#b)\n' });
    git(cwd, '-c', 'protocol.file.allow=always', 'submodule', '--quiet', 'add', origin, 'lib');
    commit(cwd);
    rmSync(join(cwd, 'lib/docs/a.md'));
    writeFiles(cwd, { 'lib/docs/b.md': '# C\n' });
    commit(join(cwd, 'lib'));
    git(cwd, 'add', 'lib');
    expect(found(cwd, command)).toEqual(['a.md:1 broken-link', 'a.md:3 broken-anchor']);
  });

  test("checks a site's navigation when it changes, and when a page goes", () => {
    const config = 'site_name: A\nnav:\n  - a.md\n  - b.md\n';
    const cwd = repository({ ...PAGE, 'mkdocs.yml': config });
    git(cwd, 'rm', '--quiet', 'docs/a.md');
    expect(found(cwd, command)).toEqual(['mkdocs.yml:3 broken-link']);
    git(cwd, 'reset', '--quiet', '--hard');
    writeFiles(cwd, { 'mkdocs.yml': `${config}  - c.md\n` });
    git(cwd, 'add', 'mkdocs.yml');
    expect(found(cwd, command)).toEqual(['mkdocs.yml:5 broken-link']);
  });

  test('follows a deletion that git names in the other normal form', () => {
    const cwd = repository({ 'café.md': '', 'a.md': '[a](café.md)\n'.normalize('NFD') });
    git(cwd, 'rm', '--quiet', 'café.md');
    expect(found(cwd, command)).toEqual(['a.md:1 broken-link']);
  });
});

describe('--changed', () => {
  /** Puts a script in git's place. */
  function withGit(script, path = (bin) => bin) {
    const bin = folder({ git: `#!/bin/sh\nPATH='${process.env.PATH}'\n${script}\n` });
    chmodSync(join(bin, 'git'), 0o755);
    return { bin, env: { ...process.env, PATH: `${path(bin)}${delimiter}${process.env.PATH}` } };
  }

  test('checks a file whose name git composes, as on macOS', () => {
    const name = 'café.md'.normalize('NFD');
    const cwd = repository(PAGE);
    writeFiles(cwd, { [name]: BROKEN });
    const compose = `'${process.execPath}' -e 'process.stdout.write(fs.readFileSync(0, "utf8").normalize())'`;
    const { env } = withGit(`git "$@" | ${compose}`);
    expect(kblint(cwd, ['--changed'], { env }).stdout).toContain(`${name}\n`);
  });

  test('takes no git from the working folder', () => {
    const { bin, env } = withGit('touch ran', () => '.');
    kblint(bin, ['--changed'], { env });
    expect(existsSync(join(bin, 'ran'))).toBe(false);
  });

  test('checks a changed file in .github, and leaves exclusions out', () => {
    const cwd = repository({ ...PAGE, 'old/a.md': '[a](../docs/a.md)\n' });
    writeFiles(cwd, { '.github/a.md': BROKEN });
    rmSync(join(cwd, 'docs/a.md'));
    expect(found(cwd, '--changed', '!old')).toEqual(['.github/a.md:1 broken-link']);
    expect(found(cwd, '--changed', 'docs', '!old')).toEqual([]);
  });

  test.each([[['--changed=']], [['--changed', '']]])('refuses the empty ref of %j', (args) => {
    expect(kblint(repository(PAGE), args)).toMatchObject({ status: 2, stderr: expect.stringContaining('empty REF') });
  });

  test('names the remedy for a shallow clone without a merge base', () => {
    const origin = repository(PAGE);
    git(origin, 'switch', '--quiet', '--create', 'topic');
    writeFiles(origin, { 'c.md': BROKEN });
    commit(origin);
    const cwd = folder();
    git(cwd, 'clone', '--quiet', '--depth=1', '--no-single-branch', pathToFileURL(origin).href, '.');
    const { status, stderr } = kblint(cwd, ['--changed', 'origin/main']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/no merge base.*--unshallow/)]);
  });
});

describe('hook', () => {
  test.each(load(readFileSync(join(ROOT, '.pre-commit-hooks.yaml'), 'utf8')))('$id obeys ignore files', ({ entry }) => {
    const text = `# A\n\n\n\n${BROKEN}`;
    const cwd = repository({ '.kblintignore': 'vendor/\n', 'vendor/a.md': text });
    const args = entry.split(' ').slice(1);
    expect(kblint(cwd, [...args, 'vendor/a.md']).status).toBe(0);
    expect(kblint(join(cwd, 'vendor'), [...args, 'a.md']).status).toBe(0);
    expect(read(cwd, 'vendor/a.md')).toBe(text);
  });

  test('stops a commit from a subfolder of a linked worktree', () => {
    const main = repository({ ...PAGE, 'README.md': '[a](docs/a.md)\n' });
    const cwd = join(folder(), 'linked');
    git(main, 'worktree', 'add', '--quiet', cwd);
    const hooks = folder({ 'pre-commit': `#!/bin/sh\ncd docs && '${process.execPath}' '${CLI}' hook\n` });
    chmodSync(join(hooks, 'pre-commit'), 0o755);
    rmSync(join(cwd, 'docs/a.md'));
    const attempt = () => git(cwd, '-c', `core.hooksPath=${hooks}`, 'commit', '--all', '--message', 'Delete');
    expect(attempt).toThrow(/\.\.\/README\.md\n.*broken-link/);
  });

  test('reports a link to what is neither in git nor ignored', () => {
    const cwd = repository({ ...PAGE, '.gitignore': 'built/\n' });
    const links = ['new.png', 'img/new.png', 'built/a.html', 'docs/a.md', 'c.md', '#a'];
    writeFiles(cwd, { 'new.png': '', 'img/new.png': '', 'built/a.html': '', 'c.md': '# C\n' });
    writeFiles(cwd, { 'a.md': `# A\n\n${links.map((link) => `[a](${link})\n`).join('')}` });
    expect(found(cwd, 'hook', 'a.md', 'c.md')).toEqual(['a.md:3 broken-link', 'a.md:4 broken-link']);
    git(cwd, 'add', '--all');
    expect(found(cwd, 'hook', 'a.md')).toEqual([]);
    git(cwd, 'rm', '--quiet', '--cached', 'docs/a.md');
    expect(kblint(cwd, ['hook']).stdout).toMatch(/"docs\/a\.md": it is not in git/);
  });
});

test('a refactoring updates the links in .github', () => {
  const cwd = folder({ ...PAGE, '.github/a.md': '[a](../docs/a.md)\n' });
  kblint(cwd, ['rename', 'docs/a.md', 'docs/c.md']);
  expect(read(cwd, '.github/a.md')).toBe('[a](../docs/c.md)\n');
});
