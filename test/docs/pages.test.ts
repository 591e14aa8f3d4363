import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import { builtIn } from '@kblint/config';
import { encode } from '@kblint/files';
import { describe, expect, test } from 'vitest';
import { folder, read } from '../support/index.ts';
import { readExamples, readPages } from '../support/pages.ts';

// Every rule's and formatter's page is its test.

async function runExample({ path, text, files, flavor, encoding = 'utf-8' }, settings, options = {}) {
  const cwd = folder({ ...files, [path]: encode({ text, encoding, bom: false }) });
  const report = await lint('.', { cwd, config: { extends: [], flavor, ...settings }, ...options });
  const diagnostics = report.files.flatMap((file) => file.diagnostics);
  return { diagnostics, output: encoding === 'utf-8' ? read(cwd, path) : readFileSync(join(cwd, path), 'latin1') };
}

function testPage(subject, page) {
  test('has a page that names its options, with good and bad examples', () => {
    expect(page).toMatch(new RegExp(`^# ${subject.name}\n`));
    for (const option of Object.keys(subject.options ?? {})) expect(page).toContain(`\`${option}\``);
    expect(new Set(readExamples(page).map(({ kind }) => kind))).toEqual(new Set(['good', 'bad']));
    if (subject.fix) expect(readExamples(page).some(({ fixed }) => fixed !== undefined)).toBe(true);
  });
}

const withUlids = (text) => text.replace(/\b[0-7][0-9A-HJKMNP-TV-Z]{25}\b/g, 'ULID');
const withDates = (text) => text.replace(/\d{4}-\d\d-\d\d(?:T[\d:]+Z)?/g, 'DATE');
const stable = (text) => withDates(withUlids(text));

const rulePages = readPages('rules');
describe.each(builtIn.rules)('rule $name', (rule) => {
  const page = rulePages.get(rule.name) ?? '';
  testPage(rule, page);

  // Examples that need a server are run in test/external.
  test.each(rule.needsNetwork ? [] : readExamples(page))('$kind example %#', async (example) => {
    const others = Object.fromEntries((example.with?.split(',') ?? []).map((name) => [name, 'error']));
    const settings = { rules: { ...others, [rule.name]: ['error', example.options] } };
    const { diagnostics } = await runExample(example, settings);
    const reporters = [...new Set(diagnostics.map((each) => each.rule))].filter((name) => !others[name]);
    expect(reporters).toEqual(example.kind === 'bad' ? [rule.name] : []);
    expect((await runExample(example, settings, { parser: 'remark' })).diagnostics).toEqual(diagnostics);
    if (example.kind === 'good') return;

    const safe = await runExample(example, settings, { fix: true });
    expect(stable(safe.output)).toBe(stable(example.unsafe ? example.text : (example.fixed ?? example.text)));
    expect(diagnostics.some(({ fixable }) => fixable)).toBe(example.fixed !== undefined && !example.unsafe);
    if (!example.unsafe) return;
    expect(stable((await runExample(example, settings, { fix: true, unsafeFixes: true })).output)).toBe(
      stable(example.fixed),
    );
  });
});

const formatterPages = readPages('packages/formatters/src');
describe.each(builtIn.formatters.filter(({ name }) => !rulePages.has(name)))('formatter $name', (formatter) => {
  const page = formatterPages.get(formatter.name) ?? '';
  testPage(formatter, page);

  test.each(readExamples(page))('$kind example %#', async (example) => {
    const settings = { formatters: { [formatter.name]: example.options } };
    for (const parser of ['native', 'remark']) {
      const { output, diagnostics } = await runExample(example, settings, {
        fix: true,
        unsafeFixes: example.unsafe,
        parser,
      });
      expect(diagnostics).toEqual([]);
      expect(stable(output)).toBe(stable(example.kind === 'good' ? example.text : example.fixed));
    }
  });
});
