import { type Document, defineRule, type NodeOf, nodesOf, quote, type ReportDetails, words } from '@kblint/core';
import { span } from '@kblint/markdown';
import { lenient, markdownlint } from './shared/metadata.ts';

type Definition = NodeOf<'definition' | 'footnoteDefinition'>;

const keyOf = ({ type, identifier }: { type: string; identifier: string }) =>
  type.startsWith('footnote') ? `^${identifier}` : identifier;

/** Only a repeat says nothing of its own. Any other definition may be one that its author is about to use. */
function removal(document: Document, node: Definition, isRepeat: boolean): ReportDetails {
  const first = document.lineAt(node.start);
  if (!/^[\s>]*$/.test(document.text.slice(first.start, node.start))) return {};
  const end = Math.min(document.lineAt(node.end).end + 1, document.text.length);
  return { fix: { start: first.start, end, text: '' }, unsafe: !isRepeat };
}

export default defineRule({
  name: 'link-image-reference-definitions',
  ...markdownlint('MD053', 'images', 'links'),
  kind: 'document',
  fix: 'unsafe',
  description: 'Every definition is used, and no label is defined twice',
  options: {
    ignored_definitions: words(['//'], 'Labels that may be unused or repeated'),
    lenient: lenient('Report only a used label that is defined again with another destination, and do not fix it'),
  },
  create: ({ document, options, report }) => ({
    document() {
      const references = nodesOf(document, 'linkReference', 'imageReference', 'footnoteReference');
      const used = new Set(references.map(keyOf));
      const firsts = new Map<string, Definition>();
      for (const node of nodesOf(document, 'definition', 'footnoteDefinition')) {
        const key = keyOf(node);
        const first = firsts.get(key);
        if (!first) firsts.set(key, node);
        if ((!first && used.has(key)) || options.ignored_definitions.includes(key)) continue;
        const agrees = first?.type === 'definition' && node.type === 'definition' && first.url === node.url;
        if (options.lenient && (!first || agrees || !used.has(key))) continue;
        const message = first
          ? `Label ${quote(key)} is defined on line ${first.line} already, which wins; expected one definition`
          : `Definition ${quote(key)} is not used; expected a reference to it`;
        report(
          span(node.start, document.lineAt(node.start).end),
          message,
          options.lenient ? undefined : removal(document, node, agrees && first.title === node.title),
        );
      }
    },
  }),
});
