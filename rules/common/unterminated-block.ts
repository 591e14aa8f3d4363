import { blockSpansFiles } from '@kblint/asciidoc';
import { type Document, defineRule, type NodeOf, quote } from '@kblint/core';
import { fenceParts } from '@kblint/markdown';

/** A second paragraph, or a fence that failed to close the block. */
const MORE_THAN_CODE = /\n[ \t]*\n[ \t]*\S|```|~~~/;
/** The HTML blocks that no blank line ends. */
const RAW_HTML = /^ {0,3}<(?:!--|(pre|script|style|textarea)(?=[\s>]|$))/i;

function missingFence(document: Document, code: NodeOf<'code'>): string | undefined {
  const { text } = document;
  // Nearly all blocks end with a bare fence as long as their first, and need no closer look.
  if (!code.fenced || (text.endsWith('\n```', code.end) && text[code.start] === '`' && text[code.start + 3] !== '`'))
    return undefined;
  const { opening, closing } = fenceParts(document, code);
  return closing || !MORE_THAN_CODE.test(code.value) ? undefined : document.slice(opening);
}

function missingTag({ value, parent }: NodeOf<'html'>): string | undefined {
  const [opening, name] = RAW_HTML.exec(value) ?? [];
  // Any such tag ends the block, and one within a line of prose has its partner in a later node.
  if (!opening || !value.includes('\n') || parent?.type === 'paragraph') return undefined;
  if (!name) return value.includes('-->') ? undefined : '-->';
  return /<\/(?:pre|script|style|textarea)\s*>/i.test(value) ? undefined : `</${name}>`;
}

export default defineRule({
  name: 'unterminated-block',
  codes: { asciidoc: 'BLOCK001' },
  languages: ['markdown', 'asciidoc'],
  kind: 'token',
  description: 'Every delimited block is closed',
  retracts: blockSpansFiles,
  create({ document, report }) {
    if (document.language.name !== 'markdown') {
      return {
        document() {
          for (const problem of document.problems)
            if (problem.kind === 'unterminated') report(problem, problem.message);
        },
      };
    }
    const expectEnd = (start: number, noun: string, end: string | undefined) => {
      if (!end) return;
      const message = `This ${noun} is never closed, and takes in the text after it; expected ${quote(end)}`;
      report({ start, end: document.lineAt(start).end }, message);
    };
    return {
      code: (node) => expectEnd(node.start, 'code block', missingFence(document, node)),
      html: (node) => expectEnd(node.start, 'HTML block', missingTag(node)),
    };
  },
});
