import { scanOf } from '@kblint/asciidoc';
import { defineRule, RangeSet } from '@kblint/core';

export default defineRule({
  name: 'single-document-title',
  codes: { asciidoc: 'HEAD003' },
  languages: ['asciidoc'],
  kind: 'token',
  description: 'A document that is not a book has one top-level title',
  supersedes: ['section-level'],
  create({ document, report }) {
    const { instructions, conditionals } = scanOf(document);
    const entries = instructions.filter((each) => each.type === 'set');
    if (entries.some(({ name, value }) => name === 'doctype' && value === 'book')) return {};
    const shiftedFrom = entries.find(({ name }) => name === 'leveloffset')?.start ?? Infinity;
    const branches = new RangeSet(conditionals);
    let firstLine: number | undefined;
    return {
      heading(node) {
        if (node.depth > 1 || node.discrete || branches.overlaps(node)) return;
        if (firstLine && node.start < shiftedFrom) {
          report(node, `Found another top-level title; expected only the one on line ${firstLine}`);
        }
        firstLine ??= node.line;
      },
    };
  },
});
