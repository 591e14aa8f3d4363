import { join } from 'node:path';
import { lint, lintText } from '@kblint/api';
import { Project } from '@kblint/project';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { testCases } from '../support/cases.ts';
import { findings, folder, ROOT } from '../support/index.ts';

const ULID = '01JB8Z3V5N7Q9S1T2W4X6Y8Z0A';
const ID = `Id: ${ULID}`;
const entry = (body, attributes = [ID], head = '[REQ_1] Cutoff') =>
  `- ${head}\n\n  ${body}\n\n${attributes.map((line) => `      ${line}\n`).join('')}`;

async function diagnose(text, rules, options = {}) {
  return (await lintText(text, { cwd: folder(), config: { extends: [], rules }, ...options })).diagnostics;
}
const codeOf = ({ message }) => /\(MSL-(.*)\)$/.exec(message)?.[1];

testCases('markspec', { parsers: ['native', 'remark'] });

test('the example project is clean and formatted', async () => {
  const report = await lint('.', { cwd: join(ROOT, 'examples/requirements') });
  expect(findings(report)).toEqual([]);
  expect(report.summary.files).toBe(7);
});

test('one file is checked against the rest of its project', async () => {
  const cwd = folder({
    '.kblintrc.json': '{"extends": ["markspec"]}',
    'system/a.md': entry('Body.', [ID], '[SYS_1] Title'),
    'software/b.md': entry('Body.', [ID, 'Satisfies: SYS_1'], '[SRS_1] Title'),
  });
  expect(findings(await lint('b.md', { cwd: join(cwd, 'software') }))).toEqual(['b.md:5 duplicate-id']);
});

test('an entry is an anchor, and a target is a link to it', async () => {
  const cwd = folder({
    '.kblintrc.json': '{"extends": ["markspec"]}',
    'a.md': `# System\n\n${entry('Body.', [ID], '[SYS_1] Title')}`,
    'b.md': entry('See [it](a.md#SYS_1).', ['Id: urn:b', `Satisfies: ${ULID}`, 'Verifies: SYS_9'], '[B] Title'),
  });
  expect(findings(await lint('.', { cwd }))).toEqual(['b.md:7 markspec-reference']);
  const project = new Project({ cwd });
  const { workspace } = project;
  await project.rootOf(project.cwd);
  const resolutions = await workspace.settle(() => {
    const file = workspace.file(project.absolute('b.md'));
    return file?.facts.links.map((link) => workspace.resolve(link, file));
  });
  const found = { path: project.absolute('a.md'), anchor: { id: 'SYS_1', line: 3, column: 4 } };
  expect(resolutions).toMatchObject([found, found, { status: 'unknown' }]);
});

describe('structure', () => {
  const rules = { 'markspec-entry': 'error', 'markspec-id': 'error', 'markspec-reference': 'error' };
  const legacy = (line) => `- [SRS_PMP_0001] Title\n\n  Body.\n\n  Id: SRS_${ULID}\\\n  ${line}\n`;

  test.each([
    ['P001 error', entry('Body.', [ID], '[] Title')],
    ['P002 error', entry('Body.', [ID], '[REQ_1]')],
    ['P003 error', entry('Body.', [ID], '[REQ_1 Title')],
    ['P020 error', entry('Satisfies: SYS_1\n\n  Body.')],
    ['P021 error', entry('Body.', [ID, 'Deprecated: as it', 'wraps'])],
    ['P021 error', entry('Body.', [ID, 'Labels:safety'])],
    ['P022 error', entry('Body.', [ID, 'Part_of: A'])],
    ['P023 warning fixable', `${entry('Body.', [])}  ${ID}\n`],
    ['P023 warning', `${entry('- a list', [])}  ${ID}\n`],
    ['DEPRECATED-ATTR-001 warning fixable', entry('Body.', [`${ID}\\`, 'Labels: a'])],
    ['P024 warning', `${entry('Body.')}\n  - [REQ_2] Inner\n\n    Body.\n\n        Id: urn:a\n`],
    ['P025 warning', `${entry('Body.')}\n  More.\n`],
    ['P030 error', `- [REQ_1] Title\n\n      ${ID}\n`],
    ['I006 error', entry('Body.', ['Id: urn:a'], '[9001] Title')],
    ['I009 error', entry('Body.', [`id: ${ULID}`])],
    ['R010 warning', entry('Body.', [ID, 'Constructor: me'])],
    ['A030 error', entry('Body.', [ID, 'Verified-by: TST_1'])],
    ['A050 error', entry('Body.', ['Id: urn:a', 'Reference-url: ftp://example.org'])],
    ['R003 error fixable', entry('Body.', [])],
    ['R003 error', entry('Body.', [ID, ID])],
    ['R003 error', entry('Body.', [], '[@RFC-1] Title')],
    ['R003 error', entry('Body.', ['Satisfies: urn:a_1'], '[two words] Title')],
    ['R004 error', entry('Body.', [`Id: ${ULID.toLowerCase()}`])],
    ['R007 error', entry('Body.', [`Id: SYS_${ULID}`])],
    ['R085 warning', entry('Body.', [ID, 'References: REQ_1'])],
    ['L006 warning', entry('Body.', [ID, 'Verifies: req_1'])],
    ['T012 error', entry('Body.', [ID, 'Supersedes: REQ_0'])],
    ['T001 error', legacy('Satisfies: SYS_PMP_0001')],
    ['T004 warning', legacy('Derived-from: ISO-1 §2')],
    ['T008 error', legacy('Allocates: SYS_PMP_0001')],
    ['T009 error', legacy('Between: pump')],
  ])('%s (%#)', async (expected, text) => {
    const found = await diagnose(text, rules);
    expect(found.map((each) => `${codeOf(each)} ${each.severity}${each.fixable ? ' fixable' : ''}`)).toEqual([
      expected,
    ]);
  });

  test('strict raises warnings to the level of the rule', async () => {
    const strict = ['error', { strict: true }];
    const text = entry('Body.', [ID, 'Owner: me', 'Satisfies: SYS_1']);
    const found = await diagnose(text, { 'markspec-entry': strict, 'markspec-reference': strict });
    expect(found.map(({ severity }) => severity)).toEqual(['error', 'error']);
  });

  test('a missing target is marked exactly, with the likely one', async () => {
    const text =
      entry('Body.', [ID, 'Satisfies: REQ_1, SYS_PMP_01']) + entry('Body.', ['Id: urn:a'], '[SYS_PMP_001] A');
    expect(await diagnose(text, rules)).toMatchObject([
      { line: 6, column: 25, endColumn: 35, suggestion: { edits: [{ text: 'SYS_PMP_001' }] } },
    ]);
  });
});

describe('prose', () => {
  const hints = ['warn', { hints: true }];
  const rules = { 'markspec-modal': hints, 'markspec-wording': hints };

  test.each([
    ['', 'When the tank is empty, the controller shall stop the handsome pump in May.'],
    ['', 'If the tank is empty, then the `pump` shall send `some MUST` to <https://example.org/many>.'],
    ['', 'The system shall stop the pump.\n\n  | some |\n  | - |\n  | MUST |'],
    ['M060', 'The system **SHALL** stop the pump.'],
    ['M061', 'The system stops the pump.'],
    ['Q100', 'Each system shall stop the pump.'],
    ['Q101', 'The pump shall stop at dusk.'],
    ['Q102 Q313', 'The system shall not stop the pump.'],
    ['Q103', 'When A holds, while B holds, if C holds, the system shall stop.'],
    ['Q104', 'The system shall stop. When A holds, B rests.'],
    ['Q200', 'The system shall stop or must wait.'],
    ['Q201', 'The system may stop the pump.'],
    ['Q300', 'The system shall be quickly stopped.'],
    ['Q100 Q301', 'It shall stop the pump.'],
    ['Q302', 'The system shall stop a number\n  of pumps and some fans.'],
    ['Q303', 'The system shall stop the pump as required.'],
    ['Q304', 'The system shall stop pumps, fans, etc.'],
    ['Q305', 'The system shall be able to stop.'],
    ['Q306', 'When A holds, while B holds, the system shall stop.'],
    ['Q307', 'The system shall stop and shall wait.'],
    ['Q308', 'The system shall stop unless A holds.'],
    ['Q309', 'The system shall stop them at dusk.'],
    ['Q310', 'The system shall always stop the pump.'],
    ['Q311', 'The system shall stop in case of rain if necessary.'],
    ['Q312', 'The system shall stop after 20 ms.'],
    ['Q401', 'The system shall stop.'],
    ['Q402', 'The system shall stop, e.g. At dusk. The system must wait.'],
  ])('%s: %s', async (codes, body) => {
    expect((await diagnose(entry(body), rules)).map(codeOf).sort().join(' ')).toBe(codes);
  });

  test('covers typed entries only, and heeds a disable that has its reason', async () => {
    const codes = async (...rest) =>
      (await diagnose(entry('The system shall stop some pumps.', ...rest), rules)).map(codeOf);
    expect(await codes([ID], '[SRS_1] Cutoff')).toEqual([]);
    expect(await codes([ID, 'Type: Risk'], '[SRS_1] Up')).toEqual(['Q400', 'Q302']);
    expect(await codes([ID, 'Markspec-disable: MSL-Q302'])).toEqual(['Q302']);
    expect(await codes([ID, 'Markspec-disable: MSL-Q310, MSL-Q302', 'Rationale: Any will do'])).toEqual([]);
  });
});

test('fixing keeps every value, clears what it calls fixable, and settles', async () => {
  const block = fc.constantFrom(
    ...[
      'Body text.',
      'Body  \n  text. ',
      '- one\n  - two',
      '> quote',
      '```\n  Id: 1\n  ```',
      '    code()',
      '<!-- note -->',
    ],
    ...['Note: loud', '| a |\n  | - |', '1. step', '<div>', '### Part', '~~~'],
  );
  const lines = fc.shuffledSubarray([
    ID,
    'Labels: kept1, kept2',
    'TYPE: kept3',
    'Satisfies: KEPT_4 [a, b]',
    'Own: kept5',
  ]);
  const layout = fc.constantFrom('\n\n      ', '\n\n  ', '\n  ', '\n      ', '\n\n        ', '\n\n\t  ');
  const item = fc
    .tuple(fc.array(block, { minLength: 1, maxLength: 2 }), lines, layout, fc.constantFrom('', '\\', ' '))
    .map(([blocks, attributes, gap, end]) => {
      const trailer = attributes.length > 0 ? gap + attributes.join(`${end}\n${gap.replaceAll('\n', '')}`) : '';
      return `- [A_1] Title\n\n  ${blocks.join('\n\n  ')}${trailer}\n`;
    });
  const options = { cwd: folder(), config: { extends: ['markspec'] } };
  const fixable = ({ diagnostics }) => diagnostics.filter((each) => each.fixable && each.rule.startsWith('markspec'));
  const values = (text) => (text.match(/kept_?\d|01JB\w+/gi) ?? []).sort();
  await fc.assert(
    fc.asyncProperty(fc.array(item, { minLength: 1, maxLength: 2 }), async (items) => {
      const text = items.join('\n');
      const { output, diagnostics } = await lintText(text, { ...options, fix: true });
      expect(values(output)).toEqual(values(text));
      expect(
        diagnostics.filter(({ rule, message }) => /conflict|error/.test(rule) || /second Id/.test(message)),
      ).toEqual([]);
      expect(fixable(await lintText(output, options))).toEqual([]);
      expect((await lintText(output, { ...options, fix: true })).output).toBe(output);
    }),
    { seed: 4, numRuns: 150 },
  );
});
