import { DocumentError, type FileContext, type NodeOf, type ParseResult, paths, Source } from '@kblint/core';
import { dialectOf, hasExtension, syntaxOf } from './dialects/index.ts';
import { maskMdxHeadingIds } from './extensions/attributes.ts';
import { extensionsOf } from './extensions/index.ts';
import { adoptDefinitions } from './extensions/notes.ts';
import { rebaseHeadings } from './host-syntax/includes.ts';
import { type MarkdownData, Mask } from './host-syntax/mask.ts';
import { markNoteBlocks } from './host-syntax/note-blocks.ts';
import { unmask } from './host-syntax/unmask.ts';
import { readFrontmatter } from './parser/frontmatter.ts';
import { checkLimits } from './parser/limits.ts';
import { loadParser } from './parser/load.ts';
import type { MarkdownParser } from './parser/shared.ts';
import { TEMPLATES } from './templates/index.ts';

const hasMdxExtension = (file: FileContext) => paths.extension(file.path) === '.mdx';

/** Whether what is written into the file has to be valid MDX. */
export const isMdx = (file: FileContext): boolean => hasMdxExtension(file) || dialectOf(file).isMdx === true;

/** Both parsers start their messages with `line:column`, counted from the end of the front matter. */
function locate(error: DocumentError, body: string, base: number): DocumentError {
  const [prefix = '', line = '1', column = '1'] = /^(\d+):(\d+)\S*: /.exec(error.message) ?? [];
  const offset = Math.min((new Source(body).lineStarts[Number(line) - 1] ?? 0) + Number(column) - 1, body.length);
  const message = `This is not valid MDX: ${error.message.slice(prefix.length)}. Mend it, or escape a literal "<" or "{" with a backslash`;
  return new DocumentError('parse-error', message, { start: base + offset, end: base + offset });
}

/** A `.md` file that is no valid MDX is read as Markdown, since a setting that is not seen here may say so. */
function parseBody(
  parser: MarkdownParser,
  body: string,
  base: number,
  file: FileContext,
): [NodeOf<'root'>, mdx: boolean] {
  if (isMdx(file)) {
    try {
      return [parser(body, base, true), true];
    } catch (error) {
      if (!(error instanceof DocumentError && error.rule === 'parse-error')) throw error;
      if (hasMdxExtension(file)) throw locate(error, body, base);
    }
  }
  return [parser(body, base, false), false];
}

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
  const frontmatter = readFrontmatter(text, hasMdxExtension(file));
  let base = frontmatter?.end ?? 0;
  // Parsers drop a byte order mark without counting it.
  while (text[base] === '\ufeff') base++;
  const mask = new Mask(text, base, () => parser(text.slice(base), base, false));
  maskHostSyntax(mask, file);
  const masked = mask.finish();
  const [root, mdx] = parseBody(parser, masked.body, base, file);
  const marks = masked.marks.length > 0 ? unmask(root, text, masked.marks) : masked.marks;
  if (hasExtension(file, 'wiki-definitions')) adoptDefinitions(root, text, marks);
  rebaseHeadings(root, marks);
  markNoteBlocks(root, text, file);
  root.start = 0;
  root.end = text.length;
  if (frontmatter) root.children = [frontmatter, ...root.children];
  return { root, opaque: marks.filter(({ opaque }) => opaque), data: { mdx, marks } satisfies MarkdownData };
}
