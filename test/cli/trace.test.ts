import { join } from 'node:path';
import { chainOf, coverageOf, filterEntries, matrixRow, nextDisplayId, selectEntries } from '@kblint/knowledge';
import { emptyProfile } from '@kblint/markspec';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { toCsv } from '../../packages/cli/src/views/csv.ts';
import { folder, kblint, ROOT, read } from '../support/index.ts';
import { renderMarkdown } from '../support/render.ts';

const EXAMPLE = join(ROOT, 'examples/requirements');
const entry = (name, ...attributes) =>
  `- [${name}] Title\n\n  Body.\n\n${attributes.map((line) => `      ${line}\n`).join('')}\n`;
const select = (cwd, ...patterns) => selectEntries(new Project({ cwd }), patterns);
const names = (entries) => entries.map(({ displayId }) => displayId);

test('the manual shows what the commands print', () => {
  const sessions = [...read(ROOT, 'docs/markspec.md').matchAll(/^```console\n\$ kblint (.*)\n([^`]*)```/gm)];
  expect(sessions.length).toBeGreaterThan(2);
  for (const [, words, output] of sessions) expect(kblint(EXAMPLE, words.split(' ')).stdout).toBe(output);
});

test('JSON gives each entry its place', () => {
  const { version, entries } = JSON.parse(kblint(EXAMPLE, ['trace', 'src', '--format', 'json']).stdout);
  expect(version).toBe(1);
  expect(entries).toMatchObject([{ id: 'SWT_PMP_0001', path: 'src/cutoff.rs', line: 5, column: 6, endColumn: 18 }]);
});

test('text from a document stays text, with no preset on', () => {
  const title = '=1+1 | <img src=x> *a* _b_ [c](d) https://example.org &amp;';
  const cwd = folder({ 'a.md': entry('A_1').replace('Title', title.replace(/[^\w ]|_/g, '\\$&')) });
  const html = renderMarkdown(kblint(cwd, ['trace']).stdout);
  expect(html).toContain('<td>=1+1 | &lt;img src=x&gt; *a* _b_ [c](d) https://example.org &amp;amp;</td>');
  expect(kblint(cwd, ['trace', '--format', 'csv']).stdout).toContain(`\nA_1,"'${title}",`);
});

test('a CSV cell never becomes a formula', () => {
  expect(toCsv([['=A1', ' +1', '-x', '@a', '\t1', -1, 'a;=b', 'say "a"', 'a\nb', '\u001b']])).toBe(
    `'=A1,' +1,'-x,'@a,"'\t1",-1,"a;=b","say ""a""","a\nb",\\u001b\n`,
  );
});

test.each([
  [['show', 'SRS_PMP_001'], 'Did you mean "SRS_PMP_0001"?'],
  [['show'], 'Name an entry'],
  [['nowhere'], 'Nothing matches "nowhere"'],
])('trace %s is refused', (words, message) => {
  expect(kblint(EXAMPLE, ['trace', ...words])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

describe('selection', () => {
  test('paths choose the rows, and relations reach up to project.yaml', async () => {
    const cwd = folder({
      'project.yaml': 'name: a',
      'sys/a.md': entry('SYS_1', 'Id: 01JB8Z3V5N7Q9S1T2W4X6Y8Z0A'),
      'sw/b.md': entry('SRS_1', 'Satisfies: 01JB8Z3V5N7Q9S1T2W4X6Y8Z0A, SYS_1'),
      'sw/t.rs': '/// Verifies: SYS_1\n#[test]\nfn stops() {}\n',
    });
    const { selected } = await select(join(cwd, 'sys'), '.');
    expect(selected.map(matrixRow)).toMatchObject([{ id: 'SYS_1', satisfiedBy: ['SRS_1'], verifiedBy: ['stops'] }]);
  });

  test('projects side by side keep their ids apart', async () => {
    const cwd = folder({
      'a/project.yaml': 'name: a',
      'a/a.md': entry('SYS_1') + entry('SRS_1', 'Satisfies: SYS_1'),
      'b/project.yaml': 'name: b',
      'b/b.md': entry('SYS_1'),
    });
    const { selected } = await select(cwd, '.');
    expect(selected.map((each) => matrixRow(each).satisfiedBy)).toEqual([['SRS_1'], [], []]);
  });

  test('a document that cannot be read is named, and the others are traced', async () => {
    const { selected, failures } = await select(folder({ 'a.md': entry('SYS_1'), 'b.mdx': '<a' }), '.');
    expect(names(selected)).toEqual(['SYS_1']);
    expect(failures).toEqual([expect.stringContaining('b.mdx')]);
  });

  test('by scope and by any label', async () => {
    const text = entry('SRS_PMP_1', 'Labels: a', 'Labels: b, c') + entry('SRS_PMPX_1', 'Labels: b');
    const { selected } = await select(folder({ 'a.md': text }), '.');
    expect(names(filterEntries(selected, { scope: 'pmp' }))).toEqual(['SRS_PMP_1']);
    expect(names(filterEntries(selected, { label: 'b' }))).toEqual(['SRS_PMP_1', 'SRS_PMPX_1']);
  });
});

test('coverage counts types and lists gaps', async () => {
  const text =
    entry('SYS_1') +
    entry('w', 'Type: __proto__', 'Satisfies: SYS_1') +
    entry('y', 'Verifies: SYS_1') +
    entry('RFC-1', 'Id: urn:a');
  expect(coverageOf((await select(folder({ 'a.md': text }), '.')).selected)).toEqual({
    total: 4,
    byType: { SYS: 1, ['__proto__']: 1, untyped: 1, ref: 1 },
    withSatisfies: 1,
    withoutSatisfies: 2,
    gaps: { orphans: ['SYS_1', 'y'], unsatisfied: ['w'], unverified: ['w'] },
    scenarios: [],
  });
});

test('a chain ends at a cycle, at a missing entry and at its depth', async () => {
  const text = entry('A_1', 'Satisfies: B_1') + entry('B_1', 'Satisfies: A_1, C_1');
  const [first] = (await select(folder({ 'a.md': text }), '.')).selected;
  const steps = (limit) =>
    chainOf(first, 'outgoing', limit).map(({ name, depth, other }) => [name, depth, Boolean(other)]);
  expect(steps()).toEqual([
    ['B_1', 1, true],
    ['A_1', 2, true],
    ['C_1', 2, false],
  ]);
  expect(steps(1)).toHaveLength(1);
});

describe('the next display id', () => {
  const ids = ['SRS_PMP_0009', 'SRS_PMP_0002', 'SRS_NET_001', 'SYS_PMP_999', 'REQ-7'];
  const entries = ids.map((displayId) => ({ displayId }));

  const nextIn = (prefix) =>
    nextDisplayId({ all: entries, imported: [], markspec: { profile: emptyProfile() } }, prefix).displayId;

  test.each([
    ['SRS_PMP', 'SRS_PMP_0010'],
    ['SRS_NET_', 'SRS_NET_002'],
    ['SYS', 'SYS_PMP_1000'],
    ['REQ', 'REQ-8'],
    ['SWT_PMP', 'SWT_PMP_0001'],
  ])('after %s is %s', (prefix, next) => expect(nextIn(prefix)).toBe(next));

  test('needs one series', () => {
    expect(() => nextIn('SRS')).toThrow('"SRS_PMP_", "SRS_NET_"');
    expect(() => nextIn('a b')).toThrow('cannot start a display id');
  });
});
