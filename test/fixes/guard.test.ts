import { lint } from '@kblint/api';
import { describe, expect, test } from 'vitest';
import { folder, read } from '../support/index.ts';

const PAGE = 'docs/page.md';
const MKDOCS = { 'mkdocs.yml': 'site_name: Garden\n' };
const JEKYLL = { '_config.yml': 'title: Garden\n' };
const HUGO = { 'hugo.toml': 'contentDir = "docs"\n' };
const DOCUSAURUS = { 'docusaurus.config.js': 'export default {};\n' };

async function fixed(text, config, files = {}, options = {}) {
  const cwd = folder({ ...files, [PAGE]: text });
  await lint(PAGE, { cwd, config, fix: true, ...options });
  return read(cwd, PAGE);
}

async function fixable(text, config, files = {}) {
  const report = await lint(PAGE, { cwd: folder({ ...files, [PAGE]: text }), config });
  return report.files.flatMap(({ diagnostics }) => diagnostics.map((each) => `${each.rule} ${each.fixable}`));
}

describe('a passage that the host reads in its own way stays, and the rest is fixed', () => {
  const tidy = { extends: 'style', formatters: { wrap: { mode: 'unwrap' } } };

  test.each([
    ['a list that cannot interrupt text', MKDOCS, 'Bring:\n* a spade'],
    ['a list that is nested too little', MKDOCS, '- Beds\n  - North'],
    ['strong text in emphasis', MKDOCS, '*a **b** c*'],
    ['line ends that the site shows', { 'mkdocs.yml': 'site_name: A\nmarkdown_extensions: [nl2br]\n' }, 'a\nb'],
    ['a table that touches text', JEKYLL, 'Sizes:\n|a|b|\n|-|-|\n|c|d|'],
    ['emphasis that is a part of an id', HUGO, '## The *first* bed'],
    ['a list in the description of a term', HUGO, 'Loam\n: Soil with:\n\n  - sand'],
    ['the content of a shortcode', HUGO, '{{< sample >}}\n* a \n\n\n* b\n{{< /sample >}}'],
    ['text in an attribute', DOCUSAURUS, '<Sample\n  code={`a \n\n\nb`}\n/>'],
    ['a block of an unknown template language', {}, '{% filter upper %}\n* *a* \n{% endfilter %}'],
    ['a comment of an unknown template language', {}, '{# *a*\nb #}'],
    ['TeX on an unknown host', {}, '\\[\na\n+ b\n\\]'],
  ])('%s', async (_, files, passage) => {
    expect(await fixed(`*Top*\n\n${passage}\n\n*End*\n`, tidy, files)).toBe(`_Top_\n\n${passage}\n\n_End_\n`);
  });

  test('but Markdown that a tag only repeats or leaves out is fixed', async () => {
    expect(await fixed('{% if a %}\n\n*b*\n\n{% endif %}\n', tidy)).toBe('{% if a %}\n\n_b_\n\n{% endif %}\n');
  });

  test('even under unsafe fixes, if it is a template tag', async () => {
    const text = '# Top\n\n{{ a ** b ** c }}\n';
    expect(await fixed(text, { extends: 'markdownlint' }, {}, { unsafeFixes: true })).toBe(text);
  });
});

describe('heading levels', () => {
  const [skipped, closed] = ['# Garden\n\n### Beds\n', '# Garden\n\n## Beds\n'];

  test.each([
    ['are closed in plain Markdown', {}, {}, closed],
    ['are closed in a vault', { '.obsidian/app.json': '{}' }, {}, closed],
    ['stay on a generated site', MKDOCS, {}, skipped],
    ['stay there under another flavor', MKDOCS, { flavor: 'github' }, skipped],
    ['are closed there if the config names the formatter', MKDOCS, { formatters: { 'heading-levels': true } }, closed],
  ])('%s', async (_, files, settings, expected) => {
    const config = { extends: 'recommended', ...settings };
    expect(await fixable(skipped, config, files)).toEqual([`heading-increment ${expected === closed}`]);
    expect(await fixed(skipped, config, files)).toBe(expected);
  });
});

describe('a finding is not counted as fixable', () => {
  const only = (...names) => ({
    extends: [],
    flavor: 'github',
    rules: Object.fromEntries(names.map((name) => [name, 'error'])),
  });

  test('where the real host holds its fix back', async () => {
    const [text, config] = ['Bring: \n- a spade\n', only('no-trailing-spaces', 'blanks-around-lists')];
    expect(await fixable(text, config)).toEqual(['no-trailing-spaces true', 'blanks-around-lists true']);
    expect(await fixable(text, config, MKDOCS)).toEqual(['no-trailing-spaces true', 'blanks-around-lists false']);
  });

  test('where verification drops a fix that a plugin calls safe', async () => {
    const create = ({ document, report }) => ({
      emphasis: (node) =>
        report(node, 'Emphasis', { fix: { ...node, text: document.slice(node) === '*a*' ? '_a_' : 'c' } }),
    });
    const plugins = [{ name: 'own', rules: [{ name: 'plain', kind: 'token', fix: 'safe', description: 'A', create }] }];
    const text = `# Top\n\n${'Text.\n\n'.repeat(4)}*a*\n\n${'Text.\n\n'.repeat(4)}*b*\n`;
    expect(await fixable(text, { ...only('own/plain'), plugins })).toEqual(['own/plain true', 'own/plain false']);
  });
});

test('a table of contents nests as its host needs', async () => {
  const output = await fixed('<!-- toc -->\n<!-- /toc -->\n\n## A\n\n### B\n', { extends: 'style' }, MKDOCS);
  expect(output).toContain('- [A](#a)\n    - [B](#b)\n');
});
