import { applyEdits } from '@kblint/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataFile } from './data-file.ts';

// Few words, so that each also stands in keys, in comments and in other values.
const word = fc.constantFrom('a', 'b', 'a.md', 'é😀');
const key = fc.constantFrom('a', 'b', 'c');
const { tree } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, word, fc.array(tie('value'), { minLength: 1, maxLength: 3 }), tie('tree')),
  tree: fc.dictionary(key, tie('value'), { minKeys: 1, noNullPrototype: true }),
}));

const NOTE = ' a, "b": [a.md] }';

function flow(value, { sign, quote = '', comment, comma = '' }) {
  const write = (each) => flow(each, { sign, quote, comment, comma });
  if (typeof value === 'string') return `"${value}"`;
  const isList = Array.isArray(value);
  const members = Object.entries(value).map(
    ([name, each]) => (isList ? '' : quote + name + quote + sign) + write(each),
  );
  const lineEnd = comment ? ` ${comment}${NOTE}\n  ` : ' ';
  return `${isList ? '[' : '{'}${lineEnd}${members.join(`,${lineEnd}`)}${comma}${lineEnd}${isList ? ']' : '}'}`;
}

function block(value, indent = '') {
  if (typeof value === 'string') return ` ${value} #${NOTE}`;
  const head = (name) => (Array.isArray(value) ? '-' : `${name}:`);
  return Object.entries(value)
    .map(([name, each]) => `\n${indent}${head(name)}${block(each, `${indent}  `)}`)
    .join('');
}

const tables = (value) =>
  Object.entries(value)
    .map(([name, each]) => `${name} = ${flow(each, { sign: ' = ' })} #${NOTE}\n`)
    .join('');

const WRITERS = [
  ['yaml', [], (value) => `#${NOTE}${block(value)}\n`],
  ['yaml', [], (value) => flow(value, { sign: ': ', comment: '#' })],
  ['toml', ['t', 0], (value) => `#${NOTE}\n[[t]]\n${tables(value)}`],
  ['json', [], (value) => flow(value, { sign: ':', quote: '"' })],
  ['json', [], (value) => flow(value, { sign: ': ', quote: '"', comment: '//' })],
  ['json5', [], (value) => flow(value, { sign: ': ', comment: '//', comma: ',' })],
  ['script', [0], (value) => `export default ${flow(value, { sign: ': ', comment: '//', comma: ',' })};`],
];

/** Tells whether `short` is `long` with characters left out. */
function isWithin(short, long) {
  let matched = 0;
  for (let index = 0; index < long.length; index++) if (long[index] === short[matched]) matched++;
  return matched === short.length;
}

test.each(WRITERS)('%s, in style %#, has true ranges, and edits change one member alone', (notation, top, write) => {
  const property = fc.property(tree, fc.nat(), (value, pick) => {
    const text = write(value);
    const file = new DataFile(text, notation);
    const [root, ...all] = file.settings.at(...top).all();
    expect(root.value).toEqual(value);
    const ranges = all.flatMap((each) => [
      ...(each.parent.isList ? [] : [[each.key, each.keyRange]]),
      ...(each.text ? [[each.text, each.range]] : []),
    ]);
    for (const [written, { start, end }] of ranges) {
      expect(text.slice(start, end)).toBe(written);
      expect(text.slice(text.lastIndexOf('\n', start) + 1, start)).not.toMatch(/#|\/\//);
    }
    const starts = ranges.map(([, { start }]) => start);
    expect(starts).toEqual([...new Set(starts)].sort((a, b) => a - b));

    const chosen = all[pick % all.length];
    const { isList, children, keys } = chosen.parent;
    const check = (edits, change) => {
      const wanted = structuredClone(file.settings.value);
      change(keys.reduce((holder, step) => holder[step], wanted));
      expect(file.after(edits).settings.value).toEqual(wanted);
      return applyEdits(text, edits);
    };
    const longer = check(file.insertAfter(chosen, 'new', isList ? undefined : 'z'), (holder) =>
      isList ? holder.splice(Number(chosen.key) + 1, 0, 'new') : Object.assign(holder, { z: 'new' }),
    );
    expect(isWithin(text, longer)).toBe(true);
    expect(longer.length - text.length).toBeLessThan(24);
    check(file.replace(chosen, 'new'), (holder) => Object.assign(holder, { [chosen.key]: 'new' }));
    if (children.length === 1) return;
    const shorter = check(file.remove(chosen), (holder) =>
      isList ? holder.splice(chosen.key, 1) : delete holder[chosen.key],
    );
    expect(isWithin(shorter, text)).toBe(true);
  });
  fc.assert(property, { seed: 26, numRuns: 60 });
});

test.each([
  ['yaml', 'l:\n  - a # 1\n  # 2\n  - b # 3\n', 'l:\n  # 2\n  - b # 3\n', 'l:\n  - a # 1\n  # 2\n  - b # 3\n  - c\n'],
  ['json', '{"l": [\n "a", // 1\n "b" // 2\n]}', '{"l": [\n "b" // 2\n]}', '{"l": [\n "a", // 1\n "b", // 2\n "c"\n]}'],
  ['toml', 'l = ["a", "b"] # 1\n', 'l = ["b"] # 1\n', 'l = ["a", "b", "c"] # 1\n'],
])('%s keeps the comments of other members', (notation, text, without, added) => {
  const file = new DataFile(text, notation);
  expect(applyEdits(text, file.remove(file.settings.at('l', 0)))).toBe(without);
  expect(applyEdits(text, file.add(file.settings.at('l'), undefined, 'c'))).toBe(added);
});

test('a table of TOML goes with its subtables', () => {
  const file = new DataFile('[[r]]\na = 1\n[r.h]\nb = 2\n\n[[r]]\na = 3\n', 'toml');
  expect(applyEdits(file.text, file.remove(file.settings.at('r', 0)))).toBe('[[r]]\na = 3\n');
});

test('a dotted key of TOML stays when its value is replaced', () => {
  const file = new DataFile('a."b" = 1 # c\n', 'toml');
  expect(applyEdits(file.text, file.replace(file.settings.at('a', 'b'), 'x'))).toBe('a."b" = "x" # c\n');
});
