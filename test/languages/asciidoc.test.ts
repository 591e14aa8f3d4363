import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convert, NullLogger } from '@asciidoctor/core';
import { lint } from '@kblint/api';
import { applyEdits, applyVerified, LIMITS } from '@kblint/core';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { testCases } from '../support/cases.ts';
import { findings, folder, kblint } from '../support/index.ts';
import { asSeen } from '../support/render.ts';

async function render(text) {
  const html = await convert(text, { safe: 'secure', logger: new NullLogger() });
  return asSeen(html.replace(/<div class="sect(\d|ionbody)[^>]*>|<\/div>/g, ''));
}

describe('documents', () => testCases('asciidoc', { render }));
describe('books', () => testCases('asciidoc-books'));
describe('builds and extensions', () => testCases('asciidoc-sites'));
describe('fixes in books', () => testCases('asciidoc-book-fixes'));

const messages = ({ files }) => files.flatMap(({ diagnostics }) => diagnostics.map(({ message }) => message));

test('a chapter that is checked alone finds its book', async () => {
  const cwd = folder({
    'book.adoc': '= Book\n:imagesdir: art\n\ninclude::parts/all.adoc[]\n',
    'parts/all.adoc': 'include::one.adoc[]\n\n[#two]\n== Two\n',
    'parts/one.adoc': '== One\n\n<<two>> image:mast.svg[Mast]\n<<three>>\n',
    'art/mast.svg': '',
  });
  expect(findings(await lint('parts/one.adoc', { cwd }))).toEqual(['parts/one.adoc:4 broken-anchor']);
});

test('an include reads nothing outside the project, by path or by symbolic link', async () => {
  const includes = ['../outside.adoc', 'linked.txt', 'inside.txt'].map((path) => `include::${path}[tag=absent]`);
  const root = folder({
    'outside.adoc': 'No tags here.\n',
    'docs/inside.txt': 'No tags here.\n',
    'docs/a.adoc': `${includes.join('\n')}\n`,
  });
  symlinkSync(join(root, 'outside.adoc'), join(root, 'docs/linked.txt'));
  expect(findings(await lint('.', { cwd: join(root, 'docs') }))).toEqual(['a.adoc:3 unresolved-include']);
});

test.each([
  [LIMITS.includeDepth + 2, 1, `limit of ${LIMITS.includeDepth} levels`],
  [20, 2, `limit of ${LIMITS.includeExpansions} includes`],
])('a chain of %i files that each include the next %i times names the limit', async (length, times, words) => {
  const text = (index) => (index + 1 < length ? `include::${index + 1}.adoc[]\n`.repeat(times) : 'End.\n');
  const cwd = folder(Object.fromEntries(Array.from({ length }, (_, index) => [`${index}.adoc`, text(index)])));
  expect(messages(await lint('.', { cwd }))).toEqual([expect.stringContaining(words)]);
});

test('a chain of includes as deep as the limit is followed', async () => {
  const text = (index) => (index < LIMITS.includeDepth ? `include::${index + 1}.adoc[]\n` : 'End.\n');
  const files = Array.from({ length: LIMITS.includeDepth + 1 }, (_, index) => [`${index}.adoc`, text(index)]);
  expect(messages(await lint('.', { cwd: folder(Object.fromEntries(files)) }))).toEqual([]);
});

test.each([0, 1])('a page with %i more includes than the limit', async (extra) => {
  const cwd = folder({ 'a.adoc': 'include::b.adoc[]\n'.repeat(LIMITS.includeExpansions + extra), 'b.adoc': 'End.\n' });
  expect(messages(await lint('.', { cwd }))).toHaveLength(extra);
});

test('blocks nested past the limit get a diagnostic', async () => {
  const delimiters = Array.from({ length: LIMITS.nestingDepth + 1 }, (_, index) => '='.repeat(index + 4));
  const cwd = folder({ 'a.adoc': [...delimiters, ...delimiters.toReversed()].join('\n') });
  expect((await lint('.', { cwd })).files[0].diagnostics.map(({ rule }) => rule)).toEqual(['limit']);
});

describe('the command line', () => {
  const spy = `import { createRequire } from 'node:module';
    const loaded = () => Object.keys(createRequire(process.execPath).cache).some((path) => path.includes('asciidoctor'));
    process.on('exit', () => console.error(loaded() ? 'With Asciidoctor' : 'Without Asciidoctor'));`;
  const env = { ...process.env, NODE_OPTIONS: `--import "data:text/javascript,${encodeURIComponent(spy)}"` };

  test('imports Asciidoctor only when it meets AsciiDoc', () => {
    const cwd = folder({ 'a.md': '# A\n\n[Guide](b.adoc)\n', 'b.adoc': '= B\n' });
    expect(kblint(cwd, ['a.md'], { env }).stderr).toContain('Without Asciidoctor');
    expect(kblint(cwd, ['b.adoc'], { env }).stderr).toContain('With Asciidoctor');
  });

  test('keeps the log of Asciidoctor to itself', () => {
    const { stdout, stderr } = kblint(folder({ 'a.adoc': '* item\n+\n----\ncode\n' }), ['--format', 'compact']);
    expect(stdout).toContain('a.adoc:3:1');
    expect(stderr).not.toContain('unterminated');
  });
});

async function open(files, name) {
  const cwd = folder(files);
  const project = new Project({ cwd });
  const { document } = await project.open(`${cwd}/${name}`);
  return { cwd, document, workspace: project.workspace };
}

test.each([
  ['image::{art}/a.png[]', 'the build may set the attribute "art"'],
  ['ifdef::print[<<gone>>]', 'the build may set the attribute "print"'],
  [':print!:\nifdef::print[<<gone>>]', 'a conditional leaves it out'],
  ['xref:shop::a.adoc[]', 'it lies in another component, "shop"'],
  ['xref:2.0@a.adoc[]', 'it lies in another version, "2.0"'],
  ['xref:api:a.adoc[]', 'the module "api" may come from other sources'],
  ['include::example$a.txt[]', `Antora's collector may bring it from "build"`],
  ['<<gone>>\n\ninclude::https://example.com/a.adoc[]', 'the id may come from "https://example.com/a.adoc"'],
  ['xref:index.adoc#{part}[]', 'the build may set the attribute "part"'],
  ['xref:index.adoc#step-one[]\n\n[#step-{n}]\nText.', 'the build may make the id from "step-{n}"'],
])('%j says why it is not judged', async (text, reason) => {
  const page = 'modules/ROOT/pages/index.adoc';
  const descriptor = 'name: demo\next:\n  collector:\n    scan: build\n';
  const { document, workspace } = await open({ 'antora.yml': descriptor, [page]: text }, page);
  const resolution = await workspace.settle(() => {
    const file = workspace.file(document.path);
    return file && workspace.resolve(file.facts.links[0], file);
  });
  expect(resolution.reason ?? resolution.unchecked).toBe(reason);
});

test('neither a page in the navigation nor the navigation is an orphan', async () => {
  const cwd = folder({
    'antora.yml': 'name: demo\nstart_page: home.adoc\nnav:\n- modules/ROOT/nav.adoc\n- menu.adoc\n',
    'modules/ROOT/nav.adoc': '* xref:a.adoc[]\ninclude::partial$more.adoc[]\n',
    'modules/ROOT/partials/more.adoc': '* xref:b.adoc[]\n',
    'menu.adoc': '* xref:c.adoc[]\n',
    ...Object.fromEntries(['home', 'a', 'b', 'c', 'd'].map((name) => [`modules/ROOT/pages/${name}.adoc`, '= A\n'])),
  });
  const config = { extends: [], rules: { 'orphan-document': 'error' } };
  expect(findings(await lint('.', { cwd, config }))).toEqual(['modules/ROOT/pages/d.adoc:1 orphan-document']);
});

test('a fix that its book holds back is not counted as fixable, whatever was cached', async () => {
  const cwd = folder({ 'book.adoc': '= Book\n\ninclude::a.adoc[]\n', 'a.adoc': 'One.\n\n\nTwo.\n' });
  const options = { cwd, cache: true, config: { extends: [], rules: { 'whitespace-usage': 'warn' } } };
  const fixable = async () => (await lint('a.adoc', options)).files[0].diagnostics.map((each) => each.fixable);
  expect(await fixable()).toEqual([true]);
  writeFileSync(join(cwd, 'book.adoc'), '= Book\n\ninclude::a.adoc[lines=4]\n');
  expect(await fixable()).toEqual([false]);
});

describe('verification', () => {
  test.each([
    ['a run of blank lines', 'a\n\n\nb\n', '\n\n\n', '\n\n', true],
    ['the blank line that makes a header row', '|===\n|a |b\n\n|c |d\n|===\n', '\n\n', '\n', false],
    ['a blank line that ends the header', '= T\n:toc-title: x\n:nofootnotes:\nMe\n', 'T\n', 'T\n\n', false],
    ['text in a branch that is not rendered', 'ifdef::x[]\na\nendif::[]\n', '\na', '\nb', false],
    ['an include in a listing', '----\ninclude::a.sh[]\n----\n', 'a.sh', 'b.sh', false],
    ['a heading level, undeclared', '== A\n\n==== B\n', '====', '===', false],
  ])('judges a change of %s', async (_, text, from, to, isSame) => {
    const { document } = await open({ 'a.adoc': text }, 'a.adoc');
    const start = text.indexOf(from);
    const result = await applyVerified(document, { edits: [{ start, end: start + from.length, text: to }] });
    expect(result !== undefined).toBe(isSame);
  });
});

describe('respelling', () => {
  /** The file's text after `edit` has had its way with the first link. */
  async function respelled(files, name, edit) {
    const { cwd, document, workspace } = await open(files, name);
    return workspace.settle(() => {
      const file = workspace.file(document.path);
      return file && applyEdits(document.text, [edit(file.facts.links[0], file, workspace, cwd)]).trim();
    });
  }
  const retarget = (target, movedTo) => (link, file, workspace, cwd) => {
    const from = movedTo ? { ...file, path: `${cwd}/${movedTo}` } : file;
    const text = file.language.links.spellPath(link, from, `${cwd}/${target}`, workspace);
    return { start: link.pathStart, end: link.pathEnd, text };
  };
  const book =
    '= Book\n:imagesdir: art\n:code: src\n:idprefix:\n:idseparator: -\n\ninclude::ch/one.adoc[]\n\n== Old Name\n';

  test.each([
    ['xref:a.adoc#x[A]', 'new/b.adoc', 'xref:new/b.adoc#x[A]'],
    ['<<a#x,A>>', 'new/b.adoc', '<<new/b#x,A>>'],
    ['<<x>>', 'b.adoc', '<<b.adoc#x>>'],
    ['<<old-name>>', 'book.adoc', '<<old-name>>'],
    ['include::a.adoc[tag=x]', 'b.adoc', 'include::../b.adoc[tag=x]'],
    ['include::{code}/a.js[]', 'ch/src/lib/b.js', 'include::{code}/lib/b.js[]'],
    ['image::a.png[A]', 'art/new/b.png', 'image::new/b.png[A]'],
    ['link:a.html#x[A]', 'b c.adoc', 'link:b%20c.html#x[A]'],
  ])('in a chapter, %s is led to %s', async (text, target, wanted) => {
    expect(await respelled({ 'book.adoc': book, 'ch/one.adoc': text }, 'ch/one.adoc', retarget(target))).toBe(wanted);
  });

  test('an image stays as it is when its chapter moves', async () => {
    const files = { 'book.adoc': book, 'ch/one.adoc': 'image::a.png[A]' };
    expect(await respelled(files, 'ch/one.adoc', retarget('art/a.png', 'x/y/one.adoc'))).toBe('image::a.png[A]');
  });

  test.each([
    ['xref:a.adoc[]', 'admin/pages/sub/b.adoc', 'xref:admin:sub/b.adoc[]'],
    ['xref:./a.adoc[]', 'ROOT/pages/guide/b.adoc', 'xref:./b.adoc[]'],
    ['xref:demo::a.adoc[]', 'ROOT/pages/b.adoc', 'xref:demo::b.adoc[]'],
    ['include::partial$a.adoc[]', 'admin/partials/b.adoc', 'include::admin:partial$b.adoc[]'],
    ['image::a.png[A]', 'ROOT/images/b.png', 'image::b.png[A]'],
  ])('in Antora, %s is led to %s', async (text, target, wanted) => {
    const page = 'modules/ROOT/pages/guide/p.adoc';
    expect(await respelled({ 'antora.yml': 'name: demo\n', [page]: text }, page, retarget(`modules/${target}`))).toBe(
      wanted,
    );
  });

  test.each([
    ['<<old-name,text>>', '<<new-title,text>>'],
    ['xref:book.adoc#old-name[]', 'xref:book.adoc#new-title[]'],
    ['<<Old Name>>', '<<New Title>>'],
  ])('%s follows a renamed heading', async (text, wanted) => {
    const anchor = { kind: 'heading', id: '_new_title', title: 'New Title' };
    const rename = (link, file, workspace) => ({
      start: link.fragmentStart,
      end: link.fragmentEnd,
      text: file.language.links.spellFragment(link, anchor, file, workspace),
    });
    expect(await respelled({ 'book.adoc': book, 'ch/one.adoc': text }, 'ch/one.adoc', rename)).toBe(wanted);
  });
});

test('generated ids are those of Asciidoctor', async () => {
  const titles = [
    'Q & A',
    'Café 中文',
    '1. Set-up',
    '`a_b()` v2.0',
    "What's new?",
    '🚀 Go',
    'Same',
    'Same',
    'A -- B (C)',
    '*Big* {name}',
    'https://example.com[Site] ...',
  ];
  for (const style of ['', ':idprefix:\n:idseparator: -\n', ':idprefix: s-\n:idseparator:\n']) {
    const text = `:name: Wind vane\n${style}\n${titles.map((title) => `== ${title}\n`).join('\n')}`;
    const { document } = await open({ 'a.adoc': text }, 'a.adoc');
    const wanted = Array.from((await convert(text)).matchAll(/<h2 id="([^"]*)"/g), (match) => match[1]);
    expect(document.facts.anchors.map(({ id }) => id)).toEqual(wanted);
  }
});

test('a section of the outline starts at the anchor above its title', async () => {
  const { document } = await open({ 'a.adoc': '== A\n\n[#b]\n== B\n\n[discrete]\n== C\n' }, 'a.adoc');
  expect(document.outline.map((section) => [section.anchor, document.slice(section)])).toEqual([
    ['_a', '== A\n\n'],
    ['b', '[#b]\n== B\n\n[discrete]\n== C\n'],
  ]);
});
