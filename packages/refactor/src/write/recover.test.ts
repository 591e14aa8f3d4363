import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { Project } from '@kblint/project';
import * as refactor from '@kblint/refactor';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { CLI, folder, kblint, read, writeFiles } from '../../../../test/support/index.ts';
import { base, contents } from '../../../../test/support/refactor.ts';

afterEach(() => vi.restoreAllMocks());

const FILES = {
  '.kblintrc.json': '{"notes": {"attach": {"inbox": {"key": "in/box"}}}}',
  'a.md': '# A\r\n\r\n[B](x/b.md)\r\n\r\n## Part\r\n\r\nText\r\n\r\n## Rest\r\n\r\nMore\r\n',
  'c.md': '# C\n\n### Deep\n\nSee [B](x/b.md) and [part](a.md#part).\n',
  'x/b.md': '# B\n\n[A](../a.md#part)\n',
};
const IN_GIT = { ...FILES, '.git/HEAD': '' };

/** Returns every file and folder with its mode, and every file's bytes. */
const snapshot = (root) => ({
  entries: fs
    .readdirSync(root, { recursive: true })
    .sort()
    .map((name) => [name, fs.lstatSync(join(root, name)).mode]),
  bytes: contents(root, 'latin1'),
});

const WRITES =
  'openSync writeFileSync fsyncSync renameSync unlinkSync rmSync mkdirSync rmdirSync symlinkSync utimesSync'.split(' ');

/** Lets `count` writes through, and half of the next. The disk is then left as a kill would leave it. */
async function cutOffAfter(count, act) {
  let left = count;
  for (const name of WRITES) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if ((name === 'openSync' && args[1] !== 'wx') || left-- > 0) return real(...args);
      if (name === 'writeFileSync' && left === -1) real(args[0], args[1].slice(0, args[1].length >> 1));
      throw Object.assign(new Error(), { code: 'ENOSPC' });
    });
  }
  const isDone = await Promise.resolve()
    .then(act)
    .then(
      () => true,
      (error) => !expect(error.message).toMatch(/the disk is full/),
    );
  vi.restoreAllMocks();
  return isDone;
}

const projectOf = (kb) => new Project({ cwd: kb.root });
const recover = (kb) => refactor.recover(projectOf(kb));

describe('a refactoring that is cut off at any of its writes is taken back byte for byte', () => {
  test.each([
    ['a move', refactor.planRename, 'x/b.md', 'y/z/b.md'],
    ['a move of a folder', refactor.planRename, 'x', 'y/z'],
    ['a change of case', refactor.planRename, 'a.md', 'A.md'],
    ['a new heading', refactor.planRename, 'a.md#part', '#Piece'],
    ['extract', refactor.planExtract, 'a.md', { all: true, key: 'y/{{slug}}' }],
    ['inline', refactor.planInline, 'x/b.md'],
    ['inline of a symbolic link', refactor.planInline, 'x/link.md', { force: true }],
    ['edit', refactor.planEdit, 'a.md#part', { kind: 'move-after', target: 'c.md#deep' }],
    ['delete', refactor.planDelete, 'x/b.md', { unlink: true }],
    ['attach', refactor.planAttach, 'c.md'],
    ['new', refactor.planNewNote, 'Note', { key: 'y/z/note' }],
    ['fix', refactor.planFix, ['.']],
  ])('%s', async (name, operation, ...args) => {
    const kb = base(name === 'inline' ? FILES : IN_GIT);
    if (args[0] === 'x/link.md') {
      fs.symlinkSync('b.md', join(kb.root, 'x/link.md'));
      writeFiles(kb.root, { 'd.md': '# D\n\n[B](x/link.md)\n' });
    }
    fs.chmodSync(join(kb.root, 'x/b.md'), 0o640);
    fs.chmodSync(join(kb.root, 'x'), 0o770);
    const [before, plan] = [snapshot(kb.root), await kb.plan(operation, ...args)];
    let count = 0;
    while (!(await cutOffAfter(count++, () => refactor.applyPlan(projectOf(kb), plan)))) {
      // The recovery is cut off too, a little later each time.
      for (let undone = 0; !(await cutOffAfter(undone, () => recover(kb))); undone++);
      expect(snapshot(kb.root)).toEqual(before);
    }
    expect(count).toBeGreaterThan(6);
    expect(await recover(kb)).toBeUndefined();
    expect(snapshot(kb.root)).not.toEqual(before);
  });
});

/** Runs a command, and some code of its own before it first gives a file the name `name`. */
function runUntil(cwd, name, code, args) {
  const script = join(folder(), 'hook.cjs');
  fs.writeFileSync(
    script,
    `const fs = require('node:fs'); const { renameSync } = fs; let isDone = false;
    fs.renameSync = (from, to) => { if (!isDone && to.endsWith('${name}')) { isDone = true; ${code}; } renameSync(from, to); };`,
  );
  return spawnSync(process.execPath, ['-r', script, CLI, ...args], { cwd, encoding: 'utf8' });
}

const kill = (signal) => `process.kill(process.pid, '${signal}')`;
const RENAME = ['rename', 'x/b.md', 'moved.md'];

describe('the commands', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s waits until a refactoring is whole', (signal) => {
    const cwd = folder(IN_GIT);
    expect(runUntil(cwd, 'c.md', kill(signal), RENAME).signal).toBe(signal);
    expect(Object.keys(contents(cwd)).sort()).toEqual(['.git/HEAD', '.kblintrc.json', 'a.md', 'c.md', 'moved.md']);
    expect(read(cwd, 'c.md')).toContain('(moved.md)');
  });

  test.each([[FILES], [IN_GIT]])('refuse to write after a kill, until it is taken back: %#', (files) => {
    const cwd = folder(files);
    runUntil(cwd, 'moved.md', kill('SIGKILL'), RENAME);
    const cutOff = contents(cwd);
    const refusal = { status: 2, stderr: expect.stringContaining('Run "kblint recover"') };
    for (const args of [RENAME, ['--fix'], ['format'], ['init'], ['--baseline', 'b.json', '--update-baseline']])
      expect(kblint(cwd, args)).toMatchObject(refusal);
    expect(kblint(join(cwd, 'x'), ['new', 'Note'])).toMatchObject(refusal);
    expect(kblint(cwd)).toMatchObject({ ...refusal, status: 1 });
    expect(kblint(cwd, ['format', '--check']).stderr).toEqual(refusal.stderr);
    expect(kblint(cwd, ['hook', 'a.md']).stderr.match(/was cut off/g)).toHaveLength(1);
    expect(kblint(cwd, ['format', '--stdin-filename', 'n.md'], { input: '# N\n' }).stdout).toBe('# N\n');
    expect(contents(cwd)).toEqual(cutOff);
    expect(kblint(cwd, ['recover'])).toMatchObject({
      status: 0,
      stdout: 'Restored a.md\nRestored c.md\nRestored x/b.md\nThe refactoring is taken back.\n',
    });
    expect(contents(cwd)).toEqual(files);
    expect(kblint(cwd, ['recover'])).toMatchObject({ status: 0, stdout: 'No refactoring was cut off here.\n' });
  });

  test('a submodule is not written to while a refactoring around it is half made', () => {
    const cwd = folder({ ...IN_GIT, 'x/.git/HEAD': '' });
    runUntil(cwd, 'moved.md', kill('SIGKILL'), RENAME);
    for (const args of [['format'], ['recover']])
      expect(kblint(join(cwd, 'x'), args)).toMatchObject({ status: 2, stderr: expect.stringContaining(`in ${cwd}`) });
  });

  test('recover leaves a file that was edited since, and saves its old text beside it', () => {
    const cwd = folder(IN_GIT);
    runUntil(cwd, 'moved.md', kill('SIGKILL'), RENAME);
    writeFiles(cwd, { 'c.md': 'Mine' });
    expect(kblint(cwd, ['recover']).stderr).toContain(
      'c.md was changed since, and is left as it is. Compare it with c.md.orig.',
    );
    expect(contents(cwd)).toEqual({ ...IN_GIT, 'c.md': 'Mine', 'c.md.orig': FILES['c.md'] });
  });

  test('recover leaves a refactoring that is still writing', () => {
    const cwd = folder(IN_GIT);
    const other = `require('node:child_process').spawnSync(process.execPath, [process.argv[1], 'recover'], { stdio: 'inherit' })`;
    expect(runUntil(cwd, 'moved.md', other, RENAME)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('is still writing'),
    });
    expect(read(cwd, 'c.md')).toContain('(moved.md)');
  });

  test('inline keeps a note that is saved while the other files are written', () => {
    const cwd = folder(IN_GIT);
    expect(runUntil(cwd, 'a.md', `fs.appendFileSync('x/b.md', 'Late')`, ['inline', 'x/b.md'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/x\/b.md: it changed on disk.*Nothing was changed/),
    });
    expect(contents(cwd)).toEqual({ ...IN_GIT, 'x/b.md': `${FILES['x/b.md']}Late` });
  });

  test.skipIf(process.getuid?.() !== 0)('a file stays in its group when another member changes it (needs root)', () => {
    const cwd = folder(IN_GIT);
    spawnSync('sh', ['-c', 'chown -R 1001:2000 . && chmod -R u=rwX,g=rwX,o= .'], { cwd });
    const asMember = 'process.setgroups([2000]); process.setegid(1002); process.seteuid(1002)';
    expect(runUntil(cwd, 'a.md', asMember, RENAME).status).toBe(0);
    expect(fs.statSync(join(cwd, 'c.md'))).toMatchObject({ uid: 1002, gid: 2000 });
  });
});

describe('a journal that someone else has made', () => {
  const text = Buffer.from('Planted').toString('base64');

  test.each([
    [{ kind: 'file', path: '../new.md', before: text }, /no file of this project/],
    [{ kind: 'file', path: 'out/new.md', before: text }, /no file of this project/],
    [{ kind: 'file', path: '.git/hooks/pre-commit', before: text }, /no file of this project/],
    [{ kind: 'move', path: '../secret.md', from: 'here.md' }, /no file of this project/],
    [{ kind: 'move', path: 'a.md', from: 'out/a.md' }, /no file of this project/],
    [{ kind: 'run', path: 'a.md' }, /is damaged/],
  ])('is refused: %j', async (step, message) => {
    const journal = `${JSON.stringify({ version: 1, steps: [step] })}\n`;
    const top = folder({ 'kb/.git/HEAD': '', 'kb/a.md': '', 'kb/.kblint-journal': journal, 'secret.md': 'Secret' });
    const before = contents(top);
    fs.symlinkSync('..', join(top, 'kb/out'));
    await expect(recover({ root: join(top, 'kb') })).rejects.toThrow(message);
    fs.unlinkSync(join(top, 'kb/out'));
    expect(contents(top)).toEqual(before);
  });

  test('cannot move a link into the way of a later step', async () => {
    const steps = [
      { kind: 'file', path: 'later/new.md', before: text },
      { kind: 'move', path: 'out', from: 'later' },
    ];
    const top = folder({ 'kb/.kblint-journal': `${JSON.stringify({ version: 1, steps })}\n` });
    fs.symlinkSync('..', join(top, 'kb/out'));
    await expect(recover({ root: join(top, 'kb') })).rejects.toThrow(/no file of this project/);
    expect(fs.readdirSync(top)).toEqual(['kb']);
  });
});
