import { lint, lintText, toVFiles } from '@kblint/api';
import { createNode, defineFormatter, defineLanguage, defineRule, LIMITS } from '@kblint/core';
import { describe, expect, test } from 'vitest';
import { findings, folder } from '../support/index.ts';

function run(text, { rules = [], formatters = [], config = {}, ...options }) {
  const own = {
    extends: [],
    plugins: [{ name: 'own', rules, formatters }],
    formatters: Object.fromEntries(formatters.map(({ name }) => [`own/${name}`, true])),
    rules: { ...Object.fromEntries(rules.map(({ name }) => [`own/${name}`, 'error'])), ...config },
  };
  return lintText(text, { cwd: folder(), config: own, ...options });
}

/** A rule that claims that replacing a pattern is safe. */
const replacing = (name, pattern, text, extra = {}) =>
  defineRule({
    name,
    description: name,
    kind: 'document',
    fix: 'safe',
    ...extra,
    create: ({ document, report }) => ({
      document() {
        for (const { 0: found, index } of document.text.matchAll(pattern)) {
          const range = { start: index, end: index + found.length };
          report(range, name, { fix: { ...range, text } });
        }
      },
    }),
  });

const lines = ({ diagnostics }) => diagnostics.map(({ line, rule }) => `${line} ${rule}`);

describe('rules', () => {
  test('see nodes in order, then lines with their block, then the document', async () => {
    const seen = [];
    const create = () => ({
      document: () => seen.push('end'),
      line: ({ number, block }) => seen.push(`${number}:${block?.type}`),
      text: ({ value, parent, position }) => seen.push(`${value} in ${parent.type} at ${position.start.column}`),
    });
    await run('# A\n\n> - *b*', { rules: [defineRule({ name: 'spy', kind: 'hybrid', description: '', create })] });
    expect(seen).toEqual(['A in heading at 3', 'b in emphasis at 6', '1:heading', '2:undefined', '3:paragraph', 'end']);
  });

  test('share a view', async () => {
    let calls = 0;
    const view = () => ++calls;
    const reader = (name) =>
      defineRule({
        name,
        kind: 'token',
        description: '',
        create: ({ document }) => ({ text: () => document.view(view) }),
      });
    await run('a\n\nb\n', { rules: [reader('one'), reader('two')] });
    expect(calls).toBe(1);
  });

  test('that throw become one diagnostic, and the others go on', async () => {
    const broken = defineRule({
      name: 'broken',
      kind: 'token',
      description: '',
      create: () => ({ heading: (node) => node.missing.field }),
    });
    const result = await run('# A\n\n### B\n', { rules: [broken], config: { MD001: 'error' } });
    expect(lines(result)).toEqual(['1 rule-error', '3 heading-increment']);
    expect(result.diagnostics[0].message).toMatch(/^Rule own\/broken failed on document\.md: /);
  });

  test('work in a language that a plugin brings', async () => {
    const parse = (text) => ({
      root: createNode(
        'root',
        0,
        text.length,
        {},
        Array.from(text.matchAll(/^\*+/gm), (match) =>
          createNode('heading', match.index, match.index + match[0].length, { depth: match[0].length }),
        ),
      ),
    });
    const plugins = [{ name: 'org', languages: [defineLanguage({ name: 'org', extensions: ['.org'], parse })] }];
    expect(findings(await lint('.', { cwd: folder({ 'a.org': '* A\n*** B\n' }), config: { plugins } }))).toEqual([
      'a.org:2 heading-increment',
    ]);
  });

  test('are not run on nesting past the limit', async () => {
    const { diagnostics } = await run(`${'>'.repeat(20_000)} deep\n`, {});
    expect(diagnostics).toMatchObject([
      { rule: 'limit', message: expect.stringContaining(String(LIMITS.nestingDepth)) },
    ]);
  });

  test('report as VFiles', async () => {
    const [file] = await toVFiles([await run('# A\n\n### B\n', { config: { MD001: 'warn' } })]);
    expect(file.messages).toMatchObject([{ ruleId: 'heading-increment', source: 'kblint', line: 3, fatal: false }]);
  });
});

describe('comments', () => {
  const TAB = 'a\tb';
  const reported = async (...text) =>
    (await run(`${text.join('\n')}\n`, { config: { MD010: 'error' } })).diagnostics.map(({ line }) => line);

  describe.each(['kblint', 'markdownlint'])('%s-', (prefix) => {
    const say = (words) => `<!-- ${prefix}-${words} -->`;
    test.each([
      ['disable and enable', [say('disable'), TAB, say('enable'), TAB], [4]],
      [
        'by code, name and tag',
        [say('disable md010'), TAB, say('enable no-hard-tabs'), TAB, say('disable whitespace'), TAB],
        [4],
      ],
      ['another rule', [say('disable MD009'), TAB], [2]],
      ['one line', [`${TAB} ${say('disable-line')}`, say('disable-next-line MD010 -- a reason'), TAB, TAB], [4]],
      ['the file', [TAB, say('disable-file MD010')], []],
      ['capture and restore', [say('capture'), say('disable'), TAB, say('restore'), TAB], [5]],
      ['configure-file', ['    a\tb', '', TAB, '', say('configure-file { "MD010": { "code_blocks": false } }')], [3]],
      ['configure-file in YAML', [TAB, '', say('configure-file\nno-hard-tabs: false\n')], []],
      [
        'enable wakes no rule that the config has off',
        [say('disable MD041 MD033'), '<b>a</b>', say('enable MD033'), say('enable'), '<b>a</b>'],
        [],
      ],
      ['enable by name does', ['<b>a</b>', '', say('enable MD033'), '<b>a</b>'], [4]],
    ])('%s', async (_, text, expected) => expect(await reported(...text)).toEqual(expected));
  });

  test("kblint's own are inert in code", async () => {
    expect(await reported('`<!-- kblint-disable -->`', '', TAB)).toEqual([3]);
  });

  test('a mention of configure-file in code is no faulty comment', async () => {
    expect(lines(await run('Write `<!-- markdownlint-configure-file { settings } -->`.\n', {}))).toEqual([]);
  });

  test('a configure-file that cannot be read is reported', async () => {
    expect(lines(await run('<!-- kblint-configure-file { "a": } -->\n', {}))).toEqual(['1 inline-config']);
  });
});

describe('fixes', () => {
  test('one that changes the meaning is dropped alone, and its diagnostic stays', async () => {
    const result = await run('a  b\n\n`c  d`\n\ne  f\n', { rules: [replacing('spaces', / {2}/g, ' ')], fix: true });
    expect(result.output).toBe('a b\n\n`c  d`\n\ne f\n');
    expect(result.diagnostics).toMatchObject([{ line: 3, fixable: false }]);
  });

  test('cost parses by the bad ones, not by all', async () => {
    let parses = 0;
    const parse = (text) => {
      parses++;
      return {
        root: createNode('root', 0, text.length, {}, [
          createNode('text', 0, text.length, { value: text.replace(/(?<!!)-/g, '_') }),
        ]),
      };
    };
    const plugins = [
      { name: 'own', rules: [replacing('dash', /-/g, '_')], languages: [{ name: 'txt', extensions: ['.txt'], parse }] },
    ];
    const config = { extends: [], plugins, rules: { 'own/dash': 'error' } };
    const { output } = await lintText(`${'-'.repeat(600)}!-${'-'.repeat(400)}`, {
      cwd: folder(),
      path: 'a.txt',
      config,
      fix: true,
    });
    expect(output).toBe(`${'_'.repeat(600)}!-${'_'.repeat(400)}`);
    expect(parses).toBeLessThan(25);
  });

  test('that fail by the thousand end the search, which says so and spares the other rules', async () => {
    let parses = 0;
    const parse = (text) => {
      parses++;
      const words = createNode('text', 0, text.length, { value: text });
      return { root: createNode('root', 0, text.length, {}, [words]) };
    };
    const rules = [replacing('dash', /-/g, '_'), replacing('spaces', / {2}/g, ' ')];
    const plugins = [
      { name: 'own', rules, languages: [{ name: 'txt', extensions: ['.txt'], parse, verifyCost: 1e6 }] },
    ];
    const config = { extends: [], plugins, rules: { 'own/dash': 'error', 'own/spaces': 'error' } };
    const text = Array.from({ length: 1000 }, (_, index) => `${index}-a  `).join('');
    const { output, diagnostics } = await lintText(text, { cwd: folder(), path: 'a.txt', config, fix: true });
    expect(output).toBe(text.replaceAll('  ', ' '));
    expect(diagnostics.filter(({ rule }) => rule === 'fix-limit')).toHaveLength(1);
    expect(parses).toBeLessThan(30);
  });

  test('that overlap land on later passes', async () => {
    const { output } = await run('a      b\n', {
      rules: [replacing('three', / {3}/g, ' '), replacing('two', / {2}/g, ' ')],
      fix: true,
    });
    expect(output).toBe('a b\n');
  });

  test('that undo each other are named and not applied, and the rest is', async () => {
    const rules = [
      replacing('stars', /_a_/g, '*a*'),
      replacing('bars', /\*a\*/g, '_a_'),
      replacing('spaces', / {2}/g, ' '),
    ];
    const result = await run('_a_ b  c\n', { rules, fix: true });
    expect(result.output).toBe('_a_ b c\n');
    expect(result.diagnostics.find(({ rule }) => rule === 'fix-conflict').message).toContain('own/bars and own/stars');
  });

  test('that never settle are not applied', async () => {
    const result = await run('a b\n', { rules: [replacing('grow', / b/g, '  b')], fix: true });
    expect(result.output).toBe('a b\n');
    expect(lines(result)).toContain('1 fix-conflict');
  });

  test('that are unsafe wait to be asked for', async () => {
    const rules = [replacing('word', /old/g, 'new', { fix: 'unsafe' })];
    expect((await run('old\n', { rules, fix: true })).output).toBe('old\n');
    expect((await run('old\n', { rules, fix: true, unsafeFixes: true })).output).toBe('new\n');
  });

  test('may make their declared change and no other', async () => {
    const create = ({ document, edit }) => ({
      heading: ({ start, depth }) => depth === 3 && edit({ start, end: start + 1, text: '' }),
      paragraph: (node) => document.slice(node) === 'old' && edit({ start: node.start, end: node.end, text: 'new' }),
    });
    const formatter = (changes) => [defineFormatter({ name: 'depth', description: '', changes, create })];
    expect((await run('### A\n\nold\n', { formatters: formatter('heading-depth'), fix: true })).output).toBe(
      '## A\n\nold\n',
    );
    expect((await run('### A\n\nold\n', { formatters: formatter(undefined), fix: true })).output).toBe(
      '### A\n\nold\n',
    );
  });

  test('with edits outside the text are reported', async () => {
    const create = ({ report }) => ({ text: (node) => report(node, 'x', { fix: { start: 0, end: 99, text: '' } }) });
    const result = await run('a\n', {
      rules: [defineRule({ name: 'wild', kind: 'token', description: '', create })],
      fix: true,
    });
    expect([result.output, lines(result)]).toEqual(['a\n', ['1 own/wild', '1 rule-error']]);
  });

  test.each([
    '<!-- kblint-disable -->\n\na  b\n\n<!-- kblint-enable -->',
    '<!-- prettier-ignore -->\na  b',
    '<!-- prettier-ignore-start -->\n\na  b\n\n<!-- prettier-ignore-end -->',
  ])('keep out of %j', async (fenced) => {
    const { output } = await run(`${fenced}\n\nc  d\n`, { rules: [replacing('spaces', / {2}/g, ' ')], fix: true });
    expect(output).toBe(`${fenced}\n\nc d\n`);
  });
});

test.each([
  ['a.md', '# A\n\n### B\n', true],
  ['a.md', '# A\n\n<!-- prettier-ignore -->\n### B\n', false],
  ['a.adoc', '= A\n\n=== B\n\ninclude::b.adoc[]\n', false],
])('a skipped level in %s %j is called fixable only if --fix closes it', async (path, text, fixable) => {
  const options = { path, cwd: folder({ 'b.adoc': 'Text.\n' }) };
  expect((await lintText(text, options)).diagnostics).toContainEqual(
    expect.objectContaining({ rule: 'heading-increment', fixable }),
  );
  expect((await lintText(text, { ...options, fix: true })).output !== text).toBe(fixable);
});
