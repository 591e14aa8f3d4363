import { planAttach, planEdit, planExtract, planInline, planNewEntry, planNewNote, planRename } from '@kblint/refactor';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { base } from '../../../test/support/refactor.ts';

afterEach(() => vi.useRealTimers());

const OBSIDIAN = { '.obsidian/app.json': '{}' };
const BOOK = { 'book.toml': '', 'src/SUMMARY.md': '- [A](a.md)\n- [B](b.md)\n' };
const ANTORA = { 'antora.yml': 'name: demo\n' };
const iatf = (content) => `:::IATF\n\n===CONTENT===\n\n${content}`;

describe('rename', () => {
  // The files, FROM and TO, and the files that differ afterwards. Each row is also renamed back.
  test.each([
    [
      'every kind of Markdown link',
      {
        'a.md': '# A\n',
        'b.md': '[1](a.md#a "T") [2](<./a.md>) [3](/a.md?x) [4][r] <a href="a.md">5</a> `a.md`\n\n[r]: a.md\n',
      },
      ['a.md', 'my docs/c.md'],
      {
        'b.md':
          '[1](my%20docs/c.md#a "T") [2](<./my docs/c.md>) [3](/my%20docs/c.md?x) [4][r] <a href="my%20docs/c.md">5</a> `a.md`\n\n[r]: my%20docs/c.md\n',
      },
    ],
    [
      "the moved file's own links, dead or alive",
      {
        '.git/HEAD': '',
        'a.md': '![](./i.png) [](b.md) [](gone.md) [](../../issues) [](#a) [](a.md)\n',
        'b.md': '',
        'i.png': '',
      },
      ['a.md', 'x/c.md'],
      { 'x/c.md': '![](./../i.png) [](../b.md) [](../gone.md) [](../../../issues) [](#a) [](c.md)\n' },
    ],
    [
      'a link that would work from both places',
      { 'x/a.md': '[](b.md)\n', 'x/b.md': '' },
      ['x/a.md', 'y/a.md'],
      { 'y/a.md': '[](../x/b.md)\n' },
    ],
    [
      'a detour',
      { 'x/a.md': '[](../x/b.md)\n', 'x/b.md': '' },
      ['x/b.md', 'x/y/c.md'],
      { 'x/a.md': '[](../x/y/c.md)\n' },
    ],
    [
      'escapes in names that stay',
      { 'a.md': '[](caf%C3%A9/a\\_b.md)\n', 'café/a_b.md': '' },
      ['café', 'x/café'],
      { 'a.md': '[](x/caf%C3%A9/a\\_b.md)\n' },
    ],
    [
      'a folder, with a config and a hidden file',
      {
        'a.md': '[](x/) [](x/b.md) ![](x/.i.png)\n',
        'x/b.md': '[](c.md) [](../a.md)\n',
        'x/c.md': '',
        'x/.i.png': '',
        'x/.kblintrc.json': '{}',
      },
      ['x', 'y/z'],
      { 'a.md': '[](y/z/) [](y/z/b.md) ![](y/z/.i.png)\n', 'y/z/b.md': '[](c.md) [](../../a.md)\n' },
    ],
    [
      'a link that its host would also find from the root',
      { 'docusaurus.config.js': '', 'docs/a.md': '[](x/b.md)\n', 'docs/x/b.md': '' },
      ['docs/a.md', 'docs/y/a.md'],
      { 'docs/y/a.md': '[](../x/b.md)\n' },
    ],
    [
      'an underlined title',
      { 'a.adoc': 'Sub\n---\n' },
      ['a.adoc#_sub', '#Longer', 'Sub'],
      { 'a.adoc': 'Longer\n------\n' },
    ],
    ['a title that is no MDX', { 'a.mdx': '# A\n' }, ['a.mdx#a', '#{b} <c>', 'A'], { 'a.mdx': '# \\{b} \\<c>\n' }],
    ['letter case', { 'a.md': '[](b.md)\n', 'b.md': '' }, ['b.md', 'B.md'], { 'a.md': '[](B.md)\n' }],
    [
      'wiki links',
      {
        ...OBSIDIAN,
        'a.md': '[[My Note|x]] ![[my note#H]] [[./x/My Note]] [](My%20Note.md)\n',
        'x/My Note.md': '# H\n',
      },
      ['x/My Note.md', 'x/New Name.md'],
      { 'a.md': '[[New Name|x]] ![[new name#H]] [[./x/New Name]] [](New%20Name.md)\n' },
    ],
    [
      'a relative wiki link',
      { ...OBSIDIAN, 'x/a.md': '[[../b]]\n', 'b.md': '' },
      ['b.md', 'x/b.md'],
      { 'x/a.md': '[[./b]]\n' },
    ],
    [
      "Foam's generated definitions",
      { '.foam/x': '', 'a.md': '[[b]] [[b|x]]\n\n[b]: b.md "B"\n[b|x]: b.md "B"\n', 'b.md': '' },
      ['b.md', 'x/c.md'],
      { 'a.md': '[[c]] [[c|x]]\n\n[c]: x/c.md "B"\n[c|x]: x/c.md "B"\n' },
    ],
    ['keys', { '.iwe/config.toml': '', 'a.md': '[B](b)\n', 'b.md': '' }, ['b.md', 'x/c.md'], { 'a.md': '[B](x/c)\n' }],
    [
      "mdBook's summary, pages and includes",
      {
        ...BOOK,
        'src/a.md': '[](b.html#b)\n',
        'src/b.md': '# B\n\n{{#include ../x.rs:1:2}} [](../std/)\n',
        'x.rs': '',
      },
      ['src/b.md', 'src/x/b.md'],
      {
        'src/SUMMARY.md': '- [A](a.md)\n- [B](x/b.md)\n',
        'src/a.md': '[](x/b.html#b)\n',
        'src/x/b.md': '# B\n\n{{#include ../../x.rs:1:2}} [](../../std/)\n',
      },
    ],
    [
      'a chapter, whose images are found from the book',
      {
        'book.adoc': '= Book\n\ninclude::one.adoc[]\n',
        'one.adoc': '== One\n\nimage::i.png[]\n\ninclude::two.adoc[]\n',
        'two.adoc': '<<_one>>\n',
        'i.png': '',
      },
      ['one.adoc', 'ch/one.adoc'],
      {
        'book.adoc': '= Book\n\ninclude::ch/one.adoc[]\n',
        'ch/one.adoc': '== One\n\nimage::i.png[]\n\ninclude::../two.adoc[]\n',
      },
    ],
    [
      'resource ids',
      {
        ...ANTORA,
        'modules/ROOT/pages/a.adoc': '= A\n\nxref:b.adoc[]\n',
        'modules/ROOT/pages/b.adoc': '= B\n\nxref:a.adoc[]\n',
      },
      ['modules/ROOT/pages/b.adoc', 'modules/api/pages/b.adoc'],
      {
        'modules/ROOT/pages/a.adoc': '= A\n\nxref:api:b.adoc[]\n',
        'modules/api/pages/b.adoc': '= B\n\nxref:ROOT:a.adoc[]\n',
      },
      'one way',
    ],
    [
      'a header link, and so the links to its heading',
      { 'a.xi': 'Timing[] .\n. [Timing], [a#timing].\n', 'timing.xi': '' },
      ['timing.xi', 'egg_clock.xi'],
      { 'a.xi': 'Egg clock[] .\n. [Egg clock], [a#egg clock].\n' },
    ],
    [
      'a heading, and the repeats that shift',
      { 'a.md': '## Same\n\n## Same\n\n## Same\n', 'b.md': '[](a.md#same) [](a.md#same-1) [](a.md#same-2)\n' },
      ['a.md#same', 'a.md#New title', 'Same'],
      { 'a.md': '## New title\n\n## Same\n\n## Same\n', 'b.md': '[](a.md#new-title) [](a.md#same) [](a.md#same-1)\n' },
    ],
    [
      'a title with markup in it',
      { 'a.md': 'snake_case\n---\n\n[](#snake_case)\n' },
      ['a.md#snake_case', 'a.md#`Vec` *of* <T> #', 'snake_case'],
      { 'a.md': '`Vec` \\*of\\* \\<T> \\#\n---\n\n[](#vec-of-t-)\n' },
    ],
    [
      'a heading with an id',
      { ...BOOK, 'src/a.md': '## A {#x}\n\n[](#x)\n', 'src/b.md': '' },
      ['src/a.md#x', '#B', 'A'],
      { 'src/a.md': '## B {#x}\n\n[](#x)\n' },
    ],
    [
      'a heading with an anchor',
      { 'a.md': '## A <a id="x"></a>\n' },
      ['a.md#a-', '#B', 'A'],
      { 'a.md': '## B <a id="x"></a>\n' },
    ],
    [
      'an id',
      { 'a.adoc': '= T\n\n[#x]\n== A\n\n<<x>>\n' },
      ['a.adoc#x', '#y', 'x'],
      { 'a.adoc': '= T\n\n[#y]\n== A\n\n<<y>>\n' },
    ],
    [
      'a block id',
      { ...OBSIDIAN, 'a.md': 'Text ^x\n\n[[#^x]]\n' },
      ['a.md#^x', '#y', 'x'],
      { 'a.md': 'Text ^y\n\n[[#^y]]\n' },
    ],
    [
      'a parent heading',
      { ...OBSIDIAN, 'a.md': '# P\n\n## C\n\n[[a#P#C]]\n' },
      ['a.md#P', '#Q', 'P'],
      { 'a.md': '# Q\n\n## C\n\n[[a#Q#C]]\n' },
    ],
    [
      'steps in Xi',
      { 'a.xi': 'P .\n  C .\n. [a#P#c]\n' },
      ['a.xi#p', '#New one', 'P'],
      { 'a.xi': 'New one .\n  C .\n. [a#New one#c]\n' },
    ],
    [
      'a repeat in another chapter',
      { 'book.adoc': '= B\n\n== Same\n\ninclude::c.adoc[]\n\n<<_same_2>> <<Same>>\n', 'c.adoc': '== Same\n' },
      ['book.adoc#_same', '#Other', 'Same'],
      { 'book.adoc': '= B\n\n== Other\n\ninclude::c.adoc[]\n\n<<_same>> <<Other>>\n' },
    ],
    [
      'an IATF id',
      { 'a.iatf': iatf('{#a}\n{@b}\n{/a}\n{#b}\n{/b}\n'), 'b.md': '[](a.iatf#b)\n' },
      ['a.iatf#b', '#c', 'b'],
      { 'a.iatf': iatf('{#a}\n{@c}\n{/a}\n{#c}\n{/c}\n'), 'b.md': '[](a.iatf#c)\n' },
    ],
  ])('%s', async (_, files, [from, to, oldName], changed, isOneWay) => {
    const kb = base(files);
    const { addresses } = await kb.plan(planRename, from, to);
    const moved = Object.entries(files).map(([path, text]) => [
      oldName ? path : `${path}/`.replace(new RegExp(`^${from}/`), `${to}/`).slice(0, -1),
      text,
    ]);
    expect(await kb.run(planRename, from, to)).toEqual({ ...Object.fromEntries(moved), ...changed });
    if (!isOneWay) expect(await kb.run(planRename, addresses[0], oldName ? `#${oldName}` : from)).toEqual(files);
  });

  test('a name that becomes ambiguous gets its folder', async () => {
    const kb = base({ '.foam/x': '', 'a.md': '[[note]] [[other]]\n', 'x/note.md': '', 'y/other.md': '' });
    expect((await kb.run(planRename, 'y/other.md', 'y/note.md'))['a.md']).toBe('[[x/note]] [[y/note]]\n');
  });

  test('both ends of a range in Dendron follow', async () => {
    const kb = base({ 'dendron.yml': '', 'a.md': '## Sow\n\n## Reap\n', 'b.md': '![[a#sow,1:#reap]]\n' });
    expect((await kb.run(planRename, 'a.md', 'crop.md'))['b.md']).toBe('![[crop#sow,1:#reap]]\n');
    expect((await kb.run(planRename, 'crop.md#reap', '#Pick'))['b.md']).toBe('![[crop#sow,1:#pick]]\n');
  });

  test('a note goes by its name', async () => {
    expect(await base({ 'x/a.md': '' }).run(planRename, 'a', 'b')).toEqual({ 'x/b.md': '' });
    expect(await base({ 'x/a.md': '# A\n' }).run(planRename, 'a#a', 'a#B')).toEqual({ 'x/a.md': '# B\n' });
  });

  test('a folder takes a file in', async () => {
    expect(Object.keys(await base({ 'a.md': '', 'x/b.md': '' }).run(planRename, 'a.md', 'x'))).toContain('x/a.md');
  });

  test('says what it could not look at or change', async () => {
    const kb = base({ 'mkdocs.yml': 'extra:\n  start: a.md\n', 'docs/a.md': '', 'docs/b.md': '\0' });
    const { notices, stillMentioned } = await kb.plan(planRename, 'docs/a.md', 'docs/c.md');
    expect(notices).toEqual([expect.stringMatching(/docs\/b.md.*binary/)]);
    expect(stillMentioned).toEqual([{ path: 'mkdocs.yml', line: 2, column: 10, text: 'a.md' }]);
  });

  test.each([
    [{ 'a.xi': '. [b]\n', 'b.xi': '' }, 'b.xi', 'Big.xi', /a.xi:1: "b" cannot reach Big.xi/],
    [{ 'a.xi': 'A .\n' }, 'a.xi#a', '#[b] c', /cannot be expressed in xi/],
    [{ 'a.xi': 'B[] .\n' }, 'a.xi#b', '#C', /rename the page/],
    [{ 'a.md': '[](x/)\n', 'x/b.md': '' }, 'x/b.md', 'b.md', /would break 1 link/],
    [{ 'a.md': '' }, 'a.md', 'b', /would not be read as markdown/],
    [{ 'a.md': '# A\n', 'b.md': '' }, 'a.md#a', 'b.md#B', /within its file/],
    [{ 'a.md': '# A\n' }, 'a.md#a', 'a.md# ', /title is empty/],
    [{ 'a.md': '# A\n' }, 'a.md', 'a.md#B', /names a heading/],
    [{ 'a.adoc': '[#x]\n== A\n\n[#y]\n== B\n' }, 'a.adoc#x', '#y', /has the id "y" already/],
    [{ 'x/a.md': '' }, 'x', 'x/y', /into itself/],
    [{}, 'a.md', 'b.md', /no file or folder "a.md"/],
  ])('refuses in %j: %s to %s', (files, from, to, message) =>
    expect(base(files).plan(planRename, from, to)).rejects.toThrow(message),
  );
});

describe('extract and inline', () => {
  test.each([
    [
      'levels, links and inbound anchors',
      {
        'a.md': '# T\n\n## A\n\n![](i.png) [](#b)\n\n### Deep\n\n## B\n\n[](#deep)\n',
        'b.md': '[](a.md#a)\n',
        'i.png': '',
      },
      ['a.md#a', { key: 'x/{{slug}}' }],
      {
        'a.md': '# T\n\n[A](x/a.md)\n\n## B\n\n[](x/a.md#deep)\n',
        'b.md': '[](x/a.md#a)\n',
        'x/a.md': '# A\n\n![](../i.png) [](../a.md#b)\n\n## Deep\n',
      },
    ],
    [
      'a later section keeps its place in the outline',
      { 'a.md': '# T\n\n## A\n\n## B\n\nText\n' },
      ['a.md#b'],
      { 'a.md': '# T\n\n## A\n\n## B\n\n[B](b.md)\n', 'b.md': '# B\n\nText\n' },
    ],
    [
      'all subsections, with suffixes',
      { 'a.md': '# T\r\n\r\n## A\r\n\r\n1\r\n\r\n## A\r\n\r\n2\r\n' },
      ['a.md', { all: true }],
      {
        'a.md': '# T\r\n\r\n[A](a-1.md)\r\n\r\n[A](a-2.md)\r\n',
        'a-1.md': '# A\r\n\r\n1\r\n',
        'a-2.md': '# A\r\n\r\n2\r\n',
      },
    ],
    [
      'wiki links',
      { ...OBSIDIAN, 'a.md': '# T\n\n## B c\n\n[[#T]]\n' },
      ['a.md#B c', { key: '{{title}}' }],
      { 'a.md': '# T\n\n[[B c]]\n', 'B c.md': '# B c\n\n[[a#T]]\n' },
    ],
    ['keys', { '.iwe/x': '', 'a.md': '# T\n\n## B\n' }, ['a.md#b'], { 'a.md': '# T\n\n[B](b)\n', 'b.md': '# B\n' }],
    [
      'mdBook, where a new file would be no page',
      { ...BOOK, 'src/a.md': '# T\n\n## C\n', 'src/b.md': '[](a.md#c)\n' },
      ['src/a.md#c'],
      { 'src/a.md': '# T\n\n{{#include c.md}}\n', 'src/c.md': '## C\n' },
    ],
    [
      'AsciiDoc',
      { 'a.adoc': '= T\n\n<<x>>\n\n[#x]\n== B\n\n=== C\n' },
      ['a.adoc#x'],
      { 'a.adoc': '= T\n\n<<x>>\n\ninclude::b.adoc[leveloffset=+1]\n', 'b.adoc': '[#x]\n= B\n\n== C\n' },
    ],
    [
      'Antora',
      { ...ANTORA, 'modules/ROOT/pages/a.adoc': '= T\n\n== B\n\nText\n' },
      ['modules/ROOT/pages/a.adoc#_b'],
      {
        'modules/ROOT/pages/a.adoc': '= T\n\ninclude::partial$b.adoc[leveloffset=+1]\n',
        'modules/ROOT/partials/b.adoc': '= B\n\nText\n',
      },
    ],
    [
      'Xi',
      { 'a.xi': 'A .\n. [1#] [a#b c]\n  First .\n  B c .\n  . [#1]\n' },
      ['a.xi#b c', { key: '{{title}}' }],
      { 'a.xi': 'A .\n. [1#] [b c#b c]\n  First .\n. [b c]\n', 'b_c.xi': 'B c .\n. [a##1]\n' },
    ],
    [
      'IATF',
      { 'a.iatf': iatf('{#a}\n{@b}\n{/a}\n\n{#b}\n# B\n{/b}\n') },
      ['a.iatf#b'],
      {
        'a.iatf': iatf('{#a}\n[b](b.iatf#b)\n{/a}\n\n{#b}\n[B](b.iatf)\n{/b}\n'),
        'b.iatf': expect.stringMatching(/^:::IATF\n@title: B\n.*# B \{#b \| lines:16-18 .*\n\{#b\}\n# B\n\{\/b\}\n$/s),
      },
    ],
  ])('%s', async (_, files, args, changed) => {
    const kb = base(files);
    const { addresses } = await kb.plan(planExtract, ...args);
    expect(await kb.run(planExtract, ...args)).toEqual({ ...files, ...changed });
    for (const address of addresses) await kb.run(planInline, address);
    expect(kb.files()).toEqual(files);
  });

  test('definitions and footnotes go where they are used', async () => {
    const text =
      '# T\n\n[both] [rest]\n\n## A\n\n[both] [^n]\n\n[rest]: /r\n\n## B\n\n[both]: i.png\n[deep]: /d\n\n[^n]: See [deep].\n';
    const kb = base({ 'doc.md': text, 'i.png': '', r: '', d: '' });
    expect(await kb.run(planExtract, 'doc.md#a', { key: 'x/a' })).toMatchObject({
      'doc.md': '# T\n\n[both] [rest]\n\n[A](x/a.md)\n\n[rest]: /r\n\n## B\n\n[both]: i.png\n',
      'x/a.md': '# A\n\n[both] [^n]\n\n[both]: ../i.png\n[deep]: /d\n\n[^n]: See [deep].\n',
    });
    expect((await kb.run(planInline, 'x/a.md'))['doc.md'].match(/\[both.*\]:/g)).toEqual(['[both]:']);
    expect(await kb.findings()).toEqual([]);
  });

  test('labels that mean something else are changed', async () => {
    const kb = base({
      'a.md': '# A\n\n[x][^1]\n\n[B](b.md)\n\n[x]: https://a.example\n[^1]: One\n',
      'b.md': '# B\n\n[x] [y][X] [^1]\n\n[x]: https://b.example\n\n[^1]: Two\n',
    });
    expect((await kb.run(planInline, 'b.md'))['a.md']).toContain(
      '## B\n\n[x][x-1] [y][x-1] [^1-1]\n\n[x-1]: https://b.example\n\n[^1-1]: Two\n',
    );
  });

  test('links to the note lead to its section, which takes in no text of its parent', async () => {
    const kb = base({
      'a.md': '# A\n\n[B](b.md)\n\nMore.\n\n## C\n',
      'b.md': '# B\n\nText\n',
      'c.md': 'See [B](b.md).\n',
    });
    expect(await kb.run(planInline, 'a.md#L3')).toEqual({
      'a.md': '# A\n\nMore.\n\n## B\n\nText\n\n## C\n',
      'c.md': 'See [B](a.md#b).\n',
    });
  });

  test('a page title in Xi becomes a heading', async () => {
    const kb = base({ 'a.xi': 'A .\n. [b]\n', 'b.xi': 'B @\n. Text.\nC .\n. More.\n' });
    expect(await kb.run(planInline, 'b.xi')).toEqual({ 'a.xi': 'A .\n  B .\n  . Text.\n    C .\n    . More.\n' });
  });

  test('a note can be kept', async () => {
    const files = { 'a.md': '# A\n\n[B](b.md)\n', 'b.md': '---\ntags: x\n---\n\n# B\n', 'c.md': 'See [B](b.md#b).\n' };
    await expect(base(files).plan(planInline, 'b.md')).rejects.toThrow(/front matter of b.md would be lost/);
    expect(await base(files).run(planInline, 'b.md', { keep: true })).toEqual({ ...files, 'a.md': '# A\n\n## B\n' });
  });

  test.each([
    ['{{parent.slug}}-{{slug}}', 'docs/users-guide-set-up.md'],
    ['{{source.file}} {{title}}', 'docs/guide Setup.md'],
    ['{{source.path}}/{{today}}/{{source.slug}}', 'docs/2024-01-15/users-guide.md'],
    ['/{{source.title}}.markdown', "User's Guide.markdown"],
    ['Guide', 'docs/Guide-1.md'],
  ])('the key %s', async (key, path) => {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(2024, 0, 15) });
    const { addresses } = await base({ 'docs/guide.md': "# User's Guide\n\n## Set/up\n" }).plan(
      planExtract,
      'docs/guide.md#setup',
      { key },
    );
    expect(addresses).toEqual([path]);
  });

  test.each([
    [planExtract, { 'a.md': '# A\n' }, ['a.md'], /is no section/],
    [planExtract, { 'a.md': '# A\n' }, ['a.md#a', { all: true }], /no subsections/],
    [planExtract, { 'a.md': '# A\n' }, ['a.md#a', { key: '{{slag}}' }], /Did you mean "slug"/],
    [planInline, { 'a.md': '[](c.md)\n', 'b.md': '[](c.md)\n', 'c.md': '' }, ['c.md'], /Name one: a.md#L1, b.md#L1/],
    [planInline, { 'a.md': 'See [](b.md).\n', 'b.md': '' }, ['b.md'], /No block reference/],
    [planInline, { 'a.md': '[](b.adoc)\n', 'b.adoc': '' }, ['b.adoc'], /cannot be expressed in markdown/],
    [planInline, { 'a.md': '###### A\n\n[](b.md)\n', 'b.md': '# B\n' }, ['b.md'], /level 7/],
  ])('refusal %#', (operation, files, args, message) =>
    expect(base(files).plan(operation, ...args)).rejects.toThrow(message),
  );
});

describe('edit', () => {
  const TEXT = '# T\n\n## A\n\nOne\n\n### Sub\n\n## B\n\nTwo';

  test.each([
    ['a', { kind: 'replace', content: 'New' }, '# T\n\n## A\n\nNew\n\n## B\n\nTwo'],
    ['a', { kind: 'replace', content: '## C\r\nNew\r\n' }, '# T\n\n## C\nNew\n\n## B\n\nTwo'],
    ['b', { kind: 'replace', content: '## B\n\nTwo\n' }, TEXT],
    ['a', { kind: 'before', content: 'New' }, '# T\n\nNew\n\n## A\n\nOne\n\n### Sub\n\n## B\n\nTwo'],
    ['a', { kind: 'after', content: 'New' }, '# T\n\n## A\n\nOne\n\n### Sub\n\nNew\n\n## B\n\nTwo'],
    ['a', { kind: 'append', content: 'New' }, '# T\n\n## A\n\nOne\n\nNew\n\n### Sub\n\n## B\n\nTwo'],
    ['', { kind: 'append', content: 'New' }, `${TEXT}\n\nNew\n`],
    ['a', { kind: 'delete' }, '# T\n\n## B\n\nTwo'],
    ['b', { kind: 'delete' }, '# T\n\n## A\n\nOne\n\n### Sub\n'],
    ['a', { kind: 'move-after', target: 'a.md#b' }, '# T\n\n## B\n\nTwo\n\n## A\n\nOne\n\n### Sub\n'],
    ['sub', { kind: 'move-after', target: 'a.md#a' }, '# T\n\n## A\n\nOne\n\n## Sub\n\n## B\n\nTwo'],
  ])('#%s %j', async (fragment, action, expected) => {
    expect((await base({ 'a.md': TEXT }).run(planEdit, `a.md#${fragment}`, action))['a.md']).toBe(expected);
  });

  test('links follow a new heading, a shifted repeat, and a move to another file', async () => {
    const kb = base({ 'a.md': TEXT, 'b.md': '# X\n\n[](a.md#a) [](a.md#b)\n' });
    await kb.run(planEdit, 'a.md#a', { kind: 'replace', content: '## C\n\n### B\n' });
    expect(kb.files()['b.md']).toBe('# X\n\n[](a.md#c) [](a.md#b-1)\n');
    await kb.run(planEdit, 'a.md#c', { kind: 'move-after', target: 'b.md#x' });
    expect(kb.files()).toEqual({ 'a.md': '# T\n\n## B\n\nTwo', 'b.md': '# X\n\n[](#c) [](a.md#b)\n\n# C\n\n## B\n' });
  });

  test('a link to included text follows the include', async () => {
    const kb = base({
      'a.adoc': '= A\n\n== S\n\ninclude::p.adoc[]\n',
      'p.adoc': '=== P\n',
      'b.adoc': '= B\n\n== T\n',
      'c.adoc': '= C\n\nxref:a.adoc#_p[]\n',
    });
    const files = await kb.run(planEdit, 'a.adoc#_s', { kind: 'move-after', target: 'b.adoc#_t' });
    expect(files['c.adoc']).toBe('= C\n\nxref:b.adoc#_p[]\n');
  });

  test('a link is broken only by force, and then reported', async () => {
    const kb = base({ 'a.md': '## A\n\n## A\n', 'b.md': '[x](a.md#a) [y](gone.md)\n' });
    await expect(kb.plan(planEdit, 'a.md#a', { kind: 'delete' })).rejects.toThrow(
      /b.md:1: "a.md#a" leads to text that would be gone/,
    );
    const { diagnostics } = await kb.plan(planEdit, 'a.md', { kind: 'replace', content: 'Text\n' }, { force: true });
    expect(diagnostics).toEqual([{ path: 'b.md', diagnostics: [expect.objectContaining({ rule: 'broken-anchor' })] }]);
  });

  test('content that would swallow a link is refused', async () => {
    const kb = base({ 'a.md': '## A\n\n## B\n\n[x](a.md)\n' });
    await expect(kb.plan(planEdit, 'a.md#a', { kind: 'append', content: '```' })).rejects.toThrow(
      /no longer be read as a link/,
    );
  });

  test('definitions that others use outlive their section', async () => {
    const kb = base({ 'a.md': '[x]\n\n## A\n\nText\n\n[x]: https://example.org\n' });
    expect((await kb.run(planEdit, 'a.md#a', { kind: 'delete' }))['a.md']).toBe('[x]\n\n[x]: https://example.org\n');
  });

  test('an IATF section keeps its tags, and the file a fresh index', async () => {
    const kb = base({
      'a.iatf': ':::IATF\n\n===INDEX===\n\n===CONTENT===\n\n{#a}\n@summary: S\n# A\nOld\n{#b}\n{/b}\n{/a}\n',
    });
    await kb.run(planEdit, 'a.iatf#b', { kind: 'replace', content: 'In b' });
    const files = await kb.run(planEdit, 'a.iatf#a', { kind: 'append', content: 'More' });
    expect(files['a.iatf']).toContain('{#a}\n@summary: S\n# A\nOld\n\nMore\n{#b}\nIn b\n{/b}\n{/a}\n');
    expect(await kb.findings()).toEqual([]);
    await expect(kb.plan(planEdit, 'a.iatf#a', { kind: 'after', content: '{#b}\n{/b}' })).rejects.toThrow(
      /the ids are unique/,
    );
  });

  test.each([
    ['a.md#a', { kind: 'replace', content: ' \n' }, /content is empty/],
    ['a.md', { kind: 'delete' }, /whole document/],
    ['a.md#a', { kind: 'move-after', target: 'a.md#sub' }, /is a part of/],
  ])('refuses %s %j', (address, action, message) =>
    expect(base({ 'a.md': TEXT }).plan(planEdit, address, action)).rejects.toThrow(message),
  );
});

describe('attach and new', () => {
  const config = (notes) => ({ '.kblintrc.json': JSON.stringify({ notes }) });
  const setDate = () => vi.useFakeTimers({ toFake: ['Date'], now: new Date(2024, 0, 15) });

  test('a note is attached once, beside the others', async () => {
    setDate();
    const content = '# {{today}}\n\n{{content}}\n\n## Tasks\n';
    const kb = base({
      ...config({ attach: { today: { key: 'daily/{{today}}', content } } }),
      'a.md': '# A [1]\n',
      'b.md': '',
    });
    for (const note of ['a.md', 'b.md', 'a.md']) await kb.run(planAttach, note);
    expect(kb.files()['daily/2024-01-15.md']).toBe(
      '# 2024-01-15\n\n[A \\[1\\]](../a.md)\n\n[b](../b.md)\n\n## Tasks\n',
    );
    expect(await kb.plan(planAttach, 'a.md')).toMatchObject({
      changes: [],
      notices: [expect.stringContaining('already')],
    });
    await expect(kb.plan(planAttach, 'a.md', { to: ['tody'] })).rejects.toThrow(/Did you mean "today"/);
  });

  test.each([
    ['adoc', '= A\n', '= inbox\n\nxref:a.adoc[A]\n\nxref:b.adoc[A]\n'],
    ['xi', 'A @\n', 'inbox @\n\n. [a]\n. [b]\n'],
    ['iatf', iatf('{#a}\n# A\n{/a}\n'), '{#main}\n# inbox\n\n[A](a.iatf)\n\n[A](b.iatf)\n{/main}\n'],
  ])('in .%s', async (extension, text, expected) => {
    const kb = base({
      ...config({ attach: { inbox: { key: 'inbox' } } }),
      [`a.${extension}`]: text,
      [`b.${extension}`]: text,
    });
    for (const name of ['a', 'b', 'a']) await kb.run(planAttach, `${name}.${extension}`);
    expect(kb.files()[`inbox.${extension}`].slice(-expected.length)).toBe(expected);
    expect((await kb.findings()).filter((each) => each.startsWith('inbox'))).toEqual([]);
  });

  test("IWE's own actions are targets", async () => {
    setDate();
    const toml =
      '[library]\npath = "notes"\ndate_format = "%d %b"\n[actions.day]\ntype = "attach"\nkey_template = "{{today}}"\n';
    const files = await base({ '.iwe/config.toml': toml, 'notes/a.md': '# A\n' }).run(planAttach, 'notes/a.md');
    expect(files['notes/15 Jan.md']).toBe('# 15 Jan\n\n[A](a)\n');
  });

  test('a note comes from its template, and overwrites none', async () => {
    setDate();
    const meeting = {
      key: 'meetings/{{today}}-{{slug}}',
      content: '---\ntitle: {{title}}\n---\n\n# {{title}}\n\n{{content}}\n',
    };
    const kb = base(config({ dateFormat: '%Y%m%d', templates: { meeting } }));
    for (const content of ['Text', '{{id}}']) await kb.run(planNewNote, 'Q1: *all*', { template: 'meeting', content });
    expect(await kb.run(planNewNote, '../!')).toMatchObject({
      'meetings/20240115-q1-all.md': '---\ntitle: "Q1: *all*"\n---\n\n# Q1: \\*all\\*\n\nText\n',
      'meetings/20240115-q1-all-1.md': expect.stringContaining('\n{{id}}\n'),
      'untitled.md': '# ../!\n',
    });
  });

  test('deleting an entry reports those that cite it', async () => {
    const entry = (id, more) =>
      `# T\n\n- [${id}] Title\n\n  It shall.\n\n      Id: 01JB8Z3V5N7Q9S1T2W4X6Y8Z0${id.at(-1)}\n${more}`;
    const kb = base({
      '.kblintrc.json': '{"extends": "markspec"}',
      'a.md': entry('SYS_1', ''),
      'b.md': entry('SRS_2', '      Satisfies: SYS_1\n'),
    });
    const { diagnostics } = await kb.plan(planEdit, 'a.md#t', { kind: 'replace', content: 'Gone.' });
    expect(diagnostics).toMatchObject([{ path: 'b.md', diagnostics: [{ rule: 'markspec-reference' }] }]);
  });

  test('an entry gets the next id and a ULID', async () => {
    const kb = base({ '.kblintrc.json': '{"extends": "markspec"}', 'b.md': '# B\n\n## Pump\n\n## Tank\n' });
    await kb.run(planNewEntry, 'First', { series: 'SRS_PMP', address: 'a.md' });
    const files = await kb.run(planNewEntry, 'Second', {
      series: 'SRS',
      address: 'b.md#pump',
      content: 'It shall stop.',
    });
    expect(files['b.md']).toMatch(
      /## Pump\n\n- \[SRS_PMP_0002\] Second\n\n {2}It shall stop.\n\n {6}Id: [0-9A-Z]{26}\n\n## Tank/,
    );
    expect(await kb.findings()).toEqual([]);
  });
});
