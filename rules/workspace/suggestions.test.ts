import { lint } from '@kblint/api';
import { expect, test } from 'vitest';
import { folder } from '../../test/support/index.ts';

const config = { extends: [], rules: { 'broken-link': 'error', 'broken-anchor': 'error' } };

/** Returns what is offered for the one broken link among some files. */
async function offered(files) {
  const report = await lint('.', { cwd: folder({ '.git/HEAD': '', ...files }), config });
  const diagnostics = report.files.flatMap((file) => file.diagnostics);
  expect(diagnostics).toHaveLength(1);
  const [{ message, suggestion }] = diagnostics;
  const text = /did you mean "(.*)"\?$/.exec(message)?.[1];
  expect(suggestion?.edits[0].text).toBe(text);
  return text;
}

test.each([
  ['a file that has moved', 'setup.md', ['guide/setup.md'], '../guide/setup.md'],
  ['a slip', 'sychronization.md', ['docs/synchronization.md'], 'synchronization.md'],
  ['two swapped letters', 'gudie.md', ['docs/guide.md'], 'guide.md'],
  ['other punctuation', 'first_steps.md', ['docs/first-steps.md'], 'first-steps.md'],
  ['a page that has been numbered', 'packaging.md', ['docs/70-packaging.md'], '70-packaging.md'],
  ['another format', 'shot.jpg', ['docs/shot.png'], 'shot.png'],
  ['a slip in the ending', 'items.mdr', ['docs/items.md'], 'items.md'],
  ['a slip, and a wrong way to the folder', 'img/spadde.png', ['img/spade.png'], '../img/spade.png'],
  ['the namesake in the right folder', 'api/main.md', ['api/main.md', 'cli/main.md'], '../api/main.md'],
  ['the README of the right folder', 'api/README.md', ['api/README.md', 'README.md'], '../api/README.md'],
  ['no image of another post', 'imagename.png', ['posts/other/image1.png']],
  ['no image with another number', 'screenshot2.png', ['docs/screenshot.png']],
  ['no image of another day', '2020-07-07.png', ['docs/2020-07-09.png']],
  ['no name with another word', 'priv-history.md', ['docs/priv-intro.md']],
  ['no short name that is near by chance', 'api.md', ['docs/app.md']],
  ['no slip in an unrelated folder', 'worker.md', ['reference/corker.md']],
  ['no file of another kind elsewhere', 'benchmark', ['core/benchmark.go']],
  ['no template for a document', 'DOCUMENTATION.md', ['templates/documentation.html']],
  ['none of several unrelated namesakes', 'languages/php.md', ['docs/zero-code/php.md', 'blog/php.md']],
  ['no README of another folder', 'bridge/README.md', ['docs/README.md']],
])('files: %s', async (_, written, names, expected = undefined) => {
  const files = Object.fromEntries(names.map((name) => [name, '']));
  expect(await offered({ ...files, 'docs/page.md': `[a](${written})\n` })).toBe(expected);
});

test('what is written already is not offered', async () => {
  const site = { 'config.toml': 'base_url = "https://example.com"\n', LICENSE: '', 'content/_index.md': '+++\n+++\n' };
  expect(await offered({ ...site, 'content/theme/index.md': '+++\n+++\n\n[a](LICENSE)\n' })).toBeUndefined();
});

test.each([
  ['rule-2---set-a-user', ['Rule 2 set a user'], 'rule-2-set-a-user'],
  ['code-organisation', ['Code organization'], 'code-organization'],
  ['default-reporters', ['Default reporter'], 'default-reporter'],
  ['createintegration', ['Create an integration'], 'create-an-integration'],
  ['test-your-integration', ['6. Test your integration'], '6-test-your-integration'],
  ['a2-weak-accounts', ['Weak accounts'], 'weak-accounts'],
  ['configure-your-backend', ['Configure your backend (optional)'], 'configure-your-backend-optional'],
  ['init', ['Exit']],
  ['table', ['Title']],
  ['version-4', ['Version 5']],
  ['step-1', ['Step 12']],
  ['css-selectors', ['ID selectors']],
  ['internal-links', ['External links']],
  ['advanced-settings', ['Advanced features']],
  ['examples-with-nested-groups', ['Examples with groups']],
  ['background-color', ['Background color iOS', 'Background color web']],
])('anchors: #%s among %j', async (fragment, titles, expected = undefined) => {
  const text = `[a](#${fragment})\n\n${titles.map((title) => `## ${title}\n`).join('\n')}`;
  expect(await offered({ 'page.md': text })).toBe(expected);
});

test.each([
  ['a draft', '/drafz/', { 'content/draft.md': '---\ndraft: true\n---\n' }],
  ['a folder without a page', '/tools/hamd/', { 'content/tools/hand/fork.md': '' }],
])('nothing that no link can reach: %s', async (_, written, files) => {
  const site = { 'hugo.toml': 'title = "Garden"\n', 'content/a.md': `[a](${written})\n` };
  expect(await offered({ ...site, ...files })).toBeUndefined();
});
