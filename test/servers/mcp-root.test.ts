import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { agentIn } from '../support/agent.ts';
import { git, repository } from '../support/git.ts';
import { folder, read, writeFiles } from '../support/index.ts';
import { contents } from '../support/refactor.ts';

/** A server on `kb`, in a project that has more. Only the file outside has the word "hidden". */
async function confined(files) {
  const top = folder({ '.kblintrc.json': '{}', 'out/far.md': '# Hidden\n\n1. hidden\n2. b\n7. c\n', ...files });
  symlinkSync('../out', join(top, 'kb/linked'));
  symlinkSync('../out/far.md', join(top, 'kb/alias.md'));
  return { top, ...(await agentIn(top, ['--root', 'kb'])) };
}

test('no tool takes a path outside the root', async () => {
  const { top, call } = await confined({ 'kb/a.md': '# A\n\n## B\n\nText.\n' });
  const before = contents(top);
  const refused = (name, input) =>
    expect(call(name, input), `${name} ${JSON.stringify(input)}`).rejects.toThrow(/outside the/);
  const files = ['../out/far.md', join(top, 'out/far.md'), 'linked/far.md', 'alias.md', '../out/absent.md'];
  for (const path of [...files, '..', 'linked', '../*/*.md', 'linked/**']) {
    for (const name of ['lint', 'fix', 'outline', 'list']) await refused(name, { paths: ['a.md', path] });
    await refused('search', { query: 'hidden', paths: [path] });
    await refused('query', { selector: '#', paths: [path] });
    await refused('graph', { address: path });
  }
  for (const address of files) {
    await refused('read', { addresses: [address] });
    await refused('edit', { address, action: 'append', content: 'More.' });
    await refused('edit', { address: 'a.md#b', action: 'move-after', target: address });
    await refused('rename', { from: address, to: 'b.md', force: true });
    await refused('rename', { from: 'a.md', to: address, force: true });
    for (const name of ['extract', 'inline', 'attach']) await refused(name, { address });
    await refused('new', { title: 'C', entry: 'SRS', in: address });
  }
  for (const key of ['../out/new', 'linked/new']) {
    await refused('new', { title: 'C', key });
    await refused('extract', { address: 'a.md#b', key });
  }
  await expect(call('read', { addresses: ['%2e%2e/out/far.md'] })).rejects.toThrow('There is no document');
  expect((await call('fix')).files).toEqual([]);
  expect(contents(top)).toEqual(before);
});

test('no link, include or walk brings in what is outside the root', async () => {
  const { top, call } = await confined({
    'kb/a.md':
      '# A\n\n[Far](../out/far.md)\n\n[Alias](alias.md)\n\nSee [it](linked/far.md#hiden), [no](../out/fat.md).\n',
    'kb/b.adoc': '= B\n\ninclude::../out/part.adoc[]\n',
    'out/part.adoc': '== Hidden\n\nHidden, with a link:../kb/a.md[link].\n',
  });
  const addresses = ['a.md', 'b.adoc'];
  const followed = await call('read', { addresses, depth: 2, context: 1, links: true });
  expect(followed.parts.map(({ path }) => path)).toEqual(addresses);
  expect(followed.failures).toContainEqual(expect.stringContaining('outside the root'));
  const answers = [
    followed,
    await call('read', { addresses, squash: true }),
    await call('outline'),
    await call('query', { selector: '' }),
    await call('list', { fields: ['content', 'backlinks'] }),
    await call('graph', { address: 'a.md' }),
    await call('graph', { show: ['nodes'] }),
  ];
  expect(JSON.stringify(answers)).not.toMatch(/hidden/i);
  expect((await call('search', { query: 'hidden' })).hits).toEqual([]);
  expect(await call('lint')).toMatchObject({ summary: { files: 2 }, diagnostics: [] });

  const { diagnostics } = await call('edit', { address: 'a.md', action: 'append', content: '[Near](far.md)' });
  expect(diagnostics).toMatchObject([{ message: 'Found no file for "far.md"' }]);
  await call('rename', { from: 'a.md', to: 'deep/a.md' });
  expect(read(top, 'kb/deep/a.md')).toContain('[Far](../../out/far.md)');
});

test('no write makes a config or a script', async () => {
  const { call } = await confined({ 'kb/a.md': 'export default {}\n', 'kb/tool.js': '' });
  await expect(call('rename', { from: 'a.md', to: 'plugin.js', force: true })).rejects.toThrow('would be no document');
  await expect(call('rename', { from: 'tool.js', to: 'kblint.config.js' })).rejects.toThrow('read as settings');
  expect((await call('rename', { from: 'tool.js', to: 'bin/run.js' })).applied).toBe(true);
});

test('git applies a patch from a root below the top of the repository', async () => {
  const top = repository({ 'kb/a.md': '# A\n\n### B\n' });
  const { call } = await agentIn(top, ['--root', 'kb']);
  writeFiles(top, { 'fix.patch': (await call('fix', { dryRun: true })).patch.join('') });
  git(join(top, 'kb'), 'apply', '../fix.patch');
  expect(read(top, 'kb/a.md')).toBe('# A\n\n## B\n');
});
