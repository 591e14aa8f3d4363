import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { Project } from '@kblint/project';
import { applyPlan, planEdit, planExtract, planInline, planNewNote, planRename } from '@kblint/refactor';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { folder, kblint, writeFiles } from '../../../test/support/index.ts';
import { base, contents } from '../../../test/support/refactor.ts';

afterEach(() => vi.restoreAllMocks());

const FILES = {
  'a.md': '# A\n\n[B](x/b.md)\n\n## Part\n\nText\n',
  'c.md': 'See [B](x/b.md).\n',
  'x/b.md': '# B\n\n[A](../a.md#part)\n',
};
const apply = (kb, plan) => applyPlan(new Project({ cwd: kb.root }), plan);

describe('applying a plan', () => {
  test('keeps encoding, byte order mark, line ends and mode', async () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le').toString('latin1');
    const texts = (name) => ({
      'a.md': `\xef\xbb\xbf[x](${name})\r\n\r\nmixed\n`,
      'b.md': utf16(`[é](${name})\r\n`),
      'c.md': `caf\xe9 [x](${name})\r`,
    });
    const bytes = Object.entries(texts('old.md')).map(([path, text]) => [path, Buffer.from(text, 'latin1')]);
    const kb = base({ ...Object.fromEntries(bytes), 'old.md': '' });
    fs.chmodSync(join(kb.root, 'a.md'), 0o640);
    await expect(kb.plan(planRename, 'old.md', '新.md')).rejects.toThrow(/c.md.*Windows-1252/);
    await kb.run(planRename, 'old.md', 'new.md');
    expect(contents(kb.root, 'latin1')).toEqual({ ...texts('new.md'), 'new.md': '' });
    expect(fs.statSync(join(kb.root, 'a.md')).mode & 0o777).toBe(0o640);
  });

  test.each([
    ['rename', [planRename, 'x/b.md', 'y/z/b.md'], 4],
    ['extract', [planExtract, 'a.md#part', { key: 'y/z/part' }], 3],
    ['inline', [planInline, 'x/b.md'], 2],
  ])('takes %s back wherever a write fails', async (_, args, steps) => {
    const kb = base(FILES);
    const plan = await kb.plan(...args);
    const { renameSync } = fs;
    for (let failing = 0; failing < steps; failing++) {
      let count = 0;
      vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
        if (count++ === failing) throw Object.assign(new Error(), { code: 'ENOSPC' });
        renameSync(from, to);
      });
      expect(() => apply(kb, plan)).toThrow(/the disk is full.*Nothing was changed/);
      expect(kb.files()).toEqual(FILES);
      expect(fs.readdirSync(kb.root).sort()).toEqual(['a.md', 'c.md', 'x']);
    }
  });

  test.each([
    [{ 'c.md': 'Changed' }, /c.md has changed since/],
    [{ 'b.md': 'New' }, /b.md exists already/],
  ])('checks every file first: %j', async (change, message) => {
    const kb = base(FILES);
    const plan = await kb.plan(planRename, 'x/b.md', 'b.md');
    writeFiles(kb.root, change);
    expect(() => apply(kb, plan)).toThrow(message);
    expect(kb.files()).toEqual({ ...FILES, ...change });
  });

  test('removes the folders that it empties', async () => {
    const kb = base({ 'x/y/a.md': '' });
    await kb.run(planRename, 'x/y/a.md', 'a.md');
    expect(fs.readdirSync(kb.root)).toEqual(['a.md']);
  });
});

describe('the project root', () => {
  const append = { kind: 'append', content: 'Text' };

  test.each([
    [[planRename, 'a.md', '../a.md'], /outside the project root/],
    [[planRename, '../outside/o.md', 'o.md'], /outside the project root/],
    [[planRename, 'c.md', 'linked/c.md'], /symbolic link/],
    [[planRename, 'c.md', 'dangling.md'], /exists already/],
    [[planRename, 'c.md', 'a.md'], /exists already/],
    [[planRename, 'c.md', 'a.md/c.md'], /a.md is no folder/],
    [[planRename, 'c.md', '.git/c.md'], /belongs to git/],
    [[planRename, 'x/b.md', 'b.md'], /break the symbolic link alias.md/],
    [[planRename, 'a.md', 'new.md'], /o.md leads outside/],
    [[planInline, 'x/b.md'], /break the symbolic link alias.md/],
    [[planEdit, 'linked/o.md', append], /symbolic link/],
    [[planEdit, '../outside/o.md#typo', append], /outside the project root/],
    [[planExtract, 'a.md#part', { key: '../part' }], /outside the project root/],
    [[planNewNote, 'N', { key: 'linked/new/n' }], /symbolic link/],
  ])('is not left: %#', async ([operation, ...args], message) => {
    const inside = Object.entries({ ...FILES, '.git/HEAD': '' }).map(([path, text]) => [`kb/${path}`, text]);
    const top = folder({ ...Object.fromEntries(inside), 'outside/o.md': '[A](../a.md)\n' });
    const cwd = join(top, 'kb');
    for (const [name, target] of Object.entries({
      linked: '../outside',
      'dangling.md': 'none.md',
      'alias.md': 'x/b.md',
    }))
      fs.symlinkSync(target, join(cwd, name));
    await expect(operation(new Project({ cwd }), ...args)).rejects.toThrow(message);
  });
});

describe('the commands', () => {
  test.each([
    [['rename', 'x', 'my dir/é']],
    [['extract', 'a.md#part']],
    [['inline', 'x/b.md']],
    [['new', 'A note', '--content', 'Text']],
  ])('%j with --diff prints the patch of what it does', (args) => {
    const files = { ...FILES, 'x/i.png': '\0\x01' };
    const [patched, changed] = [folder(files), folder(files)];
    const { stdout, status } = kblint(patched, [...args, '--diff']);
    expect([status, contents(patched)]).toEqual([0, files]);
    expect(spawnSync('git', ['apply'], { cwd: patched, input: stdout, encoding: 'utf8' }).stderr).toBe('');
    expect(kblint(changed, args).stdout).toMatch(/^(?:Moved|Edited|Created) /);
    expect(contents(patched)).toEqual(contents(changed));
  });

  test('a patch that is made in a subfolder applies at the top of the repository', () => {
    const root = folder(FILES);
    spawnSync('git', ['init'], { cwd: root });
    spawnSync('git', ['apply'], {
      cwd: root,
      input: kblint(join(root, 'x'), ['rename', 'b.md', 'd.md', '--diff']).stdout,
    });
    expect(contents(root)).toMatchObject({ 'c.md': 'See [B](x/d.md).\n', 'x/d.md': FILES['x/b.md'] });
  });

  test('edit reads standard input, checks the hash, and reports what it caused', () => {
    const root = folder(FILES);
    const [hash] = /(?<="hash": ")\w+/.exec(kblint(root, ['read', 'a.md#part', '--format', 'json']).stdout);
    const edit = (...flags) => kblint(root, ['edit', 'a.md#part', '--append', ...flags], { input: '[x](gone.md)' });
    expect(JSON.parse(edit('--expect-hash', hash, '--format', 'json').stdout)).toEqual({
      version: 1,
      applied: true,
      files: [{ action: 'edit', path: 'a.md', edits: 1 }],
      addresses: ['a.md#part'],
      diagnostics: [{ path: 'a.md', diagnostics: [expect.objectContaining({ rule: 'broken-link', line: 9 })] }],
      notices: [],
      stillMentioned: [],
    });
    expect(edit('--expect-hash', hash)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a.md#part has changed'),
    });
    expect(edit()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^a.md:11:1: error: .*\[broken-link\]\n$/),
    });
    expect(edit('--delete')).toMatchObject({ status: 2, stderr: expect.stringContaining('exactly one of') });
  });

  test('edit names the lines and sections that it removes', () => {
    const text = '# A\n\n## Beds\n\nOld\n\n### Clay\n\nx\n\n### Sand\n\ny\n\n## Paths\n';
    const edit = (args, input) => kblint(folder({ 'a.md': text }), ['edit', ...args], { input }).stdout;
    expect(edit(['a.md#L5', '--replace'], 'New\n\n### Sand\n')).toBe(
      'Edited a.md in 1 place\nRemoved lines 5 to 13 of a.md\n  with the section "Clay" from line 7\n',
    );
    const sections = [
      { title: 'Beds', line: 3 },
      { title: 'Clay', line: 7 },
      { title: 'Sand', line: 11 },
    ];
    expect(JSON.parse(edit(['a.md#beds', '--delete', '--format', 'json'])).removed).toEqual([
      { path: 'a.md', line: 3, endLine: 13, sections },
    ]);
    expect(edit(['a.md#paths', '--replace'], 'New')).toBe('Edited a.md in 1 place\n');
  });

  test('attach lists its targets', () => {
    const root = folder({ '.kblintrc.json': '{"notes": {"attach": {"inbox": {"key": "in/box"}}}}' });
    expect(kblint(root, ['attach', '--list']).stdout).toBe('inbox  in/box.md\n');
  });
});
