import type { ParseResult } from '@kblint/core';
import { titleAsHtml } from './asciidoctor.ts';
import { checkLimits } from './limits.ts';
import { parseAsciidoc } from './parse.ts';
import { scanDocument } from './scan/document.ts';
import type { Scan, Title } from './scan/scan.ts';

/** Settings under which Asciidoctor reads titles in another way, and a delimiter that it alone knows. */
const SPECIAL_MODE = /manpage|compat-mode|\n~~~~|^~~~~/;
/** What becomes of a macro, a reference or an address in a title depends on the rest of the document. */
const NEEDS_DOCUMENT = /\[|<<|:\/\/|".*>/;
/** Anchors, block attributes, comments and attribute entries, after the start of the file or a blank line that nothing reaches over. */
const CLEAR_ABOVE =
  /(?<=(?:^\n*|[^\n](?<!(?:^|\n)(?:\+|\[[^[#\n].*\]))\n\n+)(?:(?:\[.*\]|\/\/(?!\/).*|:[\w!-]+:(?:.*[^\\+\n])?)\n)*)=/y;

/** Whether the scanner and Asciidoctor cannot disagree on a title. */
function isBeyondDoubt(scan: Scan, { node, text, isDocumentTitle }: Title): boolean {
  CLEAR_ABOVE.lastIndex = node.start;
  const isOneLine = text.start > node.start;
  return (
    node.discrete === true ||
    (isOneLine &&
      (node.depth > 1 || isDocumentTitle) &&
      CLEAR_ABOVE.test(scan.text) &&
      !NEEDS_DOCUMENT.test(scan.slice(text)))
  );
}

/** Asciidoctor takes most of the time of a parse, and all that facts need of it is the titles. Few of those are in doubt. */
export async function skimAsciidoc(text: string): Promise<ParseResult> {
  if (SPECIAL_MODE.test(text)) return parseAsciidoc(text);
  checkLimits(text);
  const result = scanDocument(text, undefined, { skimsProse: true });
  const scan = result.data;
  if (scan.doubtfulBlocks.length > 0 || !scan.titles.every((title) => isBeyondDoubt(scan, title)))
    return parseAsciidoc(text);
  const sections = new Map<number, string>();
  for (const { node, text: range } of scan.titles)
    if (!node.discrete) sections.set(node.start, await titleAsHtml(scan.slice(range)));
  scan.sections = sections;
  return result;
}
