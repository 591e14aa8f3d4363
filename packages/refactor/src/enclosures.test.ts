import { read } from '@kblint/knowledge';
import { planEdit, planExtract, planInline } from '@kblint/refactor';
import { describe, expect, test } from 'vitest';
import { base } from '../../../test/support/refactor.ts';

const CLAY = '## Clay\n\nHeavy.\n\n';
const DELETE = { kind: 'delete' };
const MKDOCS = { 'mkdocs.yml': 'docs_dir: .\nmarkdown_extensions: [pymdownx.snippets]\n' };

describe('a section ends with what encloses it', () => {
  // The file, what stands above and below the section, and any other files.
  test.each([
    ['a.md', '<details>\n<summary>More</summary>\n\n', '</details>\n'],
    ['a.md', '<div><section>\n\n', '</section></div>\n'],
    ['a.mdx', '<Tabs>\n<TabItem>\n\n', '</TabItem>\n<TabItem>\n\nOther.\n\n</TabItem>\n</Tabs>\n'],
    ['a.mdx', '```mdx-code-block\n<Tabs>\n```\n\n', '```mdx-code-block\n</Tabs>\n```\n'],
    ['a.md', '::::tabs\n:::tab\n\n', ':::\n::::\n'],
    ['a.md', '::: zone pivot="a"\n\n', '::: zone-end\n'],
    ['a.md', '/// details | More\n\n', '///\n', MKDOCS],
    ['a.md', '```{note}\n\n', '```\n', { 'conf.py': 'extensions = ["myst_parser"]' }],
    ['a.md', '{% if a %}\n\n', '{% else %}\n\nOther.\n\n{% endif %}\n'],
    ['a.md', '{{% tab %}}\n\n', '{{% /tab %}}\n'],
    ['a.md', '<!-- ANCHOR: part -->\n\n', '<!-- ANCHOR_END: part -->\n'],
    ['a.md', '<!-- prettier-ignore-start -->\n\n', '<!-- prettier-ignore-end -->\n'],
  ])('%s: %j', async (name, opening, closing, others = {}) => {
    const around = (text) => `# Soil\n\n${opening}${text}${closing}\nMulch.\n\n## Sand\n\nLight.\n`;
    const files = { ...others, [name]: around(CLAY) };
    const address = `${name}#clay`;
    expect((await base(files).plan(read, [address])).parts[0].content).toBe(CLAY);
    expect((await base(files).run(planEdit, address, DELETE))[name]).toBe(around(''));
    expect((await base(files).run(planEdit, address, { kind: 'replace', content: 'Wet.' }))[name]).toBe(
      around('## Clay\n\nWet.\n\n'),
    );
    for (const kind of ['after', 'append'])
      expect((await base(files).run(planEdit, address, { kind, content: 'Wet.' }))[name]).toBe(
        around(`${CLAY}Wet.\n\n`),
      );
    expect((await base(files).run(planEdit, address, { kind: 'move-after', target: `${name}#sand` }))[name]).toBe(
      `${around('')}\n## Clay\n\nHeavy.\n`,
    );
    const notes = base(files);
    const note = name.replace('a', 'clay');
    expect(await notes.run(planExtract, address)).toMatchObject({
      [name]: around(`[Clay](${note})\n\n`),
      [note]: '# Clay\n\nHeavy.\n',
    });
    expect(await notes.run(planInline, note)).toEqual(files);
  });

  test.each([
    ['ifdef::pro[]\n', 'endif::[]\n'],
    ['// tag::part[]\n', '// end::part[]\n'],
  ])('AsciiDoc: %j', async (opening, closing) => {
    const around = (text) => `= Soil\n\n== Loam\n\nRich.\n\n${opening}\n${text}\n${closing}\nMulch.\n\n== Sand\n`;
    const files = { 'a.adoc': around('== Clay\n\nHeavy.\n') };
    expect(await base(files).run(planExtract, 'a.adoc#_clay')).toEqual({
      'a.adoc': around('include::clay.adoc[leveloffset=+1]\n'),
      'clay.adoc': '= Clay\n\nHeavy.\n',
    });
    const rest = files['a.adoc'].replace('== Loam\n\nRich.\n\n', '');
    expect(await base(files).run(planEdit, 'a.adoc#_loam', DELETE)).toEqual({ 'a.adoc': rest });
  });

  test('text leaves and enters an indented container', async () => {
    const around = (text) => `# Soil\n\n!!! note\n\n${text}\nMulch.\n`;
    const files = { ...MKDOCS, 'a.md': around('    ## Clay\n\n    Heavy.\n') };
    const notes = base(files);
    expect(await notes.run(planExtract, 'a.md#clay')).toMatchObject({
      'a.md': around('    [Clay](clay.md)\n'),
      'clay.md': '# Clay\n\nHeavy.\n',
    });
    expect(await notes.run(planInline, 'clay.md')).toEqual(files);
    const after = await notes.run(planEdit, 'a.md#clay', { kind: 'append', content: 'Wet.' });
    expect(after['a.md']).toBe(around('    ## Clay\n\n    Heavy.\n\n    Wet.\n'));
  });

  test('text that a template must not read stays so', async () => {
    const after = await base({ 'a.md': '{% raw %}\n\n## Clay\n\n`{{ x }}`\n\n{% endraw %}\n' }).run(
      planExtract,
      'a.md#clay',
    );
    expect(after['clay.md']).toBe('{% raw %}\n\n# Clay\n\n`{{ x }}`\n\n{% endraw %}\n');
  });

  test('marks in code, and tags that need no partner, are text', async () => {
    const text = '## Clay\n\nUse <p>, <name>, `</div>` or `{% endif %}`.\n\n```\n</details>\n:::\n```\n\n';
    const notes = base({ 'a.md': `\`{% if a %}\`\n\n${text}## Sand\n` });
    expect(await notes.run(planEdit, 'a.md#clay', DELETE)).toEqual({ 'a.md': '`{% if a %}`\n\n## Sand\n' });
  });

  test.each([
    ['a.md#clay', '<details>\n\n## Clay\n\nHeavy.</details>\n', '<details>, which closes on line 5'],
    ['a.md#clay', '## Clay\n\n<div>\n\nHeavy.\n\n## Sand\n\n</div>\n', '<div>, which opens on line 3'],
    ['a.md#clay', '## Clay\n\n</div>\n', 'is never opened'],
    ['a.md#box', '<div id="box">\n\nHeavy.\n\n</div>\n', '<div>'],
    ['a.adoc#_clay', '== Clay\n\nendif::[]\n', 'the conditional'],
  ])('refuses %s in %j', async (address, text, reason) => {
    const notes = base({ [address.split('#')[0]]: text });
    await expect(notes.plan(planEdit, address, DELETE)).rejects.toThrow(reason);
    expect((await notes.plan(planEdit, address, DELETE, { force: true })).changes).toHaveLength(1);
  });
});

describe('an include that counts lines', () => {
  const PARTS = '== Clay\n\nheavy\n\nwet\n\n== Sand\n\nlight\n';
  const book = (lines) => base({ 'b.adoc': `= B\n\ninclude::p.adoc[${lines}]\n`, 'p.adoc': PARTS });

  test.each([
    ['lines=3..5', 'clay.adoc[lines=3..5]'],
    ['lines=7..9', 'p.adoc[lines=3..5]'],
    ['lines="7, 9..-1"', 'p.adoc[lines="3, 5..-1"]'],
    ['lines=1..5;9', 'p.adoc[lines=1;5]'],
  ])('%s follows an extract', async (lines, include) =>
    expect((await book(lines).run(planExtract, 'p.adoc#_clay'))['b.adoc']).toBe(`= B\n\ninclude::${include}\n`),
  );

  test('refuses to part or remove its lines', async () => {
    await expect(book('lines=5..9').plan(planExtract, 'p.adoc#_clay')).rejects.toThrow('b.adoc:3 includes lines');
    await expect(book('lines=3').plan(planEdit, 'p.adoc#_clay', DELETE)).rejects.toThrow('b.adoc:3 includes lines');
  });

  test.each([
    [{ 'book.toml': '[book]\nsrc = "."\n' }, '{{#include p.md:3:5}}', '{{#include p.md:5:7}}'],
    [{ 'book.toml': '[book]\nsrc = "."\n' }, '{{#include p.md:3}}', '{{#include p.md:5}}'],
    [MKDOCS, '--8<-- "p.md:3"', '--8<-- "p.md:5"'],
    [{ '.vitepress/config.js': '' }, '<!--@include: ./p.md{3,}-->', '<!--@include: ./p.md{5,}-->'],
  ])('follows an edit in Markdown: %#', async (host, before, after) => {
    const notes = base({ ...host, 'b.md': `${before}\n`, 'p.md': '## Clay\n\nheavy\n\nwet\n' });
    expect((await notes.run(planEdit, 'p.md#clay', { kind: 'before', content: 'New.' }))['b.md']).toBe(`${after}\n`);
  });
});
