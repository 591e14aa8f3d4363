import { Project } from '@kblint/project';
import { expect, test } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { graph, graphAround } from './index.ts';

const FILES = {
  'a.md':
    '# A\n\n[b](b.md)\n\n## Refs\n\nSee [c], [d](d.md#d) and [top](#a).\n\n## End\n\n[c]: c.md\n[unused]: lone.md\n',
  'b.md': '# B\n\n[c](c.md)\n',
  'c.md': '# C\n\n[b](b.md)\n',
  'd.md': '# D\n',
  'lone.md': '# Lone\n\n[me](lone.md) [gone](gone.md)\n',
  'x.adoc': '= X\n\ninclude::y.adoc[]\n',
  'y.adoc': 'Y\n',
};
const project = () => new Project({ cwd: folder(FILES) });
const arrows = (edges) => edges.map(({ from, to, line }) => `${from}:${line} ${to}`);

test('the whole base', async () => {
  const { orphans, hubs, clusters, includes } = await graph(project());
  expect(orphans).toEqual(['a.md', 'lone.md', 'x.adoc']);
  expect(hubs[0]).toEqual({ path: 'a.md', incoming: 0, outgoing: 3 });
  expect(clusters).toEqual([
    ['a.md', 'b.md', 'c.md', 'd.md'],
    ['x.adoc', 'y.adoc'],
  ]);
  expect(includes.map(({ path, level, repeated }) => `${level} ${path}${repeated ? '!' : ''}`)).toEqual([
    '0 a.md',
    '1 b.md',
    '2 c.md',
    '3 b.md!',
    '0 x.adoc',
    '1 y.adoc',
  ]);
});

test('a reference link stands where it is used', async () => {
  const { incoming, outgoing } = await graphAround(project(), 'a.md#refs');
  expect(incoming).toEqual([]);
  expect(arrows(outgoing)).toEqual(['a.md#refs:7 c.md', 'a.md#refs:7 d.md#d', 'a.md#refs:7 a.md#a']);
  expect(arrows((await graphAround(project(), 'c.md')).incoming)).toEqual(['a.md#refs:7 c.md', 'b.md#b:3 c.md']);
});
