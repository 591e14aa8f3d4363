import { lint } from '@kblint/api';
import { expect, test } from 'vitest';
import { findings, folder } from '../../test/support/index.ts';

const check = (files, rules, target = '.') =>
  lint(target, { cwd: folder({ ...files, '.kblintrc.json': JSON.stringify({ extends: [], rules }) }) });

const SCHEMA = {
  required: ['title'],
  additionalProperties: false,
  properties: {
    notes: { type: 'string' },
    date: { anyOf: [{ type: 'integer' }, { type: 'string', format: 'date' }] },
    authors: { items: { properties: { mail: { $ref: 'mail.yaml' } } } },
  },
};

test.each([
  [
    '---\nnotes: |\n  date: x\nauthors:\n- name: a\n- name: b\n  mail: none\ndate: soon\n"ti/tle": x\n---\n',
    [1, 7, 8, 9],
  ],
  ['+++\ndate = 2024-05-01\n[[authors]]\nname = "a"\n[[authors]]\nmail = "none"\n+++\n', [1, 6]],
  ['{\n  "notes": 1,\n  "date": 5\n}\n', [1, 2]],
  ['---\na: b: c\n---\n', []],
])('frontmatter-schema reports on the line of each key in %j', async (text, lines) => {
  const files = {
    'site/mkdocs.yml': '',
    'site/a.md': text,
    's/page.json': JSON.stringify(SCHEMA),
    's/mail.yaml': 'format: email',
  };
  const report = await check(files, { 'frontmatter-schema': ['error', { schemas: { 'site/*.md': 's/page.json' } }] });
  expect(findings(report)).toEqual(lines.map((line) => `site/a.md:${line} frontmatter-schema`));
});

test('a schema that cannot be used stops the run, and is named', async () => {
  const run = check({ 'a.md': '' }, { 'frontmatter-schema': ['error', { schema: 'gone.json' }] });
  await expect(run).rejects.toThrow(/the schema gone\.json cannot be used/);
});

test('orphan-document finds islands only when it has entry points', async () => {
  const files = {
    'README.md': '[d](docs)',
    'docs/README.md': '',
    'a.md': '[b](b.md)',
    'b.md': '[a](a.md)',
    'c.md': '[c](c.md)',
  };
  const orphans = async (options) =>
    findings(await check(files, { 'orphan-document': ['warn', options] })).map((each) => each[0]);
  expect(await orphans({})).toEqual(['c']);
  expect(await orphans({ entry_points: ['/README.md'] })).toEqual(['a', 'b', 'c']);
});

test('unused-asset tells namesakes apart, reads style sheets, and waits for a run on all documents', async () => {
  const assets = { 'a/my logo.png': '', 'b/my logo.png': '', 'a/back.jpg': '', 'a/Old.PNG': '' };
  const files = { ...assets, 'x.md': '![l](a/my%20logo.png)', 'y.md': '', 'site.css': 'url(a/back.jpg)' };
  const rules = { 'unused-asset': 'warn' };
  expect(findings(await check(files, rules))).toEqual(['a/Old.PNG:1 unused-asset', 'b/my logo.png:1 unused-asset']);
  expect(findings(await check(files, rules, 'y.md'))).toEqual([]);
});

test('unused-suppression names the idle rules of a comment, and lets formatters and tags be', async () => {
  const comments = ['broken-link MD009', 'list-numbering', 'broken-link headings'];
  const text = comments.map((names) => `<!-- kblint-disable-next-line ${names} -->\n[a](gone.md)\n\n`).join('');
  const { files } = await check({ 'a.md': text }, { 'unused-suppression': 'warn', 'broken-link': 'error' });
  const reports = files[0].diagnostics.filter(({ rule }) => rule === 'unused-suppression');
  expect(reports).toMatchObject([{ line: 1, message: expect.stringContaining('"no-trailing-spaces"') }]);
});
