import { defineLanguage, sameTree } from '@kblint/core';
import { disputedBlocks } from './ambiguous-blocks.ts';
import { directiveComments, prettierIgnored } from './comments.ts';
import { completion } from './completion.ts';
import { anchorFacts, markdownFacts } from './facts/index.ts';
import { EXTENSIONS } from './file-kinds.ts';
import { flavors } from './flavors/index.ts';
import type { MarkdownData } from './host-syntax/mask.ts';
import { linkResolver } from './links/resolver.ts';
import { parseMarkdown } from './parse.ts';
import { writer } from './write.ts';

export const markdown = defineLanguage({
  name: 'markdown',
  extensions: EXTENSIONS,
  hosts: flavors,
  parse: parseMarkdown,
  comments: directiveComments,
  frozenRanges: (document) => prettierIgnored(document).concat(disputedBlocks(document)),
  facts: markdownFacts,
  anchorFacts,
  links: linkResolver,
  completion,
  write: writer,
  sameMeaning: (before, after, change) =>
    (before.data as MarkdownData).mdx === (after.data as MarkdownData).mdx && sameTree(before, after, change),
});

export { allComments, commentRanges } from './comments.ts';
export { dialectOf, syntaxOf } from './dialects/index.ts';
export { plainHeadingSlugs } from './facts/anchors.ts';
export { liveTags } from './facts/elements.ts';
export { escapeText } from './link-text.ts';
export { isMdx } from './parse.ts';
export * from './parser/remark-plugins.ts';
export * from './syntax/index.ts';
