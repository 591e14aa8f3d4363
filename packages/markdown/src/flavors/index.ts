import type { FileContext, PageSyntax } from '@kblint/core';
import { docusaurus } from './docusaurus.ts';
import type { Flavor } from './flavor.ts';
import { foam } from './foam.ts';
import { github } from './github.ts';
import { hugo } from './hugo.ts';
import { iwe } from './iwe.ts';
import { jekyll } from './jekyll.ts';
import { logseq } from './logseq.ts';
import { mdbook } from './mdbook.ts';
import { mkdocs } from './mkdocs.ts';
import { obsidian } from './obsidian.ts';
import { vitepress } from './vitepress.ts';

/** In order of precedence, for a folder with the markers of several. */
export const flavors: readonly Flavor[] = [
  obsidian,
  logseq,
  iwe,
  foam,
  mkdocs,
  docusaurus,
  vitepress,
  mdbook,
  hugo,
  jekyll,
  github,
].map((flavor) => Object.assign(flavor, { syntax: (file: FileContext) => syntaxFor(flavor, file) }));

function syntaxFor(flavor: Flavor, file: FileContext): PageSyntax {
  const syntax = flavor.pageSyntax(file);
  if (flavor.publishes?.(file) !== false) return { ...syntax, ids: flavor.slugs(file.site) };
  const extensions = [...(syntax.extensions ?? []), 'math'];
  return { dialect: 'gfm', templates: syntax.templates, linkTags: syntax.linkTags, extensions };
}

/** The host whose syntax a file may hold. */
export const flavorOf = ({ site }: Pick<FileContext, 'site'>): Flavor =>
  flavors.find(({ name }) => name === site.flavor) ?? github;

/** The host on which a file is read, and so the one that makes its anchors and follows its links. */
export function readerOf(file: FileContext): Flavor {
  const flavor = flavorOf(file);
  return flavor.publishes?.(file) === false ? github : flavor;
}
