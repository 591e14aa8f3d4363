import { scanOf } from '@kblint/asciidoc';
import { closest, defineRule, type Fix, type Node, quote, type Range, remember } from '@kblint/core';
import { opensTopParagraph } from './prose.ts';

const LABEL_IN_ANY_CASE = /^(note|tip|important|warning|caution):(?= )/i;

export default defineRule({
  name: 'format-consistency',
  codes: { asciidoc: 'FMT001' },
  languages: ['asciidoc'],
  kind: 'hybrid',
  fix: 'safe',
  description: 'Emphasis, lists and admonitions are written one way throughout a document',
  create({ document, report }) {
    const { text } = document;
    const firsts = new Map<string, { form: string; line: number }>();

    /** The first of each kind sets the form for the rest. */
    const expectAlike = (kind: string, form: string, range: Range, rewrite?: (wanted: string) => Fix) => {
      const first = remember(firsts, kind, () => ({ form, line: document.source.lineAt(range.start) }));
      if (first.form === form) return;
      const message = `Found ${kind} written with ${quote(form)}; expected ${quote(first.form)}, as on line ${first.line}`;
      report(range, message, { fix: rewrite?.(first.form) });
    };

    const checkMarks = (kind: string, node: Node) => {
      const { start, end, children } = node;
      const size = (children[0]?.start ?? start) - start;
      // Within a word and around spaces, only doubled marks work.
      const isFree = !/[^\s("'[]/.test(text[start - 1] ?? '') && !/[^\s.,;:!?)"'\]]/.test(text[end] ?? '');
      const inner = text.slice(start + size, end - size);
      if (!isFree || inner !== inner.trim() || inner.includes(text[start] as string)) return;
      expectAlike(kind, text.slice(start, start + size), node, (mark) => [
        { start, end: start + size, text: mark },
        { start: end - size, end, text: mark },
      ]);
    };

    return {
      strong: (node) => checkMarks('bold text', node),
      emphasis: (node) => checkMarks('italic text', node),
      list(node) {
        const items = node.children.filter((item) => item.type === 'listItem');
        const [first] = items;
        if (!first || closest(node, 'list')) return;
        const range = { start: first.start, end: first.start + first.marker.length };
        if (/^(?:\d+)?\.$/.test(first.marker)) expectAlike('a numbered list', first.marker.replace(/\d+/, '1'), range);
        if (first.marker !== '*' && first.marker !== '-') return;
        expectAlike('a list', first.marker, range, (marker) =>
          items.map(({ start }) => ({ start, end: start + 1, text: marker })),
        );
      },
      container(node) {
        const label = `${node.name.toUpperCase()}:`;
        if (!LABEL_IN_ANY_CASE.test(`${label} `) || node.children[0]?.end !== node.end) return;
        const isLabelled = text.startsWith(label, node.start);
        const start = isLabelled ? node.start : (scanOf(document).metadata.get(node)?.start ?? node.start);
        expectAlike('an admonition paragraph', isLabelled ? 'LABEL:' : '[LABEL]', document.lineAt(start));
      },
      line(line) {
        const label = opensTopParagraph(line) && LABEL_IN_ANY_CASE.exec(line.text)?.[0];
        if (!label || label === label.toUpperCase()) return;
        const fix = { start: line.start, end: line.start + label.length, text: label.toUpperCase() };
        report(fix, `Found ${quote(label)}, which makes no admonition; expected ${quote(fix.text)}`, {
          fix,
          unsafe: true,
        });
      },
    };
  },
});
