import { defineLanguage } from '@kblint/core';
import { directiveComments, prettierIgnored } from './comments.ts';
import { parseMarkdown } from './parse.ts';
import { writer } from './write.ts';

export const markdown = defineLanguage({
  name: 'markdown',
  extensions: ['.md', '.markdown', '.mdown', '.mkd', '.mdx'],
  hosts: [{ name: 'github', markers: [] }],
  parse: parseMarkdown,
  comments: directiveComments,
  frozenRanges: prettierIgnored,
  write: writer,
});

export { allComments, commentRanges } from './comments.ts';
export { isMdx } from './parse.ts';
export * from './syntax/index.ts';
