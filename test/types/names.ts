// `npm run typecheck` is this test: it fails if a line that is marked as wrong compiles.
import type { FileContext, Link, SiteConfig } from '@kblint/core';
import type { SiteDescription } from '@kblint/sites';
import { defineHost } from '@kblint/sites/kit';
import { hasExtension } from '../../packages/markdown/src/dialects/index.ts';
import { hasSyntax } from '../../packages/markdown/src/facts/link.ts';

declare const file: FileContext;
declare const link: Link;

hasExtension(file, 'math');
// @ts-expect-error No extension has this name.
hasExtension(file, 'maths');

// The types of `kblint` itself were released with plain strings, and keep taking them.
const extensions: string[] = ['math'];
export const site: SiteConfig = { pages: 'docs', extensions };
export const description: SiteDescription = { syntax: { dialect: 'gfm', extensions }, pages: [] };
extensions.some((name) => file.syntax?.extensions?.includes(name));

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
