import { createNode, type FrontmatterNode, matchAt } from '@kblint/core';

const FORMATS = [
  { type: 'yaml', open: /^---[ \t]*\n/, close: /^---[ \t]*$/gm },
  { type: 'toml', open: /^\+\+\+[ \t]*\n/, close: /^(?:\+\+\+|\.\.\.)[ \t]*$/gm },
  { type: 'json', open: /^\{[ \t]*\n(?=\s*")/, close: /^\}[ \t]*$/gm },
] as const;

const DASHES_OR_DOTS = /^(?:---|\.\.\.)[ \t]*$/gm;

/** Front matter is cut off before parsing, so that both parsers agree on it. In MDX, braces are an expression. */
export function readFrontmatter(text: string, mdx: boolean, dotsEndYaml = false): FrontmatterNode | undefined {
  for (const { type, open, close: usual } of FORMATS) {
    const opening = open.exec(text)?.[0];
    if (opening === undefined || (type === 'json' && mdx)) continue;
    const close = type === 'yaml' && dotsEndYaml ? DASHES_OR_DOTS : usual;
    const closing = matchAt(close, text, opening.length);
    if (!closing) return undefined;
    const end = closing.index + closing[0].length;
    const value =
      type === 'json' ? text.slice(0, end) : text.slice(opening.length, Math.max(opening.length, closing.index - 1));
    return createNode(type, 0, end, { value });
  }
  return undefined;
}

/** Returns YAML front matter that is never closed, as gray-matter reads it: it runs to the end of the file. */
export function readOpenFrontmatter(text: string): FrontmatterNode | undefined {
  const opening = FORMATS[0].open.exec(text)?.[0];
  if (opening === undefined) return undefined;
  const end = text.endsWith('\n') ? text.length - 1 : text.length;
  return createNode('yaml', 0, end, { value: text.slice(opening.length, end) });
}
