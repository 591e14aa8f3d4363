import { lint, lintText } from '@kblint/api';
import { LIMITS } from '@kblint/core';
import { expect, test } from 'vitest';
import { folder } from '../support/index.ts';

const { nestingDepth, inlineMarks, cellColumns, blockCells, callouts, fileBytes, yamlValues } = LIMITS;
const times = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');

/** What says that the files are past a limit, or that something broke on them. */
async function refusals(files) {
  const report = await lint('.', { cwd: folder(files) });
  return report.files
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ rule, message }) => rule === 'rule-error' || message.includes('limit of'))
    .map(({ message }) => message);
}

const naming = (limit) => [expect.stringContaining(`limit of ${limit} `)];

test.each([
  ['quotes', 'a.md', nestingDepth, (count) => `${'>'.repeat(count - 2)} a\n`],
  ['marks on a line', 'a.md', inlineMarks, (count) => 'a_ '.repeat(count)],
  ['marks in a paragraph', 'a.md', inlineMarks, (count) => 'a_\n'.repeat(count)],
  ['open expressions', 'a.mdx', nestingDepth, (count) => `${'a'.repeat(inlineMarks)}\n\n${'{\n\n'.repeat(count)}`],
  ['open tags', 'a.mdx', nestingDepth, (count) => '<a '.repeat(count)],
  ['open values', 'a.mdx', LIMITS.expressionDepth, (count) => '<a b={>'.repeat(count)],
  ['open children', 'a.mdx', LIMITS.expressionDepth, (count) => '<a>{\n\n'.repeat(count)],
  ['callouts', 'a.adoc', callouts, (count) => '----\na <1>\n----\n<1> a\n\n'.repeat(count)],
  ['marks on a line', 'a.adoc', inlineMarks, (count) => 'a#b'.repeat(count)],
  ['unpaired marks', 'a.adoc', LIMITS.openingMarks, (count) => 'a #b\n'.repeat(count)],
  ['continued lines', 'a.adoc', LIMITS.attributeLines, (count) => `:a: ${'b \\\n'.repeat(count)}c\n`],
  ['repeated cells', 'a.adoc', cellColumns, (count) => `|===\n${count}*|a\n|===\n`],
  ['columns', 'a.adoc', cellColumns, (count) => `[cols=${count}]\n|===\n|a\n|===\n`],
])('%s in %s pass at the limit, and not past it', async (_, name, limit, text) => {
  expect(await refusals({ [name]: text(limit) })).toEqual([]);
  expect(await refusals({ [name]: text(limit + 1) })).toEqual(naming(limit));
});

test.each([
  ['a.md', nestingDepth, '1. '.repeat(200_000)],
  ['a.md', inlineMarks, '_a'.repeat(200_000)],
  ['a.mdx', LIMITS.expressionDepth, '`<a b={` <a b={1} />\n\n'.repeat(100)],
  ['a.mdx', inlineMarks, '{'.repeat(200_000)],
  ['a.mdx', inlineMarks, 'a{a}\n'.repeat(200_000)],
  ['a.adoc', blockCells, `[cols="a"]\n|===\n${'|b\n'.repeat(blockCells + 1)}|===\n`],
  ['a.adoc', inlineMarks, '[[a,'.repeat(200_000)],
])('what would stall the parser of %s is past the limit of %i', async (name, limit, text) => {
  expect(await refusals({ [name]: text })).toEqual(naming(limit));
});

test.each([
  ['a list', 'a.md', '- a_b_c_d_e_f\n'.repeat(inlineMarks / 4)],
  ['a table', 'a.md', `a | b\n-|-\n${'a_b_c | d_e_f_g\n'.repeat(inlineMarks / 4)}`],
  ['code spans', 'a.mdx', '`<a>` `{` <a b={1} /> \\{\n\n'.repeat(nestingDepth + 1)],
  ['a fence', 'a.mdx', `~~~\n${'{ a_b\n'.repeat(inlineMarks)}~~~\n`],
  ['a list', 'a.adoc', '* see #a\n'.repeat(LIMITS.openingMarks + 1)],
  ['a script', 'a.adoc', `----\n:a: ${'#b \\\n'.repeat(LIMITS.openingMarks + 1)}----\n`],
  ['a listing', 'a.adoc', '----\n99999*|a\n----\n'],
])('the marks in %s do not add up', async (_, name, text) => {
  expect(await refusals({ [name]: text })).toEqual([]);
});

test.each([
  ['a.iatf', `:::IATF\n===CONTENT===\n${times(5000, (index) => `{#s${index}}\n`)}`],
  ['a.xi', times(nestingDepth * 4, (depth) => `${'  '.repeat(depth)}a .\n`)],
  ['a.adoc', times(nestingDepth * 2, (depth) => `${'*'.repeat(depth + 1)} a\n`)],
])('deep nesting in %s is checked or refused, and breaks nothing', async (name, text) => {
  expect([[], naming(nestingDepth)]).toContainEqual(await refusals({ [name]: text }));
});

test('a file passes at the size limit, and not past it', async () => {
  const text = `${'a'.repeat(1022)}\n\n`.repeat(fileBytes / 1024);
  expect(await refusals({ 'a.xi': text })).toEqual([]);
  expect(await refusals({ 'a.xi': `${text}\n` })).toEqual(naming(16));
});

test('YAML aliases expand up to the limit, and not past it', async () => {
  const text = (extra) => `---\na: &a [${Array(999).fill(0)}]\nb: [${Array(998).fill('*a')}]\n${extra}---\n`;
  const keys = (count) => times(count, (index) => `k${index}: 0\n`);
  const room = yamlValues - (2 + 999 + 998 * 1000);
  expect(await refusals({ 'a.md': text(keys(room)) })).toEqual([]);
  expect(await refusals({ 'a.md': text(keys(room + 1)) })).toEqual(naming(yamlValues));
});

test('YAML aliases that stand for billions of values are not expanded', async () => {
  const levels = times(12, (level) => `k${level + 1}: &k${level + 1} [${Array(9).fill(`*k${level}`)}]\n`);
  expect(await refusals({ 'a.md': `---\nk0: &k0 [a]\n${levels}---\n` })).toEqual(naming(yamlValues));
});

test('AsciiDoc with very many equal titles is still fixed', async () => {
  const tidy = `= A\n${'\n== Same\n'.repeat(1001)}`;
  const { output } = await lintText(tidy.replace('\n', '\n\n\n'), { cwd: folder({}), path: 'a.adoc', fix: true });
  expect(output).toBe(tidy);
});
