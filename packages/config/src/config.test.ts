import { lint } from '@kblint/api';
import { expect, test } from 'vitest';
import { findings, folder } from '../../../test/support/index.ts';

const DOCUMENT = '# A\n\n### B\n\nOne two three four five six.\n';
const run = async (files, options) => findings(await lint('.', { cwd: folder(files), ...options }));
const SETTINGS = { rules: { MD001: 'off', 'line-length': ['warn', { line_length: 20 }] } };
const JSON_TEXT = JSON.stringify(SETTINGS);

test.each([
  ['.kblintrc.json', JSON_TEXT],
  ['.kblintrc.json', `\ufeff// A comment\r\n${JSON_TEXT}`],
  ['.kblintrc.json', Buffer.from(`\ufeff${JSON_TEXT}`, 'utf16le')],
  ['.kblintrc', JSON_TEXT],
  ['.kblintrc.yaml', 'rules:\n  MD001: off\n  line-length: [warn, {line_length: 20}]\n'],
  ['.kblintrc.toml', '[rules]\nMD001 = "off"\nline-length = ["warn", { line_length = 20 }]\n'],
  ['kblint.config.mjs', `export default ${JSON_TEXT};`],
  ['kblint.config.cjs', `module.exports = ${JSON_TEXT};`],
  ['kblint.config.ts', `const config: object = ${JSON_TEXT};\nexport default config;`],
  ['package.json', `{ "kblint": ${JSON_TEXT} }`],
  ['package.json', `\ufeff{ "kblint": ${JSON_TEXT} }`],
])('%s is read', async (name, text) => {
  expect(await run({ [name]: text, 'a.md': DOCUMENT })).toEqual(['a.md:5 line-length']);
});

test('each file takes its nearest config, with its overrides and ignores', async () => {
  const root = { ignore: ['vendor', '*.old.md'], overrides: [{ files: 'blog/**', ...SETTINGS }] };
  const documents = ['a.md', 'b.old.md', 'blog/a.md', 'vendor/a.md', 'wiki/deep/a.md', 'wiki/b.old.md'].map((name) => [
    name,
    DOCUMENT,
  ]);
  const files = {
    ...Object.fromEntries(documents),
    '.kblintrc.json': JSON.stringify(root),
    'wiki/.kblintrc.json': JSON_TEXT,
  };
  expect(await run(files)).toEqual([
    'a.md:3 heading-increment',
    'blog/a.md:5 line-length',
    'wiki/b.old.md:5 line-length',
    'wiki/deep/a.md:5 line-length',
  ]);
});

test('a level alone keeps the options from what it extends', async () => {
  const files = {
    'base.json': JSON_TEXT,
    '.kblintrc.json': '{ "extends": "./base.json", "rules": { "MD013": "error" } }',
    'a.md': DOCUMENT,
  };
  expect((await lint('.', { cwd: folder(files) })).summary).toMatchObject({ errors: 1, warnings: 0 });
});

test('markdownlint after recommended reports what it does alone', async () => {
  const files = { 'a.md': '# A\n\n> ### B\n\nSee split(row)[2] and [top](#).\n' };
  const alone = await run(files, { presets: ['markdownlint'] });
  expect(alone).toHaveLength(3);
  expect(await run(files, { presets: ['recommended', 'markdownlint'] })).toEqual(alone);
});

test('the command line wins', async () => {
  const files = { '.kblintrc.json': JSON_TEXT, 'a.md': DOCUMENT };
  expect(await run(files, { rules: { MD013: 'off', MD001: 'error' } })).toEqual(['a.md:3 heading-increment']);
  expect(await run(files, { config: false })).toEqual(['a.md:3 heading-increment']);
});

test.each([
  ['{ "rule": {} }', 'unknown key "rule". Did you mean "rules"?'],
  ['{ "rules": { "line-lenght": "warn" } }', 'rules.line-lenght: there is no such rule. Did you mean "line-length"?'],
  ['{ "rules": { "MD013": "warning" } }', 'Did you mean "warn"?'],
  [
    '{ "rules": { "MD013": ["warn", { "line_lenght": 9 }] } }',
    'rules.MD013: unknown key "line_lenght". Did you mean "line_length"?',
  ],
  [
    '{ "rules": { "MD013": ["warn", { "line_length": "9" }] } }',
    'rules.MD013.line_length: found "9"; expected an integer',
  ],
  ['{ "rules": { "MD004": ["warn", { "style": "dashes" }] } }', 'Did you mean "dash"?'],
  [
    '{ "rules": { "MD051": ["warn", { "ignored_pattern": "(" }] } }',
    'rules.MD051.ignored_pattern: Invalid regular expression',
  ],
  [
    '{ "overrides": [{ "files": "*", "formatters": { "whitespaces": true } }] }',
    'overrides.0.formatters.whitespaces: there is no such formatter. Did you mean',
  ],
  ['{ "extends": "recomended" }', 'Did you mean "recommended"?'],
  ['{ "flavor": "githb" }', 'Did you mean "github"?'],
  ['{ "version": 2 }', 'version: found 2; expected 1'],
  ['{\n  "rules": {\n}', '.kblintrc.json:3: close brace expected'],
  ['[]', 'expected an object'],
])('%s is refused, with the file, the key and a remedy', async (text, message) => {
  const error = await run({ '.kblintrc.json': text, 'a.md': DOCUMENT }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'UserError', message: expect.stringMatching(/^\.kblintrc\.json:/) });
  expect(error.message).toContain(message);
});
