import { type Document, defineRule, flag, type Node, type NodeOf, percentDecode, quote } from '@kblint/core';
import { isMdx, plainHeadingSlugs } from '@kblint/markdown';
import { isTabHeading } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

const SOURCE_LINES = /^L\d+(?:(?:C\d+)?-L\d+(?:C\d+)?)?$/;

/** The document's anchors, and each under its lower-case spelling. */
function knownIds(document: Document): { exact: Set<string>; folded: Map<string, string> } {
  const ids = ['top', ...document.anchorFacts.anchors.map(({ id }) => id)];
  // Many hosts read `{#id}`, so it counts whatever the flavor.
  for (const heading of document.nodes('heading')) {
    const source = document.slice(heading);
    if (source.includes('{#'))
      for (const [, id] of source.matchAll(/\{#([a-z\d]+(?:[-_]+[a-z\d]+)*)\}/g)) ids.push(id as string);
  }
  return { exact: new Set(ids), folded: new Map(ids.toReversed().map((id) => [id.toLowerCase(), id])) };
}

/** What a template or component makes is judged by `broken-anchor`, which can read its source. */
function mayHaveOtherIds({ anchorFacts: { unknownAnchors, partialIds, calls }, file }: Document): boolean {
  return Boolean(unknownAnchors || ((partialIds || calls) && (file.syntax?.generated || isMdx(file))));
}

export default defineRule({
  name: 'link-fragments',
  ...markdownlint('MD051', 'links'),
  kind: 'token',
  fix: 'unsafe',
  description: 'Links within a document name one of its anchors',
  options: {
    ignore_case: flag(false, 'Letter case does not count'),
    ignored_pattern: {
      type: 'string',
      regex: true,
      default: '',
      description: 'Fragments that match this pattern are not checked',
    },
  },
  create({ document, options, report }) {
    const ignored = options.ignored_pattern ? new RegExp(options.ignored_pattern) : undefined;
    function link(node: NodeOf<'link' | 'definition'>) {
      if (node.url[0] !== '#' || node.url.length === 1) return;
      const written = node.url.slice(1);
      if (document.view(plainHeadingSlugs).has(written)) return;
      const fragment = percentDecode(written);
      const { exact, folded } = document.view(knownIds);
      if (exact.has(fragment) || exact.has(written) || SOURCE_LINES.test(fragment) || ignored?.test(written)) return;
      if (mayHaveOtherIds(document) || isTabHeading(node.parent as Node)) return;
      const match = folded.get(fragment.toLowerCase());
      if (match === undefined)
        report(node, `No anchor ${quote(node.url)} in this document; expected a heading or an id of that name`);
      else if (!options.ignore_case) {
        const start = node.start + document.slice(node).lastIndexOf(node.url) + 1;
        const fix = start > node.start ? { start, end: start + written.length, text: match } : undefined;
        report(node, `Fragment is ${quote(node.url)}; expected ${quote(`#${match}`)}`, { fix });
      }
    }
    return { link, definition: link };
  },
});
