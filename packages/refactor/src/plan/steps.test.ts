import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Source } from '@kblint/core';
import { planEdit, planExtract, planInline, planNewNote, planRename, planSteps } from '@kblint/refactor';
import { expect, test } from 'vitest';
import { base } from '../../../../test/support/refactor.ts';

const FILES = {
  'a.md': '# A\r\n\r\n[B](x/b.md)\r\n\r\n## Part\r\n\r\nText\r\n',
  'c.md': 'See [B](x/b.md), [D](x/d.md) and [it](a.md#part).\n',
  'x/b.md': '# B\n\nSee [A](../a.md#part).\n',
  'x/d.md': '# D\n',
};

const together = (project, steps) =>
  planSteps(
    project,
    project.cwd,
    steps.map(
      ([command, ...args]) =>
        (soFar) =>
          command(soFar, ...args),
    ),
  );

test.each(
  Object.entries({
    'a file moves twice': [
      [planRename, 'a.md', 'y/a.md'],
      [planRename, 'y/a.md', 'z.md'],
    ],
    'a file leaves a folder that has moved': [
      [planRename, 'x', 'y'],
      [planRename, 'y/b.md', 'b.md'],
    ],
    'a folder moves with a file that has joined it': [
      [planRename, 'a.md', 'x/a.md'],
      [planRename, 'x', 'y'],
    ],
    'a heading is renamed in a moved file': [
      [planRename, 'a.md', 'x/a.md'],
      [planRename, 'x/a.md#part', '#Piece'],
    ],
    'an extracted note is edited and moved': [
      [planExtract, 'a.md#part'],
      [planEdit, 'part.md', { kind: 'append', content: 'More' }],
      [planRename, 'part.md', 'y/part.md'],
    ],
    'an extracted note is inlined again': [
      [planExtract, 'a.md#part'],
      [planInline, 'part.md'],
    ],
    'a moved note is inlined': [
      [planRename, 'x', 'y'],
      [planInline, 'y/b.md'],
    ],
    'two notes want one name': [
      [planNewNote, 'Plan'],
      [planNewNote, 'Plan'],
    ],
  }),
)('one plan does what its steps do one by one: %s', async (_, steps) => {
  const [one, many] = [base(FILES), base(FILES)];
  for (const step of steps) await many.run(...step);
  const { changes, diagnostics } = await one.plan(together, steps);
  expect(one.files()).toEqual(FILES);
  expect(diagnostics).toEqual([]);
  // An editor carries out the edits, and never sees the whole text.
  for (const { before, after, edits } of changes.filter((each) => each.before && each.after))
    expect(new Source(before.text).apply(edits).original).toBe(after.text);
  expect(await one.run(together, steps)).toEqual(many.files());
  expect(existsSync(join(one.root, 'x'))).toBe(existsSync(join(many.root, 'x')));
});

test('an empty folder moves with its parent', async () => {
  const kb = base(FILES);
  mkdirSync(join(kb.root, 'x/empty'));
  await kb.run(together, [
    [planRename, 'x', 'y'],
    [planRename, 'y', 'z'],
  ]);
  expect(['x', 'y', 'z/empty'].map((name) => existsSync(join(kb.root, name)))).toEqual([false, false, true]);
});

test('addresses and diagnostics are those of the end result', async () => {
  const kb = base(FILES);
  const link = [planEdit, 'a.md#part', { kind: 'append', content: '[Plan](plan.md)' }];
  const { addresses, diagnostics } = await kb.plan(together, [link, [planRename, 'a.md', 'z.md']]);
  expect(addresses).toEqual(['z.md#part', 'z.md']);
  expect(diagnostics).toMatchObject([{ path: 'z.md', diagnostics: [{ rule: 'broken-link' }] }]);
  expect((await kb.plan(together, [link, [planNewNote, 'Plan']])).diagnostics).toEqual([]);
});

test.each([
  ['moves what is gone', [planRename, 'a.md', 'q.md'], /no file or folder "a.md"/],
  ['overwrites what has come', [planRename, 'c.md', 'z.md'], /z.md exists already/],
  ['takes a path that is freed', [planRename, 'c.md', 'a.md'], /a.md exists already/],
])('nothing is written if a later step %s', async (_, step, refusal) => {
  const kb = base(FILES);
  await expect(kb.run(together, [[planRename, 'a.md', 'z.md'], step])).rejects.toThrow(refusal);
  expect(kb.files()).toEqual(FILES);
});
