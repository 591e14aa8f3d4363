import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import * as prettier from 'prettier';
import { describe, expect, test } from 'vitest';
import { folder, kblint, read, writeFiles } from '../support/index.ts';

/** Every kind of layout on which the two could differ, and none of the work that Prettier alone does. */
const PAGE = readFileSync(join(import.meta.dirname, 'prettier-page.txt'), 'utf8');
const PAGES = ['a.md', 'docs/b.md', 'docs/old/c.md', 'docs/d.mdx', 'notes/e.md'];
const pageFor = (name) => (name.endsWith('.mdx') ? PAGE.replace(/<!--.*-->\n\n/s, '') : PAGE);
const json = JSON.stringify;

async function runPrettier(cwd, name, text = read(cwd, name)) {
  const filepath = join(cwd, name);
  const { ignored } = await prettier.getFileInfo(filepath, { ignorePath: join(cwd, '.prettierignore') });
  const options = await prettier.resolveConfig(filepath, { editorconfig: true });
  return ignored ? text : prettier.format(text, { ...options, filepath });
}

const SETUPS = {
  'no config': { 'package.json': json({ devDependencies: { prettier: '3' } }) },
  'tabWidth 4': { '.prettierrc': 'tabWidth: 4\n' },
  'tabs of 8, and CRLF': { '.prettierrc.json5': "{ useTabs: true, tabWidth: 8, // wide\n endOfLine: 'crlf', }" },
  'proseWrap never': { 'package.json': json({ prettier: { proseWrap: 'never', printWidth: 40, tabWidth: 3 } }) },
  'proseWrap always': { 'prettier.config.mjs': "export default { proseWrap: 'always', printWidth: 50 };" },
  'a shared config': { '.prettierrc': '"house"', 'node_modules/house/index.js': 'module.exports = { tabWidth: 4 };' },
  'overrides, and a nested config': {
    '.prettierrc.json': json({
      proseWrap: 'always',
      overrides: [
        { files: 'docs/**', excludeFiles: 'docs/old/**', options: { tabWidth: 4 } },
        { files: ['*.md'], options: { printWidth: 60 } },
      ],
    }),
    'notes/.prettierrc.toml': 'tabWidth = 3\n',
  },
  '.editorconfig': {
    '.editorconfig':
      'root = true\n[*]\nindent_style = space\nindent_size = 4\nmax_line_length = 44\n[docs/**.md]\nindent_style = tab\ntab_width = 3\n',
    'notes/.editorconfig': '[*.{md,txt}]\nindent_size = unset\nmax_line_length = off\n',
    '.prettierrc': json({ proseWrap: 'never', overrides: [{ files: 'c.md', options: { tabWidth: 2 } }] }),
  },
  'files that need a pragma': {
    '.prettierrc': json({ overrides: [{ files: 'docs/**', options: { requirePragma: true } }] }),
    '.editorconfig': '',
  },
  '.prettierignore': { '.prettierignore': '# Made by a tool\ndocs/*\n!docs/b.md\n/a.md\n' },
};

describe.each(Object.entries(SETUPS))('after init with %s', (_, setup) => {
  test("kblint and Prettier leave each other's output alone", async () => {
    const pages = Object.keys(setup).length > 1 || '.prettierignore' in setup ? PAGES : ['a.md'];
    const cwd = folder({
      '.git/HEAD': '',
      ...setup,
      ...Object.fromEntries(pages.map((name) => [name, pageFor(name)])),
    });
    expect(kblint(cwd, ['init']).stdout).toMatch(/agree with Prettier.*\n(?:.*\n.*requirePragma.*\n)?$/);
    const fix = async () => {
      await lint('.', { cwd, fix: true });
      return pages.map((name) => read(cwd, name));
    };
    const prettiers = await Promise.all(pages.map((name) => runPrettier(cwd, name)));
    const lf = (texts) => texts.map((text) => text.replaceAll('\r\n', '\n'));

    const own = await fix();
    expect(lf(await Promise.all(pages.map((name) => runPrettier(cwd, name))))).toEqual(own);
    writeFiles(cwd, Object.fromEntries(pages.map((name, index) => [name, prettiers[index]])));
    expect(await fix()).toEqual(prettiers);
  });
});

test('with no config of either, style keeps what Prettier wrote', async () => {
  const text = '- [ ] Prune the\n  pears\n\n  ---\n\n*A *b* c* and x**d *e* f**\n';
  const cwd = folder();
  const output = await runPrettier(cwd, 'a.md', text);
  writeFiles(cwd, { 'a.md': output });
  await lint('.', { cwd, fix: true, config: { extends: 'style' } });
  expect([read(cwd, 'a.md'), output === text]).toEqual([output, false]);
});

test('links are still checked in what .prettierignore names', async () => {
  const cwd = folder({ '.prettierignore': 'old\n', 'old/a.md': '* [a](gone.md)  \n' });
  kblint(cwd, ['init']);
  expect((await lint('.', { cwd })).summary).toMatchObject({ errors: 1, warnings: 0 });
});
