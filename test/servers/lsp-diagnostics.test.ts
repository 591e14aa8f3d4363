import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lint } from '@kblint/api';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codes, editorOn, eventually } from '../support/editor.ts';
import { folder, kblint, writeFiles } from '../support/index.ts';

test('reports as one types, in other open files too, and exits cleanly', async () => {
  const [a, b] = ['dé jà+/a 😀.md', 'b.md'];
  const client = await editorOn({ [a]: '\ufeff😀 [x](no.md)\r\n\r\n😀😀 [b](../b.md#one)\r\n', [b]: '# One\n' });
  const [first] = await client.open(a);
  expect(first).toMatchObject({
    code: 'broken-link',
    source: 'kblint',
    range: { start: { line: 0, character: 4 }, end: { line: 0, character: 14 } },
  });
  expect(existsSync(fileURLToPath(first.codeDescription.href))).toBe(true);

  await client.open(b);
  await client.replace(b, 'One', 'Two');
  await eventually(() => expect(codes(client.diagnostics(a))).toEqual(['1 broken-link', '3 broken-anchor']));
  expect(client.diagnostics(a)[1].range.start).toEqual({ line: 2, character: 5 });
  await client.close(b);
  await eventually(() => expect(codes(client.diagnostics(a))).toEqual(['1 broken-link']));
  await client.close(a);
  await eventually(() => expect(client.diagnostics(a)).toEqual([]));
  expect(await client.stop()).toBe(0);
  expect(client.messages).toEqual([]);
});

test('follows the disk without help from the client', async () => {
  const client = await editorOn({ 'a.md': '[b](sub/b.md#one) [[Nope]]\n', 'skip.md': '[x](no.md)\n' });
  const { root } = client;
  const becomes = (expected, name = 'a.md') =>
    eventually(() => expect(codes(client.diagnostics(name))).toEqual(expected));
  expect(codes(await client.open('a.md'))).toEqual(['1 broken-link']);
  writeFiles(root, { 'sub/b.md': '# Other\n' });
  await becomes(['1 broken-anchor']);
  writeFiles(root, { 'sub/b.md': '# One\n' });
  await becomes([]);
  renameSync(join(root, 'sub'), join(root, 'moved'));
  await becomes(['1 broken-link']);
  writeFiles(root, { 'sub/b.md': '# One\n' });
  await becomes([]);
  writeFiles(root, { '.obsidian/app.json': '{}' });
  await becomes(['1 broken-link']);
  await client.open('new/unsaved.md', '[n](next.md)\n');
  writeFiles(root, { 'new/next.md': '' });
  await becomes([], 'new/unsaved.md');
  rmSync(join(root, 'new/next.md'));
  await becomes(['1 broken-link'], 'new/unsaved.md');
  await client.open('skip.md');
  writeFiles(root, { '.kblintignore': 'skip.md\n' });
  await becomes([], 'skip.md');
});

test('keeps several folders apart, takes in a new one, and needs none', async () => {
  const text = '# A\n\n### Deep\n';
  const files = { 'one/a.md': text, 'two/a.md': text, 'three/c.md': '# Third\n' };
  const config = { 'two/.kblintrc.json': '{ "rules": { "heading-increment": "off" } }' };
  const client = await editorOn({ ...files, ...config }, { folders: ['one', 'two'] });
  expect(codes(await client.open('one/a.md'))).toEqual(['3 heading-increment']);
  expect(await client.open('two/a.md')).toEqual([]);
  const search = () => client.connection.sendRequest('workspace/symbol', { query: 'third' });
  expect(await search()).toEqual([]);
  const added = [{ name: 'three', uri: client.uri('three') }];
  await client.notify('workspace/didChangeWorkspaceFolders', { event: { added, removed: [] } });
  expect(await search()).toHaveLength(1);

  const alone = await editorOn({ 'a.md': '[b](b.md) [c](c.md)\n', 'b.md': '' }, { folders: [], capabilities: {} });
  expect(codes(await alone.open('a.md'))).toEqual(['1 broken-link']);
  const textDocument = { uri: 'untitled:Untitled-1' };
  expect(await alone.connection.sendRequest('textDocument/documentSymbol', { textDocument })).toBeNull();
});

test('shows a broken config, and recovers when it is mended', async () => {
  const client = await editorOn({ '.kblintrc.json': '{ "rules": { "nope": "warn" } }', 'a.md': '[x](no.md)\n' });
  expect(codes(await client.open('a.md'))).toEqual(['1 config-error']);
  expect(await client.request('formatting', 'a.md', { options: {} })).toBeNull();
  expect(client.messages).toEqual([expect.stringMatching(/\.kblintrc\.json.*nope/)]);
  writeFiles(client.root, { '.kblintrc.json': '{}' });
  await eventually(() => expect(codes(client.diagnostics('a.md'))).toEqual(['1 broken-link']));
});

test.for([
  ['mjs', 'mjs'],
  ['cjs', 'cjs'],
  ['ts', 'ts'],
  ['ts', 'mjs'],
])('outlives a throwing .%s plugin, and reloads its .%s import', async ([kind, helperKind]) => {
  const exported = kind === 'cjs' ? 'module.exports =' : 'export default';
  const helper = (body) => ({ [`tools/check.${helperKind}`]: `${exported} (report) => { ${body} };` });
  const client = await editorOn({
    '.kblintrc.json': JSON.stringify({ plugins: [`./tools/p.${kind}`], rules: { 'p/r': 'warn' } }),
    [`tools/p.${kind}`]: `${kind === 'cjs' ? "const check = require('./check.cjs')" : `import check from './check.${helperKind}'`};
      console.log('loading'); process.stdout.write('still loading');
      Promise.reject(new Error('forgotten'));
      const rule = { name: 'r', kind: 'document', description: '', url: 'https://example.com/r' };
      ${exported} { name: 'p', rules: [{ ...rule, create: ({ report }) => ({ document: () => check(report) }) }] };`,
    ...helper('throw new Error("boom")'),
    'a.md': '# A\n',
  });
  expect(codes(await client.open('a.md'))).toEqual(['1 rule-error']);
  writeFiles(client.root, helper('this is no script'));
  await eventually(() => expect(codes(client.diagnostics('a.md'))).toEqual(['1 config-error']));
  writeFiles(client.root, helper('report({ start: 0, end: 1 }, "Mended")'));
  const mended = { message: 'Mended', codeDescription: { href: 'https://example.com/r' } };
  await eventually(() => expect(client.diagnostics('a.md')).toMatchObject([mended]));
  expect(client.stderr).toContain('loading\nstill loading');
  expect(client.messages.join()).toMatch(/boom/);
  expect(client.messages.join()).not.toMatch(/protocol/);
});

const NAMES = ['a.md', 'b.md', 'sub/a.md', 'sub/deep/c.md', 'd.adoc', 'e.adoc', 'f.xi', 'g.iatf'];
// biome-ignore format: one list
const PIECES = [
  '# One\n', '### Two 😀\r\n', '\n', '[x](b.md#one) ', '[x](sub/a.md) ', '[x](../a.md#two-) ', '[[c]] ', '[[a#One]] ',
  '![[b]] ', '![[a]] ', '[[Other]] ', '---\naliases: [Other]\ntitle: Other\n---\n', '<!-- kblint-disable-next-line broken-link -->\n',
  '== One\n\n', 'include::e.adoc[]\n', '<<_one>> ', 'xref:d.adoc#_one[] ', '[f#one] ', 'One .\n', '{{#include b.md}}\n', '```\n',
];
const name = fc.constantFrom(...NAMES);
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
const step = fc.record({
  kind: fc.constantFrom('edit', 'edit', 'edit', 'write', 'write', 'delete', 'close'),
  name,
  text,
  at: fc.nat(6),
  lines: fc.nat(2),
});

/** Carries a step out in the editor or on disk, and keeps `disk` in line. */
async function perform(client, disk, { kind, name, text, at, lines }) {
  const buffer = client.text(name);
  if (kind === 'edit') {
    if (buffer === undefined) void client.open(name, disk[name] ?? '');
    const starts = [0, ...Array.from(client.text(name).matchAll(/\n|$/g), (end) => end.index + end[0].length)];
    void client.splice(name, starts[at] ?? starts.at(-1), starts[at + lines] ?? starts.at(-1), text);
  } else if (kind === 'write') {
    disk[name] = text;
    writeFiles(client.root, { [name]: text });
  } else if (kind === 'delete') {
    delete disk[name];
    rmSync(join(client.root, name), { force: true });
  } else if (buffer !== undefined) await client.close(name);
}

const asRows = (diagnostics) =>
  diagnostics.map(({ rule, message, line, column, endLine, endColumn, severity }) => [
    ...[rule, message, severity === 'error' ? 1 : 2],
    ...[line - 1, column - 1, endLine - 1, endColumn - 1],
  ]);
const published = (diagnostics) =>
  diagnostics?.map(({ code, message, severity, range: { start, end } }) => [
    ...[code, message, severity],
    ...[start.line, start.character, end.line, end.character],
  ]);

test.for(['.obsidian/app.json', 'book.toml', 'logseq/config.edn'])(
  'after any edits, creations and deletions beside %s, reports what a fresh run does',
  async (marker) => {
    const disk = { [marker]: marker === 'book.toml' ? '[book]\nsrc = "."\n' : '{}', 'sub/deep/keep.txt': '' };
    const client = await editorOn(disk);
    let seen = 0;
    const expectSame = async (run) => {
      const open = NAMES.filter((each) => client.text(each) !== undefined);
      if (open.length === 0) return;
      const cwd = folder({ ...disk, ...Object.fromEntries(open.map((each) => [each, client.text(each)])) });
      const { files } = await run(cwd, open);
      const expected = open.map((each) => asRows(files.find(({ path }) => path === each)?.diagnostics ?? []));
      seen += expected.flat().length;
      await eventually(() => expect(open.map((each) => published(client.diagnostics(each)))).toEqual(expected));
    };
    // One server goes through all sequences, so that whatever it keeps by mistake adds up.
    for (const steps of fc.sample(fc.array(step, { minLength: 1, maxLength: 4 }), {
      seed: marker.length,
      numRuns: 30,
    })) {
      for (const each of steps) await perform(client, disk, each);
      await expectSame((cwd, open) => lint(open, { cwd }));
    }
    for (const each of NAMES) if (client.text(each) === undefined) void client.open(each, disk[each] ?? '');
    await expectSame((cwd) => JSON.parse(kblint(cwd, ['.', '--format', 'json']).stdout));
    expect(seen).toBeGreaterThan(30);
  },
);
