import { join } from 'node:path';
import { lint } from '@kblint/api';
import { graphAround, list, outline, query, read, search } from '@kblint/knowledge';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { folder, kblint, ROOT, read as readFile } from '../support/index.ts';

const EXAMPLES = join(ROOT, 'examples/knowledge-base');

describe.each([
  { path: 'README.md', id: 'field-station', title: 'Field station', word: 'weather', linksTo: 'siting.adoc' },
  { path: 'siting.adoc', id: 'clearances', title: 'Clearances', word: 'obstacle', linksTo: 'rain_gauge.xi' },
  { path: 'faults.iatf', id: 'no-data', title: 'No data', word: 'glands', linksTo: 'README.md' },
  { path: 'calibration.xi', id: 'drip test', title: 'Drip test', word: 'volume', linksTo: 'rain_gauge.xi' },
])('$path', ({ path, id, title, word, linksTo }) => {
  const project = new Project({ cwd: EXAMPLES });
  const address = `${path}#${id}`;

  test('outline and read agree on a section', async () => {
    const [{ sections }] = (await outline(project, [path])).documents;
    const section = sections.flatMap((each) => [each, ...each.children]).find((each) => each.address === address);
    expect(section.title).toBe(title);
    const lines = readFile(EXAMPLES, path)
      .split(/(?<=\n)/)
      .slice(section.line - 1, section.endLine);
    expect((await read(project, [address])).parts).toMatchObject([{ content: lines.join('') }]);
  });

  test('search', async () => {
    const [hit] = (await search(project, word)).hits;
    expect(hit).toMatchObject({ address, snippet: expect.stringContaining(word) });
    expect(readFile(EXAMPLES, path).split('\n')[hit.matchLine - 1]).toContain(word);
  });

  test('query', async () => {
    const { matches } = await query(project, `# ^${title}$ | []()`, [path]);
    expect(matches[0]).toMatchObject({ type: 'link', address });
  });

  test('list', async () => {
    const { documents } = await list(project, [], { where: `has(links, '${linksTo}')`, fields: ['path'] });
    expect(documents).toContainEqual({ path });
    expect(documents).not.toContainEqual({ path: linksTo });
  });

  test('graph', async () => {
    const { outgoing } = await graphAround(project, address);
    expect(outgoing.map(({ to }) => to.split('#')[0])).toContain(linksTo);
  });
});

describe('the command line', () => {
  test('query reads standard input, takes a list selector as it is, and answers by its exit code', () => {
    const ask = (selector) =>
      kblint(folder(), ['query', '-q', selector, '--stdin-filename', 'a.md'], { input: '- [x] Done\n' });
    expect(ask('- [x] done')).toMatchObject({ status: 0, stdout: '' });
    expect(ask('- [ ]')).toMatchObject({ status: 1, stdout: '' });
  });

  test('a file that cannot be read is named, and the others are answered', () => {
    const { status, stdout, stderr } = kblint(folder({ 'a.md': '# A\u001b[2J\n', 'b.md': '\0\0\0' }), ['outline']);
    expect(status).toBe(2);
    expect(stdout).toContain('A\\u001b[2J');
    expect(stderr).toMatch(/^kblint: Cannot read b\.md\. The file is binary.*\n$/);
  });

  test('a CSV cell is no formula', () => {
    const cwd = folder({ 'a.md': '---\ntitle: "=1+1"\ntags: ["@x", y]\n---\n' });
    expect(kblint(cwd, ['list', '--fields', 'title,tags', '--format', 'csv']).stdout).toBe(
      'title,tags\n\'=1+1,"\'@x, y"\n',
    );
  });

  test.skipIf(process.platform === 'win32')('labels in drawings stay text', () => {
    const cwd = folder({ '"]<b>&lt;\\N.md': '# A\n' });
    expect(kblint(cwd, ['graph', '--format', 'dot']).stdout).toContain('[label="\\"]<b>&amp;lt;\\\\N.md"]');
    expect(kblint(cwd, ['graph', '--format', 'mermaid']).stdout).toContain('["#34;#93;#60;b#62;#38;lt#59;#92;N.md"]');
  });
});

test('a bad selector in a config is one error, with a caret', async () => {
  const config = { rules: { 'forbidden-content': ['error', { selectors: ['>', { selector: '- [*]' }] }] } };
  await expect(lint('.', { cwd: folder({ 'a.md': '# A\n' }), config })).rejects.toThrow(
    'rules.forbidden-content.selectors.1: Cannot read the selector: expected [ ], [x] or [?].\n  - [*]\n     ^',
  );
});
