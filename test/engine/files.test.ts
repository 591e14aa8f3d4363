import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import { defineRule, LIMITS } from '@kblint/core';
import { describe, expect, test } from 'vitest';
import { CLI, findings, folder, read } from '../support/index.ts';

const SKIP = '# A\n\n### B\n';
const checked = async (cwd, patterns) => (await lint(patterns, { cwd })).files.map(({ path }) => path);

describe('discovery', () => {
  const tree = () =>
    folder({
      '.gitignore': 'build/\n*.tmp.md\n',
      '.hidden/a.md': SKIP,
      'README.MD': SKIP,
      'build/out.md': SKIP,
      'docs/.kblintignore': 'draft.md\n!keep.tmp.md\n',
      'docs/[slug].md': SKIP,
      'docs/deep/b.markdown': SKIP,
      'docs/draft.md': SKIP,
      'docs/keep.tmp.md': SKIP,
      'docs/logo.png': '',
      'docs/node_modules/c.md': SKIP,
      'docs/x.tmp.md': SKIP,
    });
  const DOCS = ['docs/[slug].md', 'docs/deep/b.markdown', 'docs/keep.tmp.md'];

  test('a walk honours ignore files, and skips hidden folders and node_modules', async () => {
    expect(await checked(tree(), '.')).toEqual(['README.MD', ...DOCS]);
  });

  test('a glob gives the same quoted and expanded', async () => {
    const cwd = tree();
    const expanded = readdirSync(join(cwd, 'docs'), { recursive: true }).map((name) => `docs/${name}`);
    expect(await checked(cwd, 'docs/**')).toEqual(DOCS);
    expect(await checked(cwd, ['docs/', ...expanded, ...expanded])).toEqual(DOCS);
    expect(await checked(cwd, 'docs/*.md')).toEqual([DOCS[0], DOCS[2]]);
  });

  test('a lone path is checked even if git ignores it', async () => {
    expect(await checked(tree(), 'build')).toEqual(['build/out.md']);
    expect(await checked(tree(), 'docs/[slug].md')).toEqual(['docs/[slug].md']);
  });

  test('a path that matches nothing is a failure, and the others are checked', async () => {
    const { failures, summary } = await lint(['README.MD', 'gone.md', 'docs/*.adoc'], { cwd: tree() });
    expect(failures).toEqual([expect.stringContaining('"gone.md"'), expect.stringContaining('"docs/*.adoc"')]);
    expect(summary.files).toBe(1);
  });

  test('links are followed once, and loops end', async () => {
    const cwd = folder({ 'docs/a.md': SKIP });
    symlinkSync(cwd, join(cwd, 'docs/loop'));
    symlinkSync('a.md', join(cwd, 'docs/alias.md'));
    symlinkSync(folder({ 'b.md': SKIP }), join(cwd, 'docs/outside'));
    expect(await checked(cwd, 'docs')).toEqual(['docs/a.md', 'docs/outside/b.md']);
  });
});

describe('input as people save it', () => {
  const CLEAN = '---\ntitle: Café\n---\n\n## Menu – “today”\ntea \n\n\n\n#### More';
  const FIXED = '---\ntitle: Café\n---\n\n## Menu – “today”\n\ntea\n\n#### More\n';
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const SAVED = {
    bom: (text) => Buffer.from(`\ufeff${text}`),
    crlf: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    cr: (text) => Buffer.from(text.replaceAll('\n', '\r')),
    utf16le: utf16,
    utf16be: (text) => utf16(text.replaceAll('\n', '\r\n')).swap16(),
    windows1252: (text) => Buffer.from(text.replace('–', '\x96').replace('“', '\x93').replace('”', '\x94'), 'latin1'),
  };
  const config = { extends: 'markdownlint' };

  test.each(Object.keys(SAVED))('%s gives the same diagnostics, and is kept by a fix', async (name) => {
    const cwd = folder({ 'clean.md': CLEAN, 'saved.md': SAVED[name](CLEAN) });
    const [clean, saved] = (await lint('.', { cwd, config })).files.map(({ diagnostics }) => diagnostics);
    expect(saved.filter(({ rule }) => rule !== 'encoding')).toEqual(clean);
    expect(saved.length - clean.length).toBe(name === 'windows1252' ? 1 : 0);
    await lint('.', { cwd, config, fix: true });
    expect(readFileSync(join(cwd, 'saved.md'))).toEqual(SAVED[name](FIXED));
  });

  test('mixed line ends stay as they are, and new lines take the commonest', async () => {
    const cwd = folder({ 'a.md': '# A\r\none\ntwo \r\nthree\r' });
    await lint('.', { cwd, config, fix: true });
    expect(read(cwd, 'a.md')).toBe('# A\r\n\r\none\ntwo\r\nthree\r');
  });
});

describe('bad input', () => {
  test('each bad file is named with its cause, and the rest is checked', async () => {
    const cwd = folder({ 'binary.md': Buffer.from([0x89, 0x50, 0, 0, 1]), 'good.md': SKIP, 'huge.md': '' });
    truncateSync(join(cwd, 'huge.md'), LIMITS.fileBytes + 1);
    symlinkSync('nowhere', join(cwd, 'dangling.md'));
    execFileSync('mkfifo', [join(cwd, 'pipe.md')]);
    const report = await lint('.', { cwd });
    expect(findings(report)).toEqual(['binary.md:1 parse-error', 'good.md:3 heading-increment', 'huge.md:1 limit']);
    expect(report.failures).toEqual([
      expect.stringMatching(/dangling\.md: .*link to nothing/),
      expect.stringMatching(/pipe\.md: .*not a regular file/),
    ]);
  });

  test('an ignore file that cannot be read stops a fix', async () => {
    const cwd = folder({ '.kblintignore': Buffer.from('a.md\n', 'utf16le'), 'a.md': SKIP });
    await expect(lint('.', { cwd, fix: true })).rejects.toThrow(/Cannot read .*\.kblintignore: .*UTF-16/);
  });

  test.each(['utf16le', 'latin1'])('a script config in %s is refused', async (encoding) => {
    const script = `${encoding === 'utf16le' ? '\ufeff' : ''}export default { ignore: ['café.md'] };`;
    const cwd = folder({ 'kblint.config.mjs': Buffer.from(script, encoding), 'café.md': SKIP });
    await expect(lint('.', { cwd })).rejects.toThrow(/kblint\.config\.mjs: .*Save it as UTF-8/);
  });

  test.each(['--config', '--baseline'])('%s does not wait on a named pipe', (flag) => {
    const cwd = folder({ 'a.md': SKIP });
    execFileSync('mkfifo', [join(cwd, 'pipe')]);
    const { status, stderr } = spawnSync(process.execPath, [CLI, flag, 'pipe'], { cwd, timeout: 20_000 });
    expect([status, String(stderr)]).toEqual([2, expect.stringContaining('not a regular file')]);
  });

  test('a baseline may be saved as UTF-16', () => {
    const cwd = folder({ 'a.md': SKIP });
    const check = (flag) => spawnSync(process.execPath, [CLI, '--baseline', 'known.json', flag], { cwd }).status;
    check('--update-baseline');
    writeFileSync(join(cwd, 'known.json'), `\ufeff${read(cwd, 'known.json')}`, 'utf16le');
    expect(check('--max-warnings=0')).toBe(0);
  });

  test('package.json may start with a byte order mark', () => {
    const cwd = folder({
      'package.json': '\ufeff{ "kblint": { "rules": { "heading-increment": "error" } } }',
      'a.md': SKIP,
    });
    expect(spawnSync(process.execPath, [CLI], { cwd }).status).toBe(1);
  });

  test('a config that is not UTF-8 is named', () => {
    const cwd = folder({ '.kblintrc.yaml': Buffer.from('ignore: [café.md]', 'latin1'), 'a.md': SKIP });
    expect(String(spawnSync(process.execPath, [CLI], { cwd }).stderr)).toContain('.kblintrc.yaml is not valid UTF-8');
  });

  test.each([
    ['NFC', 'NFD'],
    ['NFD', 'NFC'],
  ])('patterns in %s ignore names in %s', async (patterns, names) => {
    const cwd = folder({
      '.kblintrc.yaml': 'ignore: [café.md]'.normalize(patterns),
      '.kblintignore': 'thé.md'.normalize(patterns),
      ...Object.fromEntries(['a.md', 'café.md', 'thé.md'].map((name) => [name.normalize(names), SKIP])),
    });
    expect(await checked(cwd, '.')).toEqual(['a.md']);
  });

  test('IATF with CR line ends is told so', async () => {
    const { files } = await lint('.', { cwd: folder({ 'a.iatf': ':::IATF\r===CONTENT===\r{#a}\rText.\r{/a}\r' }) });
    expect(files[0].diagnostics).toMatchObject([{ message: expect.stringContaining('CR alone') }]);
  });
});

describe('writes', () => {
  const UNTIDY = '# A\n\n\n\nText.\n';
  const TIDY = '# A\n\nText.\n';
  const meddling = (act) => ({
    plugins: [
      {
        name: 'own',
        rules: [defineRule({ name: 'meddle', kind: 'document', description: '', create: () => ({ document: act }) })],
      },
    ],
    rules: { 'own/meddle': 'error' },
  });

  test('keep the mode, go through links, and leave unchanged files alone', async () => {
    const outside = folder({ 'target.md': UNTIDY });
    const cwd = folder({ 'clean.md': TIDY, 'mode.md': UNTIDY });
    chmodSync(join(cwd, 'mode.md'), 0o751);
    symlinkSync(join(outside, 'target.md'), join(cwd, 'link.md'));
    const before = statSync(join(cwd, 'clean.md'));
    await lint('.', { cwd, fix: true });
    expect([read(cwd, 'mode.md'), read(outside, 'target.md')]).toEqual([TIDY, TIDY]);
    expect(statSync(join(cwd, 'mode.md')).mode & 0o777).toBe(0o751);
    expect(lstatSync(join(cwd, 'link.md')).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, 'clean.md'))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  });

  test('are refused if the file changed since it was read', async () => {
    const cwd = folder({ 'a.md': UNTIDY });
    const { failures } = await lint('.', {
      cwd,
      fix: true,
      config: meddling(() => writeFileSync(join(cwd, 'a.md'), 'Newer.\n')),
    });
    expect(failures).toEqual([expect.stringMatching(/a\.md: it changed on disk/)]);
    expect([read(cwd, 'a.md'), readdirSync(cwd)]).toEqual(['Newer.\n', ['a.md']]);
  });

  test('a file deleted in mid-run is named', async () => {
    const cwd = folder({ 'a.md': TIDY, 'b.md': TIDY, 'c.md': SKIP });
    const report = await lint('.', { cwd, config: meddling(() => spawnSync('rm', ['-f', join(cwd, 'b.md')])) });
    expect([report.failures, findings(report)]).toEqual([
      [expect.stringContaining('b.md')],
      ['c.md:3 heading-increment'],
    ]);
  });

  test('that run out of room leave the old file whole', () => {
    const long = `${UNTIDY}${'More text.\n'.repeat(1000)}`;
    const cwd = folder({ 'a.md': long, 'b.md': UNTIDY });
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 4; exec "$0" "$1" --fix', process.execPath, CLI], {
      cwd,
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('Cannot write a.md')]);
    expect([read(cwd, 'a.md'), read(cwd, 'b.md'), readdirSync(cwd)]).toEqual([long, TIDY, ['a.md', 'b.md']]);
  });

  test.each(['SIGKILL', 'SIGINT'])('%s between the write and the rename damages nothing', (signal) => {
    const cwd = folder({
      'a.md': UNTIDY,
      'b.md': UNTIDY,
      'stop.cjs': `const fs = require('node:fs'); const { renameSync } = fs;
        fs.renameSync = (from, to) => { if (to.endsWith('b.md')) process.kill(process.pid, '${signal}'); renameSync(from, to); };`,
    });
    expect(spawnSync(process.execPath, ['-r', './stop.cjs', CLI, '--fix'], { cwd }).signal).toBe(signal);
    expect(read(cwd, 'a.md')).toBe(TIDY);
    expect([TIDY, UNTIDY]).toContain(read(cwd, 'b.md'));
    if (signal === 'SIGINT') expect(readdirSync(cwd)).toEqual(['a.md', 'b.md', 'stop.cjs']);
  });

  test('Ctrl-C lets a worker finish its write', () => {
    const names = Array.from({ length: 400 }, (_, index) => `${index}.md`);
    const cwd = folder({
      ...Object.fromEntries(names.map((name) => [name, UNTIDY])),
      'stop.cjs': `const fs = require('node:fs'); const { renameSync } = fs;
        const { isMainThread } = require('node:worker_threads');
        let signals = 0;
        fs.renameSync = (from, to) => {
          if (!isMainThread && to.endsWith('.md') && signals++ === 0) process.kill(process.pid, 'SIGINT');
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
          renameSync(from, to);
        };`,
    });
    expect(spawnSync(process.execPath, ['-r', './stop.cjs', CLI, '--fix', '--jobs', '2'], { cwd }).signal).toBe(
      'SIGINT',
    );
    expect(readdirSync(cwd).filter((name) => !name.endsWith('.md'))).toEqual(['stop.cjs']);
    expect(new Set(names.map((name) => read(cwd, name)))).toEqual(new Set([TIDY, UNTIDY]));
  });
});
