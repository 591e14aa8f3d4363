import {
  type Document,
  defineRule,
  escapeRegExp,
  flag,
  frontmatterNode,
  matchRanges,
  nodesOf,
  quote,
  type Range,
  RangeSet,
  replacing,
  words,
} from '@kblint/core';
import { allComments, htmlTags, imageLabel, linkLabel, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

/** What a pattern matches in HTML, which some hosts read as Markdown. */
const inHtml = (document: Document, pattern: RegExp): Range[] =>
  document.nodes('html').flatMap((node) => matchRanges(document.slice(node), pattern, node.start));

const DESTINATION = /\]\([^()\n]*\)/g;
const WEB_ADDRESS = /(?<![\w"'])(?:https?:\/\/|www\.)[^\s<>"'`\]]+/g;
const CODE = /(?<!`)(`+)[^`]+\1(?!`)/g;

/** Where a name is an address or a keyword, and no spelling of the author's. */
function technicalRanges(document: Document): Range[] {
  const links = nodesOf(document, 'link', 'linkReference');
  const images = nodesOf(document, 'image', 'imageReference');
  return [
    frontmatterNode(document) ?? [],
    links.map((link) => span(linkLabel(document, link)?.end ?? link.start, link.end)),
    inHtml(document, DESTINATION),
    images.map((image) => span(imageLabel(document, image).end, image.end)),
    document.nodes('code').map(({ start, fenced }) => span(start, fenced ? document.lineAt(start).end : start)),
    matchRanges(document.text, WEB_ADDRESS),
    nodesOf(document, 'definition', 'math', 'inlineMath', 'wikiLink'),
  ].flat();
}

const pattern = (name: string) =>
  `${/^\w/.test(name) ? '(?<![A-Za-z\\d]_?)' : ''}${escapeRegExp(name)}${/\w$/.test(name) ? '(?!_?[A-Za-z\\d])' : ''}`;

export default defineRule({
  name: 'proper-names',
  ...markdownlint('MD044', 'spelling'),
  kind: 'document',
  fix: 'unsafe',
  description: 'Names have the right capital letters',
  options: {
    names: words([], 'The names, as they are to be written'),
    code_blocks: flag(true, 'Check code too'),
    html_elements: flag(true, 'Check HTML tags and comments too'),
  },
  create: ({ document, options, report }) => ({
    document() {
      const names = options.names.filter(Boolean).sort((a, b) => b.length - a.length);
      if (names.length === 0) return;
      const exempt = new RangeSet([
        ...technicalRanges(document),
        ...(options.code_blocks
          ? []
          : [...document.nodes('code'), ...document.nodes('inlineCode'), ...inHtml(document, CODE)]),
        ...(options.html_elements ? [] : [...document.view(htmlTags), ...document.view(allComments)]),
      ]);
      for (const { 0: found, index } of document.text.matchAll(new RegExp(names.map(pattern).join('|'), 'gi'))) {
        const range = span(index, index + found.length);
        const expected = names.find((name) => name.toLowerCase() === found.toLowerCase());
        if (!expected || names.includes(found) || exempt.overlaps(range)) continue;
        report(range, `Name is written ${quote(found)}; expected ${quote(expected)}`, {
          fix: replacing(range, expected),
        });
      }
    },
  }),
});
