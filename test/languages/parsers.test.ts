import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { lint, lintText } from '@kblint/api';
import { Document } from '@kblint/core';
import { markdown } from '@kblint/markdown';
import spec from 'commonmark-spec';
import { expect, test } from 'vitest';
import { findings, folder, kblint, ROOT } from '../support/index.ts';

const EVERYTHING = { extends: ['markdownlint', 'recommended'] };

test('both parsers give the same diagnostics on the CommonMark examples', async () => {
  const cwd = folder(
    Object.fromEntries(spec.tests.map((example) => [`${example.number}.md`, example.markdown.replaceAll('→', '\t')])),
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

test.each(['native', 'remark'])('%s keeps blocks inside their parent and apart from each other', async (parser) => {
  const site = { flavor: 'github', root: '/' };
  for (const text of ['[a]: b\nTitle\n===\n', '- ```\n  a\n\n\nb\n', '> - ```\n>   a\n>\n']) {
    const { allNodes } = await Document.parse(text, markdown, { path: '/a.md', root: '/', site, parser });
    for (const { start, end, children } of allNodes) {
      const offsets = [start, ...children.flatMap((child) => [child.start, child.end]), end];
      expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
    }
  }
});

test.each(['native', 'remark'])('%s ends a bare address with its table cell', async (parser) => {
  const file = { path: '/a.md', root: '/', site: { flavor: 'github', root: '/' }, parser };
  const document = await Document.parse('|a|b|\n|-|-|\n|http://a.example/c|d|\n', markdown, file);
  expect(document.nodes('link').map(({ url }) => url)).toEqual(['http://a.example/c']);
  expect(document.nodes('tableCell')).toHaveLength(4);
});

test('without the native binary, the reference parser takes over, and that is said once', () => {
  const root = folder({ 'docs/a.md': '# One\n\n### Three\n', 'docs/b.md': '' });
  cpSync(join(ROOT, 'dist'), join(root, 'dist'), { recursive: true });
  cpSync(join(ROOT, 'package.json'), join(root, 'package.json'));
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((each) => each !== '@bruits')) {
    const [from, to] = [join(ROOT, 'node_modules', name), join(root, 'node_modules', name)];
    if (name === 'satteri') cpSync(from, to, { recursive: true });
    else symlinkSync(from, to);
  }
  const cli = join(root, 'dist/cli.js');
  const { stdout, stderr } = kblint(root, ['docs', '--format', 'json', '--jobs', '2'], { cli });
  expect(stderr).toMatch(/^kblint: The native Markdown parser cannot load.*\n$/);
  expect(kblint(root, ['docs', '--parser', 'remark'], { cli }).stderr).toBe('');
  expect(findings(JSON.parse(stdout))).toEqual(['docs/a.md:3 heading-increment']);
});
