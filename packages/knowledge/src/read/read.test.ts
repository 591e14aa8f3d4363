import { Project } from '@kblint/project';
import { expect, test } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { read } from './index.ts';

const FILES = {
  'top.md': '# Top\n\n[index](index.md)\n',
  'index.md': '# Index\n\nSee [aside][1].\n\n## Parts\n\n[a](sub/a.md)\n\n[again](sub/a.md)\n\n[1]: aside.md\n',
  'other.md': '# Other\n\n[a](sub/a.md)\n',
  'aside.md': '# Aside\r\n\r\n## Note\r\nText\r\n',
  'sub/a.md': '---\nx: 1\n---\n# A\n\n[b](b.md#two)\n\n[up](../index.md)\n',
  'sub/b.md': '# B\n\n## Two\n\nSee [one].\n\n## End\n\n[one]: a.md\n',
};
const ask = (addresses, options, files = FILES) => read(new Project({ cwd: folder(files) }), addresses, options);

test.each([
  ['index.md', { depth: 1 }, ['child sub/a.md']],
  ['index.md', { depth: 9 }, ['child sub/a.md', 'child sub/b.md#two']],
  ['sub/b.md', { context: 2 }, ['parent sub/a.md', 'parent index.md', 'parent other.md']],
  ['sub/b.md#end', { context: 1 }, []],
  ['other.md', { depth: 1, context: 1 }, ['child sub/a.md', 'parent index.md']],
  ['sub/b.md#two', { links: true }, ['link sub/a.md']],
])('%s with %j', async (address, options, expected) => {
  const { parts } = await ask([address], options);
  expect(parts.map((part) => `${part.relation} ${part.address}`)).toEqual([`requested ${address}`, ...expected]);
});

test('the source keeps its line ends, and a miss does not lose it', async () => {
  expect(await ask(['aside.md#notes', 'aside.md#note'])).toMatchObject({
    parts: [{ content: '## Note\r\nText\r\n' }],
    failures: [expect.stringContaining('Did you mean "aside.md#note"?')],
  });
});

test('squashing moves headings and links, and ends at a cycle', async () => {
  const { parts } = await ask(['index.md#parts'], { squash: true });
  expect(parts.map(({ content }) => content)).toEqual([
    '## Parts\n\n### A\n\n#### Two\n\nSee [one].\n\n[one]: sub/a.md\n\n[up](index.md)\n\n[again](sub/a.md)\n\n[1]: aside.md\n',
  ]);
});

test('squashing applies the level offset of an include', async () => {
  const files = { 'a.adoc': '= A\n\n== One\n\ninclude::b.adoc[leveloffset=+1]\n', 'b.adoc': '= B\n\n== C\n' };
  expect((await ask(['a.adoc'], { squash: true }, files)).parts[0].content).toBe('= A\n\n== One\n\n== B\n\n=== C\n');
});
