import type { DialectName, FileContext, PageSyntax } from '@kblint/core';
import type { Dialect } from './dialect.ts';
import { goldmark } from './goldmark.ts';
import { kramdown } from './kramdown.ts';
import { logseq } from './logseq.ts';
import { pythonMarkdown } from './python-markdown.ts';

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  gfm: {},
  'python-markdown': pythonMarkdown,
  kramdown,
  goldmark,
  mdx: { isMdx: true },
  myst: {},
  obsidian: { showsLineEnds: true },
  logseq,
};

export const GITHUB_SYNTAX: PageSyntax = { dialect: 'gfm', extensions: ['math'] };

export const syntaxOf = (file: FileContext): PageSyntax => file.syntax ?? GITHUB_SYNTAX;

export const dialectOf = (file: FileContext): Dialect => DIALECTS[syntaxOf(file).dialect];

export const hasExtension = (file: FileContext, name: string): boolean =>
  syntaxOf(file).extensions?.includes(name) === true;
