import { createHash } from 'node:crypto';
import { lintText } from '@kblint/api';
import { flattenOutline } from '@kblint/core';
import { describe, expect, test } from 'vitest';
import { parseAs, shapeOf } from '../../../test/support/documents.ts';
import { folder } from '../../../test/support/index.ts';
import { iatf, rebuildIndex, referencesOf } from './index.ts';

const NOW = new Date(2026, 2, 1, 12);
const parse = (text, parser) => parseAs(iatf, text, parser);
const file = (content, index = '') => `:::IATF\n\n${index && `===INDEX===\n${index}\n\n`}===CONTENT===\n${content}\n`;
const h7 = (text) => createHash('sha256').update(text).digest('hex').slice(0, 7);

async function rebuilt(text) {
  const document = await parse(text);
  const edit = rebuildIndex(document, NOW);
  return edit && document.source.apply([edit]).original;
}

describe.each(['native', 'remark'])('the tree, with the %s parser', (parser) => {
  test('has a container for each section, and no block that runs through a tag', async () => {
    const text = file('{#a}\n@summary: S\n1. See {@b}.\n{#b}\n1. Two\n\n<div>\n{/b}\n# After\n{/a}');
    const { root } = await parse(text, parser);
    expect(shapeOf(root)).toBe(
      'raw raw container(raw raw list(listItem(paragraph(text link(text) text))) ' +
        'container(raw list(listItem(paragraph(text))) html raw) heading(text) raw)',
    );
  });

  test('keeps a fence whole, although its tags count', async () => {
    const document = await parse(file('{#a}\n```\n{#b}\n@summary: S\n{/b}\n```\nProse.\n{/a}'), parser);
    expect(document.nodes('code').map(({ value }) => value)).toEqual(['{#b}\n@summary: S\n{/b}']);
    expect(flattenOutline(document.outline).map(({ anchor }) => anchor)).toEqual(['a', 'b']);
  });
});

test('the outline runs from tag to tag, with titles and summaries', async () => {
  const document = await parse(file('{#a}\n@summary: One\n  two\n# A\n{#b}\n{/b}\n{/a}\n\n{#c}\n{#d}\n{/d}'));
  const describeSection = (each) => [each.title, each.depth, each.summary, document.slice(each)];
  expect(flattenOutline(document.outline).map(describeSection)).toEqual([
    ['A', 1, 'One two', '{#a}\n@summary: One\n  two\n# A\n{#b}\n{/b}\n{/a}\n'],
    ['b', 2, undefined, '{#b}\n{/b}\n'],
    ['c', 1, undefined, '{#c}\n'],
    ['d', 1, undefined, '{#d}\n{/d}\n'],
  ]);
});

test('references count in summaries and in code, but not in fences, tags or the header', async () => {
  const body = '@summary: {@s}\n`{@inline}`\n\n    {@indented}\n\n```js\n{@no}\n```\n{@after} {@ no} {@9}';
  const document = await parse(`:::IATF\n@title: {@no}\n===CONTENT===\n{#a} {@no}\n${body}\n{/a} {@no}\n`);
  const ids = ['s', 'inline', 'indented', 'after'];
  expect(referencesOf(document).map(({ id }) => id)).toEqual(ids);
  expect(document.links.map((link) => document.text.slice(link.fragmentStart, link.fragmentEnd))).toEqual(ids);
});

describe('a rebuild', () => {
  test.each([
    ['#Tight ##', '# Tight ## {#a | lines:14-16 | words:2}'],
    ['# #1 tip\n# Later', '# #1 tip {#a | lines:14-17 | words:5}'],
    ['# Run\n```\n# comment\n```', '# comment {#a | lines:14-19 | words:6}'],
    ['a\u0085b c\ufeffd\u00a0e', '# a {#a | lines:14-16 | words:4}'],
    ['@summary: Old\n@summary: New\n@owner: x\n\tmore', '> New more\n'],
    ['@summary: S\n \n  end', '> S  end\n'],
    ['@summary: S\n@created: 2020\n  body', `Hash: ${h7('  body')}`],
    ['\n@summary: Late', `Hash: ${h7('\n@summary: Late')}`],
    [
      '{#b}\nx\n{/b}\n@summary: After the child',
      '> After the child\n  Created: 2026-03-01 | Modified: 2026-03-01\n  Hash: e3b0c44',
    ],
  ])('of %j writes %j', async (body, expected) => {
    expect(await rebuilt(file(`{#a}\n${body}\n{/a}`))).toContain(expected);
  });

  test.each([
    [`Created: C | Modified: M\nHash: ${h7('x')}`, 'Created: C | Modified: M'],
    ['Created: C | Modified: M\nHash: 0000000', 'Created: C | Modified: 2026-03-01'],
    [`Created: C\nHash: ${h7('x')}`, 'Created: C'],
    ['> One\n> Two\nModified: M', 'Created: 2026-03-01 | Modified: M'],
    ['Created: C', 'Created: C | Modified: 2026-03-01'],
    ['\nCreated: C', 'Created: 2026-03-01 | Modified: 2026-03-01'],
  ])('turns the old values %j into %j', async (old, dates) => {
    expect(await rebuilt(file('{#a}\nx\n{/a}', `# {b} {#a | lines:1-2}\n${old}`))).toContain(`}\n  ${dates}\n  Hash:`);
  });

  test('keeps all of the header, and stamps the time in UTC', async () => {
    const output = await rebuilt(':::IATF\n@title: T\n\nA note.\n\n\n\n===CONTENT===\n{#a}\n{/a}');
    expect(output).toMatch(/^:::IATF\n@title: T\n\nA note.\n\n===INDEX===\n/);
    expect(output).toContain(`<!-- Generated: ${NOW.toISOString().slice(0, 19)}Z -->`);
  });

  test('hashes the saved line ends, and writes them too', async () => {
    const output = await rebuilt(file('{#a}\nx\ny\n{/a}').replaceAll('\n', '\r\n'));
    expect(output).toContain(`sha256:${h7('{#a}\r\nx\r\ny\r\n{/a}\r\n')} -->\r\n`);
    expect(output).toContain(`Hash: ${h7('x\r\ny\r')}\r\n`);
    expect(output).not.toMatch(/[^\r]\n/);
  });

  test.each([
    ['no section', file('')],
    ['a repeated id', file('{#a}\n{/a}\n{#a}\n{/a}')],
    ['an unknown reference', file('{#a}\n{@b}\n{/a}')],
    ['a reference to its own section', file('{#a}\n{@a}\n{/a}')],
    ['a marker in a fence', file('{#a}\n```\n===CONTENT===\n```\n{/a}')],
    ['an INDEX below CONTENT', file('{#a}\n{/a}\n===INDEX===')],
    ['an open tag in the header', `:::IATF\n{#h}\n===CONTENT===\n{#a}\n{/a}\n`],
    ['neither declaration nor INDEX', '===CONTENT===\n{#a}\n{/a}\n'],
  ])('refuses a file with %s', async (_, text) => expect(await rebuilt(text)).toBeUndefined());

  test('goes ahead despite stray text and deep nesting', async () => {
    expect(await rebuilt(file('stray\n{#a}\n{#b}\n{#c}\n{/c}\n{/b}\n{/a}'))).toContain('### c {#c | lines:25-26 ');
  });
});

describe('the checks', () => {
  const CONTENT = '{#a}\n{/a}';
  const DIGEST = createHash('sha256').update(`${CONTENT}\n`).digest('hex');
  const hash = (value) => `<!-- Content-Hash: ${value} -->`;
  const FRESH = hash(`sha256:${DIGEST.slice(0, 7)}`);
  const entry = (id, lines) => `# Title {#${id} | lines:${lines}}`;

  async function check(text) {
    const { diagnostics } = await lintText(text, { cwd: folder(), path: 'a.iatf' });
    return diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
  }

  test.each([
    [FRESH, entry('a', '9-10'), '', undefined],
    [hash(`sha256:${DIGEST}`), entry('a', '9-10'), '', undefined],
    ['', entry('a', '9-10'), '', 'warning: INDEX has no Content-Hash'],
    [hash('sha256'), entry('a', '9-10'), '', 'warning: Content-Hash is malformed'],
    [hash('md5:abc'), entry('a', '9-10'), '', 'warning: Content-Hash uses "md5"'],
    [hash(`sha256:${DIGEST.slice(0, 8)}`), entry('a', '9-10'), '', 'warning: INDEX is stale'],
    [FRESH, entry('a', '9-10'), entry('a', '9-10'), 'error: INDEX lists "a" again'],
    [FRESH, entry('a', '0-10'), '', 'error: INDEX puts "a" on lines 0-10, which is no range'],
    [FRESH, entry('a', '10-9'), '', 'error: INDEX puts "a" on lines 10-9, which is no range'],
    [FRESH, entry('a', '9-99'), '', 'error: INDEX puts "a" on lines 9-99, which is no range'],
    [FRESH, entry('a', '9-10'), entry('b', '9-10'), 'error: INDEX lists "b", but no section'],
    [FRESH, '', '', 'error: Section "a" is not in the INDEX'],
    [FRESH, entry('a', '8-10'), '', 'error: INDEX puts "a" on lines 8-10; expected 9-10'],
  ])('of the INDEX %s %s %s', async (first, second, third, expected) => {
    const found = await check(file(CONTENT, `${first}\n${second}\n${third}`));
    expect(found).toEqual(expected ? [expect.stringContaining(expected)] : []);
  });

  test.each([
    [file(''), 'warning: CONTENT has no sections'],
    [file(CONTENT), 'warning: File has no INDEX'],
    [file(CONTENT, '===INDEX==='), 'error: "===INDEX===" is also on line 3'],
    [file(`${CONTENT}\n===CONTENT===`), 'error: "===CONTENT===" is also on line 3'],
    [file(`${CONTENT}\n===INDEX===`), 'error: INDEX comes after CONTENT'],
    [file('{/a}'), 'error: Found "{/a}" where no section is open'],
  ])('of %j', async (text, expected) => expect(await check(text)).toContainEqual(expect.stringContaining(expected)));
});
