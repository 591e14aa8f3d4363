import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lint } from '@kblint/api';
import { expect, test } from 'vitest';
import { folder, ROOT, read } from './index.ts';
import { renderMarkdown } from './render.ts';

const WILDCARDS = { ulid: '[0-9A-HJKMNP-TV-Z]{26}', date: '\\d{4}-\\d\\d-\\d\\d', timestamp: '[\\d-]{10}T[\\d:]{8}Z' };

function templatePattern(template) {
  const literal = template.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replace(/\\\{\\\{(ulid|date|timestamp)\\\}\\\}/g, (_, name) => WILDCARDS[name])}$`);
}

const names = (diagnostic, rule) => ['*', diagnostic.rule, diagnostic.code].includes(rule);
const fulfils = (diagnostic, { path, rule, line = diagnostic.line }) =>
  diagnostic.path === path && diagnostic.line === line && names(diagnostic, rule);

/** Makes a test of each case in `test/cases/NAME.json`. CONTRIBUTING.md describes the format. */
export function testCases(name, { render = renderMarkdown, parsers = ['native'] } = {}) {
  const cases = JSON.parse(readFileSync(join(ROOT, 'test/cases', `${name}.json`), 'utf8'));
  const runs = cases.flatMap((each) => parsers.map((parser) => ({ ...each, parser })));
  test.each(runs)('$id ($parser)', async ({ files, args = [], expect: wanted, parser }) => {
    const cwd = folder(files);
    const presets = args.includes('--preset') ? [args[args.indexOf('--preset') + 1]] : undefined;
    const options = { cwd, parser, presets, fix: args.includes('--fix'), unsafeFixes: args.includes('--unsafe-fixes') };
    const patterns = ['.', ...args.filter((arg) => !arg.startsWith('--') && !presets?.includes(arg))];
    const report = await lint(patterns, options);
    const found = report.files.flatMap(({ path, diagnostics }) => diagnostics.map((each) => ({ ...each, path })));
    const { reports = [], silent = [] } = wanted;

    expect(report.failures).toEqual([]);
    expect(reports.filter((each) => !found.some((diagnostic) => fulfils(diagnostic, each)))).toEqual([]);
    const unexpected = found.filter((diagnostic) => !reports.some((each) => fulfils(diagnostic, each)));
    expect(unexpected.filter((each) => [...silent, 'rule-error'].some((rule) => names(each, rule)))).toEqual([]);
    if (wanted.exit !== undefined) expect(Math.min(report.summary.errors, 1)).toBe(wanted.exit);

    for (const [path, before] of Object.entries(files)) {
      const after = read(cwd, path);
      if (wanted.files?.[path] !== undefined) expect(after).toMatch(templatePattern(wanted.files[path]));
      for (const piece of wanted.keeps?.[path] ?? []) expect(after).toContain(piece);
      if (wanted.unchanged || !options.fix) expect(after).toBe(before);
      if (wanted.sameRender && after !== before) expect(await render(after)).toBe(await render(before));
    }
    if (options.fix) expect((await lint(patterns, options)).summary.fixed).toBe(0);
  });
}
