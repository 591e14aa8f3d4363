import type { Document, Edit, Line } from '@kblint/core';
import { withoutIndent } from './attribute.ts';
import { type Entry, isTidy } from './entry.ts';
import { CODE_INDENT } from './trailer.ts';

/** Whether a block that ends on this line would take in what follows a blank line. */
function isLeftOpen(document: Document, { block, text, number }: Line): boolean {
  if (block?.type === 'html') {
    const opener = /^\s*<(!--|\?|pre\b|script\b|style\b|textarea\b)/i.exec(block.value);
    return opener !== null && !/-->|\?>|<\/(?:pre|script|style|textarea)>/i.test(text);
  }
  if (block?.type !== 'math' && !(block?.type === 'code' && block.fenced)) return false;
  const fence = /^(.)\1*/.exec(document.slice(block))?.[0] ?? '';
  const closer = /^[\s>]*([`~$]+)\s*$/.exec(text)?.[1];
  return number === block.line || !closer?.startsWith(fence);
}

/** The edit that gives an entry its `Id`, as a function of the id. `undefined` if it has one, or must not get one. */
export function stamper(document: Document, entry: Entry): ((id: string) => Edit) | undefined {
  const { id, cited, head, trailer, body, column } = entry;
  if (id || cited || !head.plausible || !isTidy(entry)) return undefined;
  const first = trailer?.lines[0];
  if (first) {
    const { start } = withoutIndent(first);
    const lineBreak = `${trailer.indented ? '' : '\\'}\n${document.text.slice(first.start, start)}`;
    return (value) => ({ start, end: start, text: `Id: ${value}${lineBreak}` });
  }
  const last = body.at(-1);
  if (!last || isLeftOpen(document, document.lineAt(last.start))) return undefined;
  return (value) => ({ start: last.end, end: last.end, text: `\n\n${' '.repeat(column + CODE_INDENT)}Id: ${value}` });
}
