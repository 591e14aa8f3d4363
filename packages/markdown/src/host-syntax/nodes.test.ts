import { applyEdits, sameTree } from '@kblint/core';
import { describe, expect, test } from 'vitest';

import { parseOn } from '../../../../test/support/documents.ts';
import { markdown } from '../index.ts';

const parse = (text, flavor, parser = 'native') => parseOn(flavor, text, parser);

function sketch(document, node) {
  const { type, children, callout, id } = node;
  const name = [type, callout, type === 'heading' && id].filter(Boolean).join(':');
  if (children.length > 0) return `${name}(${children.map((child) => sketch(document, child)).join(' ')})`;
  return type === 'text' ? JSON.stringify(node.value) : `${name}<${document.slice(node)}>`;
}

describe.each(['native', 'remark'])('%s', (parser) => {
  test.each([
    ['github', '[[a]] #b ^c', 'paragraph("[[a]] #b ^c")'],
    ['github', '> [!NOTE]\n> a', 'blockquote:note(paragraph("[!NOTE]\\na"))'],
    ['github', '> [!idea] a', 'blockquote(paragraph("[!idea] a"))'],
    ['obsidian', '> [!Idea]- a', 'blockquote:idea(paragraph("[!Idea]- a"))'],
    [
      'obsidian',
      '*![[a_b|*c]]* #d/e #1 ^f',
      'paragraph(emphasis(wikiLink<![[a_b|*c]]>) " " tag<#d/e> " #1 " blockId<^f>)',
    ],
    ['obsidian', 'a\n%%b\n\nc%%', 'paragraph("a") comment<%%b\n\nc%%>'],
    ['obsidian', '`[[a]] #b`', 'paragraph(inlineCode<`[[a]] #b`>)'],
    ['iwe', '[a](b)\n\n![[c]]', 'paragraph(blockReference(link("a"))) paragraph(wikiLink<![[c]]>)'],
    ['foam', 'a [[b]]\n\n[b]: c.md', 'paragraph("a " wikiLink(linkReference<[b]>)) definition<[b]: c.md>'],
    ['logseq', 'a:: [[b]], c\nd:: e\nf', 'paragraph(property(wikiLink<[[b]]> ", c") "\\n" property("e") "\\nf")'],
    [
      'logseq',
      '((64f1c2aa-1b2c-4d3e-8f90-0123456789ab))',
      'paragraph(blockUuid<((64f1c2aa-1b2c-4d3e-8f90-0123456789ab))>)',
    ],
    ['mkdocs', '+ a\n!!! b\n\n    c', 'list(listItem(paragraph("a"))) container(raw<!!! b> paragraph("c"))'],
    [
      'jekyll',
      '# a\n{: #b }\nc {{ d }}\n{% e %}',
      'heading:b("a") raw<{: #b }> paragraph("c " raw<{{ d }}>) raw<{% e %}>',
    ],
    ['docusaurus', ':::a\n# b {#c}\n:::', 'raw<:::a> heading:c("b" raw<{#c}>) raw<:::>'],
  ])('%s: %j', async (flavor, text, expected) => {
    const document = await parse(text, flavor, parser);
    expect(document.root.children.map((node) => sketch(document, node)).join(' ')).toBe(expected);
  });
});

test.each([
  ['jekyll', '# a\n{: .b }\n', '# a\n\n{: .b }\n'],
  ['jekyll', '{: .b }\n# a\n', '{: .b }\n\n# a\n'],
  ['vitepress', '::: a\nb\n:::\n', '::: a\nb :::\n'],
  ['hugo', '{{< a >}}\nb\n', '{{< a >}} b\n'],
  ['mkdocs', '!!! a\n    b\n\n    c\n', '!!! a\n    b\n\nc\n'],
  ['logseq', 'a:: b\nc\n', 'a:: b c\n'],
])('%s: %j does not mean the same as %j', async (flavor, before, after) => {
  expect(sameTree(await parse(before, flavor), await parse(after, flavor), { edits: [] })).toBe(false);
});

test.each([
  ['github', '[](a.md)', 'A *b* [c] <d> $e$', '[A \\*b\\* \\[c\\] \\<d> \\$e\\$](a.md)'],
  ['github', '| [*x*](a.md) |\n| - |', 'a | b', '| [a \\| b](a.md) |\n| - |'],
  ['iwe', '[x](a)', 'New', '[New](a)'],
  ['obsidian', '| [[a]] |\n| - |', 'New', '| [[a\\|New]] |\n| - |'],
  ['obsidian', '[[a#b|Old]]', 'New', '[[a#b|New]]'],
])('%s: %j gets the text %j', async (flavor, text, wanted, expected) => {
  const document = await parse(text, flavor);
  const edits = markdown.write.linkText(document, document.links[0], wanted);
  expect(applyEdits(text, edits)).toBe(expected);
  expect(sameTree(document, await parse(expected, flavor), { kind: 'link-text', edits })).toBe(true);
});
