import { lazyImport } from '@kblint/core';
import type { Plugin } from 'unified';

// The bundle is CommonJS, where an `import` statement would not find an ES module's default export.
function plugin(name: string): () => Plugin<unknown[]> {
  const load = lazyImport<{ default: Plugin<unknown[]> }>(name);
  return () => load().default;
}

export const remarkParse = plugin('remark-parse');
export const remarkFrontmatter = plugin('remark-frontmatter');
export const remarkGfm = plugin('remark-gfm');
export const remarkMath = plugin('remark-math');
export const remarkMdx = plugin('remark-mdx');
