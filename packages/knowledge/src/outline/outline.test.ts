import { Project } from '@kblint/project';
import { expect, test } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { outline } from './index.ts';

const tree = (sections) =>
  sections.map(({ title, children }) => title + (children.length ? `(${tree(children)})` : '')).join(' ');
const first = async (files, options) =>
  (await outline(new Project({ cwd: folder(files) }), [Object.keys(files)[0]], options)).documents[0];

test('includes are followed with their tags and offsets, and not into listings or round a cycle', async () => {
  const files = {
    'a.adoc': '= A\n\ninclude::b.adoc[leveloffset=+1]\n\ninclude::c.adoc[tag=x]\n\n----\ninclude::b.adoc[]\n----\n',
    'b.adoc': '= B\n\n== B2\n\ninclude::b.adoc[]\n',
    'c.adoc': '== Left out\n\n// tag::x[]\n== C\n// end::x[]\n',
  };
  expect(tree((await first(files)).sections)).toBe('A(B(B2) C)');
  expect(tree((await first(files, { depth: 2 })).sections)).toBe('A(B C)');
});

test('words are counted in prose alone', async () => {
  const { sections } = await first({ 'a.md': '# One\n\n**un**usual `x`\n\n```\nno no\n```\n\n## 天気\n\n晴れ。\n' });
  expect(sections).toMatchObject([{ words: 7, children: [{ words: 4 }] }]);
});

test.each([
  ['book.toml', 'src', '{{#include b.md}}'],
  ['mkdocs.yml', 'docs', '--8<-- "docs/b.md"'],
  ['.vitepress/config.mts', 'guide', '<!--@include: ./b.md-->'],
  ['_config.yml', 'guide', '{% include_relative b.md %}'],
])('an outline follows the includes of the host with %s', async (marker, source, include) => {
  const settings = marker === 'mkdocs.yml' ? 'markdown_extensions: [pymdownx.snippets]\n' : '';
  const cwd = folder({ [marker]: settings, [`${source}/a.md`]: `# A\n\n${include}\n`, [`${source}/b.md`]: '## B\n' });
  const { documents } = await outline(new Project({ cwd }), [`${source}/a.md`]);
  expect(documents[0].sections[0].children).toMatchObject([{ title: 'B', path: `${source}/b.md` }]);
});
