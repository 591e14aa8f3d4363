import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkoutWithoutLinks } from '../support/git.ts';
import { folder, read } from '../support/index.ts';
import { HOME, onDriveZ, windowsNode, wineEnvironment } from './wine.js';

/** Runs a function in the Windows build of Node. It gets the helpers of `driver.cjs`, and sees nothing of this file. */
function onWindows(cwd, act) {
  const jobs = folder({ 'job.cjs': `module.exports = ${act};` });
  const args = [join(import.meta.dirname, 'driver.cjs'), join(jobs, 'job.cjs')].map(onDriveZ);
  spawnSync('wine', [windowsNode(), ...args], { cwd, env: wineEnvironment(), stdio: 'ignore', timeout: 170_000 });
  const { value, error } = JSON.parse(read(jobs, 'job.cjs.json'));
  if (error) throw new Error(error);
  return value;
}

const BROKEN = '[a](gone.md)\n';
const UNTIDY = '# A\n\n\n\nText.\n';
const TIDY = '# A\n\nText.\n';

describe.skipIf(!HOME)('on Windows, under Wine (run .ci/windows)', { timeout: 180_000 }, () => {
  test('globs and exclusions take backslashes, and the native parser loads', () => {
    const cwd = folder({ 'docs/a.md': UNTIDY, 'docs/old/b.md': UNTIDY, 'docs/new/c.md': UNTIDY, 'd.md': UNTIDY });
    const result = onWindows(cwd, ({ kblint }) =>
      kblint(['--fix', 'docs\\*.md', '.\\docs\\*\\*.md', '!DOCS\\Old\\**']),
    );
    expect(result).toMatchObject({ status: 0, stderr: '' });
    const texts = ['docs/a.md', 'docs/new/c.md', 'docs/old/b.md', 'd.md'].map((name) => read(cwd, name));
    expect(texts).toEqual([TIDY, TIDY, UNTIDY, UNTIDY]);
  });

  test('paths and the working folder may be typed in any letter case, and links may not', () => {
    const cwd = folder({
      'Site/.kblintrc.json': '{ "ignore": ["Vendor/**"] }',
      'Site/Docs/a.md': '[b](b.md)\n\n[b](../docs/b.md)\n',
      'Site/Docs/b.md': '# B\n',
      'Site/Vendor/c.md': BROKEN,
    });
    const { stdout } = onWindows(cwd, ({ kblint }) => {
      const site = `${process.cwd()}\\site`.toLowerCase();
      return kblint(['--format', 'compact', 'DOCS\\A.MD', `${site.toUpperCase()}\\VENDOR\\c.md`], { cwd: site });
    });
    expect(stdout).toMatch(/^Docs\/a\.md:3:1: error: .*letter case.*\n$/);
  });

  test('rename follows links from a path in another case, and can change the case alone', () => {
    const cwd = folder({
      'docs/setup.md': '# Setup\n',
      'docs/faq.md': '',
      'a.md': '[a](docs/setup.md) [b](docs/faq.md)\n',
    });
    onWindows(cwd, ({ kblint }) => [
      kblint(['rename', 'DOCS\\Setup.md', 'Docs\\start.md']),
      kblint(['rename', 'docs\\faq.md', 'docs\\FAQ.md']),
    ]);
    expect(read(cwd, 'a.md')).toBe('[a](docs/start.md) [b](docs/FAQ.md)\n');
    expect(readdirSync(join(cwd, 'docs')).sort()).toEqual(['FAQ.md', 'start.md']);
  });

  test('a write names the program that holds the file as the cause', () => {
    const cwd = folder({ 'a.md': UNTIDY });
    const { status, stderr } = onWindows(cwd, ({ kblint, fs }) => fs.openSync('a.md', 'r') && kblint(['--fix']));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Cannot write a\.md: another program/)]);
    expect([read(cwd, 'a.md'), readdirSync(cwd)]).toEqual([UNTIDY, ['a.md']]);
  });

  test('a text file that stands for a link is followed, and not rewritten', () => {
    const cwd = checkoutWithoutLinks(
      { 'README.md': UNTIDY, 'a.md': '[a](docs/index.md#a)\n' },
      { 'docs/index.md': '../README.md' },
    );
    expect(onWindows(cwd, ({ kblint }) => kblint(['--fix', 'docs', 'a.md'])).status).toBe(0);
    expect([read(cwd, 'docs/index.md'), read(cwd, 'README.md')]).toEqual(['../README.md', TIDY]);
  });

  test('git is not taken from the working folder', () => {
    const { stderr } = onWindows(folder({ 'a.md': '' }), ({ kblint, fs }) => {
      fs.copyFileSync('C:\\windows\\system32\\hostname.exe', 'git.exe');
      return kblint(['--changed']);
    });
    expect(stderr).toContain('git is not on the PATH');
  });

  test('no key of a note leaves the root of the MCP server, or names a stream', () => {
    const cwd = folder({ 'root/a.md': '# A\n\n## B\n\nText.\n' });
    const replies = onWindows(cwd, ({ kblint }) => {
      const hello = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'test', version: '1' } };
      const calls = ['..\\x', 'a.md:x'].map((key, index) => ({
        id: index + 2,
        method: 'tools/call',
        params: { name: 'extract', arguments: { address: 'a.md#b', key } },
      }));
      const messages = [
        { id: 1, method: 'initialize', params: hello },
        { method: 'notifications/initialized' },
        ...calls,
      ];
      const input = messages.map((each) => `${JSON.stringify({ jsonrpc: '2.0', ...each })}\n`).join('');
      return kblint(['mcp', '--root', 'ROOT'], { input }).stdout;
    });
    expect(replies).toMatch(/outside the project root[\s\S]*Windows cannot have/);
    expect(readdirSync(cwd, { recursive: true })).toEqual(['root', 'root/a.md']);
  });

  test('the language server takes a folder in the case that the editor has', () => {
    const cwd = folder({ 'Docs/a.md': '', 'Docs/b.md': '# B\n' });
    const output = onWindows(cwd, ({ start, pathToFileURL }) => {
      const server = start(['lsp']);
      const rootUri = pathToFileURL(process.cwd()).href.toLowerCase();
      const textDocument = { uri: `${rootUri}/docs/a.md`, version: 1, text: '[b](/Docs/b.md#b) [c](b.md#c)\n' };
      for (const message of [
        { id: 1, method: 'initialize', params: { rootUri, capabilities: {} } },
        { method: 'textDocument/didOpen', params: { textDocument } },
      ]) {
        const body = JSON.stringify({ jsonrpc: '2.0', ...message });
        server.send(`Content-Length: ${body.length}\r\n\r\n${body}`);
      }
      return server.until('"diagnostics"');
    });
    expect(output.match(/"code":"[\w-]+"/g)).toEqual(['"code":"broken-anchor"']);
    expect(output).toContain('Docs/b.md');
  });

  test('watch mode sees a change deep in the tree', () => {
    const output = onWindows(folder({ 'docs/deep/a.md': '# A\n' }), async ({ start, fs }) => {
      const watch = start(['--watch']);
      await watch.until('Watching');
      fs.writeFileSync('docs\\deep\\a.md', '[a](gone.md)\n');
      return watch.until('broken-link');
    });
    expect(output).toMatch(/docs\/deep\/a\.md\n.*broken-link/);
  });
});
