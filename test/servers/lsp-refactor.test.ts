import { planListToSections, planListType, planSectionsToList } from '@kblint/refactor';
import { describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { editorOn } from '../support/editor.ts';
import { CAPABILITIES } from '../support/lsp-client.js';
import { base, contents } from '../support/refactor.ts';

const FILES = {
  'a.md': '\ufeff# Guide\r\n\r\n[B](b.md)\r\n\r\n## Set `up`\r\n\r\n- One\r\n- Two\r\n',
  'b.md': '# B\n\nSee [it](a.md#set-up).\n',
};

const MODERN = {
  workspace: {
    workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename', 'delete'] },
    fileOperations: { willRename: true },
  },
  textDocument: { codeAction: { ...CAPABILITIES.textDocument.codeAction, resolveSupport: { properties: ['edit'] } } },
};

async function start(capabilities = MODERN) {
  const client = await editorOn(FILES, { capabilities });
  for (const name of Object.keys(FILES)) await client.open(name);
  return client;
}

/** The files once an editor has carried out an edit. */
function carriedOut(client, { changes = {}, documentChanges }) {
  const files = Object.fromEntries(Object.keys(FILES).map((name) => [name, client.text(name)]));
  const steps = documentChanges ?? Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
  for (const { kind, uri, oldUri, newUri, textDocument, edits } of steps) {
    const name = client.name(uri ?? oldUri ?? textDocument.uri);
    if (kind === 'rename') files[client.name(newUri)] = files[name];
    if (kind === 'create') files[name] = '';
    else if (kind) delete files[name];
    else files[name] = TextDocument.applyEdits(TextDocument.create('', '', 0, files[name]), edits);
  }
  expect(contents(client.root)).toEqual(FILES);
  return files;
}

test('rename works from a heading or a link, on unsaved text', async () => {
  const client = await start();
  expect(client.capabilities.workspace).toMatchObject({ workspaceFolders: {}, fileOperations: { willRename: {} } });
  await client.replace('b.md', 'See', 'Unsaved:');
  const ask = (method, name, text, newName) =>
    client.request(method, name, { position: client.at(name, text, 1), newName });
  const retitled = { 'a.md': FILES['a.md'].replace('Set `up`', '*Go*'), 'b.md': '# B\n\nUnsaved: [it](a.md#go).\n' };
  for (const [name, text] of [
    ['a.md', 'Set'],
    ['b.md', 'set-up'],
  ]) {
    expect(await ask('prepareRename', name, text)).toMatchObject({ placeholder: 'Set `up`' });
    expect(carriedOut(client, await ask('rename', name, text, '*Go*'))).toEqual(retitled);
  }
  expect(carriedOut(client, await ask('rename', 'a.md', 'Guide', 'Top'))['a.md']).toMatch(/^\ufeff# Top\r/);
  expect(await ask('prepareRename', 'b.md', 'a.md')).toMatchObject({ placeholder: 'a.md' });
  expect(carriedOut(client, await ask('rename', 'b.md', 'a.md', 'x/c'))).toEqual({
    'x/c.md': FILES['a.md'].replace('b.md', '../b.md'),
    'b.md': '# B\n\nUnsaved: [it](x/c.md#set-up).\n',
  });
  expect(await ask('prepareRename', 'b.md', 'Unsaved')).toBeNull();
  await expect(ask('rename', 'b.md', 'a.md', 'b.md')).rejects.toThrow(/b.md exists already/);

  const files = [{ oldUri: client.uri('a.md'), newUri: client.uri('x/a.md') }];
  expect(carriedOut(client, await client.connection.sendRequest('workspace/willRenameFiles', { files }))).toEqual({
    'a.md': FILES['a.md'].replace('b.md', '../b.md'),
    'b.md': '# B\n\nUnsaved: [it](x/a.md#set-up).\n',
  });
  expect(client.messages).toEqual([]);
});

test.each([
  ['asks again for the edit', MODERN],
  ['takes it at once', CAPABILITIES],
])('code actions, for an editor that %s', async (_, capabilities) => {
  const client = await start(capabilities);
  async function choose(text, title) {
    const position = client.at('a.md', text);
    const context = { diagnostics: [], only: ['refactor'] };
    const actions = await client.request('codeAction', 'a.md', { range: { start: position, end: position }, context });
    const action = actions.find((each) => title.test(each.title));
    expect(action.edit === undefined).toBe(capabilities === MODERN);
    return carriedOut(client, action.edit ?? (await client.connection.sendRequest('codeAction/resolve', action)).edit);
  }
  expect(await choose('Set', /Extract this/)).toEqual({
    'a.md': '\ufeff# Guide\r\n\r\n[B](b.md)\r\n\r\n[Set up](set-up.md)\r\n',
    'b.md': '# B\n\nSee [it](set-up.md#set-up).\n',
    'set-up.md': '# Set `up`\r\n\r\n- One\r\n- Two\r\n',
  });
  expect(await choose('[B]', /Inline this/)).toEqual({
    'a.md': FILES['a.md'].replace('[B](b.md)', '## B\r\n\r\nSee [it](#set-up).'),
  });
  expect((await choose('Two', /numbered/))['a.md']).toContain('1. One\r\n2. Two\r\n');
  expect((await choose('Two', /into sections/))['a.md']).toContain('### One\r\n\r\n### Two\r\n');
});

describe('lists', () => {
  const on = (operation, name, choose) => async (project) => {
    const opened = await project.open(project.absolute(name));
    return operation(project, opened, choose(opened.document));
  };
  const firstList = (document) => document.nodes('list')[0];

  test.each([
    [
      'a.md',
      '# T\n\n- A *b*\n\n  Text\n\n- C\n  - D\n',
      '# T\n\n## A *b*\n\nText\n\n## C\n\n- D\n',
      '# T\n\n1. A *b*\n\n   Text\n\n2. C\n   - D\n',
    ],
    [
      'a.adoc',
      '= T\n\n* A\n+\nText\n* C\n** D\n',
      '= T\n\n== A\n\nText\n\n== C\n\n* D\n',
      '= T\n\n. A\n+\nText\n. C\n** D\n',
    ],
    [
      'a.xi',
      'T .\n* A\n  . Text\n* C\n  * D\n',
      'T .\n  A .\n\n  . Text\n\n  C .\n\n  * D\n',
      'T .\n# A\n  . Text\n# C\n  * D\n',
    ],
  ])('%s: to sections or numbers, and back', async (name, list, sections, numbered) => {
    const kb = base({ [name]: list });
    expect((await kb.run(on(planListToSections, name, firstList)))[name]).toBe(sections);
    expect((await kb.run(on(planSectionsToList, name, ({ outline }) => outline[0].children)))[name]).toBe(list);
    expect((await kb.run(on(planListType, name, firstList)))[name]).toBe(numbered);
    expect((await kb.run(on(planListType, name, firstList)))[name]).toBe(list);
  });

  test('a heading that is linked to stays one', async () => {
    const kb = base({ 'a.md': '# A\n', 'b.md': '[x](a.md#a)\n' });
    await expect(kb.plan(on(planSectionsToList, 'a.md', ({ outline }) => outline))).rejects.toThrow(
      /would break 1 link/,
    );
  });
});
