import { spawn } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/editor.ts';
import { CLI, findings, folder, kblint, read, writeFiles } from '../support/index.ts';

function watching(files, ...args) {
  const root = folder(files);
  const child = spawn(process.execPath, [CLI, '--watch', '--format', 'json', ...args], { cwd: root });
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  const reports = () => output.stdout.split(/^(?=\{)/m).map((text) => JSON.parse(text));
  const shows = (expected) => eventually(() => expect(findings(reports().at(-1))).toEqual(expected));
  return { root, child, output, reports, shows };
}

test('sees new, renamed and deleted files, atomic saves and configs', async () => {
  const { root, child, output, shows } = watching({ 'a.md': '[b](sub/b.md#one)\n' });
  await shows(['a.md:1 broken-link']);
  writeFiles(root, { 'sub/b.md': '# One\n\n### Deep\n' });
  await shows(['sub/b.md:3 heading-increment']);
  for (const [title, expected] of [
    ['Two', ['a.md:1 broken-anchor']],
    ['One', []],
  ]) {
    writeFiles(root, { 'sub/.b.md.tmp': `# ${title}\n` });
    renameSync(join(root, 'sub/.b.md.tmp'), join(root, 'sub/b.md'));
    await shows(expected);
  }
  renameSync(join(root, 'a.md'), join(root, 'sub/a.md'));
  await shows(['sub/a.md:1 broken-link']);
  writeFiles(root, { '.kblintrc.json': '{ "rules": 1 }' });
  await eventually(() => expect(output.stderr).toContain('.kblintrc.json'));
  writeFiles(root, { '.kblintrc.json': '{ "rules": { "broken-link": "off" } }' });
  await shows([]);
  rmSync(join(root, '.kblintrc.json'));
  await shows(['sub/a.md:1 broken-link']);
  rmSync(join(root, 'sub'), { recursive: true });
  await shows([]);
  child.kill('SIGINT');
  expect(await new Promise((resolve) => child.on('exit', resolve))).toBe(0);
});

test('with --fix, keeps an index and link titles fresh, and is not set off by its own writes', async () => {
  const { root, reports, shows } = watching(
    {
      '.kblintrc.json': '{ "formatters": { "link-titles": { "scope": "all" } } }',
      'a.iatf': ':::IATF\n@title: T\n\n===CONTENT===\n\n{#one}\n# One\nText.\n{/one}\n',
      'b.md': '# Old\n',
      'c.md': '[Old](b.md)\n',
    },
    '--fix',
  );
  await shows([]);
  writeFiles(root, { 'a.iatf': `${read(root, 'a.iatf')}\n{#two}\n# Two\nMore.\n{/two}\n` });
  await eventually(() => expect(read(root, 'a.iatf')).toContain('# Two {#two | lines:'));
  await eventually(() => expect(reports()).toHaveLength(2));
  // A run of the CLI takes long enough for an echo of the write to show.
  expect(kblint(root, ['a.iatf']).status).toBe(0);
  writeFiles(root, { 'b.md': '# New\n\n[x](no.md)\n' });
  await shows(['b.md:3 broken-link']);
  expect(read(root, 'c.md')).toBe('[New](b.md)\n');
  expect(reports().map(({ summary }) => summary.fixed)).toEqual([1, 1, 1]);
});

test('refuses flags that make no sense with it', () => {
  const { status, stderr } = kblint(folder(), ['--watch', '--diff']);
  expect([status, stderr]).toEqual([2, 'kblint: --watch and --diff exclude each other; give one.\n']);
});

test('waits while a refactoring is half made, and fixes nothing until then', async () => {
  const text = '# Title';
  const files = { 'a.md': text, '.git/HEAD': '', '.git/kblint-journal': '' };
  const { root, output, shows } = watching(files, '--fix', '--rule', 'MD047=error');
  await eventually(() => expect(output.stderr).toContain('Run "kblint recover"'));
  expect(read(root, 'a.md')).toBe(text);
  kblint(root, ['recover']);
  await shows([]);
  expect(read(root, 'a.md')).toBe('# Title\n');
});

test('sees a source file gain its first MarkSpec entry, and lose it', async () => {
  const { root, shows } = watching({
    '.kblintrc.yaml': 'extends: [markspec]\n',
    'a.md': '# A\n',
    'a.rs': 'fn a() {}\n',
  });
  await shows([]);
  writeFiles(root, { 'a.rs': '/// [SWT_1] Test\n///\n/// Runs.\nfn a() {}\n' });
  await shows(['a.rs:1 markspec-id']);
  writeFiles(root, { 'a.rs': 'fn a() {}\n' });
  await shows([]);
});
