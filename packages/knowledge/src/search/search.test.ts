import { Project } from '@kblint/project';
import { expect, test } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { search } from './index.ts';

const FILES = {
  'a.md':
    '---\nx: 1\n---\n# Keys\n\nKeep them safe.\n\n## Tyres\n\nRotate them.\n\n## Both\n\nRotate the\n**keys** monthly.\n',
  'b.md': `# 天気\n\n東京都は晴れです。\n\n## 京都\n\n雨。\n\n## Long\n\n${'filler '.repeat(99)}\nCafé ＡＢＣ ${'filler '.repeat(99)}\n`,
  'c.md': '<!-- hidden -->\n\n한국어를 배웁니다\n',
};
const find = (words, options) => search(new Project({ cwd: folder(FILES) }), words, [], options);

test.each([
  ['keys', ['a.md#keys', 'a.md#both']],
  ['rotate monthly', ['a.md#both', 'a.md#tyres']],
  ['"rotate the keys"', ['a.md#both']],
  ['month', ['a.md#both']],
  ['otate', []],
  ['hidden', []],
  ['東京都', ['b.md#天気']],
  ['京都', ['b.md#京都', 'b.md#天気']],
  ['雨', ['b.md#京都']],
  ['한국어', ['c.md']],
  ['CAFE abc', ['b.md#long']],
])('%s', async (words, expected) => {
  expect((await find(words)).hits.map(({ address }) => address)).toEqual(expected);
});

test('a snippet is the text around the word', async () => {
  expect((await find('cafe')).hits).toMatchObject([
    { matchLine: 12, snippet: expect.stringMatching(/^…(filler ){5,8}Café ＡＢＣ( filler){10,20}…$/) },
  ]);
});

test('a limit cuts the hits and not their count', async () => {
  expect(await find('rotate', { limit: 1 })).toMatchObject({ total: 2, hits: [{}] });
});
