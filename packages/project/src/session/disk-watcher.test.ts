import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { DiskWatcher } from './disk-watcher.ts';

test('where the system can, one watcher serves a tree, and tells only of the folders that were asked for', async () => {
  const open = new Map();
  const spy = vi.spyOn(fs, 'watch').mockImplementation((path, { recursive }, tell) => {
    open.set(path, { recursive, tell });
    const watcher = { on: () => watcher, close: () => open.delete(path) };
    return watcher;
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  const root = folder({ 'docs/deep/a.md': '' });
  fs.symlinkSync(folder(), `${root}/linked`);
  const changes = [];
  const watcher = new DiskWatcher((path) => changes.push(path), expect.unreachable, true);
  watcher.add(`${root}/docs`);
  watcher.cover(root);
  for (const name of ['docs/deep', 'linked']) watcher.add(`${root}/${name}`);
  expect(Array.from(open, ([path, { recursive }]) => [path, recursive])).toEqual([
    [root, true],
    [`${root}/linked`, false],
  ]);

  for (const name of ['node_modules/b.md', 'docs/deep/a.md']) open.get(root).tell('change', name);
  await vi.waitFor(() => expect(changes).toEqual([`${root}/docs/deep/a.md`]), { timeout: 20_000 });
  watcher.remove(root);
  expect(open.size).toBe(0);
  watcher.add(`${root}/docs`);
  expect([...open.keys()]).toEqual([root]);
  watcher.close();
  expect(open.size).toBe(0);
});
