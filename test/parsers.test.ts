import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { lint, lintText } from '@kblint/project';
import spec from 'commonmark-spec';
import { expect, test } from 'vitest';
import { findings, folder, kblint, ROOT } from './support/index.ts';

const EVERYTHING = { extends: ['markdownlint', 'recommended'] };

test('both parsers give the same diagnostics on the CommonMark examples', async () => {
  const cwd = folder(
    Object.fromEntries(spec.tests.map(({ number, markdown }) => [`${number}.md`, markdown.replaceAll('→', '\t')])),
  );
  for (const config of [EVERYTHING, { extends: 'markdownlint' }]) {
    const native = await lint('.', { cwd, config });
    expect(native.summary.errors).toBeGreaterThan(1000);
    expect(findings(native).filter((each) => each.endsWith('rule-error'))).toEqual([]);
    expect(await lint('.', { cwd, config, parser: 'remark' })).toEqual(native);
  }
});

test.each(['native', 'remark'])('%s reads decoded text that follows non-ASCII source', async (parser) => {
  const text = '# Über 日本\n\n## Q &amp; A\n\nSee [one](#q--a) and [Two  Words].\n\n[two words]: #über-日本\n';
  expect((await lintText(text, { cwd: folder(), parser, config: { extends: 'markdownlint' } })).diagnostics).toEqual(
    [],
  );
});

test.each(['native', 'remark'])('%s places an MDX syntax error, and says how to mend it', async (parser) => {
  const { diagnostics } = await lintText('---\na: 1\n---\n\nOne.\n\nIf a <= b.\n', {
    cwd: folder(),
    path: 'a.mdx',
    parser,
  });
  expect(diagnostics).toMatchObject([{ rule: 'parse-error', line: 7, message: expect.stringContaining('backslash') }]);
});

test('without the native binary, the reference parser takes over', () => {
  const root = folder({ 'docs/a.md': '# One\n\n### Three\n' });
  cpSync(join(ROOT, 'dist'), join(root, 'dist'), { recursive: true });
  cpSync(join(ROOT, 'package.json'), join(root, 'package.json'));
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((each) => each !== '@bruits')) {
    const [from, to] = [join(ROOT, 'node_modules', name), join(root, 'node_modules', name)];
    if (name === 'satteri') cpSync(from, to, { recursive: true });
    else symlinkSync(from, to);
  }
  const { stdout, stderr } = kblint(root, ['docs', '--format', 'json'], { cli: join(root, 'dist/cli.js') });
  expect(stderr).toBe('');
  expect(findings(JSON.parse(stdout))).toEqual(['docs/a.md:3 heading-increment']);
});
