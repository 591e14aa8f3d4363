import { defineHost, lint } from '@kblint/api';
import { graph } from '@kblint/knowledge';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { testCases } from '../support/cases.ts';
import { findings, folder, kblint, ROOT, read } from '../support/index.ts';

describe('cases', () => {
  testCases('site-links');
  testCases('new-hosts');
  testCases('host-settings');
  testCases('site-layouts');
  testCases('exact-books-and-notes');
  testCases('exact-script-hosts');
  testCases('exact-hugo-jekyll-eleventy');
  testCases('common-setups');
});

const check = async (files, options = {}, paths = '.') =>
  findings(await lint(paths, { cwd: folder(files), ...options }));
const numbered = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));

describe('a host from a plugin', () => {
  const MANUAL = read(ROOT, 'docs/sites.md');

  test('claims its files, follows their links, and has navigation and gaps', () => {
    const cwd = folder({
      '.kblintrc.json': '{ "plugins": ["./house.mjs"] }',
      'house.mjs': /```js\n([^`]+)/.exec(MANUAL)[1],
      'press.yml': 'pages: text\nmenu:\n  - /read/a/\n  - /read/c/\n',
      'text/a.md': '[b](../b/#own) [print](/read/print/a/)\n\n[gone](/read/d/)\n',
      'text/b.md': '## B {#own}\n',
    });
    const report = JSON.parse(kblint(cwd, ['--format', 'json']).stdout);
    expect(findings(report)).toEqual(['press.yml:4 broken-link', 'text/a.md:3 broken-link']);
    expect(report.summary.links).toEqual({ checked: 4, unchecked: 1 });
    expect(JSON.parse(kblint(cwd, ['config', 'text/a.md']).stdout).flavor).toBe('house/press');
  });

  test.each([
    [{ name: 'h', markers: ['x'] }, /hosts\.h: it has no "describe" function/],
    [{ name: 'h', markers: [], describe() {} }, /"markers" must list/],
    [defineHost({ name: 'h', markers: ['a.md'], describe: () => ({}) }), /The host p\/h failed on .*a\.md: .*"syntax"/],
  ])('that is faulty is named: %#', (host, message) =>
    expect(check({ 'a.md': '' }, { config: { plugins: [{ name: 'p', hosts: [host] }] } })).rejects.toThrow(message),
  );
});

describe('navigation', () => {
  const SITE = { 'mkdocs.yml': 'nav:\n  - a.md\n  - Gone: gone.md\n', 'docs/a.md': '# A\n', 'docs/b.md': '# B\n' };

  test.each([
    ['.', ['mkdocs.yml:3 broken-link']],
    ['docs', ['mkdocs.yml:3 broken-link']],
    ['docs/**', ['mkdocs.yml:3 broken-link']],
    ['mkdocs.yml', ['mkdocs.yml:3 broken-link']],
    ['docs/a.md', []],
  ])('is checked with the whole site, or when it is named: %s', async (path, expected) =>
    expect(await check(SITE, {}, path)).toEqual(expected),
  );

  test('keeps a page from being an orphan', async () => {
    const config = { extends: [], rules: { 'orphan-document': 'error' } };
    expect(await check(SITE, { config })).toEqual(['docs/b.md:1 orphan-document']);
    expect((await graph(new Project({ cwd: folder(SITE) }))).orphans).toEqual(['docs/b.md']);
  });

  test.each([
    [SITE, 'docs/a.md', 'docs/x/c.md', 'mkdocs.yml', '  - x/c.md\n'],
    [
      {
        'docusaurus.config.js':
          "export default { presets: [['classic', { docs: { sidebarPath: './sidebars.js' } }]] };",
        'sidebars.js': "export default { main: [{ type: 'doc', label: 'a', id: 'a' }] };",
        'docs/a.md': '# A\n',
      },
      'docs/a.md',
      'docs/x/01-c.md',
      'sidebars.js',
      "label: 'a', id: 'x/c'",
    ],
    [
      { '.vitepress/config.ts': "export default { themeConfig: { nav: [{ link: '/a#a' }] } };", 'a.md': '# A\n' },
      'a.md',
      'x/index.md',
      '.vitepress/config.ts',
      "link: '/x/#a'",
    ],
  ])('follows a rename: %#', (files, from, to, navigation, expected) => {
    const cwd = folder({ '.git/HEAD': '', ...files });
    expect(kblint(cwd, ['rename', from, to]).stderr).not.toContain('would break');
    expect(read(cwd, navigation)).toContain(expected);
  });

  test.each([
    ['mkdocs.yml', 'docs_dir: text\nnav: [\n', 'text/a.md'],
    ['docusaurus.config.js', 'export default {\n  baseUrl: ,\n', 'docs/a.md'],
  ])('a %s that cannot be parsed is named, and gives no link errors', async (config, text, page) => {
    const cwd = folder({ [config]: text, [page]: '[b](/b/) [c](c/)\n', 'docs/index.md': '[b](b/)\n' });
    for (const path of ['.', 'docs/index.md']) {
      const { files } = await lint(path, { cwd });
      expect(files.flatMap((file) => file.diagnostics.map(({ rule }) => `${file.path} ${rule}`))).toEqual([
        `${config} parse-error`,
      ]);
    }
  });
});

describe('what was not checked', () => {
  const FILES = { 'a.md': '[a](#a) [issues](../../issues) [x]({{ x }}/y) [gone](api/gone.md)\n\n# A\n' };

  test('is counted, and listed with its reasons', async () => {
    const { summary, files } = await lint('.', { cwd: folder(FILES), rules: { 'unchecked-link': 'warn' } });
    expect(summary.links.checked).toBe(2);
    expect(files[0].diagnostics.map(({ message }) => message)).toContain(
      'Cannot check "../../issues": it leads out of the repository, as to its issues',
    );
    expect(files[0].diagnostics.filter(({ rule }) => rule === 'unchecked-link')).toHaveLength(summary.links.unchecked);
  });

  test('has no count where no link rule ran', async () =>
    expect((await lint('.', { cwd: folder(FILES), presets: ['markdownlint'] })).summary.links).toBeUndefined());

  const HOOKED = { 'mkdocs.yml': 'hooks: [links.py]\n', 'links.py': 'def on_page_markdown(markdown): pass\n' };
  const pages = (link) => numbered(12, (index) => [`docs/p${index}.md`, `[x](${link(index)})\n`]);

  test('a form that a preprocessor explains gets one notice, which "ignore" settles', () => {
    const book = { 'book.toml': '[book]\nsrc = "docs"\n[preprocessor.terms]\n', ...pages((index) => `term-${index}`) };
    const { status, stderr } = kblint(folder(book));
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /^kblint: Not checked: links that are a name and no path \(12\), since the preprocessor "terms".*"ignore".*\n$/,
    );
    const config = '{ "rules": { "broken-link": ["error", { "ignore": ["term-*"] }] } }';
    expect(kblint(folder({ ...book, '.kblintrc.json': config })).stderr).toBe('');
  });

  test.each([
    ['a deleted page', HOOKED, () => 'gone.md'],
    ['a moved folder', HOOKED, (index) => `moved/p${index}.md`],
    ['a form that nothing explains', { 'mkdocs.yml': '' }, (index) => `term-${index}`],
  ])('%s is an error for every link', async (_, site, link) =>
    expect(await check({ ...site, ...pages(link) })).toHaveLength(12),
  );
});

describe('a generator that is not known', () => {
  const TREES = ['ash', 'elm', 'fir', 'oak'];
  const SITE = {
    ...Object.fromEntries(TREES.map((name) => [`text/trees/${name}.md`, `## Bark & leaf {/*${name}-bark*/}\n`])),
    'public/map.png': '',
    'text/index.md': `${TREES.map((name) => `[x](/learn/trees/${name}#${name}-bark)`).join(' ')} ![map](/map.png)\n\n[gone](/learn/trees/yew)\n`,
  };

  test('is inferred, said so, and written down by init', () => {
    const cwd = folder(SITE);
    const inferred = kblint(cwd, ['--format', 'json']);
    expect(findings(JSON.parse(inferred.stdout))).toEqual(['text/index.md:3 broken-link']);
    expect(inferred.stderr).toMatch(/^kblint: .*"text" is served at "\/learn\/".*\n$/);
    kblint(cwd, ['init']);
    const site = { pages: 'text', url: '/learn/', assets: { public: '/' }, ids: 'loose' };
    expect(JSON.parse(read(cwd, '.kblintrc.json')).sites).toEqual([site]);
    expect(JSON.parse(kblint(cwd, ['config', 'text/index.md']).stdout)).toMatchObject({
      flavor: 'custom',
      sites: [site],
    });
    const described = kblint(cwd, ['--format', 'json']);
    expect([described.stdout, described.stderr]).toEqual([inferred.stdout, '']);
  });

  test('is not inferred from a few slips in a plain repository', async () => {
    const sound = numbered(20, (index) => [`text/p${index}.md`, '[x](index.md)\n']);
    const slips = { 'text/index.md': '[a](p1)\n\n[b](p2)\n\n[c](p3)\n' };
    expect(await check({ ...sound, ...slips })).toHaveLength(3);
  });

  test('keeps its heading levels, and its links through a rename', () => {
    const cwd = folder({ ...SITE, '.git/HEAD': '', 'text/deep.md': '# A\n\n### B\n' });
    kblint(cwd, ['--fix']);
    expect(read(cwd, 'text/deep.md')).toBe('# A\n\n### B\n');
    kblint(cwd, ['rename', 'text/trees/ash.md', 'text/woods/ash.md']);
    expect(read(cwd, 'text/index.md')).toContain('(/learn/woods/ash#ash-bark)');
  });

  test('is described under "sites", which wins over a marker', async () => {
    const sites = [
      { pages: 'docs', url: '/manual/', ids: 'python-markdown', generated: ['/manual/api/**'] },
      { pages: 'news', url: '/news/', assets: ['files'] },
    ];
    const files = {
      'mkdocs.yml': '',
      'files/a.pdf': '',
      'news/thaw.md': '[x](/manual/a#q-a)\n',
      'docs/a.md': '## Q & A\n\n[n](/news/thaw) [f](/a.pdf) [api](/manual/api/x/y)\n\n[gone](/manual/b)\n',
    };
    expect(await check(files, { config: { sites } })).toEqual(['docs/a.md:5 broken-link']);
    await expect(check(files, { config: { sites: [{ pages: 'docs', dialect: 'mdz' }] } })).rejects.toThrow(
      /dialect.*mdx/s,
    );
  });
});

describe('wiki links without a marker', () => {
  const NOTES = {
    'soil.md': '## Clay beds\n',
    'a/seeds.md': '',
    'today.md': '[[soil#Clay beds]] [[Seeds]] [[soil]]\n\n[[water]]\n',
  };

  test('are checked and renamed where they mostly name notes', async () => {
    expect(await check(NOTES)).toEqual(['today.md:3 broken-link']);
    const cwd = folder(NOTES);
    kblint(cwd, ['rename', 'soil.md', 'earth.md']);
    expect(read(cwd, 'today.md')).toContain('[[earth#Clay beds]] [[Seeds]] [[earth]]');
  });

  test('are text where they mostly do not, or where the flavor is set', async () => {
    expect(await check({ 'bin.md': '', 'a.md': '[[bin]] [[test]] [[bench]] [[lib]]\n' })).toEqual([]);
    expect(await check(NOTES, { flavor: 'github' })).toEqual([]);
  });
});
