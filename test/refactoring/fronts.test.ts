import { lint } from '@kblint/api';
import { asPublished } from '@kblint/knowledge';
import { Project } from '@kblint/project';
import { planRename } from '@kblint/refactor';
import { expect, test } from 'vitest';
import { editorOn, eventually } from '../support/editor.ts';
import { folder, kblint, read } from '../support/index.ts';

const FILES = { 'hugo.toml': '', 'content/a.md': '# A\n', Makefile: 'all: content/a.md\n' };

test('the command line redirects, and names what is still mentioned', () => {
  const cwd = folder(FILES);
  const { stdout } = kblint(cwd, ['rename', 'content/a.md', 'content/b.md', '--diff', '--format', 'json']);
  expect(JSON.parse(stdout).stillMentioned).toEqual([{ path: 'Makefile', line: 1, column: 6, text: 'content/a.md' }]);
  const { stderr } = kblint(cwd, ['rename', 'content/a.md', 'content/b.md', '--redirect']);
  expect(stderr).toBe('Makefile:1:6: still mentioned: content/a.md\n');
  expect(read(cwd, 'content/b.md')).toBe('---\naliases:\n  - /a/\n---\n\n# A\n');
});

test("a site with markdownlint's config is still read as its host reads it", async () => {
  const files = { ...FILES, '.markdownlint.json': '{}', 'content/c.md': '[a](../a/)\n' };
  const cwd = folder(files);
  kblint(cwd, ['rename', 'content/a.md', 'content/b.md']);
  expect(read(cwd, 'content/c.md')).toBe('[a](../b/)\n');
  // A server's project has its configs already, and unsaved text.
  const project = new Project({ cwd: folder(files) });
  await project.rootOf(project.cwd);
  project.setBuffer(project.absolute('content/c.md'), '[unsaved](../a/)\n');
  const { changes } = await planRename(asPublished(project), 'content/a.md', 'content/b.md');
  expect(changes.map(({ after }) => after.text)).toEqual(['[unsaved](../b/)\n']);
});

test('an editor is told what is still mentioned', async () => {
  const capabilities = { workspace: { fileOperations: { willRename: true } } };
  const client = await editorOn(FILES, { capabilities });
  const files = [{ oldUri: client.uri('content/a.md'), newUri: client.uri('content/b.md') }];
  await client.connection.sendRequest('workspace/willRenameFiles', { files });
  await eventually(() => expect(client.messages).toEqual(['kblint: The old name is still mentioned in Makefile:1.']));
});

test('query reads "-" as standard input, and nothing else', () => {
  const cwd = folder({ 'template.md': '- [x] I agree\n' });
  const ask = (input) => kblint(cwd, ['query', '-q', '- [x] I agree', '-'], { input }).status;
  expect([ask('- [ ] I agree'), ask('- [x] I agree')]).toEqual([1, 0]);
});

test("IWE's setting decides the titles of links", async () => {
  const cwd = folder({
    '.iwe/config.toml': '[library]\nfrontmatter_document_title = "name"\n',
    'a.md': '[](b)\n',
    'b.md': '---\ntitle: T\nname: Loam\n---\n\n# B\n',
  });
  await lint('a.md', { cwd, fix: true, config: { formatters: { 'link-titles': true } } });
  expect(read(cwd, 'a.md')).toBe('[Loam](b)\n');
});
