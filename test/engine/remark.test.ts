import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import recommended, { rules } from '@kblint/api/remark';
import remarkParse from 'remark-parse';
import presetRecommended from 'remark-preset-lint-recommended';
import remarkStringify from 'remark-stringify';
import { unified } from 'unified';
import { describe, expect, test } from 'vitest';
import { findings, folder, kblint, ROOT } from '../support/index.ts';

const remark = () => unified().use(remarkParse).use(remarkStringify);
const MESSY = '# A long title\n\n1) One [lost]\n\n[unused]: https://example.com';

function project(config, files = { 'a.md': MESSY }) {
  const cwd = folder({ '.kblintrc.json': JSON.stringify({ extends: [], ...config }), ...files });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  return cwd;
}
const diagnosticsOf = async (cwd, options) => (await lint('.', { cwd, ...options })).files[0].diagnostics;

describe('remarkPlugins', () => {
  test('a preset reports what it does in remark, whatever the line ends and the thread', async () => {
    const { messages } = await remark().use(presetRecommended).process(MESSY);
    const expected = messages.map(({ line, column, ruleId, reason }) => [
      line,
      column,
      `remark-lint/${ruleId}`,
      reason,
    ]);
    expect(expected).toHaveLength(4);
    const files = Object.fromEntries(
      Array.from({ length: 60 }, (_, index) => [`${index}.md`, index % 2 ? MESSY : MESSY.replaceAll('\n', '\r\n')]),
    );
    const cwd = project({ remarkPlugins: ['remark-preset-lint-recommended'] }, files);
    const report = JSON.parse(kblint(cwd, ['--format', 'json', '--jobs', '2']).stdout);
    expect(report.summary).toMatchObject({ errors: 0, warnings: 240 });
    for (const { diagnostics } of report.files) {
      expect(diagnostics.map(({ line, column, rule, message }) => [line, column, rule, message])).toEqual(
        expected.sort(),
      );
    }
  });

  test('a plugin gets the path from the working folder', () => {
    const plugin = 'export default () => (_, file) => void file.message(file.cwd + " " + file.path);';
    const cwd = project({ remarkPlugins: ['./where.mjs'] }, { 'where.mjs': plugin, 'docs/b/a.md': '# A\n' });
    const { stdout } = kblint(join(cwd, 'docs'), ['--format', 'json']);
    expect(JSON.parse(stdout).files[0].diagnostics[0].message).toBe(`${join(cwd, 'docs')} ${join('b', 'a.md')}`);
  });

  test('levels come from the plugin list, then from rules', async () => {
    const cwd = project({
      remarkPlugins: [
        'preset-lint-recommended',
        ['remark-lint-maximum-heading-length', [2, 5]],
        ['remark-lint-final-newline', false],
      ],
      rules: { 'remark-lint/no-unused-definitions': 'off', 'remark-lint-no-undefined-references': 'error' },
    });
    expect((await diagnosticsOf(cwd)).map(({ rule, severity }) => `${rule} ${severity}`)).toEqual([
      'remark-lint/maximum-heading-length error',
      'remark-lint/ordered-list-marker-style warning',
      'remark-lint/no-undefined-references error',
    ]);
  });

  test("kblint's comments and remark-lint's own both silence a message", async () => {
    const text =
      '---\na: [x]\n---\n\n<!-- kblint-disable-next-line remark-lint/no-undefined-references -->\n[a]\n\n' +
      '<!--lint ignore no-undefined-references-->\n\n[b]\n\n[c]\n';
    const cwd = project({ remarkPlugins: ['preset-lint-recommended'] }, { 'a.md': text });
    expect(findings(await lint('.', { cwd }))).toEqual(['a.md:12 remark-lint/no-undefined-references']);
  });

  test('a syntax plugin changes the tree that rules see', async () => {
    const types = [];
    const spy = { name: 'spy', create: ({ document }) => void types.push(document.root.children[0].type) };
    const cwd = project({}, { 'a.md': '::video[Intro]\n' });
    const config = { plugins: [{ name: 'own', rules: [spy] }], rules: { 'own/spy': 'warn' } };
    await lint('.', { cwd, config });
    await lint('.', { cwd, config: { ...config, remarkPlugins: ['remark-directive'] } });
    expect(types).toEqual(['paragraph', 'leafDirective']);
  });

  test('a plugin may be asynchronous, crash or be missing', async () => {
    const slow = () => async (_, file) => {
      await new Promise(setImmediate);
      file.message('Slow', { ruleId: 'a', source: 'own' });
    };
    const crash = () => () => null.value;
    const found = await diagnosticsOf(project({}), { config: { extends: [], remarkPlugins: [slow, crash] } });
    expect(found.map(({ rule }) => rule)).toEqual(['own/a', 'rule-error']);
    await expect(diagnosticsOf(project({ remarkPlugins: ['lost'] }))).rejects.toThrow(
      'remarkPlugins: cannot find "lost"',
    );
  });
});

test('kblint/remark runs its rules in a unified pipeline', async () => {
  const { messages } = await remark()
    .use(recommended)
    .use(rules['line-length'], ['error', { line_length: 10 }])
    .process('# A\n\n### B\n\nOne two three four.\n\n<!-- kblint-disable-next-line MD013 -->\nOne two three four.\n');
  expect(messages.map(({ line, source, ruleId, fatal }) => [line, source, ruleId, fatal])).toEqual([
    [3, 'kblint', 'heading-increment', false],
    [5, 'kblint', 'line-length', true],
    [7, 'kblint', 'line-length', true],
  ]);
  expect(rules['broken-link']).toBeUndefined();
});
