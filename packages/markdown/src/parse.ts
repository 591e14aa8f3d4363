import type { FileContext, ParseResult } from '@kblint/core';
import { dialectOf, hasExtension, hasMdxExtension, isMdx, syntaxOf } from './dialects/index.ts';
import { maskMdxHeadingIds } from './extensions/attributes.ts';
import { extensionsOf } from './extensions/index.ts';
import { adoptDefinitions } from './extensions/notes.ts';
import { rebaseHeadings } from './host-syntax/includes.ts';
import { type MarkdownData, Mask } from './host-syntax/mask.ts';
import { markNoteBlocks } from './host-syntax/note-blocks.ts';
import { unmask } from './host-syntax/unmask.ts';
import { parseBody, parsePlain } from './parser/body.ts';
import { readFrontmatter, readOpenFrontmatter } from './parser/frontmatter.ts';
import { checkLimits } from './parser/limits.ts';
import { loadParser } from './parser/load.ts';
import { misreadTrees } from './parser/satteri.ts';
import { TEMPLATES } from './templates/index.ts';

function maskHostSyntax(mask: Mask, file: FileContext): void {
  const syntax = syntaxOf(file);
  const extensions = extensionsOf(syntax);
  for (const extension of extensions) if (extension.early) extension.mask?.(mask, syntax);
  if (syntax.templates) TEMPLATES[syntax.templates](mask);
  for (const extension of extensions) if (!extension.early) extension.mask?.(mask, syntax);
  dialectOf(file).mask?.(mask, file);
  if (isMdx(file)) maskMdxHeadingIds(mask);
}

export async function parseMarkdown(text: string, file: FileContext): Promise<ParseResult> {
  const parser = await loadParser(file);
  checkLimits(text, isMdx(file));
  const frontmatter =
    readFrontmatter(text, hasMdxExtension(file), dialectOf(file).dotsEndFrontMatter) ??
    (hasExtension(file, 'open-front-matter') ? readOpenFrontmatter(text) : undefined);
  let base = frontmatter?.end ?? 0;
  // Parsers drop a byte order mark without counting it.
  while (text[base] === '\ufeff') base++;
  const mask = new Mask(text, base, () => parsePlain(parser, text.slice(base), base, file));
  maskHostSyntax(mask, file);
  const { root, mdx, laxFormulas, marks: placed } = parseBody(parser, mask, file);
  if (misreadTrees.has(root)) return parseMarkdown(text, { ...file, parser: 'remark' });
  const marks = placed.length > 0 ? unmask(root, text, placed) : placed;
  if (hasExtension(file, 'wiki-definitions')) adoptDefinitions(root, text, marks);
  rebaseHeadings(root, marks);
  markNoteBlocks(root, text, file);
  root.start = 0;
  root.end = text.length;
  if (frontmatter) root.children = [frontmatter, ...root.children];
  return {
    root,
    opaque: marks.filter(({ opaque }) => opaque),
    data: { mdx, marks, laxFormulas } satisfies MarkdownData,
  };
}
