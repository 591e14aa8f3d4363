import { lintText } from '@kblint/api';
import { applyEdits, applyVerified, flattenOutline } from '@kblint/core';
import { Project } from '@kblint/project';
import { describe, expect, test } from 'vitest';
import { parseAs, shapeOf } from '../../../test/support/documents.ts';
import { folder } from '../../../test/support/index.ts';
import { linesOf, xi } from './index.ts';

const parse = (text) => parseAs(xi, text);

describe('lines', () => {
  test.each([
    ['Bread @', 'meta'],
    ['  Bread @', 'text'],
    ['          Six .', 'heading'],
    ['            Seven .', 'text'],
    [' Odd .', 'text'],
    ['Spaced . ', 'text'],
    ['. foo .', 'heading'],
    ['| foo .', 'heading'],
    ['|', 'code'],
    ['. * | x', 'code'],
    ['|{lng:c} x', 'code'],
    ['. |word', 'paragraph'],
    ['|{lng:c}x| is inline', 'text'],
    ['# One', 'paragraph'],
    ['+ More', 'paragraph'],
    ['. ', 'text'],
  ])('%j is %s', async (text, kind) => expect(linesOf(await parse(text))[0].kind).toBe(kind));
});

describe('blocks', () => {
  test('list items hold what is indented under them', async () => {
    const { root } = await parse('Top .\n. One\n  two.\n  * a\n    # b\n    # c\n  - | x\n  back.\n');
    const item = 'listItem(paragraph(text))';
    expect(shapeOf(root)).toBe(
      `heading(text) paragraph(text) list(listItem(paragraph(text) list(${item} ${item})) listItem(code)) paragraph(text)`,
    );
  });

  test('code keeps its meta and all after the first space', async () => {
    const document = await parse('. |{file:a.py;lng:py}\n  |   x \n  |\n  | cd .\n  then\n  |{lng:c} y;\n  | z;\n');
    expect(document.nodes('code').map(({ lang, meta, value }) => [lang, meta, value])).toEqual([
      ['py', 'file:a.py;lng:py', '  x \n\ncd .'],
      ['c', 'lng:c', 'y;\nz;'],
    ]);
  });
});

describe('spans', () => {
  test.each([
    ['|https://a.org/[b]|', 'link |https://a.org/[b]|'],
    ['|{lng:c}a|b|', 'inlineCode |{lng:c}a|b|'],
    ['|{lng:c}a + b| c|', 'inlineCode |{lng:c}a + b|'],
    ['|||', 'strong |||'],
    ['|oven spring|', 'strong |oven spring|'],
    ['|a| [b] |c|', 'strong |a|, wikiLink [b], strong |c|'],
    ['|{| and |}|', 'strong |{|, strong |}|'],
    ['`never`', 'emphasis `never`'],
    ['{size} {o(int) count} {- all}', 'inlineCode {size}, inlineCode {o(int) count}, inlineCode {- all}'],
    ['[s3://x] [mailto:a@b]', 'link [s3://x], link [mailto:a@b]'],
    ['[1#]', 'raw [1#]'],
    ['a | b ` c ` {two words} [] [#] [ a] [a ] [a', ''],
    ['[a|b]', ''],
  ])('%s', async (text, expected) => {
    const document = await parse(`. Say ${text}`);
    const spans = document.nodes('paragraph')[0].children.filter(({ type }) => type !== 'text');
    expect(spans.map((node) => `${node.type} ${document.slice(node)}`).join(', ')).toBe(expected);
  });
});

describe('links', () => {
  test.each([
    ['. a[i], [x] done, \\[y], [z](b.md)', ['i', 'x', 'y', 'z']],
    ['. [Rye Bread#a#b] [p##n] [# n]', ['Rye Bread/a#b', 'p/#n', '/ n']],
    ['[c] Timing[] [#2] .', ['c', 'Timing', '/2']],
    ['yeast#dry[] .\n#2[] .\n- push[] .', ['yeast/dry', '/2', '- push']],
    ['Timing [] .\nTiming[] @\n[] .\nhttp://a[] .', []],
    ['* | a[i]\n|{lng:c} b[i]', []],
  ])('%j spells %j', async (text, expected) => {
    const document = await parse(text);
    const parts = ({ pathStart, pathEnd, fragment, fragmentStart, fragmentEnd }) =>
      text.slice(pathStart, pathEnd) + (fragment ? `/${text.slice(fragmentStart, fragmentEnd)}` : '');
    expect(document.links.map(parts)).toEqual(expected);
  });

  const PAGE =
    'Page @\n- push .\nCold proof .\n  Tips .\n[c] Timing[] [#2] .\n  Tips .\nC# .\nReference @\n. [2#] Book.\n';

  async function find(fragment, syntax) {
    const { facts, file } = await parse(PAGE);
    return xi.links.findAnchor(fragment, { ...file, facts }, { path: 'page', syntax }).anchor?.line;
  }

  test.each([
    ['push', 2],
    ['- push', 2],
    ['-push', undefined],
    ['COLD proof', 3],
    ['proof', 3],
    ['cold', undefined],
    ['cold-proof', undefined],
    ['timing', 5],
    ['c', undefined],
    ['timing#tips', 6],
    ['push#timing', 5],
    ['timing#push', undefined],
    ['reference', undefined],
    ['#2', 9],
    ['2', undefined],
  ])('[page#%s] leads to line %s', async (fragment, line) => expect(await find(fragment, 'wikiword')).toBe(line));

  test.each([
    ['timing#tips', 6],
    ['c#', 7],
    ['2', 9],
  ])('page.xi#%s leads to line %s from another language', async (fragment, line) => {
    expect(await find(fragment, 'inline')).toBe(line);
  });

  test('each heading has an id that leads back to it', async () => {
    const { facts } = await parse('Cold proof .\nProof .\n  Tips .\nOven[] [#1] .\n  Tips .\n  Tips .\n');
    expect(facts.anchors.map(({ id }) => id)).toEqual([
      'cold proof',
      'cold proof#proof',
      'tips',
      'oven',
      'oven#tips',
      'oven#tips#tips',
    ]);
  });

  test.each([
    ['[rye bread]', '/kb/spelt_loaf.xi', 'spelt loaf'],
    ['[Rye Bread]', '/kb/spelt_loaf.xi', 'Spelt loaf'],
    ['[Rye Bread]', '/kb/rye_bread.xi', 'Rye Bread'],
    ['[rye_bread]', '/kb/old/spelt_loaf.xi', 'old/spelt_loaf'],
    ['[rye]', '/kb/_draft.xi', '_draft'],
    ['[#1]', '/kb/page.xi', ''],
    ['[#1]', '/kb/books.xi', 'books#'],
    ['[rye]', '/kb/Spelt.xi', undefined],
    ['[rye]', '/kb/spelt loaf.xi', undefined],
    ['[rye]', '/kb/c#.xi', undefined],
    ['[rye]', '/kb/spelt.md', undefined],
  ])('%s is respelled for %s', async (text, target, expected) => {
    const { links, file } = await parse(text);
    expect(xi.links.spellPath(links[0], file, target)).toBe(expected);
  });

  test.each([
    ['[a#old]', 'heading', 'new'],
    ['[a##old]', 'explicit', '#new'],
    ['[#old]', 'explicit', 'new'],
  ])('%s keeps its form for a new %s anchor', async (text, kind, expected) => {
    const { links, file } = await parse(text);
    expect(xi.links.spellFragment(links[0], { id: 'new', kind }, file)).toBe(expected);
  });

  test('a page outside the project is not looked for', async () => {
    const project = new Project({ cwd: folder({ 'a.xi': '. [../b] [c]\n' }) });
    const { document, context } = await project.open(project.absolute('a.xi'));
    const from = { ...context, language: xi, facts: document.facts };
    expect(document.links.map((link) => project.workspace.resolve(link, from).status)).toEqual([
      'unknown',
      'missing-file',
    ]);
  });
});

describe('sections', () => {
  const PAGE = 'Bread @\n. Intro.\nDough .\n    Timing .\n    . Wait,\n      |   x \n. More dough.\nReference @\n';

  test('end at a meta heading, or where a paragraph steps back', async () => {
    const document = await parse(PAGE);
    expect(flattenOutline(document.outline).map((each) => [each.title, each.anchor, document.slice(each)])).toEqual([
      ['Bread', undefined, 'Bread @\n. Intro.\n'],
      ['Dough', 'dough', 'Dough .\n    Timing .\n    . Wait,\n      |   x \n. More dough.\n'],
      ['Timing', 'timing', '    Timing .\n    . Wait,\n      |   x \n'],
      ['Reference', undefined, 'Reference @\n'],
    ]);
    expect(document.facts.title).toBe('Bread');
  });

  test('move with their heading once heading-levels is turned on', async () => {
    const options = { cwd: folder(), path: 'a.xi', fix: true };
    expect((await lintText(PAGE, options)).output).toBe(PAGE);
    const { output } = await lintText(PAGE, { ...options, config: { formatters: { 'heading-levels': true } } });
    expect(output).toBe('Bread @\n. Intro.\nDough .\n  Timing .\n  . Wait,\n    |   x \n. More dough.\nReference @\n');
  });
});

test.each([
  ['another mark', { start: 9, end: 10, text: '.' }],
  ['another indent', { start: 7, end: 9, text: '' }],
])('an edit that gives a paragraph %s does not verify', async (_, edit) => {
  const document = await parse('. Mix.\n  ! Hot.\n');
  expect(shapeOf((await parse(applyEdits(document.text, [edit]))).root)).toBe(shapeOf(document.root));
  expect(await applyVerified(document, { edits: [edit] })).toBeUndefined();
});
