import { type Document, type Edit, type LanguageWriter, type Link, type Range, RangeSet } from '@kblint/core';
import { scanOf } from './parse.ts';

const macrosByStart = (document: Document) => new Map(scanOf(document).macros.map((macro) => [macro.start, macro]));

/** A view: the lines whose white space is content, each to its very end. */
export function verbatimLines(document: Document): RangeSet {
  const { verbatim, inert } = scanOf(document);
  return new RangeSet(verbatim.concat(inert).map(({ start, end }) => ({ start, end: document.lineAt(end).end + 1 })));
}

/** From the start of a block that is never closed, nobody knows what the text was meant to be. */
export const unterminatedRanges = (document: Document): Range[] =>
  scanOf(document).delimited.flatMap(({ node, closing }) => (closing ? [] : { start: node.start, end: node.end + 1 }));

function linkText(document: Document, link: Link, text: string): Edit[] | undefined {
  const macro = document.view(macrosByStart).get(link.start);
  if (!macro) return undefined;
  const { syntax, target, label = { start: target.end, end: target.end } } = macro;
  const written = document.slice(label);
  // Left empty, these show the title of their target anyway, and keep up with it.
  const showsTitle = syntax !== 'link' && (link.path === '' || document.file.site.flavor === 'antora');
  if ((showsTitle && written.trim() === '') || /=|\^$/.test(written)) return undefined;
  const plain = /[*_`#^~{=+[\]<>]/.test(text) ? `++${text}++` : text;
  return text.includes('++') ? undefined : [{ ...label, text: macro.label ? plain : `,${plain}` }];
}

export const writer: LanguageWriter = {
  comment: (text) => `// ${text}`,
  headingDepth(document, heading, depth, isMoved) {
    const { start, end } = heading;
    const source = document.slice(heading);
    // The top level is for the title of a document or a part, which is another thing than a section.
    if (depth < 2 || depth > 6 || (heading.depth === 1 && !isMoved)) return undefined;
    const underline = source.indexOf('\n') + 1;
    if (underline > 0) {
      const text = '=-~^+'[depth - 1]?.repeat(source.length - underline);
      return text === undefined ? undefined : [{ start: start + underline, end, text }];
    }
    const marker = source.slice(0, heading.depth);
    const text = (marker[0] as string).repeat(depth);
    const opening = { start, end: start + marker.length, text };
    return source.endsWith(` ${marker}`) ? [opening, { start: end - marker.length, end, text }] : [opening];
  },
  linkText,
  table(rows) {
    const [header, ...body] = rows.map((cells) => cells.map((cell) => `|${cell.replace(/\\?\|/g, '\\|')}`).join(' '));
    return ['|===', header, '', ...body, '|==='].join('\n');
  },
  itemNumber: (_, { start, marker }, number) =>
    /^\d+\.$/.test(marker) ? [{ start, end: start + marker.length, text: `${number}.` }] : undefined,
  lineEnd: (document, whitespace) =>
    document.view(verbatimLines).overlaps(whitespace) ? document.slice(whitespace) : '',
  collapsesBlankLines: true,
};
