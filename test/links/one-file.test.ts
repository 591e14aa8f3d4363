import { lint } from '@kblint/api';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder } from '../support/index.ts';

/** Each has its markers, the folder of its pages, and how a page includes or calls another. */
const SITES = {
  mkdocs: [
    {
      'mkdocs.yml': 'hooks: [h.py]\nmarkdown_extensions: [pymdownx.snippets]\n',
      'h.py': 'def on_page_markdown(): pass',
    },
    'docs',
    (name) => `--8<-- "docs/${name}.md"`,
  ],
  'docusaurus, from beside': [
    { 'website/docusaurus.config.js': "export default { presets: [['classic', { docs: { path: '../docs' } }]] };" },
    'docs',
    (name, index) => `import P${index} from '@site/../docs/${name}.md';\n\n<P${index} />`,
  ],
  hugo: [
    { 'hugo.toml': 'theme = "t"', 'layouts/shortcodes/part.html': '{{ (site.GetPage (.Get 0)).RawContent }}' },
    'content',
    (name) => `{{% part "/${name}" %}}`,
  ],
  mdbook: [{ 'book.toml': '[preprocessor.own]' }, 'src', (name) => `{{#include ${name}.md}}`],
  myst: [{ 'docs/conf.py': 'extensions = ["myst_parser"]' }, 'docs', (name) => `(${name})=\n## Label`],
  inferred: [{}, 'text', (name) => `[[${name}]]`],
};

const NAMES = ['a', 'b', 'c', 'x/d', 'x/e', '_f', 'gone', 'x/lost'];
const FORMS = [(to) => `${to}.md`, (to) => `/${to}`, (to) => `/docs/${to}`, (to) => `../${to}/`, (to) => to, () => ''];
const link = fc.record({
  to: fc.constantFrom(...NAMES),
  form: fc.nat(FORMS.length),
  id: fc.constantFrom('', '#a', '#xd', '#no'),
});
const site = fc.array(fc.array(link, { maxLength: 8, size: 'max' }), { minLength: 6, maxLength: 6 });

test.each(Object.entries(SITES))(
  '%s: one file gets the link reports of a full run',
  async (_, [markers, root, call]) => {
    let reports = 0;
    const property = fc.asyncProperty(site, fc.nat(FORMS.length - 1), async (pages, habit) => {
      const line = ({ to, form, id }, index) =>
        form === FORMS.length ? call(to, index) : `[x](${FORMS[form % 2 ? habit : form](to)}${id})`;
      const texts = pages.map((links, index) => [
        `${root}/${NAMES[index]}.md`,
        [`# ${NAMES[index]}`, ...links.map(line), ''].join('\n\n'),
      ]);
      const cwd = folder({ '.git/HEAD': '', ...markers, ...Object.fromEntries(texts) });
      const rules = Object.fromEntries(
        ['broken-link', 'broken-anchor', 'ambiguous-link', 'unresolved-include', 'unchecked-link'].map((name) => [
          name,
          'error',
        ]),
      );
      const options = { cwd, config: { extends: [], rules } };
      const { files } = await lint('.', options);
      for (const [path] of texts) {
        const whole = files.find((file) => file.path === path);
        expect((await lint(path, options)).files).toEqual([whole]);
        reports += whole.diagnostics.length;
      }
    });
    await fc.assert(property, { seed: 13, numRuns: 6 });
    expect(reports).toBeGreaterThan(20);
  },
);
