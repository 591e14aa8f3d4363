import { DocumentError, type FileContext, type NodeOf, type ParseResult, paths, Source } from '@kblint/core';
import { readFrontmatter } from './parser/frontmatter.ts';
import { loadParser } from './parser/load.ts';

export const isMdx = (file: FileContext): boolean => paths.extension(file.path) === '.mdx';

/** Both parsers start their messages with `line:column`, counted from the end of the front matter. */
function locate(error: DocumentError, body: string, base: number): DocumentError {
  const [prefix = '', line = '1', column = '1'] = /^(\d+):(\d+)\S*: /.exec(error.message) ?? [];
  const offset = Math.min((new Source(body).lineStarts[Number(line) - 1] ?? 0) + Number(column) - 1, body.length);
  const message = `This is not valid MDX: ${error.message.slice(prefix.length)}. Mend it, or escape a literal "<" or "{" with a backslash`;
  return new DocumentError('parse-error', message, { start: base + offset, end: base + offset });
}

export async function parseMarkdown(text: string, file: FileContext): Promise<ParseResult> {
  const parser = await loadParser(file);
  const mdx = isMdx(file);
  const frontmatter = readFrontmatter(text, mdx);
  let base = frontmatter?.end ?? 0;
  // Parsers drop a byte order mark without counting it.
  while (text[base] === '\ufeff') base++;
  const body = text.slice(base);
  let root: NodeOf<'root'>;
  try {
    root = parser(body, base, mdx);
  } catch (error) {
    throw mdx && error instanceof DocumentError && error.rule === 'parse-error' ? locate(error, body, base) : error;
  }
  root.start = 0;
  root.end = text.length;
  if (frontmatter) root.children = [frontmatter, ...root.children];
  return { root };
}
