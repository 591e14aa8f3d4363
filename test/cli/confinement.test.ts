import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../packages/cli/src/commands/index.ts';
import { codes, editorOn } from '../support/editor.ts';
import { findings, folder, kblint } from '../support/index.ts';

const SKIP = '# A\n\n### B\n';
/** A script that leaves a file beside itself when it runs. */
const script = (value = '{}') =>
  `require('node:fs').writeFileSync(__filename + '.ran', ''); module.exports = ${value};`;
const ran = (cwd) => readdirSync(cwd, { recursive: true }).filter((name) => name.endsWith('.ran'));

describe('--no-scripts', () => {
  const rules = { 'heading-increment': 'error', 'own/rule': 'error' };
  const data = (config) => ({ '.kblintrc.json': JSON.stringify(config), 'code.cjs': script() });

  test.each([
    ['a config', { 'kblint.config.cjs': script() }, []],
    ['--config', { 'code.cjs': script() }, ['--config', 'code.cjs']],
    ['--preset', { 'code.cjs': script() }, ['--preset', 'recommended', '--preset', './code.cjs']],
    ['a plugin', data({ plugins: ['./code.cjs'], extends: 'own/all', flavor: 'own/host', rules }), []],
    ['a preset', data({ extends: './code.cjs', rules }), []],
    ['an import', data({ $import: './code.cjs' }), []],
    ['a remark plugin', data({ remarkPlugins: ['./code.cjs'], rules }), []],
    ["markdownlint's config", { '.markdownlint-cli2.cjs': script() }, []],
    ["what markdownlint's extends", { '.markdownlint.yaml': 'extends: code.cjs', 'code.cjs': script() }, []],
    ['a custom rule', { '.markdownlint-cli2.yaml': 'customRules: [code.cjs]', 'code.cjs': script() }, []],
  ])('does not run %s, says so once, and goes on', (_, files, args) => {
    const cwd = folder({ ...files, 'a.md': SKIP, 'b.md': '' });
    const { stdout, stderr } = kblint(cwd, ['--no-scripts', '--jobs', '2', '--format', 'json', ...args]);
    expect(stderr).toMatch(/^kblint: .* is code, and was not run.*\n(?:.* no link across files.*\n)?$/);
    expect([findings(JSON.parse(stdout)), ran(cwd)]).toEqual([['a.md:3 heading-increment'], []]);
  });

  test('is a flag of every command', async () => {
    for (const { load } of Object.values(COMMANDS)) expect((await load()).flags).toHaveProperty('no-scripts');
    const cwd = folder({ '.markdownlint.cjs': script() });
    expect([kblint(cwd, ['init', '--no-scripts']).status, ran(cwd)]).toEqual([0, []]);
  });
});

test('the language server runs a script only for a file that was opened under it', async () => {
  const client = await editorOn({
    'a.md': '[b](vendor/b.md#a)\n',
    'vendor/b.md': SKIP,
    'vendor/kblint.config.cjs': script("{ rules: { 'heading-increment': 'off' } }"),
    'other/c.md': SKIP,
    'other/.kblintrc.json': '{ "plugins": ["./plugin.cjs"] }',
    'other/plugin.cjs': script("{ name: 'own' }"),
    '.markdownlintignore': '',
    'third/d.md': SKIP,
    'third/.markdownlint-cli2.yaml': 'customRules: [rule.cjs]',
    'third/rule.cjs': script('[]'),
  });
  expect(codes(await client.open('a.md'))).toEqual([]);
  expect(await client.connection.sendRequest('workspace/symbol', { query: 'A' })).toContainEqual(
    expect.objectContaining({ containerName: 'c.md' }),
  );
  expect(ran(client.root)).toEqual([]);
  expect(codes(await client.open('vendor/b.md'))).toEqual([]);
  expect(ran(client.root)).toEqual(['vendor/kblint.config.cjs.ran']);
});

test.each([[['--squash']], [['--depth', '1']]])('read %j follows no include through a link out of the root', (args) => {
  const cwd = folder({ 'a.adoc': '= A\n\ninclude::out.adoc[]\n\ninclude::in.adoc[]\n', 'b.adoc': 'Inside.\n' });
  symlinkSync(join(folder({ 'b.adoc': 'Outside.\n' }), 'b.adoc'), join(cwd, 'out.adoc'));
  symlinkSync('b.adoc', join(cwd, 'in.adoc'));
  expect(kblint(cwd, ['read', 'a.adoc', ...args]).stdout.match(/\w+side/g)).toEqual(['Inside']);
});

test('a backslash in the key of a note is a separator on every system', () => {
  const { stderr } = kblint(folder({ 'a.md': '# A\n\n## B\n' }), ['extract', 'a.md#b', '--key', '..\\x']);
  expect(stderr).toContain('outside the project root');
});
