import { lintText } from '@kblint/api';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folder } from '../support/index.ts';
import { generatedMarkdown, mutatedMarkdown } from '../support/markdown-arbitraries.ts';
import { renderMarkdown } from '../support/render.ts';

// For a longer search: FUZZ_SEED=7 FUZZ_RUNS=5000 npx vitest run test/fixes/fix-properties.test.ts --testTimeout 0
const SEARCH = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 30) };

const style = (formatters) => ({ extends: 'style', formatters });
const CONFIGS = {
  markdownlint: { extends: 'markdownlint' },
  recommended: { extends: 'recommended' },
  style: style({}),
  'style, wrapped at a width': style({ wrap: { width: 20 } }),
  'style, with the other options': style({
    bullets: { style: 'asterisk' },
    emphasis: { style: 'asterisk', strong: 'underscore' },
    fences: { style: 'tilde' },
    headings: { style: 'setext' },
    'heading-levels': { top: 1 },
    'list-indentation': { indent: 4 },
    'list-numbering': { style: 'one' },
    tables: { style: 'compact' },
    'thematic-breaks': { style: '***' },
    wrap: { mode: 'sentence' },
  }),
};

function fixer(config) {
  const cwd = folder();
  return async (text) => {
    const { output, diagnostics } = await lintText(text, { cwd, config, fix: true });
    expect(diagnostics.filter(({ rule }) => rule === 'rule-error' || rule === 'fix-conflict')).toEqual([]);
    return output;
  };
}

describe.each(Object.entries(CONFIGS))('fixing with %s', (_, config) => {
  test.each([
    ['generated', generatedMarkdown],
    ['mutated', mutatedMarkdown],
  ])('keeps the meaning of %s documents, and is done after one run', async (_, documents) => {
    const fix = fixer(config);
    let changed = 0;
    const property = fc.asyncProperty(documents, async (text) => {
      const output = await fix(text);
      if (output === text) return;
      changed++;
      expect(renderMarkdown(output)).toBe(renderMarkdown(text));
      expect(await fix(output)).toBe(output);
    });
    await fc.assert(property, SEARCH);
    expect(changed).toBeGreaterThan(SEARCH.numRuns / 4);
  });

  test('keeps CRLF and a byte order mark, and does the same as without them', async () => {
    const fix = fixer(config);
    const asOnWindows = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const property = fc.asyncProperty(generatedMarkdown, async (text) => {
      fc.pre(text.includes('\n'));
      expect(await fix(asOnWindows(text))).toBe(asOnWindows(await fix(text)));
    });
    await fc.assert(property, { ...SEARCH, numRuns: Math.ceil(SEARCH.numRuns / 4) });
  });
});
