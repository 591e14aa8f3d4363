import { readdirSync, readFileSync } from 'node:fs';
import { parse } from '@babel/parser';
import { lint } from '@kblint/api';
import { escapeRegExp } from '@kblint/core';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { readExamples, readPages } from '../../../../test/support/pages.ts';
import { hosts } from './index.ts';

// Every host's page is its test.

const pages = readPages('packages/sites/src/hosts');
const LINK_RULES = ['broken-link', 'broken-anchor', 'ambiguous-link', 'unresolved-include', 'unchecked-link'];
const config = { extends: [], rules: Object.fromEntries(LINK_RULES.map((name) => [name, 'error'])) };

const EXPECTED = {
  good: [],
  bad: [expect.stringMatching(/^(?:broken|unresolved)-/)],
  gap: ['unchecked-link', expect.stringMatching(/^broken-/)],
};
const sources = new Map(
  readdirSync(import.meta.dirname)
    .filter((name) => /^(?!index|hosts\.test).*\.ts$/.test(name))
    .map((name) => [name, readFileSync(`${import.meta.dirname}/${name}`, 'utf8')]),
);

/** Returns a pattern for each `reason` in a source. Only the source shows the gaps that no example has turned on. */
function reasonsIn(node) {
  if (node?.type !== 'ObjectProperty' || node.key.name !== 'reason')
    return Object.values(node ?? {}).flatMap((child) => (typeof child === 'object' ? reasonsIn(child) : []));
  const pieces = node.value.quasis?.map(({ value }) => value.cooked) ?? [node.value.value];
  return [`: ${pieces.map(escapeRegExp).join('.+')}$`];
}

async function check({ path, text, files }) {
  const cwd = folder({ '.git/HEAD': '', ...files, [path]: text });
  const { summary, files: results } = await lint(path, { cwd, config });
  const { context } = await new Project({ cwd }).setUp(`${cwd}/${path}`);
  return { summary, site: context.site, diagnostics: results.flatMap(({ diagnostics }) => diagnostics) };
}

describe.each(hosts.filter(({ markers }) => markers.length > 0))('$name', ({ name }) => {
  const examples = readExamples(pages.get(name) ?? '');

  test('has a page with good and bad examples', () =>
    expect(examples.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['good', 'bad'])));

  test.each(examples)('$kind example %#', async (example) => {
    const { summary, site, diagnostics } = await check(example);
    expect(
      diagnostics.map(({ rule }) => rule),
      example.text,
    ).toEqual(EXPECTED[example.kind]);
    expect(summary.links.checked).toBeGreaterThan(0);
    expect(site.flavor).toBe(name);
  });

  test('has an example of each gap', async () => {
    const own = [...sources].filter(([file]) => file === `${name}.ts` || file.startsWith(`${name}-`));
    const reasons = own.flatMap(([, text]) =>
      reasonsIn(parse(text, { sourceType: 'module', plugins: ['typescript'] })),
    );
    const results = await Promise.all(examples.filter(({ kind }) => kind === 'gap').map(check));
    const messages = results.map(({ diagnostics }) => diagnostics[0]?.message);
    expect(reasons.filter((reason) => !messages.some((message) => new RegExp(reason).test(message)))).toEqual([]);
    // Two gaps with one reason would share an example.
    expect(new Set(reasons).size).toBe(reasons.length);
  });
});

test('every file with a gap is named after a host', () => {
  const isOwned = (file) => hosts.some(({ name }) => file === `${name}.ts` || file.startsWith(`${name}-`));
  expect([...sources].filter(([file, text]) => text.includes('reason:') && !isOwned(file))).toEqual([]);
});

test('a built-in host imports only what a plugin can, or a resolver for notes', () => {
  const imports = [...sources.values()].flatMap((text) => text.match(/(?<=^(?:import .*|\}) from ')[^']+/gm) ?? []);
  expect(imports.filter((path) => !/^(?:\.\/|\.\.\/kit\/index\.ts$|\.\.\/notes\/)/.test(path))).toEqual([]);
});
