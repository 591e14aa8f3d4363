import { lintText } from '@kblint/api';
import { flattenOutline } from '@kblint/core';
import { iatf, indexFaults, rebuildObstacle } from '@kblint/iatf';
import { xi } from '@kblint/xi';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAs } from '../support/documents.ts';
import { folder } from '../support/index.ts';

const SEED = 7;
const oneOf = (...values) => fc.constantFrom(...values);
const joined = (piece, separator, maxLength) =>
  fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(separator));
const concatenated = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(''));
const saved = (text) => fc.tuple(text, oneOf('\n', '\n', '\r\n')).map(([each, end]) => each.replaceAll('\n', end));

const xiLine = concatenated(
  oneOf('', '', '', '  ', '  ', '    ', ' ', '   ', '\t', ' '.repeat(12)),
  oneOf('', '', '', '. ', '. ', '* ', '# ', '! ', '. * '),
  oneOf('', '', '', '| ', '| ', '|', '|{lng:c}', '|{lng:c} '),
  joined(
    oneOf(...'|[]`{}# \t\u00a0\rİ😀', 'word', 'word', '[]', '[a]', '[#a]', '[a#]', '[page#word]', 'http://'),
    '',
    4,
  ),
  oneOf('', '', '', ' .', ' .', ' . ', '[] .', ' @', ' @ ', '  '),
);
const xiText = saved(joined(xiLine, '\n', 14));

const markdownLine = concatenated(
  oneOf('', '', '', '', '  ', '    ', '> ', '- ', '1. ', '7. ', '# ', '#### '),
  oneOf(
    ...[
      '',
      '',
      '',
      'word',
      'word',
      '😀 *word*',
      '`a  b`',
      '[text](#a)',
      '[text]: a.md',
      '| a |',
      '|---|',
      '---',
      '===',
    ],
    ...['```', '```js', '~~~', '$$', '<div>', '<!--', '-->', '@summary: word', '@x', '{@last}', '\\{@last} &amp;'],
  ),
  oneOf('', '', '', '  ', '\t'),
);
const prose = joined(markdownLine, '\n', 6);
const validIatf = saved(
  concatenated(
    oneOf(':::IATF\n\n', ':::IATF\n@title: T\nnote \n', ':::IATF\n\n\n===INDEX===\n# A {#a | lines:1-2}\n'),
    ...['===CONTENT===\n{#a}\n', '\n{#b} \n', '\n{/b}\n', '\n{/a}\n\n\n{#c}\n'].flatMap((tags) => [oneOf(tags), prose]),
    oneOf('\n{/c}\n{#last}\n{/last}', '\n{/c}\n{#last}\n{/last}\n\n\n'),
  ),
);
const structureLine = oneOf(
  ':::IATF',
  '===INDEX===',
  '===CONTENT===',
  '{#a}',
  '{/a}',
  '{#b} x',
  '{/b}',
  '{@a}',
  'a\rb',
);
const anyIatf = saved(joined(fc.oneof(structureLine, markdownLine), '\n', 20));

function expectSoundRanges(document) {
  const whole = { start: 0, end: document.text.length };
  const faults = [];
  const check = (name, { start, end }, outer) => {
    if (!(outer.start <= start && start <= end && end <= outer.end)) faults.push(`${name} ${start}-${end}`);
  };
  for (const node of document.allNodes) {
    // Within a section, the ranges are those of the Markdown parser.
    const isOwnParent = document.language === xi || node.parent?.type === 'container';
    check(node.type, node, (isOwnParent && node.parent) || whole);
  }
  const { anchors, ids, links } = document.facts;
  for (const range of [...anchors, ...ids, ...links, ...flattenOutline(document.outline)]) {
    check('fact', range, whole);
  }
  for (const link of links) {
    check('path', { start: link.pathStart, end: link.pathEnd }, link);
    if (link.fragment) check('fragment', { start: link.fragmentStart, end: link.fragmentEnd }, link);
  }
  expect(faults).toEqual([]);
}

test.each([
  ['Xi', xi, xiText],
  ['valid IATF', iatf, validIatf],
  ['any IATF', iatf, anyIatf],
])('%s parses into ranges that nest within the text', async (_, language, text) => {
  const property = fc.asyncProperty(text, async (each) => expectSoundRanges(await parseAs(language, each)));
  await fc.assert(property, { seed: SEED, numRuns: 1000 });
});

const valuesOf = (document, ...types) => types.flatMap((type) => document.nodes(type).map(({ value }) => value));

/** Fixes each text, checks what holds in every language, and hands both versions to `check`. */
function fuzzFixes(language, texts, check) {
  const options = { cwd: folder(), path: `page${language.extensions[0]}`, fix: true };
  const property = fc.asyncProperty(texts, async (text) => {
    const { output, diagnostics } = await lintText(text, options);
    const [before, after] = [await parseAs(language, text), await parseAs(language, output)];
    expect(diagnostics.filter(({ rule }) => rule === 'rule-error' || rule === 'fix-conflict')).toEqual([]);
    expect(valuesOf(after, 'code', 'inlineCode', 'math')).toEqual(valuesOf(before, 'code', 'inlineCode', 'math'));
    expect((await lintText(output, options)).output).toBe(output);
    check(before, after);
  });
  return fc.assert(property, { seed: SEED, numRuns: 150 });
}

test('fixes in Xi edit no code, and make or lose no heading', () =>
  fuzzFixes(xi, xiText, (before, after) => {
    const endings = ({ text }) => text.match(/^[^\s|].* @$|\S.* \.$/gm);
    expect(endings(after)).toEqual(endings(before));
    expect(after.nodes('heading').map(({ depth }) => depth)).toEqual(before.nodes('heading').map(({ depth }) => depth));
  }));

test('fixes in IATF edit no code, and leave an INDEX whose ranges are the tags', () =>
  fuzzFixes(iatf, validIatf, (_, after) => {
    const lines = after.text.split('\n');
    const entries = [...after.text.matchAll(/\{#(\w+) \| lines:(\d+)-(\d+) /g)];
    const tags = entries.map(([, id, from, to]) => `${id} ${lines[from - 1].trim()} ${lines[to - 1]}`);
    expect(tags).toEqual(['a', 'b', 'c', 'last'].map((id) => `${id} {#${id}} {/${id}}`));
    expect(indexFaults(after)).toEqual([]);
  }));

test('fixes leave an invalid IATF file as it is', () =>
  fuzzFixes(iatf, anyIatf, (before, after) => {
    if (rebuildObstacle(before)) expect(after.source.original).toBe(before.source.original);
  }));
