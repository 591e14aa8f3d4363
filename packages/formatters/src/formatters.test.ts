import { lint, lintText } from '@kblint/api';
import { describe, expect, test } from 'vitest';
import { folder, kblint, read } from '../../../test/support/index.ts';

// Each formatter's page holds its plain cases. These are the ones that need other files, hosts or languages.

const ULID = /\b[0-7][0-9A-HJKMNP-TV-Z]{25}\b/g;
const only = (name, options = true, flavor = undefined) => ({ extends: [], flavor, formatters: { [name]: options } });

/** The text after `--fix`, which a second run has to leave alone. */
async function fixed(text, config, { path = 'doc.md', files = {} } = {}) {
  const options = { cwd: folder({ ...files, [path]: text }), path, config, fix: true };
  const { output, diagnostics } = await lintText(text, options);
  expect(diagnostics.filter(({ rule }) => rule === 'rule-error' || rule === 'fix-conflict')).toEqual([]);
  expect((await lintText(output, options)).output).toBe(output);
  return output;
}

describe('in other languages', () => {
  test.each([
    ['heading-levels', 'a.adoc', '= A\n\n== B\n\n==== C\n\n===== D\n', '= A\n\n== B\n\n=== C\n\n==== D\n'],
    ['heading-levels', 'a.xi', 'A .\n    B .\n    . Text.\n', 'A .\n  B .\n  . Text.\n'],
    ['list-numbering', 'a.adoc', '1. a\n2. b\n4. c\n', '1. a\n2. b\n3. c\n'],
    ['whitespace', 'a.adoc', 'a \n\n\n\nb', 'a\n\nb\n'],
    ['whitespace', 'a.xi', 'A .\n. Text \n\n\n\nB .', 'A .\n. Text\n\nB .\n'],
    ['link-titles', 'a.adoc', 'See xref:b.adoc[].\n', 'See xref:b.adoc[Beds].\n'],
    ['link-titles', 'a.md', 'See [](b.adoc).\n', 'See [Beds](b.adoc).\n'],
  ])('%s formats %s', async (name, path, before, after) => {
    expect(await fixed(before, only(name), { path, files: { 'b.adoc': '= Beds\n\n== North\n' } })).toBe(after);
  });

  test.each([
    ['takes no level after an include for a skip', '== A\n\ninclude::b.adoc[]\n\n==== B\n\n==== C\n'],
    ['leaves a heading above included ones', '== A\n\n==== B\n\ninclude::b.adoc[]\n'],
  ])('heading-levels %s', async (_, text) => {
    expect(await fixed(text, only('heading-levels'), { path: 'a.adoc', files: { 'b.adoc': 'Text.\n' } })).toBe(text);
  });
});

describe('link-titles', () => {
  const files = { 'v1.2.md': '# A *b* [c] | d\n', 'note.md': '---\ntitle: Front\n---\n\n# First\n' };

  test.each([
    ['escapes a title', {}, '| [](v1.2.md) |\n| - |\n', '| [A b \\[c\\] \\| d](v1.2.md) |\n| - |\n'],
    ['prefers front matter', {}, '[](note.md)\n', '[Front](note.md)\n'],
    ['can pass over front matter', { key: '' }, '[](note.md)\n', '[First](note.md)\n'],
    ['adds an extension to a name with a dot', { extension: 'add' }, '[a](v1.2)\n', '[a](v1.2.md)\n'],
    ['drops an extension', { extension: 'drop' }, '[a]\n\n[a]: note.md#first\n', '[a]\n\n[a]: note#first\n'],
    ['gives wiki links an alias when asked', { scope: 'all', wiki: true }, '[[note]]\n', '[[note|Front]]\n'],
  ])('%s', async (_, options, before, after) => {
    expect(await fixed(before, only('link-titles', options, 'iwe'), { files })).toBe(after);
  });

  test.each([
    ['a wiki link', '[[note]] and [[note|mine]]\n'],
    ['a badge', '[![a](a.png)](note.md)\n'],
    ['a link in the title that it copies', '# See [me](doc.md)\n'],
    ['a dead link, without --unsafe-fixes', '[a](gone.md)\n'],
  ])('leaves %s', async (_, text) => {
    expect(await fixed(text, only('link-titles', { scope: 'all', dead_links: 'text' }, 'iwe'), { files })).toBe(text);
  });
});

describe('ulid', () => {
  test.each([
    ['an empty file', '', '---\nid: ULID\n---\n'],
    ['empty front matter', '---\n---\n', '---\nid: ULID\n---\n'],
    ['a flow map', '---\n{a: 1}\n---\n', '---\n{id: ULID, a: 1}\n---\n'],
    ['JSON', '{\n  "a": 1\n}\n', '{\n  "id": "ULID",\n  "a": 1\n}\n'],
    ['CRLF', '\ufeff---\r\na: |+\r\n  b\r\n\r\n---\r\n', '\ufeff---\r\nid: ULID\r\na: |+\r\n  b\r\n\r\n---\r\n'],
    ['a document that starts with a list', '- a\n- b\n', '---\nid: ULID\n---\n\n- a\n- b\n'],
  ])('stamps %s', async (_, before, after) => {
    expect((await fixed(before, only('ulid'))).replace(ULID, 'ULID')).toBe(after);
  });

  test.each(['id: 0', 'id: ""', 'id: null', '"id": a', '- a', 'a: [', 'Just a sentence'])('leaves %j', async (yaml) => {
    expect(await fixed(`---\n${yaml}\n---\n`, only('ulid'))).toBe(`---\n${yaml}\n---\n`);
  });

  test('gives every file its own id, across threads', () => {
    const names = Array.from({ length: 60 }, (_, index) => `${index}.md`);
    const cwd = folder({
      '.kblintrc.json': JSON.stringify(only('ulid')),
      ...Object.fromEntries(names.map((name) => [name, '# A\n'])),
    });
    expect(kblint(cwd, ['format', '--jobs', '3']).status).toBe(0);
    expect(new Set(names.flatMap((name) => read(cwd, name).match(ULID) ?? [])).size).toBe(names.length);
  });
});

describe('style', () => {
  const wrapped = (flavor) => ({ extends: 'style', flavor, formatters: { wrap: { width: 12 } } });

  test('keeps zeros that pad numbers', async () => {
    expect(await fixed('01. a\n02. b\n04. c\n', { extends: 'style' })).toBe('01. a\n02. b\n03. c\n');
  });

  test('nests lists by four spaces for MkDocs, in admonitions too', async () => {
    const text = '- a\n    - b\n\n!!! note\n\n    - a\n        - b\n';
    expect(await fixed(text.replaceAll('-', '*'), { extends: 'style', flavor: 'mkdocs' })).toBe(text);
  });

  test.each([
    ['obsidian', 'The beans came up well.\nThe\npeas did not.\n'],
    ['jekyll', '{% if a and b %}\nBeans.\n{% endif %}\n\n- Peas\n{: .wide .red }\n'],
    ['docusaurus', ':::tip The first frost\nBeans.\n:::\n'],
    ['github', '中文的句子很长很长\n没有空格。\n'],
    ['github', '- a\n\t- b\n'],
    ['github', '<!-- prettier-ignore -->\n* The *beans* came up well.\n'],
    ['github', '<!-- markdownlint-disable MD004 MD013 -->\n\n* The beans came up well.\n'],
    ['github', '    code\n\n  3. Text\n\n     Code?\n'],
  ])('leaves alone, for %s: %j', async (flavor, text) => {
    expect(await fixed(text, wrapped(flavor))).toBe(text);
  });

  test("agrees with markdownlint's rules that follow a document's first style", async () => {
    const output = await fixed('# A\n\n* *a*\n\nb\n\n- _c_\n', { extends: ['markdownlint', 'style'] });
    expect(output).toBe('# A\n\n- _a_\n\nb\n\n- _c_\n');
  });

  test.each(['style', 'markdownlint'])(
    '%s adds no blank line that a renderer would loosen a list for',
    async (preset) => {
      const text = '# A\n\n> - a\n> > b\n';
      expect(await fixed(text, { extends: preset })).toBe(text);
    },
  );

  test('lets other formatters restyle a table of contents', async () => {
    const formatters = { bullets: { style: 'plus' }, 'link-titles': { scope: 'all' }, wrap: { width: 8 } };
    const output = await fixed('<!-- toc -->\n<!-- /toc -->\n\n## A  `b` c\n', { extends: 'style', formatters });
    expect(output).toBe('<!-- toc -->\n\n+ [A b c](#a--b-c)\n\n<!-- /toc -->\n\n## A  `b` c\n');
  });

  test('reports untidy text, and --fix clears it all', async () => {
    const cwd = folder({ 'doc.md': '#  A\nb \n\n\nc' });
    const warnings = async (fix) => (await lint('.', { cwd, config: { extends: 'style' }, fix })).summary.warnings;
    expect([await warnings(false), await warnings(true)]).toEqual([5, 0]);
  });
});
