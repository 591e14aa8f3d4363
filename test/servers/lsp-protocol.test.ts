import { expect, onTestFinished, test } from 'vitest';
import { editorOn } from '../support/editor.ts';
import { folder } from '../support/index.ts';
import { Client } from '../support/lsp-client.js';

const FILES = { 'a.md': '# A\n\n### B\n\n[c](c.md)\n', 'c.md': '# C\n' };

async function actionsOnHeading(client) {
  await client.open('a.md');
  const position = client.at('a.md', '### B');
  return client.request('codeAction', 'a.md', {
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
}

test('requests are refused before initialize and after shutdown, and notifications dropped', async () => {
  const client = new Client(folder(FILES));
  onTestFinished(() => client.server.kill());
  const symbols = () => client.request('documentSymbol', 'a.md');
  void client.open('a.md', '# Early\n');
  await expect(symbols()).rejects.toMatchObject({ code: -32002 });
  await client.initialize();
  expect(await symbols()).toMatchObject([{ name: 'A' }]);
  await expect(client.initialize()).rejects.toMatchObject({ code: -32600 });
  await client.connection.sendRequest('shutdown');
  await expect(symbols()).rejects.toMatchObject({ code: -32600 });
  await client.notify('exit');
  expect(await client.exited).toBe(0);
});

test('an editor that declares nothing gets no code action and no operation on files', async () => {
  const client = await editorOn(FILES, { capabilities: {} });
  expect(client.capabilities.renameProvider).toBe(true);
  expect(client.capabilities.codeActionProvider ?? client.capabilities.workspace.fileOperations).toBeUndefined();
  expect(await actionsOnHeading(client)).toEqual([]);
  const rename = client.request('rename', 'a.md', { position: client.at('a.md', 'c.md'), newName: 'd' });
  await expect(rename).rejects.toThrow('nothing to rename');
});

test('an editor that knows no action literals gets commands', async () => {
  const client = await editorOn(FILES, { capabilities: { workspace: { applyEdit: true } } });
  const commands = await actionsOnHeading(client);
  expect(commands.filter(({ title, command }) => typeof command !== 'string' || /Extract/.test(title))).toEqual([]);
  const edits = [];
  client.connection.onRequest('workspace/applyEdit', ({ edit }) => ({ applied: edits.push(edit) > 0 }));
  for (const title of [/^Fix /, /into a list/])
    await client.connection.sendRequest(
      'workspace/executeCommand',
      commands.find((each) => title.test(each.title)),
    );
  const texts = edits.map(({ changes }) => client.withEdits('a.md', changes[client.uri('a.md')]));
  expect(texts).toEqual([expect.stringContaining('\n## B'), expect.stringContaining('\n- B')]);
});
