import { defineLanguage, sameTree } from '@kblint/core';
import { disputedBlocks } from './ambiguous-blocks.ts';
import { directiveComments, prettierIgnored } from './comments.ts';
import { completion } from './completion.ts';
import { anchorFacts, markdownFacts } from './facts/index.ts';
import { EXTENSIONS } from './file-kinds.ts';
import type { MarkdownData } from './host-syntax/mask.ts';
import { parseMarkdown } from './parse.ts';
import { writer } from './write.ts';

/** The syntax alone. Hosts and the way from a link to a file come with the sites. */
export const markdown = defineLanguage({
  name: 'markdown',
  extensions: EXTENSIONS,
  parse: parseMarkdown,
  comments: directiveComments,
  frozenRanges: (document) => prettierIgnored(document).concat(disputedBlocks(document)),
  facts: markdownFacts,
  anchorFacts,
  completion,
  write: writer,
  sameMeaning: (before, after, change) =>
    (before.data as MarkdownData).mdx === (after.data as MarkdownData).mdx && sameTree(before, after, change),
});

export { allComments, commentRanges } from './comments.ts';
export { DIALECTS, dialectOf, GITHUB_SYNTAX, syntaxOf } from './dialects/index.ts';
export { UUID } from './dialects/logseq.ts';
export { EXTENSIONS as SYNTAX_EXTENSIONS } from './extensions/index.ts';
export type { MarkdownAnchor } from './facts/anchors.ts';
export { plainHeadingSlugs } from './facts/anchors.ts';
export { liveTags } from './facts/elements.ts';
export {
  createLink,
  isDestination,
  isLocal,
  type LinkDraft,
  type LinkStyle,
  percentDecode,
  urlTarget,
} from './facts/link.ts';
export * from './facts/slugs.ts';
export { isAttachment, isMarkdown, withoutExtension } from './file-kinds.ts';
export { escapeText } from './link-text.ts';
export { isMdx } from './parse.ts';
export { readFrontmatter } from './parser/frontmatter.ts';
export * from './parser/remark-plugins.ts';
export * from './syntax/index.ts';
