import { read } from '@kblint/knowledge';
import { planDelete, planEdit, planEdits } from '@kblint/refactor';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { agentIn } from '../../../test/support/agent.ts';
import { folder, kblint } from '../../../test/support/index.ts';
import { base, contents } from '../../../test/support/refactor.ts';

const TEA =
  '# Tea\n\nAt 90.\n\n## Brew\n\nUse 90 degrees,\nand 90 ml.\n\n- [ ] Boil\n  - [x] Fill\n\n### Green\n\n| A |\n| - |\n| 1 |\n';
const find = (text, replacement, more) => ({ kind: 'substitute', find: text, with: replacement, ...more });
const replace = (content) => ({ kind: 'replace', content });
const after = async (text, ...args) => (await base({ 'a.md': text }).run(planEdit, ...args))['a.md'];

describe('an edit changes its target alone', () => {
  test.each([
    ['a.md#brew', find('90 d', '80 d'), {}, '90 d', '80 d'],
    ['a.md#brew', find('90', '8', { nth: 2 }), {}, '90 ml', '8 ml'],
    ['a.md#brew', find('90', '8', { all: true }), {}, '90 degrees,\nand 90', '8 degrees,\nand 8'],
    ['a.md#tea', find('90', '8'), { own: true }, 'At 90', 'At 8'],
    ['a.md#brew', replace('Wait.'), { own: true }, /Use.*Fill/s, 'Wait.'],
    ['a.md#L8-L8', replace('and milk.'), {}, 'and 90 ml.', 'and milk.'],
    ['a.md#L8', replace('Wait.'), { block: true }, /Use.*ml./s, 'Wait.'],
    ['a.md#L17', { kind: 'after', content: '| 2 |' }, { block: true }, '| 1 |\n', '| 1 |\n| 2 |\n'],
    ['a.md#L11', { kind: 'delete' }, { block: true }, '  - [x] Fill\n', ''],
    ['a.md#L10', { kind: 'check' }, {}, '[ ]', '[x]'],
    ['a.md#L11', { kind: 'uncheck' }, {}, '[x]', '[ ]'],
  ])('%s %j %j', async (address, action, options, old, text) => {
    expect(await after(TEA, address, action, options)).toBe(TEA.replace(old, text));
    expect(await after(TEA.replaceAll('\n', '\r\n'), address, action, options)).toBe(
      TEA.replace(old, text).replaceAll('\n', '\r\n'),
    );
  });

  test('whatever the text and its line ends', () => {
    const piece = fc
      .array(fc.constantFrom('a', 'é', '😀', ' ', '*', '\n', '\r\n', '- ', '# '), { maxLength: 12 })
      .map((all) => all.join(''));
    const property = fc.asyncProperty(
      piece,
      piece,
      fc.constantFrom('', 'X', 'XYZW', 'W😀'),
      async (above, below, text) => {
        const [head, tail] = [`a${above}.`, `.${below}`];
        expect(await after(`${head}XYZ${tail}`, 'a.md', find('XYZ', text))).toBe(head + text + tail);
      },
    );
    return fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test.each([
    ['a.md#brew', find('90', '8'), {}, /2 times, on line 7, 8/],
    ['a.md#brew', find('90', '8', { nth: 3 }), {}, /from 1 to 2/],
    ['a.md#brew', find('use', 'x'), {}, /does not hold "use"/],
    ['a.md', find('', 'x'), {}, /is empty/],
    ['a.md#L2', replace('x'), { block: true }, /blank line/],
    ['a.md#L9-L99', replace('x'), {}, /names no lines/],
    ['a.md#L3', { kind: 'check' }, {}, /no task/],
    ['a.md#brew', { kind: 'delete' }, { own: true }, /own text/],
    ['a.md', { kind: 'before', content: '---\na: 1\n---\n' }, {}, /--set/],
  ])('or is refused: %s %j', (address, action, options, message) =>
    expect(after(TEA, address, action, options)).rejects.toThrow(message),
  );

  test('links follow a heading, and a link that is edited leads where it says', async () => {
    const kb = base({ 'a.md': TEA, 'b.md': '[Brew](a.md#brew), [green](a.md#green) and [tea](a.md)\n' });
    await kb.run(planEdit, 'a.md', find('# Brew', '# Steep'));
    await kb.run(planEdit, 'b.md', find('#green', '#tea'));
    expect((await kb.run(planEdit, 'b.md', find('[tea](a.md)', 'tea')))['b.md']).toBe(
      '[Brew](a.md#steep), [green](a.md#tea) and tea\n',
    );
  });

  test('several edits mean the text before any, and may not overlap', async () => {
    const kb = base({ 'a.md': '1\n\n2\n\n3\n' });
    const edits = (...lines) =>
      lines.map((line) => ({ address: `a.md#${line}`, action: replace('x\ny'), block: true }));
    await expect(kb.plan(planEdits, edits('L1-L3', 'L3'))).rejects.toThrow('overlap at a.md:3');
    expect((await kb.run(planEdits, edits('L1', 'L5')))['a.md']).toBe('x\ny\n\n2\n\nx\ny\n');
  });

  test('read gives the same lines, and the text above the first heading', async () => {
    const kb = base({ 'a.md': TEA, 'b.md': '---\na: 1\n---\nTop\n\n# B\n' });
    const contentOf = async (address, options) => (await kb.plan(read, [address], options)).parts[0].content;
    expect(await contentOf('a.md#tea', { own: true })).toBe('# Tea\n\nAt 90.\n\n');
    expect(await contentOf('a.md#L7', { block: true })).toBe('Use 90 degrees,\nand 90 ml.\n');
    expect(await contentOf('b.md', { own: true })).toBe('Top\n\n');
  });
});

describe('front matter', () => {
  const YAML = '---\n# Why\ntitle: Tea # hot\nseo:\n  index: true\ntags: [a]\n---\n\nText\n';

  test.each([
    [YAML, { set: ['title=Green tea'] }, 'Tea #', 'Green tea #'],
    [YAML, { set: ['seo.index=false', 'tags=[a, b]'] }, 'true\ntags: [a]', 'false\ntags: [a, b]'],
    [YAML, { set: ['date=2024-01-31', 'Title=C #1'] }, '[a]\n', "[a]\ndate: 2024-01-31\nTitle: 'C #1'\n"],
    [YAML, { set: ['seo.image.alt=Pot'] }, 'true\n', 'true\n  image:\n    alt: Pot\n'],
    [YAML, { unset: ['tags', 'absent'] }, 'tags: [a]\n', ''],
    ['+++\na = 1\n+++\n', { set: ['a=2', 'b=x'] }, '1', '2\nb = "x"'],
    ['---\n---\n', { set: ['a=1'] }, '---\n', '---\na: 1\n'],
    ['# Tea\n', { set: ['a=1'] }, '#', '---\na: 1\n---\n\n#'],
  ])('%#: %j', async (text, change, old, changed) =>
    expect(await after(text, 'a.md', { kind: 'set', ...change })).toBe(text.replace(old, changed)),
  );

  test.each([
    ['---\na: [\n---\n', 'a=1', /cannot be read/],
    [YAML, 'title', /KEY=VALUE/],
    [YAML, 'title.a=1', /cannot be set/],
  ])('is refused: %j %s', (text, assignment, message) =>
    expect(after(text, 'a.md', { kind: 'set', set: [assignment] })).rejects.toThrow(message),
  );
});

describe('delete', () => {
  const FILES = {
    'mkdocs.yml': 'nav:\n  - a.md\n  - b.md\n',
    'docs/a.md': '# A\n\n[B](b.md)\n\nSee [*the* end](b.md#end).\n',
    'docs/b.md': '# B\n\n## End\n\n[A](a.md), [end](b.md#end)\n',
  };

  test('is refused while links lead there, and with unlink takes them and the entry out', async () => {
    const kb = base(FILES);
    await expect(kb.plan(planDelete, 'docs/b.md')).rejects.toThrow(/2 links.*docs\/a.md:3\n {2}docs\/a.md:5/s);
    expect(await kb.run(planDelete, 'docs/b.md', { unlink: true })).toEqual({
      'mkdocs.yml': 'nav:\n  - a.md\n',
      'docs/a.md': '# A\n\nSee *the* end.\n',
    });
  });

  test('leaves a definition to the user', async () => {
    const kb = base({ 'a.md': '[b]\n\n[b]: b.md\n', 'b.md': '' });
    await expect(kb.plan(planDelete, 'b.md', { unlink: true })).rejects.toThrow('a.md:3');
  });
});

test('the command line and an agent make the same small changes', async () => {
  const files = { '.obsidian/app.json': '{}', 'a.md': 'Pay 12, see [[b|the list]].\n\n- [ ] Pay\n', 'b.md': '' };
  const [typed, called] = [folder(files), folder(files)];
  for (const args of [
    ['edit', 'a.md#L3', '--check'],
    ['edit', 'a.md', '--find', '12', '--with', '24'],
    ['edit', 'a.md', '--set', 'paid=true'],
    ['delete', 'b', '--unlink'],
  ])
    expect(kblint(typed, args).status).toBe(0);
  const { call } = await agentIn(called);
  const edits = [
    { address: 'a.md#L3', action: 'check' },
    { address: 'a.md', action: 'substitute', find: '12', with: '24' },
    { address: 'a.md', action: 'set', set: ['paid=true'] },
  ];
  await call('edit', { edits });
  await call('delete', { address: 'b.md', unlink: true });
  expect(contents(called)).toEqual({
    '.obsidian/app.json': '{}',
    'a.md': '---\npaid: true\n---\n\nPay 24, see the list.\n\n- [x] Pay\n',
  });
  expect(contents(typed)).toEqual(contents(called));
});
