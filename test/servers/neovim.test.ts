import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, folder, ROOT, read } from '../support/index.ts';

const SCRIPT = `
vim.cmd('edit vault/start.md')
vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end)
local shown = vim.tbl_map(function(each) return each.code end, vim.diagnostic.get(0))
vim.cmd('write')
vim.fn.search('Wind')
vim.cmd('normal gd')
vim.wait(30000, function() return vim.fn.expand('%:t') ~= 'start.md' end)
vim.fn.writefile({ vim.fn.json_encode({ shown = shown, file = vim.fn.expand('%:t'), line = vim.fn.line('.') }) }, 'result.json')
`;

const isMissing = spawnSync('nvim', ['--version']).error !== undefined;

test.skipIf(isMissing)('Neovim shows a diagnostic, formats on save and follows a wiki link', () => {
  const root = folder({
    'vault/.obsidian/app.json': '{}',
    'vault/start.md': '# Start\n\n\n\n1. 😀 [[Wind gäuge#Frost]]\n7. [[Nowhere]]\n',
    'vault/deep/Wind gäuge.md': '# Wind gauge\n\n## Frost\n',
    'drive.lua': SCRIPT,
  });
  symlinkSync(CLI, join(root, 'kblint'));
  const homes = Object.fromEntries(['CONFIG', 'DATA', 'STATE', 'CACHE'].map((name) => [`XDG_${name}_HOME`, root]));
  const setUp = join(ROOT, 'examples/editors/neovim/kblint.lua');
  const { status } = spawnSync('nvim', ['--headless', '-n', '-u', setUp, '-c', 'luafile drive.lua', '-c', 'qall!'], {
    cwd: root,
    env: { ...process.env, ...homes, PATH: `${root}${delimiter}${process.env.PATH}` },
    stdio: 'ignore',
  });
  expect(status).toBe(0);
  expect(JSON.parse(read(root, 'result.json'))).toEqual({ shown: ['broken-link'], file: 'Wind gäuge.md', line: 3 });
  expect(read(root, 'vault/start.md')).toBe('# Start\n\n1. 😀 [[Wind gäuge#Frost]]\n2. [[Nowhere]]\n');
});
