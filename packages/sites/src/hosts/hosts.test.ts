import { readdirSync, readFileSync } from 'node:fs';
import { lint } from '@kblint/api';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { readExamples, readPages } from '../../../../test/support/pages.ts';
import { hosts } from './index.ts';

// Every host's page is its test.

const pages = readPages('packages/sites/src/hosts');
const LINK_RULES = ['broken-link', 'broken-anchor', 'ambiguous-link', 'unresolved-include', 'unchecked-link'];
const config = { extends: [], rules: Object.fromEntries(LINK_RULES.map((name) => [name, 'error'])) };

describe.each(hosts.filter(({ markers }) => markers.length > 0))('$name', ({ name }) => {
  const examples = readExamples(pages.get(name) ?? '');

  test('has a page with good and bad examples', () =>
    expect(new Set(examples.map(({ kind }) => kind))).toEqual(new Set(['good', 'bad'])));

  test.each(examples)('$kind example %#', async ({ kind, path, text, files }) => {
    const cwd = folder({ '.git/HEAD': '', ...files, [path]: text });
    const report = await lint(path, { cwd, config });
    const rules = report.files.flatMap(({ diagnostics }) => diagnostics.map(({ rule }) => rule));
    expect(rules).toEqual(kind === 'good' ? [] : [expect.stringMatching(/^(?:broken|unresolved)-/)]);
    expect(report.summary.links.checked).toBeGreaterThan(0);
    expect((await new Project({ cwd }).setUp(`${cwd}/${path}`)).context.site.flavor).toBe(name);
  });
});

test('a built-in host imports only what a plugin can, or a resolver for notes', () => {
  const names = readdirSync(import.meta.dirname).filter((name) => /^(?!index|hosts\.test).*\.ts$/.test(name));
  const imports = names.flatMap((name) =>
    readFileSync(`${import.meta.dirname}/${name}`, 'utf8').match(/(?<=^(?:import .*|\}) from ')[^']+/gm),
  );
  expect(imports.filter((path) => !/^(?:\.\/|\.\.\/kit\/index\.ts$|\.\.\/notes\/)/.test(path))).toEqual([]);
});
