import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Project, run } from '@kblint/project';
import { Baseline } from '@kblint/project/baseline';
import { expect, test } from 'vitest';
import { findings, folder, kblint, read, writeFiles } from '../../../../test/support/index.ts';

const OLD = '# A\n\nOne [a](x.md).\n\nTwo [b](y.md).\n';

async function check(cwd, { update = false, paths = ['.'], name = 'known.json' } = {}) {
  const project = new Project({ cwd });
  const baseline = new Baseline(project, name, update);
  const report = await run(project, paths, { mode: 'check' });
  if (update) baseline.update(report);
  return findings(baseline.subtractFrom(report));
}

test('the command line records old findings, and fails on a new one', () => {
  const cwd = folder({ 'a.md': OLD });
  expect(kblint(cwd, ['--baseline', 'known.json', '--update-baseline'])).toMatchObject({
    status: 0,
    stderr: 'kblint: known.json now holds 2 findings.\n',
  });
  writeFiles(cwd, { 'a.md': `${OLD}\n[c](z.md)\n` });
  const { status, stdout } = kblint(cwd, ['--baseline', 'known.json', '--format', 'json']);
  expect([status, findings(JSON.parse(stdout))]).toEqual([1, ['a.md:7 broken-link']]);
});

test.each([
  ['lines move and change their ends', '# A\r\n\r\nNew.\r\n\r\nTwo [b](y.md).\r\n\r\nOne [a](x.md).\r\n', []],
  ['the text around a finding changes', '# A\n\nFirst [a](x.md), then [b](y.md).\n', []],
  ['a copy comes before the old one', OLD.replace('One', 'Copy [a](x.md).\n\nOne'), ['a.md:3 broken-link']],
  ['one is mended and another made', OLD.replace('x.md', 'z.md'), ['a.md:3 broken-link']],
])('when %s', async (_, text, expected) => {
  const cwd = folder({ 'a.md': OLD });
  await check(cwd, { update: true });
  writeFiles(cwd, { 'a.md': text });
  expect(await check(cwd)).toEqual(expected);
});

test('an update keeps unchecked files, drops deleted ones, and does not follow moved lines', async () => {
  const cwd = folder({ 'a.md': OLD, 'docs/b.md': OLD, 'c.md': OLD });
  await check(cwd, { update: true });
  const before = read(cwd, 'known.json');
  writeFiles(cwd, { 'docs/b.md': '# B\n\nTwo [b](y.md).\n\nOne [a](x.md).\n' });
  await check(join(cwd, 'docs'), { update: true, name: '../known.json', paths: ['b.md'] });
  expect(read(cwd, 'known.json')).toBe(before);
  rmSync(join(cwd, 'c.md'));
  await check(cwd, { update: true, paths: ['a.md'] });
  expect(Object.keys(JSON.parse(read(cwd, 'known.json')).findings)).toEqual(['a.md', 'docs/b.md']);
});

test.each([
  ['{ "name": "something else" }', 'known.json is no kblint baseline'],
  ['<<<<<<< HEAD', 'known.json is no kblint baseline'],
  ['{ "version": 2 }', 'Upgrade kblint'],
])('%s is refused, and not overwritten', async (text, message) => {
  const cwd = folder({ 'a.md': OLD, 'known.json': text });
  await expect(check(cwd, { update: true })).rejects.toThrow(message);
  expect(read(cwd, 'known.json')).toBe(text);
});

test('a missing baseline says how to make it', async () => {
  await expect(check(folder({ 'a.md': OLD }))).rejects.toThrow('--baseline known.json --update-baseline');
});
