// `npm run typecheck` is this test: it fails if a line that is marked as wrong compiles.
import type { FileContext, Link, SiteConfig } from '@kblint/core';
import { defineHost } from '@kblint/sites/kit';
import { hasExtension } from '../../packages/markdown/src/dialects/index.ts';
import { hasSyntax } from '../../packages/markdown/src/facts/link.ts';

declare const file: FileContext;
declare const link: Link;

hasExtension(file, 'math');
// @ts-expect-error No extension has this name.
hasExtension(file, 'maths');

export const sites: SiteConfig[] = [
  { pages: 'docs', extensions: ['math'] },
  // @ts-expect-error No extension has this name.
  { pages: 'docs', extensions: ['maths'] },
];

hasSyntax(link, 'wiki');
// @ts-expect-error Markdown has no link syntax of this name.
hasSyntax(link, 'wikilink');

defineHost<'card'>({
  name: 'press',
  markers: [],
  describe: () => ({
    // @ts-expect-error No extension has this name.
    syntax: { dialect: 'gfm', extensions: ['maths'] },
    pages: [],
    lookups: [
      { by: 'file', for: ['inline', 'card'] },
      // @ts-expect-error Neither Markdown nor the host has a link syntax of this name.
      { by: 'file', for: ['cards'] },
    ],
  }),
});
