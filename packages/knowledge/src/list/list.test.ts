import { Project } from '@kblint/project';
import { SyntaxFault } from '@kblint/selectors';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder } from '../../../../test/support/index.ts';
import { evaluate, isLike } from './evaluate.ts';
import { parseExpression } from './expression.ts';
import { list } from './index.ts';

const FILES = {
  '.kblintrc.json': '{}',
  'a.md':
    "---\nauthor: O'Neil\nyear: 2024\ndone: true\ndate: 2024-03-01\ntags: [x]\nname: own\nreview: {by: me}\n---\n[b](sub/b.md)\n",
  'sub/b.md':
    '---\nyear: 999\ndue date: 1\ndate: 2024-03-01T10:00:00+02:00\nauthor: ""\n---\n![](c.png) [gone](gone.md)\n',
  'sub/c.png': '',
};
const names = async (where, patterns = []) =>
  (await list(new Project({ cwd: folder(FILES) }), patterns, { where, fields: ['name'] })).documents
    .map(({ name }) => name)
    .join('');

test.each([
  ["author == 'O''Neil'", 'a'],
  ['year >= 1000', 'a'],
  ['done == true', 'a'],
  ['done != true', ''],
  ['not done == true', 'b'],
  ['done == null', 'b'],
  ["date > '2024-03-01'", 'b'],
  ["date == '2024-03-01 08:00'", 'b'],
  ['mtime > 2000-01-01 AND size > 0', 'ab'],
  ["has(tags, '#x')", 'a'],
  ["has(links, 'b')", 'a'],
  ["has(links, 'gone')", 'b'],
  ["has(embeds, 'sub/c.png')", 'b'],
  ['exists(author)', 'a'],
  ['exists(constructor) or exists(__proto__) or exists(tags.map)', ''],
  ["review.by == 'me' and frontmatter.name == 'own'", 'a'],
  ['`due date` = 1', 'b'],
  ["path =~ 's_b/%' and content =~ '%gone%'", 'b'],
  ['year == 999 or year == 2024 and done == false', 'b'],
  ['(year == 999 or year == 2024) and done == true', 'a'],
])('%s', async (where, expected) => expect(await names(where)).toBe(expected));

test('backlinks come from outside the listed folder too', async () => {
  expect(await names("has(backlinks, 'a.md')", ['sub'])).toBe('b');
});

test('LIKE agrees with a regular expression', () => {
  const text = (unit) => fc.string({ unit: fc.constantFrom(...unit), maxLength: 7 });
  const slow = (pattern) =>
    new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('%', '.*').replaceAll('_', '.')}$`);
  fc.assert(
    fc.property(text('ab.'), text('ab.%_'), (value, pattern) => isLike(value, pattern) === slow(pattern).test(value)),
    { seed: 9, numRuns: 3000 },
  );
});

test('any input is an expression with an answer, or has a fault inside it', () => {
  const pieces = "a|b.c|1|-|'x%'|'|\"|`|\\|(|)|,|==|!=|<|=~|and|or|not|has(|exists(|null|true|a == 1".split('|');
  const subject = { value: () => 'x', items: () => ['x'] };
  const holds = (words) => {
    const source = words.join(' ');
    try {
      return typeof evaluate(parseExpression(source).expression, subject) === 'boolean';
    } catch (error) {
      return error instanceof SyntaxFault && error.offset <= source.length;
    }
  };
  fc.assert(fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 7 }), holds), { seed: 9, numRuns: 5000 });
});

test('code is not run, and depth does not overflow the stack', () => {
  expect(() => parseExpression('process.exit(1)')).toThrow('expected one of ==');
  expect(() => parseExpression('('.repeat(100_000))).toThrow('nested past the limit');
  expect(parseExpression(`${'a == 1 or '.repeat(20_000)}b == 1`).expression.operands).toHaveLength(20_001);
});

test.each([
  [['year'], 'ba'],
  [['date:desc'], 'ba'],
  [['-done'], 'ab'],
  [['due date'], 'ba'],
  [['ext', 'backlinks:desc'], 'ba'],
])('sorts by %j', async (sort, order) => {
  const { documents } = await list(new Project({ cwd: folder(FILES) }), [], { sort, fields: ['name'] });
  expect(documents.map(({ name }) => name).join('')).toBe(order);
});
