import { lint } from '@kblint/api';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asShown, liquidAndKramdown, mdx, pythonMarkdown } from '../support/engines.ts';
import { folder, read } from '../support/index.ts';
import { kramdownPages, mdxPages, pythonMarkdownPages } from '../support/site-pages.ts';

// For a longer search: FUZZ_SEED=7 FUZZ_RUNS=2000 npx vitest run test/fixes/engines.test.ts --testTimeout 0
const SEARCH = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 60) };

const SITES = [
  {
    engine: 'Python-Markdown',
    needs: 'python3 with markdown and pymdown-extensions',
    render: pythonMarkdown(),
    pages: pythonMarkdownPages,
    marker: { 'mkdocs.yml': 'site_name: A\nmarkdown_extensions: [extra, admonition, pymdownx.arithmatex]\n' },
    matter: '',
  },
  {
    engine: 'kramdown',
    needs: 'ruby with liquid and kramdown-parser-gfm',
    render: liquidAndKramdown(),
    pages: kramdownPages,
    marker: { '_config.yml': 'title: A\n' },
    matter: '---\nlayout: page\n---\n',
  },
  {
    engine: 'MDX',
    render: mdx(),
    pages: mdxPages,
    marker: { 'docusaurus.config.js': 'export default {};\n' },
    matter: '',
  },
];

const CONFIGS = {
  recommended: { extends: 'recommended' },
  style: { extends: 'style' },
  markdownlint: { extends: 'markdownlint' },
  'style, with the other options': {
    extends: 'style',
    formatters: {
      bullets: { style: 'asterisk' },
      emphasis: { style: 'asterisk', strong: 'underscore' },
      fences: { style: 'tilde' },
      headings: { style: 'setext' },
      'list-indentation': { indent: 4 },
      tables: { style: 'compact' },
      wrap: { width: 24 },
    },
  },
};

for (const { engine, needs, render, pages, marker, matter } of SITES) {
  const isSkipped = !render && !process.env.KBLINT_REQUIRE_ENGINES;
  if (isSkipped) console.warn(`Skipping the tests against ${engine}, which need ${needs}`);

  describe.skipIf(isSkipped)(`pages that ${engine} renders`, () => {
    test.each(Object.entries(CONFIGS))('stay the same when fixed with %s', async (_, config) => {
      expect(render, `This test needs ${needs}`).toBeDefined();
      const before = fc.sample(pages, SEARCH);
      const pathOf = (index) => `docs/page-${index}.md`;
      const cwd = folder({
        ...marker,
        ...Object.fromEntries(before.map((text, index) => [pathOf(index), matter + text])),
      });
      const options = { cwd, config, fix: true, jobs: 1 };
      const { files } = await lint('docs', options);
      const faults = files.flatMap(({ diagnostics }) => diagnostics).filter(({ rule }) => rule === 'rule-error');
      expect(faults).toEqual([]);

      const after = before.map((_, index) => read(cwd, pathOf(index)).slice(matter.length));
      const html = render([...before, ...after]).map((each) => each && asShown(each));
      const results = before.map((text, index) => ({
        text,
        fixed: after[index],
        was: html[index],
        is: html[before.length + index],
      }));
      const altered = results.filter(({ was, is }) => was !== undefined && was !== is);
      expect(altered.sort((a, b) => a.text.length - b.text.length).slice(0, 3)).toEqual([]);
      expect(results.filter(({ text, fixed }) => text !== fixed).length).toBeGreaterThan(SEARCH.numRuns / 2);
      expect((await lint('docs', options)).summary.fixed).toBe(0);
    });
  });
}
