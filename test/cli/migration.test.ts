import { join } from 'node:path';
import { lint } from '@kblint/api';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { findings, folder, kblint, ROOT, read } from '../support/index.ts';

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
  ['.markdownlint.json', '{ MD001: false } # YAML'],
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

test('other languages keep recommended', async () => {
  const cwd = folder({ '.markdownlint-cli2.yaml': 'noBanner: true', 'a.adoc': '= A\n\nxref:b.adoc[]\n' });
  expect(findings(await lint('.', { cwd }))).toEqual(['a.adoc:3 broken-link']);
});

test.each(['markdownlint/style/relaxed', './node_modules/markdownlint/style/relaxed.json'])(
  '%s needs no markdownlint',
  async (style) => {
    expect(await run({ '.markdownlint.json': json({ extends: style }) })).toEqual({ 'a.md': 'MD001' });
  },
);

test.each(['all', 'cirosantilli', 'prettier', 'relaxed'])('the style %s is that of the package', async (name) => {
  const rulesOf = async (style) => {
    const project = new Project({ cwd: folder({ '.markdownlint.json': json({ extends: style }) }) });
    const { settings } = await project.requireSetUp(project.absolute('a.md'));
    return Object.fromEntries(settings.rules.map(({ rule, options }) => [rule.name, options]));
  };
  const copy = folder({ 'style.json': read(ROOT, `node_modules/markdownlint/style/${name}.json`) });
  expect(await rulesOf(`markdownlint/style/${name}`)).toEqual(await rulesOf(join(copy, 'style.json')));
});

describe('--config', () => {
  test.each([
    ['ci/lint.yml', 'MD001: false'],
    ['ci/lint.toml', '[heading-increment]\nenabled = false'],
    ['ci/lint.conf', '{ "config": { "MD001": false } }'],
    ['ci/lint.js', 'module.exports = { MD001: false };'],
    ['package.json', '{ "name": "a", "markdownlint-cli2": { "config": { "MD001": false } } }'],
  ])("takes %s for markdownlint's by its keys", async (config, text) => {
    expect(await run({ [config]: text }, { config })).toEqual({ 'a.md': 'MD009 MD033' });
  });

  test.each(['{}', '{ "extends": "recommended" }', '{ "rules": { "MD009": "off" } }'])(
    "takes %s for kblint's",
    async (text) => {
      expect(await run({ 'lint.json': text }, { config: 'lint.json' })).toEqual({ 'a.md': 'MD001? broken-link' });
    },
  );

  test('follows a pointer, and refuses one that leads nowhere', async () => {
    const files = { 'pyproject.toml': '[tool.md.config]\nMD001 = false' };
    const at = (pointer) => run(files, { config: 'pyproject.toml', markdownlint: { pointer } });
    expect(await at('/tool/md')).toEqual({ 'a.md': 'MD009 MD033' });
    await expect(at('/tool/other')).rejects.toThrow('no object of settings at /tool/other');
  });

  test("combines with the folders' own files", async () => {
    const files = { 'ci.yml': 'MD001: false\nMD009: false', '.markdownlintignore': 'b.md', 'b.md': TEXT };
    const options = { config: 'ci.yml' };
    expect(await run({ ...files, '.markdownlint.yml': 'MD009: true\nMD033: false' }, options)).toEqual({ 'a.md': '' });
    const nested = { 'x/.markdownlint-cli2.yaml': 'config: { MD009: true }', 'x/a.md': TEXT };
    expect(await run({ ...files, ...nested }, options)).toEqual({ 'a.md': 'MD033', 'x/a.md': 'MD009 MD033' });
  });
});

const OVERRIDES = {
  '.markdownlint-cli2.jsonc': json({
    config: { MD033: false },
    overrides: [
      { filter: ['x/*.md'], config: { MD001: false }, combine: 'merge' },
      { filter: ['x/**', '!x/y/kept.md'], config: { MD009: false }, combine: 'replace' },
    ],
  }),
  ...Object.fromEntries(['a.md', 'x/a.md', 'x/y/a.md', 'x/y/kept.md'].map((name) => [name, TEXT])),
};
const OVERRIDDEN = {
  'a.md': 'MD001 MD009',
  'x/a.md': 'MD009',
  'x/y/a.md': 'MD001 MD033',
  'x/y/kept.md': 'MD001 MD009',
};

describe("markdownlint-cli2's options", () => {
  const withOptions = (options, files) => folder({ '.markdownlint-cli2.jsonc': json(options), ...files });
  const pages = (...names) => Object.fromEntries(names.map((name) => [name, TEXT]));
  const checked = async (cwd, patterns, markdownlint) =>
    Object.keys(codes(await lint(patterns, { cwd, markdownlint })));

  test('a file gets the first override that takes it', async () => {
    expect(await run(OVERRIDES)).toEqual(OVERRIDDEN);
  });

  test('globs join a typed glob, enter hidden folders, and take in again what they excluded before', async () => {
    const cwd = withOptions({ globs: ['!x', 'x/kept/**/*.md'] }, pages('a.md', '.h/a.md', 'x/a.md', 'x/kept/.h/a.md'));
    expect(await checked(cwd, '.')).toEqual(['x/kept/.h/a.md']);
    expect(await checked(cwd, '*.md')).toEqual(['a.md', 'x/kept/.h/a.md']);
    expect(await checked(cwd, '**/a.md', { noGlobs: true })).toEqual(['.h/a.md', 'a.md', 'x/a.md', 'x/kept/.h/a.md']);
  });

  test("gitignore names the ignore files, in place of git's", async () => {
    const cwd = withOptions(
      { gitignore: '**/.docignore' },
      { ...pages('a.md', 'x/a.md'), 'x/.docignore': 'a.md', '.gitignore': '*.md' },
    );
    expect(await checked(cwd, '**/*.md')).toEqual(['a.md']);
  });

  test('noInlineConfig sets comments aside, and frontMatter names another kind', async () => {
    const files = { 'a.md': '<!-- markdownlint-disable -->\n# A \n', 'b.md': '%%%\ntitle: B \n%%%\n\n## B \n' };
    const cwd = withOptions({ noInlineConfig: true, frontMatter: '^%%%[^]*?%%%' }, files);
    expect(findings(await lint('.', { cwd }))).toEqual(['a.md:2 no-trailing-spaces', 'b.md:5 no-trailing-spaces']);
  });

  test('fix fixes, unless the checkout is not trusted, and outputFormatters get the findings', () => {
    const formatter = `module.exports = ({ results, logMessage }, { mark }) =>
      logMessage(mark + results.map((each) => [each.fileName, each.lineNumber, each.ruleNames[0]]).join(';'));`;
    const outputFormatters = [['markdownlint-cli2-formatter-default'], ['./list.cjs', { mark: '>' }]];
    const cwd = withOptions({ fix: true, outputFormatters }, { 'a.md': TEXT, 'list.cjs': formatter });
    expect(kblint(cwd, ['--no-scripts']).stdout).not.toContain('>a.md');
    expect(read(cwd, 'a.md')).toBe(TEXT);
    expect(kblint(cwd)).toMatchObject({ status: 1, stdout: expect.stringContaining('>a.md,3,MD001;a.md,7,MD033\n') });
    expect(read(cwd, 'a.md')).toBe(TEXT.replace('. \n', '.\n'));
  });
});

describe('notices', () => {
  async function noticesOf(options, rules) {
    const cwd = folder({ '.markdownlint-cli2.jsonc': json(options) });
    const { configs } = new Project({ cwd, rules });
    await configs.forFolder(cwd);
    return configs.notices.map((notice) => notice.replace('.markdownlint-cli2.jsonc: ', ''));
  }

  test('name what has no effect, and nothing else', async () => {
    const config = {
      comment: 'ours',
      MD002: false,
      'header-style': false,
      MD099: true,
      MD013: { line_lenght: 9 },
      MD004: { style: 'star' },
    };
    const options = { $schema: 'x', noProgress: true, ignore: ['a'], config, overrides: [{ filter: ['a'], config }] };
    expect(await noticesOf(options, { 'broken-link': 'off' })).toEqual([
      expect.stringMatching(/^overrides\.0 has no effect/),
      expect.stringMatching(/^ignore: .*Did you mean "ignores"/),
      expect.stringMatching(/^header-style: .*Write "heading-style"/),
      expect.stringMatching(/^MD099: .*no such rule/),
      expect.stringMatching(/^MD013\.line_lenght: .*Did you mean "line_length"/),
      expect.stringMatching(/^MD004\.style: .*"star"/),
    ]);
  });

  test('say how to check links, which are then read as their site reads them', async () => {
    const [notice] = await noticesOf({});
    const rules = Object.fromEntries(Array.from(notice.matchAll(/--rule ([\w-]+)=(\w+)/g), ([, ...pair]) => pair));
    const site = { 'mkdocs.yml': 'site_name: A', 'docs/b.md': '# Q & A\n', '.markdownlint.json': '{}' };
    const cwd = folder({ ...site, 'docs/a.md': '# A\n\n[q](b.md#q-a)\n\n[x](b.md#x)\n\n[y](gone.md)\n' });
    expect(findings(await lint('.', { cwd, rules }))).toEqual(['docs/a.md:5 broken-anchor', 'docs/a.md:7 broken-link']);
    expect(await noticesOf({}, rules)).toEqual([]);
  });

  test('a pattern that is none is an error', async () => {
    const files = { '.markdownlint.json': json({ MD043: { headings: ['% ('] } }) };
    await expect(run(files)).rejects.toThrow('.markdownlint.json: MD043.headings: Invalid regular expression');
  });
});

describe("markdownlint-cli's flags", () => {
  const lines = (text) => text.match(/^\S+?(?=:).* MD\d+/gm)?.map((line) => line.replace(/:.* /, ' '));

  test('choose files and rules, with no config at all', () => {
    const pages = Object.fromEntries(['.h/a.md', 'a.mdc', 'list/a.md', 'old/a.md'].map((name) => [name, TEXT]));
    const cwd = folder({ ...pages, 'ci/skip': 'old' });
    const flags = ['-d', '-p', 'ci/skip', '-i', 'list', '--disable', 'MD001', 'MD002', 'html', '--output', 'out.txt'];
    expect(kblint(cwd, [...flags, '--', '*/*.md', '*.mdc']).stderr).toContain('--disable MD002: there is no such rule');
    expect(lines(read(cwd, 'out.txt'))).toEqual(['.h/a.md MD009', 'a.mdc MD009']);
  });

  test('let one of several globs match nothing, and take a path behind a colon as it is', () => {
    const cwd = folder({ '.markdownlint.json': '{ "default": false }', '[a].md': TEXT, 'a.md': TEXT });
    const { status } = kblint(cwd, [':[a].md', 'docs/*.md', '--enable', 'MD001', '-o', 'out.txt']);
    expect([status, lines(read(cwd, 'out.txt'))]).toEqual([1, ['[a].md MD001']]);
    expect(kblint(cwd, ['docs/*.md']).status).toBe(2);
  });

  test("hold the working folder's config against files outside it", async () => {
    const cwd = join(folder({ 'tools/.markdownlint.yml': 'MD001: false', 'docs/a.md': TEXT }), 'tools');
    expect(codes(await lint('../docs', { cwd, markdownlint: {} }))).toEqual({ '../docs/a.md': 'MD009 MD033' });
  });

  test('read standard input, and print JSON', () => {
    const { stdout, stderr } = kblint(folder({ 'ci.yml': 'MD009: false' }), ['-c', 'ci.yml', '-sj'], { input: TEXT });
    expect(stdout).toBe('');
    expect(JSON.parse(stderr)).toMatchObject([
      { fileName: 'stdin.md', lineNumber: 3, ruleNames: ['MD001', 'heading-increment'], severity: 'error' },
      { lineNumber: 7, errorRange: [1, 4] },
    ]);
  });
});

describe('init', () => {
  test('writes one config that finds the same, and says what is lost', async () => {
    const cwd = folder({ ...NESTED, 'x/.markdownlint-cli2.yaml': 'noInlineConfig: true\nconfig: { no-foo: true }' });
    const { stdout, status } = kblint(cwd, ['init']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Not carried over:\n.*x\/\.markdownlint-cli2\.yaml: noInlineConfig.*\n.*no-foo/);
    expect(codes(await lint('.', { cwd, config: '.kblintrc.json' }))).toEqual(NESTED_FINDINGS);
  });

  test('carries overrides over', async () => {
    const cwd = folder(OVERRIDES);
    kblint(cwd, ['init']);
    expect(codes(await lint('.', { cwd, config: '.kblintrc.json' }))).toEqual(OVERRIDDEN);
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

describe("markdownlint's globs", () => {
  const HTML = '# A\n\n<b>x</b>\n';
  const files = { '.git/HEAD': '', '.markdownlint.json': '{}', README: HTML, 'docs/a.md': HTML, 'b.md': '# B\n' };

  test.each([
    ['lead out of the folder', 'site', { globs: ['../docs/*.md'] }, [], '../docs/a.md'],
    ['have backslashes', '.', undefined, ['docs\\a.md'], 'docs/a.md'],
    ['name a README without an ending', '.', undefined, ['README', 'b.md'], 'README'],
  ])('may %s', (_, cwd, options, args, reported) => {
    const root = folder({ ...files, ...(options && { [`${cwd}/.markdownlint-cli2.jsonc`]: JSON.stringify(options) }) });
    const { stdout } = kblint(`${root}/${cwd}`, [...args, '--format', 'json']);
    expect(findings(JSON.parse(stdout))).toEqual([`${reported}:3 no-inline-html`]);
  });

  test('that match only files of no known language fail the run', () => {
    const root = folder({ '.markdownlint-cli2.jsonc': '{ "globs": ["notes/*"] }', 'notes/a.txt': HTML });
    expect(kblint(root)).toMatchObject({ status: 2, stderr: expect.stringContaining('such as notes/a.txt') });
  });

  test('init carries over a folder that an ignore file takes in again, and not the files in it', () => {
    const root = folder({
      '.markdownlint.json': '{}',
      '.markdownlintignore': '*\n!*/\n!keep.md\n',
      'a/keep.md': HTML,
      'a/b.md': HTML,
    });
    kblint(root, ['init']);
    expect(findings(JSON.parse(kblint(root, ['--format', 'json']).stdout))).toEqual(['a/keep.md:3 no-inline-html']);
  });
});
