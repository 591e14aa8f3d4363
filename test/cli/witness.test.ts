import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import { Project } from '@kblint/project';
import { runChanged, runCommit } from '@kblint/project/changes';
import { describe, expect, test } from 'vitest';
import { commit, git, repository } from '../support/git.ts';
import { findings, kblint, writeFiles } from '../support/index.ts';

/** The site's config says that a build makes every URL, so a full run excuses any missing page. */
const SITE = {
  'kblint.config.json': JSON.stringify({ sites: [{ pages: 'docs', url: '/', generated: ['/**'] }] }),
  'docs/guide.md': '# Guide\n\n[a](/setup)\n\n[never there](/made)\n',
  'docs/setup.md': '# Setup\n\nSome words by which git knows the file.\n',
};
const HUGO = {
  'hugo.toml': '',
  'content/guide.md': '[a](/tags/old/)\n',
  'content/setup.md': '---\nurl: /tags/old/\n---\n',
};
const PAGE = 'import Table from "tables";\n\n# Setup\n\n<Table />\n\n';
const MDX = { 'setup.mdx': `${PAGE}## Install\n\n[own](#install)\n`, 'guide.md': '[a](setup.mdx#install)\n' };
const BOOK = {
  'book.adoc': '= Book\n\ninclude::{made}/more.adoc[]\n\ninclude::one.adoc[]\n\ninclude::two.adoc[]\n',
  'one.adoc': '[[soil]]\n== Soil\n',
  'two.adoc': '== Beds\n\n<<soil>> and <<made>>\n',
};

/** Makes a repository, and stages a change in it. A file that is `null` is deleted. */
function staged(files, change) {
  const cwd = repository(files);
  for (const [name, text] of Object.entries(change)) {
    if (text === null) rmSync(join(cwd, name));
    else writeFiles(cwd, { [name]: text });
  }
  git(cwd, 'add', '--all');
  return cwd;
}

const messages = ({ files }) =>
  files.flatMap(({ path, diagnostics }) => diagnostics.map(({ line, message }) => `${path}:${line} ${message}`));

describe.each([
  ['--changed', (cwd) => runChanged(new Project({ cwd }), ['.'], { mode: 'check' }, {})],
  [
    'hook',
    async (cwd) => {
      const names = git(cwd, 'diff', '--cached', '--name-only').match(/.*\.(?:mdx?|adoc)$/gm) ?? [];
      return (await runCommit(new Project({ cwd }), names, {})).checked;
    },
  ],
])('%s', (_, check) => {
  test.each([
    [
      'a deleted page',
      SITE,
      { 'docs/setup.md': null },
      ['docs/guide.md:3 Cannot reach "/setup": this change took "docs/setup.md" away'],
    ],
    [
      'a page that is deleted while the linking file is edited',
      SITE,
      { 'docs/setup.md': null, 'docs/guide.md': '# Another title\n\nMore.\n\n[a](/setup) [b](/made)\n' },
      ['docs/guide.md:5 Cannot reach "/setup": this change took "docs/setup.md" away'],
    ],
    [
      'a moved page',
      SITE,
      { 'docs/setup.md': null, 'docs/start/first.md': SITE['docs/setup.md'] },
      [
        'docs/guide.md:3 Cannot reach "/setup": this change moved "docs/setup.md" to "docs/start/first.md"; did you mean "/start/first"?',
      ],
    ],
    [
      'a changed URL',
      HUGO,
      { 'content/setup.md': '---\nurl: /new/\n---\n' },
      [
        'content/guide.md:1 Cannot reach "/tags/old/": this change took that address away from "content/setup.md"; did you mean "/new/"?',
      ],
    ],
    [
      'a renamed heading beside a component',
      MDX,
      { 'setup.mdx': `${PAGE}## First steps\n\n[own](#install)\n` },
      [
        'guide.md:1 This change took the anchor "install" away from "setup.mdx"',
        'setup.mdx:9 This change took the anchor "install" away from this file',
      ],
    ],
    [
      'an id of a book that is partly unknown',
      BOOK,
      { 'one.adoc': '== Earth\n' },
      ['two.adoc:3 This change took the anchor "soil" away from "one.adoc"'],
    ],
    [
      'a chapter that a book no longer includes',
      BOOK,
      { 'book.adoc': BOOK['book.adoc'].replace('include::one.adoc[]\n\n', '') },
      ['two.adoc:3 This change took the anchor "soil" away from "one.adoc"'],
    ],
    [
      'a file that an AsciiDoc build might write',
      { 'a.adoc': '= A\n\nlink:b.pdf[B]\n', 'b.pdf': '' },
      { 'b.pdf': null },
      ['a.adoc:3 Cannot reach "b.pdf": this change took "b.pdf" away'],
    ],
  ])('%s is an error, though a full run excuses it', async (_, files, change, expected) => {
    const cwd = staged(files, change);
    expect(findings(await lint('.', { cwd }))).toEqual([]);
    expect(messages(await check(cwd))).toEqual(expected);
  });

  test.each([
    ['an alias', HUGO, { 'content/setup.md': '---\nurl: /new/\naliases: [/tags/old/]\n---\n' }],
    ['a redirect', HUGO, { 'content/setup.md': null, 'static/_redirects': '/tags/old/ /guide/\n' }],
    [
      'a redirect to the web',
      HUGO,
      { 'content/setup.md': null, 'static/_redirects': '/tags/old/ https://example.com\n' },
    ],
    [
      'an alias of Docsify',
      { 'index.html': '<script>$docsify = {}</script>', 'old/setup.md': '', 'guide.md': '[a](old/setup)\n' },
      { 'old/setup.md': null, 'index.html': "<script>$docsify = { alias: { '/old/.*': '/guide' } }</script>" },
    ],
    [
      'a function that makes redirects',
      {
        'docusaurus.config.js': "export default { createRedirects: (path) => path.replace('/docs/new', '/docs/old') };",
        'docs/old/setup.md': '',
        'docs/guide.md': '[a](/docs/old/setup)\n',
      },
      { 'docs/old/setup.md': null, 'docs/new/setup.md': '# Setup\n' },
    ],
    ['an id that stays', MDX, { 'setup.mdx': `${PAGE}<a id="install" />\n\n## First steps\n` }],
    [
      'an id that moves to another chapter',
      BOOK,
      { 'one.adoc': '== Earth\n', 'two.adoc': `[[soil]]\n${BOOK['two.adoc']}` },
    ],
    [
      'a comment',
      SITE,
      { 'docs/setup.md': null, 'docs/guide.md': '<!-- kblint-disable broken-link -->\n\n[a](/setup)\n' },
    ],
    [
      'the option "ignore"',
      {
        ...BOOK,
        'kblint.config.json': JSON.stringify({ rules: { 'broken-anchor': ['error', { ignore: ['#soil'] }] } }),
      },
      { 'one.adoc': '== Earth\n' },
    ],
  ])('with %s, there is no error', async (_, files, change) => {
    expect(messages(await check(staged(files, change)))).toEqual([]);
  });

  test('an edited navigation file answers for a lost page, and for its other links', async () => {
    const files = { 'mkdocs.yml': 'nav: [a.md, b.md]\n', 'docs/a.md': '# A\n', 'docs/b.md': '# B\n' };
    const cwd = staged(files, { 'mkdocs.yml': 'nav: [a.md, b.md, c.md]\n', 'docs/b.md': null });
    expect(messages(await check(cwd))).toEqual([
      'mkdocs.yml:1 Cannot reach "b.md": this change took "docs/b.md" away',
      'mkdocs.yml:1 Found no file for "c.md"',
    ]);
  });

  test('a lost link is not also counted or listed as unchecked', async () => {
    const config = JSON.stringify({ rules: { 'unchecked-link': 'warn' } });
    const cwd = staged({ ...MDX, 'kblint.config.json': config }, { 'setup.mdx': `${PAGE}[own](#install)\n` });
    const report = await check(cwd);
    expect(findings(report)).toEqual(['guide.md:1 broken-anchor', 'setup.mdx:7 broken-anchor']);
    expect(report.summary.links.unchecked).toBe(0);
  });
});

test('the witness is the commit where the branch began', () => {
  const cwd = repository(SITE);
  git(cwd, 'switch', '--quiet', '--create', 'work');
  mkdirSync(join(cwd, 'docs/start'));
  git(cwd, 'mv', 'docs/setup.md', 'docs/start/setup.md');
  commit(cwd);
  const args = ['--changed=main', '--format', 'compact'];
  expect(kblint(cwd, args)).toMatchObject({ status: 1, stdout: expect.stringContaining('this change moved') });
});

test('a baseline that a full run has recorded holds a lost link', () => {
  const cwd = staged({ 'a.md': '[b](b.md)\n', 'b.md': '# B\n' }, { 'b.md': null });
  kblint(cwd, ['--baseline', 'known.json', '--update-baseline']);
  expect(kblint(cwd, ['hook']).status).toBe(1);
  expect(kblint(cwd, ['hook', '--baseline', 'known.json']).status).toBe(0);
});
