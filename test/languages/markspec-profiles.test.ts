import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import { describe, expect, onTestFinished, test } from 'vitest';
import { agentIn } from '../support/agent.ts';
import { git } from '../support/git.ts';
import { folder, kblint, ROOT, read, writeFiles } from '../support/index.ts';
import { Client } from '../support/lsp-client.js';
import { contents } from '../support/refactor.ts';

const EXAMPLE = join(ROOT, 'examples/requirements');
const [PROFILE, RUST, FEATURE] = ['profile/markspec.yaml', 'src/cutoff.rs', 'features/level.feature'];

/** Copies the example, with changes. Each is a file, a text that it has or `''` for its end, and what takes that place. */
function example(...changes) {
  const root = folder();
  cpSync(EXAMPLE, root, { recursive: true });
  for (const [name, old, text] of changes) {
    const before = contents(root)[name] ?? '';
    expect(before).toContain(old);
    writeFiles(root, { [name]: old === '' ? before + text : before.replace(old, text) });
  }
  return root;
}

/** Returns each report as its file and its code, or its rule if it has none. */
async function reports(cwd) {
  const { files } = await lint('.', { cwd });
  const codeOf = ({ message, rule }) => /\((?:MSL-)?([A-Z][\w-]+)\)$/.exec(message)?.[1] ?? rule;
  return files.flatMap(({ path, diagnostics }) => diagnostics.map((each) => `${path} ${codeOf(each)}`));
}

const entry = (name, ...lines) =>
  `\n- [${name}] Title\n\n  The unit shall run.\n\n${['Id: 01JB8Z3V5N7Q9S1T2W4X6Y8Z1A', ...lines].map((line) => `      ${line}\n`).join('')}`;
const added = (...args) => ['system.md', '', entry(...args)];
const attribute = (declaration) => [PROFILE, '  types:', `  attributes:\n    - ${declaration}\n  types:`];
const type = (declaration) => [PROFILE, '', `    ${declaration}\n`];
const onSystem = (line) => ['system.md', 'Labels: safety', `Labels: safety\n      ${line}`];
const child = (declarations) => [
  ['.markspec.yaml', './profile', './child'],
  [
    'child/markspec.yaml',
    '',
    `id: child\nversion: 1.0.0\nmarkspec-schema: "1"\nextends: ../profile\nprofile:\n  types:\n    ${declarations}\n`,
  ],
];
const corpus = [
  [PROFILE, '  labels:', '  delivers: [{ path: base.md, corpus: true }]\n  labels:'],
  ['profile/base.md', '', '# Base\n\n- [SYS_STD_0001] Base\n\n  The system shall stop.\n'],
];
const upstream = ['project.yaml', '', 'dependencies: [{ url: "https://a.example/tank", name: tank }]\n'];
const stored = [
  '.markspec/cache/upstreams/tank/compiled.json',
  '',
  '{"entries": {"a": {"displayId": "SYS_TNK_0001", "title": "Tank"}}}',
];
const inner = [
  ['sub/project.yaml', '', 'name: sub\nversion: 1.0.0\n'],
  [
    'sub/a.md',
    '',
    `# Sub\n${entry('SYS_SUB_0001', 'Satisfies: SYS_NET_0001')}${entry('SYS_NET_0001').replace('Z1A', 'Z1B')}`,
  ],
];
const blockComment = (name, ...body) =>
  `/**\n${[`[${name}] Test`, '', 'Runs.', ...body, '', '    Id: 01JB8Z3V5N7Q9S1T2W4X6Y8Z2A'].map((line) => ` * ${line}\n`).join('')} */\n`;

describe('a planted defect is found, and nothing else', () => {
  test.each([
    ['system.md T020', added('SYS_PMP_0002', 'Type: wish')],
    ['system.md T002', type('other: { extends: Risk, display-id-pattern: "SYS_X_{n}" }'), added('SYS_X_1')],
    ['system.md T003', added('WISH_1')],
    [
      'system.md T004',
      type('risk: { extends: Risk, display-id-pattern: "R_{n}", display-id-pattern-enforcement: error }'),
      added('X_1', 'Type: risk'),
    ],
    ['software.md A001', ['software.md', '      Priority: high\n', '']],
    ['software.md A002', ['software.md', 'Priority: high', 'Priority: high\n      Priority: low']],
    ['system.md A003', attribute('{ name: Tags, type: tag-list, cardinality: 2..N }'), onSystem('Tags: a')],
    ['software.md A004', ['software.md', 'Priority: high', 'Priority: urgent']],
    ['system.md A004', onSystem('Discipline-frozen: software since May')],
    ['system.md A005', onSystem('Priority: low')],
    ['software.md L001', ['software.md', '      Satisfies: SYS_PMP_0001\n', '']],
    ['software.md L002', [PROFILE, '1..N', '1..1'], ['software.md', 'SYS_PMP_0001', 'SYS_PMP_0001, SYS_NET_0001']],
    ['software.md L003', [PROFILE, '1..N', '2..N'], ['software.md', 'SYS_PMP_0001', 'SYS_PMP_0001, SYS_NET_0001']],
    [`${RUST} L004`, [RUST, 'SRS_PMP_0001', 'SYS_PMP_0001']],
    [
      'system.md L006',
      type('risk: { extends: Risk, traceability: { Eased-by: {} } }'),
      added('R_1', 'Type: risk', 'Eased-by: GONE_1'),
    ],
    [`${FEATURE} L007`, [FEATURE, '[Full tank]', '[Full Tank]']],
    ['system.md L008', onSystem('Realizes: SYS_NET_0001 [Full tank]')],
    [`${FEATURE} L009`, [FEATURE, '[Full tank]', '[Full tank']],
    ['software.md B060', ['software.md', 'Broken sensor', 'Full  tank']],
    [`${FEATURE} B069`, [FEATURE, '  Scenario:', '\n  Scenario:']],
    ['software.md R081', onSystem('Deprecated: no longer wanted')],
    ['system.md R083', onSystem('Part-of: SYS_NET_0001')],
    ['system.md R084', onSystem('Supersedes: RFC-9110')],
    ['system.md R014', ...corpus, added('SYS_STD_0001')],
    ['system.md T014', upstream, stored, onSystem('Satisfies: SYS_TNK_0002')],
    ['system.md markspec-reference', ['system.md', 'Labels: safety', 'Labels: safe']],
    [`${RUST} M060`, [RUST, 'Drains the', 'It SHALL drain the']],
    [`${RUST} R003`, [RUST, '///     Id: 01JB8Z3V5N7Q9S1T2W4X6Y8Z0E\n', '']],
    ['system.md L006', ...inner, onSystem('Realizes: SYS_SUB_0001')],
    ['a.ts T003', ['a.ts', '', `const tick = /\`/;\n${blockComment('X_1')}const text = \`a\`;\n`]],
    ['a.js T003', ['a.js', '', `const data = "${'a'.repeat(12e6)}";\n${' '.repeat(3e5)}\n${blockComment('X_1')}`]],
    [`${PROFILE} PROFILE-TYPE-008`, type('risk: { extends: Risk, display-id-pattern: "R{a}A{b}A{c}A{d}A{n}" }')],
    ['software.md duplicate-id', [RUST, 'Z0E', 'Z0C']],
    ['project.yaml markspec-reference', ['project.yaml', 'org.example', 'Org']],
    ['.markspec.yaml PROFILE-LOAD-001', ['.markspec.yaml', './profile', './gone']],
    [`${PROFILE} PROFILE-LOAD-001`, [PROFILE, 'profile:', 'extends: ./\nprofile:']],
    [`${PROFILE} PROFILE-LOAD-002`, [PROFILE, '[safety]', '[safety']],
    [`${PROFILE} PROFILE-LOAD-003`, [PROFILE, 'labels:', 'relations:']],
    ['.markspec.yaml PROFILE-LOAD-006', ['.markspec.yaml', '', '  - ./other\n']],
    [`${PROFILE} PROFILE-TYPE-001`, type('risk: { description: A risk }')],
    [`${PROFILE} PROFILE-TYPE-002`, type('risk: { extends: software-test }')],
    [`${PROFILE} PROFILE-TYPE-005`, type('risk: { extends: Risk, pattern: R }')],
    [`${PROFILE} PROFILE-TYPE-008`, type('risk: { extends: Risk, display-id-pattern: "{name}" }')],
    [
      'child/markspec.yaml PROFILE-MERGE-010',
      ...child('software-requirement: { attributes: [{ name: Priority, values: [low, none] }] }'),
    ],
    [
      'child/markspec.yaml PROFILE-MERGE-002',
      ...child('software-test: { traceability: { Verifies: { target: [software-test] } } }'),
    ],
    [`${PROFILE} PROFILE-SCHEMA-001`, [PROFILE, 'schema: "1"', 'schema: "2"']],
    [`${PROFILE} PROFILE-SCHEMA-002`, [PROFILE, 'markspec-schema: "1"\n', '']],
  ])('%s', async (report, ...changes) => expect(await reports(example(...changes))).toEqual([report]));

  test.each([
    ['integer', '-3', '3.5'],
    ['boolean', 'false', 'no'],
    ['date', '2024-02-29', '2023-02-29'],
    ['url', 'https://a.example/', 'urn:a:b'],
    ['uri', 'urn:a:b', 'a b'],
    ['path', 'src/a.rs', '/src/a.rs'],
    ['id', 'SYS_NET_0001', 'two words'],
    ['tag-list', 'a.b, c-d', 'a, b!'],
  ])('a value of type %s', async (name, good, bad) => {
    const withValue = (value) =>
      reports(example(attribute(`{ name: Extra, type: ${name} }`), onSystem(`Extra: ${value}`)));
    expect([await withValue(good), await withValue(bad)]).toEqual([[], ['system.md A004']]);
  });

  test("a profile's fault is reported on its line", () => {
    const { stdout } = kblint(example([PROFILE, 'type: enum', 'type: choice']), ['--format', 'compact']);
    expect(stdout).toMatch(/^profile\/markspec.yaml:14:\d+: error: .*expected one of text,/);
  });
});

describe('what is right gets no report', () => {
  test.each([
    ['the example'],
    ['a child that tightens', ...child('software-test: { traceability: { Verifies: { cardinality: 1..1 } } }')],
    [
      'a profile from npm',
      ['.markspec.yaml', './profile', 'npm:@a/b@^1'],
      ['node_modules/@a/b/markspec.yaml', '', read(EXAMPLE, PROFILE)],
    ],
    ['a delivered target', ...corpus, onSystem('Satisfies: SYS_STD_0001')],
    ['a target in the cache', upstream, stored, onSystem('Satisfies: SYS_TNK_0001')],
    ['a target in a project that is not in the cache', upstream, onSystem('Satisfies: SYS_TNK_0001')],
    [
      'capitals that the profile keeps',
      [PROFILE, '', '  conventions: { modal-keywords: { casing: preserve } }\n'],
      ['system.md', 'shall', 'SHALL'],
    ],
    [
      'a word that the profile allows, and a unit',
      [PROFILE, '', '  prose: { lexicons: { capitalized-allow: [Modbus] } }\n'],
      ['system.md', 'level.', 'level over Modbus at 2 Hz.'],
    ],
    [
      'a type from the option',
      ['.kblintrc.yaml', '', 'rules: { markspec-modal: [warn, { types: { wish: Requirement } }] }\n'],
      added('W_1', 'Type: wish'),
    ],
    ['a locator in a relation that is declared as an attribute', attribute('{ name: Verifies, type: id-list }')],
    ['a counter with a suffix', type('risk: { extends: Risk, display-id-pattern: "R_{n}{part}" }'), added('R_1b')],
    [
      "a tag in a doc comment's fence",
      type('risk: { extends: Risk, display-id-pattern: "R_{n}" }'),
      ['a.ts', '', blockComment('R_1', '', '```gherkin', '@slow', 'Scenario: Runs', '```')],
    ],
    [
      'a cache whose manifest names no file',
      upstream,
      stored,
      ['.markspec/cache/upstreams/tank/manifest.json', '', '{"entries": {"file": {"toString": 1}}}'],
    ],
    ['an entry in a string', ['src/a.ts', '', 'const sample = `\n/**\n * [SWT_X_1] Sample\n */\n`;\n']],
  ])('%s', async (_, ...changes) => expect(await reports(example(...changes))).toEqual([]));

  test('a profile that is not here gets a notice', () => {
    const cwd = example(['.markspec.yaml', './profile', 'git+https://a.example/p.git#v1'], added('X_1', 'Type: wish'));
    expect(kblint(cwd)).toMatchObject({ status: 0, stderr: expect.stringContaining('kblint fetches none') });
    expect(kblint(cwd, ['trace', 'next-id', 'wish']).status).toBe(2);
  });
});

describe('entries in code', () => {
  const lines = ['[SWT_X_0001] Test', '', 'It SHALL run.', '', '    Verifies: GONE_1'];
  const marked = (mark) => lines.map((line) => `${mark} ${line}`.trimEnd()).join('\n');

  test.each([
    ['a.tsx', `/**\n${marked(' *')}\n *\n * @param a Nothing\n */\n`],
    ['a.cs', `/// <summary>\n${marked('///')}\n/// </summary>\n`],
    ['a.rs', `${marked('//!')}\n`],
    ['a.feature', `${marked('#')}\n@slow\nScenario: Runs\n`],
  ])('%s is checked, and never written', async (name, text) => {
    const cwd = example([name, '', text]);
    await lint('.', { cwd, fix: true, unsafeFixes: true });
    expect((await reports(cwd)).sort()).toEqual(['L006', 'M060', 'R003'].map((code) => `${name} ${code}`));
    expect(kblint(cwd, ['edit', 'SWT_X_0001', '--delete']).stderr).toContain('never rewrites');
    expect(read(cwd, name)).toBe(text);
  });
});

test('a cached result does not outlive its profile', () => {
  const cwd = example();
  expect(kblint(cwd, ['--cache']).status).toBe(0);
  writeFiles(cwd, { [PROFILE]: read(cwd, PROFILE).replace('low, high', 'low') });
  expect(kblint(cwd, ['--cache']).stdout).toContain('MSL-A004');
});

test.each(['--changed', 'hook'])('%s checks all entries when only their profile has changed', (command) => {
  const cwd = example();
  git(cwd, 'init', '--quiet');
  git(cwd, 'add', '--all');
  git(cwd, 'commit', '--quiet', '--message', 'Start');
  writeFiles(cwd, { [PROFILE]: read(cwd, PROFILE).replace('low, high', 'low') });
  git(cwd, 'add', '--all');
  expect(kblint(cwd, [command])).toMatchObject({ status: 1, stdout: expect.stringContaining('MSL-A004') });
});

test('a project inside another keeps its ids through a rename, and they are addresses', () => {
  const cwd = example(...inner);
  const before = read(cwd, 'sub/a.md');
  expect(kblint(cwd, ['rename', 'SYS_NET_0001', 'SYS_WEB_0001']).status).toBe(0);
  expect(read(cwd, 'software.md')).toContain('Satisfies: SYS_WEB_0001');
  expect(read(cwd, 'sub/a.md')).toBe(before);
  expect(kblint(cwd, ['read', 'SYS_SUB_0001']).stdout).toContain('- [SYS_SUB_0001]');
});

test('a report does not replace source code', () => {
  const cwd = example();
  expect(kblint(cwd, ['trace', '-o', RUST])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('source code'),
  });
  expect(read(cwd, RUST)).toBe(read(EXAMPLE, RUST));
});

test('init takes the preset', () => {
  const cwd = folder({ '.markspec.yaml': 'profiles: []\n', 'a.md': '# A\n' });
  kblint(cwd, ['init']);
  expect(JSON.parse(read(cwd, '.kblintrc.json')).extends).toEqual(['markspec']);
});

describe('the commands', () => {
  const json = (cwd, ...args) => JSON.parse(kblint(cwd, [...args, '--format', 'json']).stdout);

  test('export gives the compiled form', () => {
    const { entries, forward, reverse, diagnostics } = json(example(...corpus, added('WISH_1')), 'trace', 'export');
    expect(entries.SWT_NET_0001).toMatchObject({
      shape: 'Authored',
      type: 'software-test',
      body: 'Asks for the level of a full tank.',
      typedAttributes: { Verifies: ['SRS_NET_0001'] },
      location: { file: FEATURE, line: 3 },
      source: { kind: 'feature-file' },
    });
    expect(entries.SYS_STD_0001.origin).toBe('pump@1.0.0');
    expect(forward.SWT_NET_0001).toMatchObject([{ to: 'SRS_NET_0001', kind: 'verifies', locator: 'Full tank' }]);
    expect(reverse.SRS_NET_0001).toEqual(forward.SWT_NET_0001);
    expect(diagnostics).toMatchObject([{ code: 'MSL-T003', severity: 'error', location: { file: 'system.md' } }]);
  });

  test.each([
    [1, ['compiled.json', 'manifest.json']],
    [1000, ['edges.ndjson', 'entries.idx', 'entries.ndjson', 'manifest.json']],
  ])('a folder of %i entries serves another project as its cache', async (count, names) => {
    const items = Array.from({ length: count }, (_, index) => `- [SYS_TNK_${index}] Tänk\n\n  Text.\n`);
    const cwd = example(upstream, onSystem(`Satisfies: SYS_TNK_${count - 1}, SYS_TNK_${count}`));
    const cache = join(cwd, '.markspec/cache/upstreams/tank');
    kblint(folder({ 'a.md': items.join('\n') }), ['trace', 'export', '--format', 'folder', '-o', cache]);
    expect(readdirSync(cache)).toEqual(names);
    expect(await reports(cwd)).toEqual(['system.md T014']);
    if (count === 1) return;
    const rest = Buffer.from(read(cache, 'entries.ndjson')).subarray(JSON.parse(read(cache, 'entries.idx')).SYS_TNK_9);
    expect(rest.toString()).toMatch(/^\{"displayId":"SYS_TNK_9"/);
  });

  test('next-id and new take a type, and refuse one that is unknown', () => {
    const cwd = example();
    expect(json(cwd, 'trace', 'next-id', 'software-test', '--scope', 'PMP')).toMatchObject({
      type: 'software-test',
      displayId: 'SWT_PMP_0002',
    });
    expect(kblint(cwd, ['trace', 'next-id', 'software-test']).stderr).toContain('--scope');
    expect(kblint(cwd, ['new', 'T', '--entry', 'sofware-test', '--in', 'system.md']).stderr).toContain(
      'Did you mean "software-test"?',
    );
    kblint(cwd, ['new', 'Heat', '--entry', 'system-requirement', '--scope', 'HOT', '--in', 'system.md']);
    expect(read(cwd, 'system.md')).toMatch(/\[SYS_HOT_0001\] Heat.*Type: system-requirement\n$/s);
  });

  test('coverage names the tests of each scenario', () => {
    const verifiers = (cwd) => json(cwd, 'trace', 'coverage').scenarios.map(({ verifiedBy }) => verifiedBy.join());
    expect(verifiers(example())).toEqual(['SWT_NET_0001', '']);
    expect(verifiers(example([FEATURE, ' [Full tank]', '']))).toEqual(['SWT_NET_0001', 'SWT_NET_0001']);
  });

  test('a display id is an address, and a trace link a link, with no preset on', () => {
    expect(kblint(EXAMPLE, ['read', 'SYS_NET_0001', '--no-config']).stdout).toMatch(/^- \[SYS_NET_0001\].*Z0B\n$/s);
    expect(json(EXAMPLE, 'graph', 'SYS_NET_0001', '--no-config').incoming).toMatchObject([
      { from: expect.stringMatching(/^software.md/) },
    ]);
  });

  test('rename changes a display id in the documents, and lists the code that names it', async () => {
    const cwd = example(onSystem('Realizes: SRS_NET_0001'), ['README.md', '', '\n[It](software.md#SRS_NET_0001)\n']);
    const before = contents(cwd);
    const { stillMentioned } = json(cwd, 'rename', 'SRS_NET_0001', 'SRS_WEB_0001');
    expect(stillMentioned).toEqual([{ path: FEATURE, line: 8, column: 15, text: 'SRS_NET_0001' }]);
    for (const [name, text] of Object.entries(contents(cwd)))
      expect(text).toBe(name.endsWith('.md') ? before[name].replaceAll('SRS_NET', 'SRS_WEB') : before[name]);
    expect(kblint(cwd, ['rename', 'SRS_WEB_0001', 'SRS_PMP_0001']).stderr).toContain('already');
    expect(kblint(cwd, ['rename', 'SWT_PMP_0001', 'SWT_X_0001']).stderr).toContain(`is defined in ${RUST}:5`);
  });
});

test('an agent searches, shows, lists and walks entries, and reads them as resources', async () => {
  const { client, call } = await agentIn(example());
  const ids = (list) => list.map(({ id }) => id);
  expect(ids((await call('trace', { action: 'search', query: 'cutoff test' })).entries).slice(0, 2)).toEqual([
    'SWT_PMP_0001',
    'SRS_PMP_0001',
  ]);
  expect(await call('trace', { action: 'show', id: 'SRS_PMP_0001' })).toMatchObject({
    entry: { body: expect.stringContaining('tank is empty') },
    incoming: [{ id: 'SWT_PMP_0001', relation: 'Verifies', address: `${RUST}#SWT_PMP_0001` }],
  });
  expect((await call('trace', { action: 'list', label: 'safety' })).byType).toEqual({
    'software-requirement': 1,
    'system-requirement': 1,
  });
  expect(await call('trace', { action: 'walk', id: 'SYS_PMP_0001' })).toMatchObject({
    up: [],
    down: [{ id: 'SRS_PMP_0001', depth: 1 }],
  });
  const resource = async (name) =>
    JSON.parse((await client.readResource({ uri: `markspec://${name}` })).contents[0].text);
  expect(await resource('profile')).toEqual((await call('trace', { action: 'profile' })).profile);
  expect(ids((await resource('entries'))['software-test'])).toEqual(['SWT_NET_0001', 'SWT_PMP_0001']);
  expect((await resource('entry/SYS_NET_0001')).entry.title).toBe('Remote level');
});

test("an agent lints one source file, and a fix counts that file's problems but leaves it alone", async () => {
  const cwd = example([RUST, 'Drains the', 'It SHALL drain the']);
  const [before, { call }] = [read(cwd, RUST), await agentIn(cwd)];
  expect((await call('lint', { paths: [RUST] })).diagnostics).toMatchObject([{ rule: 'markspec-modal' }]);
  expect((await call('fix', { unsafeFixes: true })).summary).toMatchObject({ warnings: 1, fixed: 0 });
  expect(read(cwd, RUST)).toBe(before);
});

test('an editor has entries as symbols, renames one, and offers a new one of each type', async () => {
  const client = await new Client(example()).initialize();
  onTestFinished(() => client.stop());
  await client.open('system.md', `${read(EXAMPLE, 'system.md')}\n- [`);
  const symbols = await client.request('documentSymbol', 'system.md');
  expect(symbols[0].children.map(({ name }) => name)).toEqual([
    'SYS_PMP_0001 Pump protection',
    'SYS_NET_0001 Remote level',
  ]);
  const { items } = await client.request('completion', 'system.md', { position: { line: 15, character: 3 } });
  expect(items.map(({ label }) => label)).toEqual(
    expect.arrayContaining(['SYS_PMP_0002', 'SRS_NET_0002', 'SWT_SCOPE_0001']),
  );
  expect(items[0].textEdit.newText).toMatch(/^- \[SYS_PMP_0002\] .*Id: \w{26}\n {6}Type: system-requirement$/s);
  const edit = await client.request('rename', 'system.md', {
    position: { line: 2, character: 5 },
    newName: 'SYS_DRY_0001',
  });
  expect(
    JSON.stringify(edit)
      .match(/(?:software|system)\.md/g)
      .sort(),
  ).toEqual(['software.md', 'system.md']);
});
