import { lint } from '@kblint/api';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { findings, folder, kblint, read } from '../support/index.ts';

/** Has one finding each for MD001, MD009 and MD033, a line of 29 characters, and a broken link. */
const TEXT = '# A\n\n### B\n\nOne two three four five six. \n\n<br>\n\n[a](gone.md)\n';
const json = JSON.stringify;
const codes = ({ files }) =>
  Object.fromEntries(
    files.map(({ path, diagnostics }) => [
      path,
      diagnostics.map(({ code, rule, severity }) => `${code ?? rule}${severity === 'warning' ? '?' : ''}`).join(' '),
    ]),
  );
const run = async (files, options) => codes(await lint('.', { cwd: folder({ 'a.md': TEXT, ...files }), ...options }));

test.each([
  ['.markdownlint.json', '{ "MD001": false }'],
  ['.markdownlint.jsonc', '// Why\n{ "heading-increment": false, }'],
  ['.markdownlint.yaml', 'md001: false'],
  ['.markdownlint.yml', 'MD001: { enabled: false }'],
  ['.markdownlint.cjs', 'module.exports = { MD001: false };'],
  ['.markdownlintrc', '{ "MD001": false }'],
  ['.markdownlintrc', 'MD001=false\n'],
  ['.markdownlint-cli2.jsonc', '{ "config": { "MD001": false } }'],
  ['.markdownlint-cli2.yaml', 'config:\n  MD001: false'],
  ['package.json', '{ "markdownlint-cli2": { "config": { "MD001": false } } }'],
])('%s is read', async (name, text) => {
  expect(await run({ [name]: text })).toEqual({ 'a.md': 'MD009 MD033' });
});

test.each([
  [{ MD033: true, default: false }, 'MD033'],
  [{ default: 'warning', MD009: 'error', html: { severity: 'warning' } }, 'MD001? MD009 MD033?'],
  [{ whitespace: false, headings: false, MD001: true, custom: true }, 'MD001 MD033'],
  [{ default: false, MD013: { line_length: '10', unknown: 1 } }, 'MD013'],
  [{ default: false, MD013: { line_length: 10 }, line_length: true }, ''],
])('%j gives %s', async (settings, expected) => {
  expect(await run({ '.markdownlint.json': json(settings) })).toEqual({ 'a.md': expected });
});

test('extends follows files and packages, and refuses a circle', async () => {
  const files = {
    '.markdownlint.json': json({ extends: 'ci/base.yaml', MD009: true }),
    'ci/base.yaml': 'extends: shared/style\nMD009: false',
    'node_modules/shared/style.json': json({ MD001: false }),
  };
  expect(await run(files)).toEqual({ 'a.md': 'MD009 MD033' });
  await expect(run({ ...files, 'ci/base.yaml': 'extends: ../.markdownlint.json' })).rejects.toThrow('in a circle');
  await expect(run({ ...files, 'ci/base.yaml': 'extends: lost' })).rejects.toThrow('base.yaml: extends: cannot find');
});

const NESTED = {
  '.markdownlint-cli2.jsonc': json({
    config: { MD001: false, MD013: { line_length: 10 } },
    ignores: ['old', 'NEWS.md'],
  }),
  '.markdownlintignore': '# Generated\n*.gen.md\n!kept.gen.md\n',
  'merged/.markdownlint-cli2.yaml': 'config: { MD009: false }',
  'merged/alone/.markdownlint.json': json({ MD033: false }),
  ...Object.fromEntries(
    ['a', 'kept.gen', 'old/a', 'merged/a', 'merged/b.gen', 'merged/NEWS', 'merged/alone/deep/a'].map((name) => [
      `${name}.md`,
      TEXT,
    ]),
  ),
};
const NESTED_FINDINGS = {
  'a.md': 'MD013 MD009 MD033',
  'kept.gen.md': 'MD013 MD009 MD033',
  'merged/a.md': 'MD013 MD033',
  'merged/alone/deep/a.md': 'MD001 MD009',
};

test('nested options merge, a nested rules file stands alone, and ignores hold', async () => {
  expect(await run(NESTED)).toEqual(NESTED_FINDINGS);
});

test('globs narrow a run on the folder, but not a named file', async () => {
  const settings = json({ globs: ['docs/**/*.md', '!docs/old'] });
  const cwd = folder({ '.markdownlint-cli2.jsonc': settings, 'a.md': TEXT, 'docs/b.md': TEXT, 'docs/old/c.md': TEXT });
  expect(Object.keys(codes(await lint('.', { cwd })))).toEqual(['docs/b.md']);
  expect(Object.keys(codes(await lint('a.md', { cwd })))).toEqual(['a.md']);
});

test('a kblint config or --no-config sets them aside, and --config can name one', async () => {
  const files = { 'docs/.markdownlint.json': json({ default: false }), 'docs/b.md': TEXT };
  const recommended = 'MD001? broken-link';
  expect(await run(files)).toEqual({ 'a.md': recommended, 'docs/b.md': '' });
  expect((await run({ ...files, '.kblintrc.json': '{}' }))['docs/b.md']).toBe(recommended);
  expect((await run(files, { config: false }))['docs/b.md']).toBe(recommended);
  expect((await run(files, { config: 'docs/.markdownlint.json' }))['a.md']).toBe('');
});

test('other languages keep recommended, and custom rules get a notice', async () => {
  const cwd = folder({ '.markdownlint-cli2.yaml': 'customRules: [./own.js]', 'a.adoc': '= A\n\nxref:b.adoc[]\n' });
  expect(findings(await lint('.', { cwd }))).toEqual(['a.adoc:3 broken-link']);
  const { configs } = new Project({ cwd });
  await configs.forFolder(cwd);
  expect(configs.notices).toEqual([expect.stringMatching(/^\.markdownlint-cli2\.yaml: customRules: /)]);
});

describe('init', () => {
  test('writes one config that finds the same, and says what is lost', async () => {
    const cwd = folder({ ...NESTED, 'x/.markdownlint-cli2.yaml': 'customRules: [a]\nconfig: { no-foo: true }' });
    const { stdout, status } = kblint(cwd, ['init']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Not carried over:\n.*x\/\.markdownlint-cli2\.yaml: customRules.*\n.*no-foo/);
    expect(codes(await lint('.', { cwd, config: '.kblintrc.json' }))).toEqual(NESTED_FINDINGS);
  });

  test('names the host, and never overwrites', () => {
    const cwd = folder({ '.obsidian/app.json': '{}' });
    kblint(cwd, ['init']);
    const written = read(cwd, '.kblintrc.json');
    expect(JSON.parse(written)).toEqual({
      $schema: './node_modules/kblint/schemas/config.json',
      extends: ['obsidian'],
      flavor: 'obsidian',
    });
    expect(kblint(cwd, ['init'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('already holds a config'),
    });
    expect(read(cwd, '.kblintrc.json')).toBe(written);
  });

  test('--plugin refuses a path, and a folder that is taken', () => {
    const cwd = folder({ 'house/a.md': '' });
    expect(kblint(cwd, ['init', '--plugin', '../out']).stderr).toContain('is no package name');
    expect(kblint(cwd, ['init', '--plugin', 'house']).stderr).toContain('house already exists');
  });
});
