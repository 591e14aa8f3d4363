import { lint, lintText } from '@kblint/api';
import { describe, expect, test } from 'vitest';
import { findings, folder, kblint, read, writeFiles } from '../support/index.ts';

const json = JSON.stringify;

/** Reports a word, which is an option. Its fix changes the page. */
const WORD = `module.exports = {
  names: ['X001', 'no-word'], description: 'A word to avoid', tags: ['house'], parser: 'none',
  function({ lines, config: { word = 'plum' } }, onError) {
    lines.forEach((line, index) => {
      const column = line.indexOf(word) + 1;
      if (column > 0) onError({
        lineNumber: index + 1, context: word, range: [column, word.length],
        fixInfo: { editColumn: column, deleteCount: word.length, insertText: 'fruit' },
      });
    });
  },
};`;

/** Reads markdown-it's tokens. Its fix leaves the page as it was. */
const RULERS = `export default [{
  names: ['long-rulers'], description: 'Rulers are long', tags: ['house'],
  function({ tokens }, onError) {
    for (const { type, line, lineNumber } of tokens)
      if (type === 'hr' && line.length < 5) onError({ lineNumber, fixInfo: { insertText: '--' } });
  },
}];`;

const PAGE = '---\nkind: plum\n---\n\n# Orchard\n\nA plum, and a fig.\n\n---\n';
const project = (options = {}, files = {}) =>
  folder({
    '.markdownlint-cli2.jsonc': json({ customRules: ['./word.cjs', 'rulers.mjs'], ...options }),
    'word.cjs': WORD,
    'rulers.mjs': RULERS,
    'a.md': PAGE,
    ...files,
  });
const ruleOf = (body, more = '') =>
  `module.exports = { names: ['own'], description: 'Own', tags: ['house'], ${more} function: ${body} };`;
const BOTH = ['a.md:7 no-word', 'a.md:9 long-rulers'];

test('they report with their codes, ranges and messages', async () => {
  const report = await lint('.', { cwd: project() });
  expect(report.files[0].diagnostics).toMatchObject([
    { rule: 'no-word', code: 'X001', line: 7, column: 3, endColumn: 7, message: 'A word to avoid [Context: "plum"]' },
    { rule: 'long-rulers', line: 9, column: 1, severity: 'error' },
  ]);
  expect(report.files[0].diagnostics.map(({ fixable }) => fixable)).toEqual([false, true]);
});

test.each([
  [{ default: false }, ''],
  [{ house: false, X001: true }, 'no-word:3'],
  [{ 'no-word': { word: 'fig', severity: 'warning' }, 'long-rulers': false }, 'no-word:15?'],
])('the settings %j give "%s"', async (config, expected) => {
  const { diagnostics } = await lintText(PAGE, { cwd: project({ config }) });
  const brief = diagnostics.map(({ rule, column, severity }) => `${rule}:${column}${severity === 'error' ? '' : '?'}`);
  expect(brief.join()).toBe(expected);
});

test.each([
  ['<!-- markdownlint-disable-next-line X001 -->', {}, []],
  ['<!-- kblint-disable house -->', {}, []],
  ['<!-- markdownlint-configure-file { "default": false } -->\n\n---\n', {}, []],
  ['<!-- markdownlint-enable no-word -->', { X001: false }, [3]],
  ['<!-- markdownlint-configure-file { "X001": { "word": "fig" } } -->', {}, [15]],
])('%j holds for them', async (comment, config, columns) => {
  const { diagnostics } = await lintText(`# A\n\n${comment}\nA plum, and a fig.\n`, { cwd: project({ config }) });
  expect(diagnostics.map(({ column }) => column)).toEqual(columns);
});

test('a fix that changes the page needs --unsafe-fixes', async () => {
  const options = { cwd: project(), fix: true };
  const text = PAGE.replaceAll('\n', '\r\n');
  const safe = `${text.slice(0, -2)}--\r\n`;
  expect((await lintText(text, options)).output).toBe(safe);
  expect((await lintText(text, { ...options, unsafeFixes: true })).output).toBe(safe.replace('A plum', 'A fruit'));
});

test('a fix can delete a line, the last one too', async () => {
  const body = `({ lines }, onError) => lines.forEach((line, index) =>
    line === 'x' && onError({ lineNumber: index + 1, fixInfo: { deleteCount: -1 } }))`;
  const options = { customRules: ['./own.cjs'], config: { default: false, own: true } };
  const cwd = project(options, { 'own.cjs': ruleOf(body) });
  expect((await lintText('x\na\nx\nb\nx', { cwd, fix: true, unsafeFixes: true })).output).toBe('a\nb');
});

test('an asynchronous rule sees the tokens of markdownItPlugins, from modulePaths', async () => {
  const body = `async ({ tokens }, onError) => { await null; onError({ lineNumber: 1, detail: tokens.at(-1).type }); }`;
  const cwd = project(
    { customRules: ['own'], markdownItPlugins: [['mark', 'added']], modulePaths: ['tools'] },
    {
      'tools/node_modules/own/index.js': ruleOf(body, 'asynchronous: true,'),
      'tools/node_modules/mark/index.js': `module.exports = (md, type) =>
        md.core.ruler.push('mark', (state) => void state.tokens.push(new state.Token(type, '', 0)));`,
    },
  );
  expect((await lintText('# A\n', { cwd })).diagnostics).toMatchObject([{ message: 'Own [added]' }]);
});

test("a nested config's rules replace those above", async () => {
  const cwd = project({}, { 'x/.markdownlint-cli2.yaml': 'customRules: [../word.cjs]', 'x/a.md': PAGE });
  expect(findings(await lint('.', { cwd }))).toEqual([...BOTH, 'x/a.md:7 no-word']);
});

test.each(['own', 'own/*', 'own/word.cjs'])('--rules %s', async (path) => {
  const cwd = folder({ 'own/word.cjs': WORD, 'own/README.txt': '', 'a.md': PAGE });
  expect(findings(await lint('.', { cwd, markdownlint: { customRules: [path] } }))).toEqual(['a.md:7 no-word']);
});

test('one that a config and --rules both name runs once', async () => {
  expect(findings(await lint('.', { cwd: project(), markdownlint: { customRules: ['word.cjs'] } }))).toEqual(BOTH);
});

test('they run on threads, and a change to one of them outdates the cache', () => {
  const cwd = project({}, { 'b.md': '# Figs\n\nA fig.\n' });
  const run = () => findings(JSON.parse(kblint(cwd, ['--cache', '--jobs', '2', '--format', 'json']).stdout));
  expect(run()).toEqual(BOTH);
  writeFiles(cwd, { 'word.cjs': WORD.replace('plum', 'fig') });
  expect(run()).toEqual([...BOTH, 'b.md:3 no-word']);
});

test('init lists them as plugins', async () => {
  const cwd = project({ config: { X001: { word: 'fig' } } });
  expect(kblint(cwd, ['init']).stdout).not.toContain('Not carried over');
  expect(JSON.parse(read(cwd, '.kblintrc.json'))).toMatchObject({
    plugins: ['./word.cjs', './rulers.mjs'],
    rules: { 'no-word': ['error', { word: 'fig' }], 'long-rulers': 'error' },
  });
  expect((await lint('.', { cwd })).files[0].diagnostics).toMatchObject([{ column: 15 }, { line: 9 }]);
});

describe('what cannot run is no pass', () => {
  test.each([
    [{}, /customRules: cannot find "\.\/own\.cjs"\. Check the path/],
    [{ 'own.cjs': 'throw new Error("Boom")' }, /customRules: "\.\/own\.cjs" failed to load: Boom/],
    [{ 'own.cjs': 'module.exports = { names: ["own"] }' }, /markdownlint refuses "\.\/own\.cjs": Property 'tags'/],
    [
      { 'own.cjs': WORD, 'node_modules/markdownlint/index.js': 'throw new Error("Boom")' },
      /markdownlint failed to load: Boom\. Install it again/,
    ],
  ])('%j', async (files, message) => {
    await expect(lint('.', { cwd: project({ customRules: ['./own.cjs'] }, files) })).rejects.toThrow(message);
  });

  test('a rule that throws is reported, and the others go on', async () => {
    const own = ruleOf('() => { throw new Error("Boom"); }');
    const report = await lint('.', { cwd: project({ customRules: ['./own.cjs', './word.cjs'] }, { 'own.cjs': own }) });
    expect(report.files[0].diagnostics).toMatchObject([{ message: expect.stringContaining('Boom') }, { code: 'X001' }]);
  });

  test('a rule that never finishes is reported', () => {
    const own = ruleOf('() => new Promise(() => {})', 'asynchronous: true,');
    const { status, stdout } = kblint(project({ customRules: ['./own.cjs'] }, { 'own.cjs': own }));
    expect([status, stdout]).toEqual([1, expect.stringContaining('never finished')]);
  });
});
