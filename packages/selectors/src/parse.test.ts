import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSelector } from './parse.ts';
import { compileRegex } from './regex.ts';
import { SyntaxFault } from './scanner.ts';

function faultAt(source) {
  try {
    parseSelector(source);
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    return error.offset;
  }
}

test.each([
  ['word', 0],
  ['#word', 1],
  ['## word', 1],
  ['#{3,2}', 2],
  ['#{}', 2],
  ['P: "a\\q"', 6],
  ['P: "\\u{d800}"', 7],
  ['P: /(/', 4],
  ['P: !s/a/b', 9],
  ['P: ^', 4],
  ['[a](b', 5],
  ['+++ini', 3],
  [':-: :-: a', 4],
  ['> a$ b', 5],
])('%s is wrong at %i', (source, offset) => expect(faultAt(source)).toBe(offset));

test('the caret counts columns', () => {
  expect(() => parseSelector('# "東京" x')).toThrow(`\n  # "東京" x\n  ${' '.repeat(9)}^`);
});

test.each([
  ['(?i)^é\\w+\\z', 'Éñe', 'Éñe\n'],
  ['\\bété\\b', 'un été', 'un étés'],
  ['^[[:upper:]\\-]+$', 'A-B', 'a'],
  ['(?P<x>\\pL)\\p{Greek}', 'aβ', 'ab'],
  ['(?x) a \\# b # note', 'a#b', 'a b'],
  ['^[]a]}\\x{41}{2}$', ']}AA', 'b}AA'],
])('the Rust pattern %s', (pattern, good, bad) => {
  expect([good, bad].map((text) => text.search(compileRegex(pattern)) >= 0)).toEqual([true, false]);
});

test('any input is a selector, or has a fault inside it', () => {
  const pieces = '#|{|}|,|2|-|1.|[|]|](|)|(|!|>|```|</>|P:|+++|:-:|"|\'|\\|u{|/|!s/|^|$|*|x|é|\ud83d| | |\n'.split('|');
  const source = fc.array(fc.constantFrom(...pieces, '|'), { maxLength: 12 }).map((each) => each.join(''));
  fc.assert(
    fc.property(source, (text) => (faultAt(text) ?? 0) <= text.length),
    { seed: 9, numRuns: 5000 },
  );
});

test('quoted text matches itself', () => {
  const quoted = (text) => `P: ^"${Array.from(text, (each) => `\\u{${each.codePointAt(0).toString(16)}}`).join('')}"$`;
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.string({ unit: 'grapheme' })), (text) =>
      parseSelector(quoted(text))[0].text.pattern.test(text),
    ),
    { seed: 9, numRuns: 500 },
  );
});

test('length and depth do not overflow the stack', () => {
  expect(parseSelector('> |'.repeat(50_000))).toHaveLength(50_000);
  expect(faultAt(`P: /${'('.repeat(100_000)}${')'.repeat(100_000)}/`)).toBe(4);
});
