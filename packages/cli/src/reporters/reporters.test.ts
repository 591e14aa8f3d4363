import { createRequire } from 'node:module';
import { Project, summarise } from '@kblint/project';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { SaxesParser } from 'saxes';
import { afterEach, expect, test, vi } from 'vitest';
import { folder, kblint } from '../../../../test/support/index.ts';
import { FORMATS, REPORTERS } from './index.ts';

const PATH = 'docs/a "b",\n::error <c>&%.md';
const MESSAGE = 'Found "x"\n::error ::y </failure>]]> 100% \x1b[31m\x9b \ud800';

function render(format, message = MESSAGE, { path = PATH, repeats = 1 } = {}) {
  const place = { line: 2, column: 3, endLine: 2, endColumn: 5 };
  const diagnostic = { rule: 'own/rule', severity: 'error', message, ...place, fixable: false };
  const files = [
    {
      path,
      diagnostics: Array(repeats)
        .fill([diagnostic, { ...diagnostic, severity: 'warning', endLine: 4 }])
        .flat(),
    },
    { path: 'good.md', diagnostics: [] },
  ];
  const report = { files, summary: summarise(files, 2, 0), failures: [] };
  return REPORTERS[format](report, { color: false, project: new Project({ cwd: '/checkout/site' }) });
}

afterEach(() => vi.unstubAllEnvs());

test.each(FORMATS.filter((format) => format !== 'sarif'))('%s lets no control character through', async (format) => {
  const output = await render(format);
  expect(output.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect(output).not.toMatch(/^::error (?!file=)/m);
});

test('github writes one escaped command for each diagnostic, with paths from the checkout', async () => {
  vi.stubEnv('GITHUB_WORKSPACE', '/checkout');
  const file = 'file=site/docs/a "b"%2C%0A%3A%3Aerror <c>&%25.md';
  const shown = 'site/docs/a "b",%0A::error <c>&%25.md:2:3: 1%25%0A::2 [own/rule]';
  expect(await render('github', '1%\n::2')).toBe(
    `::error ${file},line=2,endLine=2,col=3,endColumn=5,title=own/rule::${shown}\n` +
      `::warning ${file},line=2,endLine=4,title=own/rule::${shown}\n` +
      'Checked 2 files: 1 error, 1 warning.\n',
  );
});

test('github says when it will not annotate all', async () => {
  expect(await render('github', '', { repeats: 11 })).toMatch(/\n::notice title=kblint::.* 11 errors.* only 10 .*\n$/);
});

test.each(FORMATS.filter((format) => !['github', 'sarif'].includes(format)))(
  '%s gives a CI runner no command',
  async (format) => {
    const output = await render(format, 'Found "##[error]a" and "##vso[task.complete]"', { path: ' ::error::a.md' });
    expect(output).not.toMatch(/^\s*::|##\w*\[/m);
    if (format === 'json') expect(JSON.parse(output).files[0].diagnostics[0].message).toContain('##[error]');
  },
);

test('sarif keeps the gravest results that GitHub takes, and says so', () => {
  const cwd = folder({ 'a.md': '# A\n### B\n'.repeat(25_000), 'b.md': '[a](gone.md)\n' });
  const { stdout, stderr } = kblint(cwd, ['--format', 'sarif', '--preset', 'recommended']);
  const [{ results, invocations }] = JSON.parse(stdout).runs;
  expect([results.length, results.at(-1).ruleId]).toEqual([25_000, 'broken-link']);
  for (const text of [stderr, invocations[0].toolExecutionNotifications[0].message.text])
    expect(text).toContain('25000 gravest of');
});

test('gitlab gives equal findings different fingerprints', async () => {
  const [first, second] = JSON.parse(await render('gitlab'));
  const location = { path: PATH, lines: { begin: 2 } };
  expect(first).toMatchObject({ description: MESSAGE, check_name: 'own/rule', severity: 'major', location });
  expect(second.severity).toBe('minor');
  expect(second.fingerprint).not.toBe(first.fingerprint);
});

test('junit is well-formed XML', async () => {
  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => tags.push(tag));
  parser.write(await render('junit')).close();
  expect(tags.map(({ name }) => name).join(' ')).toBe(
    'testsuites testsuite testcase failure testcase failure testsuite testcase',
  );
  expect(tags[0].attributes).toMatchObject({ tests: '3', failures: '2' });
  expect(tags[3].attributes.message).toBe('Found "x"\\n::error ::y </failure>]]> 100% \\u001b[31m\\u009b \ufffd');
});

test('sarif fits the 2.1.0 schema, and keeps names and messages text', () => {
  const { $schema, id, ...schema } = createRequire(import.meta.url)(
    '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json',
  );
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const cwd = folder({ [PATH]: '# A\n\n### B\n\n[a](<[b](c)\x9b.md>)\n' });
  const { stdout, status } = kblint(cwd, ['.', 'missing', '--format', 'sarif']);
  const log = JSON.parse(stdout);
  validate(log);
  expect([status, validate.errors]).toEqual([2, null]);
  expect(stdout.trimEnd()).not.toMatch(/\p{Cc}/u);
  const [{ results, tool, invocations }] = log.runs;
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(['heading-increment', 'broken-link']);
  expect(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri)).toBe(PATH);
  expect(results[1].message.text).toContain('\\[b\\](c)');
  const prose = { text: expect.stringMatching(/^\w.{40}/) };
  for (const rule of tool.driver.rules) expect(rule).toMatchObject({ fullDescription: prose, help: prose });
  expect(invocations[0].executionSuccessful).toBe(false);
});
