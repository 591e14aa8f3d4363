import { convert, NullLogger } from '@asciidoctor/core';
import { lint } from '@kblint/api';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folder, read } from '../support/index.ts';
import { asSeen } from '../support/render.ts';

const BLOCKS = [
  'Some text. ',
  '== Title',
  '==== Deep',
  '[[id]]\n== Named',
  '* item',
  '- item',
  '** nested',
  '1. one\n1. two',
  '+\nmore',
  'NOTE: Mind.',
  ':name: value',
  '// note',
  '|a |b',
  '// tag::part[]\nTagged.\n\n\n// end::part[]',
];
const gap = fc.constantFrom('', '', '\n', '\n', '\n\n');

const PLACES = [
  ['', ''],
  ['', ''],
  ['-----\n', '\n-----'],
  ['* step\n+\n', ''],
];

const includeOf = (name, ...parts) =>
  fc
    .tuple(fc.constantFrom('', '', 'tags=**', 'leveloffset=+1', ...parts), fc.constantFrom(...PLACES))
    .map(([attributes, [above, below]]) => `${above}include::${name}.adoc[${attributes}]${below}`);

function fileOf(...others) {
  const block = fc.oneof(fc.constantFrom(...BLOCKS), ...others);
  return fc
    .tuple(gap, fc.array(fc.tuple(block, gap), { minLength: 1, maxLength: 4 }))
    .map(([first, blocks]) => first + blocks.map(([text, after]) => `${text}\n${after}`).join(''));
}

// Only b.adoc is cut by lines, and it has no delimited block to cut in half.
const delimited = fc.constantFrom('----\ncode\n----', '|===\ninclude::b.adoc[]\n|===');
const leaf = includeOf('b', 'lines=2..4', 'lines=3..-1');
const books = fc.record({
  'book.adoc': fileOf(delimited, leaf, includeOf('a')),
  'a.adoc': fileOf(delimited, leaf),
  'b.adoc': fileOf(),
});

async function renderBook(cwd) {
  const html = await convert(read(cwd, 'book.adoc'), { safe: 'safe', base_dir: cwd, logger: new NullLogger() });
  return asSeen(html.replace(/<div class="sect(\d|ionbody)[^>]*>|<\/div>/g, ''));
}

test('a book is the same to Asciidoctor after its files were fixed', async () => {
  const config = { extends: ['recommended', 'asciidoc-linter'], formatters: { 'heading-levels': false } };
  let fixed = 0;
  const property = fc.asyncProperty(books, async (files) => {
    const cwd = folder(files);
    const before = await renderBook(cwd);
    fixed += (await lint('.', { cwd, config, fix: true })).summary.fixed;
    expect(await renderBook(cwd)).toBe(before);
  });
  const numRuns = Number(process.env.FUZZ_RUNS ?? 60);
  await fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 5), numRuns });
  expect(fixed).toBeGreaterThan(numRuns);
}, 600_000);
