// A built-in host imports this and nothing else, and plugins get the same as `kblint/host`.

export { escapeRegExp, isIndexPage, percentDecode, percentEncode, withoutIndex } from '@kblint/core';
export { cellLabelsIn, destinationsIn, githubSlug } from '@kblint/markdown';
export { lettersOf } from '../site/slugs.ts';
export * from './define-host.ts';
export { globsIn, matchesGlobs } from './globs.ts';
export * from './links.ts';
export * from './names.ts';
export { bracketsAsWildcards, fillPermalink, urlRewriter } from './permalinks.ts';
export * from './plugins.ts';
export * from './sphinx.ts';
export * from './text.ts';
