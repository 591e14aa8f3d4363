import { lint } from '@kblint/api';
import { applyEdits, WordIndex } from '@kblint/core';
import { Project, run } from '@kblint/project';
import { describe, expect, test, vi } from 'vitest';
import { testCases } from '../support/cases.ts';
import { findings, folder, read, writeFiles } from '../support/index.ts';

describe('cases', () => {
  testCases('links', { parsers: ['native', 'remark'] });
  testCases('hosts', { parsers: ['native', 'remark'] });
});

const MARKERS = {
  github: {},
  obsidian: { '.obsidian/app.json': '{}' },
  logseq: { 'logseq/config.edn': '{}' },
  foam: { '.foam/x': '' },
  iwe: { '.iwe/config.toml': '' },
  mkdocs: { 'mkdocs.yml': 'markdown_extensions: [pymdownx.snippets]' },
  docusaurus: { 'docusaurus.config.js': '' },
  hugo: { 'hugo.toml': 'markup.goldmark.renderHooks.link.useEmbedded = "always"' },
  jekyll: { '_config.yml': '' },
  mdbook: { 'book.toml': '' },
  vitepress: { '.vitepress/config.ts': '' },
};
const CONTENT = { mkdocs: 'docs/', docusaurus: 'docs/', hugo: 'content/', mdbook: 'src/' };

// The link is in `a/from.md`, and its target moves from `a/old.md`, unless the row says otherwise.
test.each([
  ['github', '[x](old.md?plain=1#h "T")', 'b/new (1.md', '[x](../b/new%20%281.md?plain=1#h "T")'],
  ['github', '[x](<./old.md>)', 'a/my new.md', '[x](<./my new.md>)'],
  ['github', '![a `]` b](/a/old\\.md)', 'c#.md', '![a `]` b](/c%23.md)'],
  ['github', '[x]\n\n> [x]:\n> old.md', 'a/é.md', '[x]\n\n> [x]:\n> é.md'],
  ['github', '[x](%C3%A9.md)', 'a/è.md', '[x](%C3%A8.md)', 'a/é.md'],
  ['github', "<a href='old.md#h'>x</a>", "a/it's.md", "<a href='it%27s.md#h'>x</a>"],
  ['github', '[x](sub/#h)', 'b/README.md', '[x](../b/#h)', 'a/sub/README.md'],
  ['obsidian', '[[old#H|x]]', 'b/old.md', '[[old#H|x]]'],
  ['obsidian', '![[Old.md]]', 'b/from.md', '![[b/from.md]]'],
  ['obsidian', '|[[a/old\\|x]]|\n|-|', 'b/c/new one.md', '|[[c/new one\\|x]]|\n|-|'],
  ['obsidian', '[x](old)', 'b/new one.md', '[x](../b/new%20one)'],
  ['obsidian', '[x](a/old.md)', 'b/new.md', '[x](b/new.md)'],
  ['obsidian', '---\nup: "[[old]]"\n---', 'new.md', '---\nup: "[[new]]"\n---'],
  ['logseq', '- [x]([[old]])', 'a/p___q.md', '- [x]([[p/q]])'],
  ['foam', '[[./old]]', 'b/new.md', '[[../b/new]]'],
  ['iwe', '[x](/a/old)', 'v1.2.md', '[x](/v1.2)'],
  ['mkdocs', '[x](old.md)', 'b/new.md', '[x](../b/new.md)'],
  ['mkdocs', '[x](../old/#h)', 'b/index.md', '[x](../../b/#h)'],
  ['mkdocs', '<img src="../p.png">', 'p.png', '<img src="../../p.png">', 'a/p.png'],
  ['mkdocs', '--8<-- "docs/a/old.md:1:2"', 'new.md', '--8<-- "docs/new.md:1:2"'],
  ['docusaurus', '[x](./old)', '01-b/02-new.md', '[x](../b/new)'],
  ['docusaurus', '[x](/docs/a/old)', 'b/new.mdx', '[x](/docs/b/new)'],
  ['docusaurus', '[x](@site/docs/a/old.md)', 'new.md', '[x](@site/docs/new.md)'],
  ['docusaurus', "import O from './old.md';", 'a/_new.md', "import O from './_new.md';"],
  ['hugo', '[x]({{< relref "old.md#h" >}})', 'b/new.md', '[x]({{< relref "new.md#h" >}})'],
  ['hugo', '[x]({{% ref "/a/old" %}})', 'b/index.md', '[x]({{% ref "/b" %}})'],
  ['hugo', '[x](../old/)', 'b/New Page.md', '[x](../../b/new-page/)'],
  ['jekyll', '[x]({% link a/old.md %}#h)', 'b/new.md', '[x]({% link b/new.md %}#h)'],
  ['jekyll', '[x](/a/old.html)', 'b/new.md', '[x](/b/new.html)'],
  [
    'jekyll',
    '{% post_url 2024-01-01-a %}',
    '_posts/2024-01-01-b.md',
    '{% post_url 2024-01-01-b %}',
    '_posts/2024-01-01-a.md',
  ],
  ['mdbook', '[x](old.html#h)', 'b/README.md', '[x](../b/index.html#h)'],
  ['mdbook', '{{#include old.md:2:3}}', 'new.md', '{{#include ../new.md:2:3}}'],
  ['vitepress', '[x](./old)', 'b/index.md', '[x](../b/)'],
  ['vitepress', '<!--@include: @/a/old.md{2,}-->', 'new.md', '<!--@include: @/new.md{2,}-->'],
  ['vitepress', '![x](/p.png)', 'public/i/p.png', '![x](/i/p.png)', 'public/p.png'],
])('%s: %s is respelled for %s', async (flavor, text, target, expected, origin = 'a/old.md') => {
  const content = CONTENT[flavor] ?? '';
  const cwd = folder({ ...MARKERS[flavor], [`${content}a/from.md`]: text, [content + origin]: '# H\n' });
  const project = new Project({ cwd });
  await project.rootOf(cwd);
  const { workspace } = project;
  const edit = await workspace.settle(() => {
    const file = workspace.file(`${cwd}/${content}a/from.md`);
    const [link] = file?.facts.links ?? [];
    const spelling = link && file.language.links.spellPath(link, file, `${cwd}/${content}${target}`, workspace);
    return link && { start: link.pathStart, end: link.pathEnd, text: spelling, was: workspace.resolve(link, file) };
  });
  expect(edit.was).toMatchObject({ status: 'found', path: `${cwd}/${content}${origin}` });
  expect(applyEdits(text, [edit])).toBe(expected);
});

test.each([
  ['github', '[x](docs/setup.md)', '[x](docs/Setup.md)', /differs in letter case/],
  ['github', '[x](DOCS/Setup.md)', '[x](docs/Setup.md)', /differs in letter case/],
  ['github', '[x](Setup.md#q--a)', '[x](docs/Setup.md#q--a)', /did you mean "docs\/Setup.md"/],
  ['github', '[x](docs/Setup)', '[x](docs/Setup.md)', /no file/],
  ['github', '[x](docs/Stup.md)', '[x](docs/Setup.md)', /no file/],
  ['github', '[x](docs/Setup.md#q-a)', '[x](docs/Setup.md#q--a)', /no anchor "q-a" in "docs\/Setup.md"/],
  ['obsidian', '[[Setpu|x]]', '[[Setup|x]]', /no file/],
  ['obsidian', '[[Setup#First stesp]]', '[[Setup#First steps]]', /no anchor/],
  ['obsidian', '[x](Setup.md#first-steps)', '[x](Setup.md#First%20steps)', /no anchor/],
  ['obsidian', '[[todo]]', '[[a/todo]]', /fits 2 files/],
])('%s: %s suggests %s', async (flavor, text, expected, message) => {
  const files = { 'docs/Setup.md': '# Q & A\n\n## First steps\n', 'a/todo.md': '', 'b/todo.md': '' };
  const cwd = folder({ ...MARKERS[flavor], ...files, 'from.md': text });
  const [diagnostic, ...others] = (await lint('from.md', { cwd })).files[0].diagnostics;
  expect(others).toEqual([]);
  expect(diagnostic.message).toMatch(message);
  writeFiles(cwd, { 'from.md': applyEdits(text, diagnostic.suggestion.edits) });
  expect(read(cwd, 'from.md')).toBe(expected);
  expect(findings(await lint('from.md', { cwd }))).toEqual([]);
});

test.each(Object.keys(MARKERS))(
  '%s: checking one file parses only the files whose anchors it needs',
  async (flavor) => {
    const content = CONTENT[flavor] ?? '';
    const pages = {
      'a.md': '[b](b.md#b) [c](c.md) [d](gone.md)\n',
      'b.md': '# B\n\n[e](e.md#e)\n',
      'c.md': '# C\n',
      'e.md': '# E\n',
    };
    const files = Object.entries(pages).map(([name, text]) => [content + name, text]);
    const project = new Project({ cwd: folder({ ...MARKERS[flavor], ...Object.fromEntries(files) }) });
    const opened = vi.spyOn(project, 'open');
    expect(findings(await run(project, [`${content}a.md`], { mode: 'check' }))).toEqual([
      `${content}a.md:1 broken-link`,
    ]);
    expect(opened.mock.calls.map(([path]) => project.relative(path))).toEqual([`${content}b.md`]);
  },
);

test('a link into an ignored or hidden file is followed', async () => {
  const files = { '.gitignore': 'built\n', 'built/a.md': '# A\n[x](gone.md)', '.github/b.md': '# B\n' };
  const cwd = folder({ ...files, 'README.md': '[a](built/a.md#a) [b](.github/b.md#b)\n[c](built/a.md#c)\n' });
  expect(findings(await lint('.', { cwd }))).toEqual(['README.md:2 broken-anchor']);
});

test('a fragment that link-fragments also sees is reported once', async () => {
  const config = { rules: { 'link-fragments': 'error' } };
  expect(findings(await lint('.', { cwd: folder({ 'a.md': '[a](#gone)\n' }), config }))).toEqual([
    'a.md:1 broken-anchor',
  ]);
});

test('a cycle or a repeated project id is reported when only one of its files is checked', async () => {
  const vault = folder({ ...MARKERS.obsidian, 'a.md': '![[b]]\n', 'b.md': '![[a]]\n' });
  expect(findings(await lint('.', { cwd: vault }))).toEqual(['b.md:1 circular-include']);
  expect(findings(await lint('a.md', { cwd: vault }))).toEqual(['a.md:1 circular-include']);
  const block = '- x\n  id:: 64f1c2aa-1b2c-4d3e-8f90-0123456789ab\n';
  const graph = folder({ ...MARKERS.logseq, 'a.md': block, 'b.md': block });
  expect(findings(await lint('a.md', { cwd: graph }))).toEqual(['a.md:2 duplicate-id']);
});

test.each(['xage-0421', 'page-0421x', 'pgae-0421'])('among many names, %s is matched with the right one', (word) => {
  const names = Array.from({ length: 1000 }, (_, index) => `page-${String(index).padStart(4, '0')}`);
  expect(new WordIndex(names).nearest(word)).toBe('page-0421');
});
