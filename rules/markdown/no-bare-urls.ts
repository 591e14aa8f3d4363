import { type Document, defineRule, type Node, quote, type Range, RangeSet, remember } from '@kblint/core';
import { type HtmlTag, htmlTags, isEscaped, linkForm, publisherOf, publishingDialect, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

/** From each inline opening tag to its closing tag. */
function htmlElements(document: Document): RangeSet {
  const ranges: Range[] = [];
  const open = new Map<string, HtmlTag[]>();
  for (const tag of document.view(htmlTags)) {
    const stack = remember(open, tag.name, () => []);
    const opening = tag.closing ? stack.pop() : void stack.push(tag);
    if (!opening || opening.node === tag.node) continue;
    const { parent } = tag.node;
    if (opening.node.parent === parent && parent?.type !== 'root') ranges.push(span(opening.start, tag.end));
  }
  return new RangeSet(ranges);
}

/** The links of a paragraph that stand after an unclosed `[`, where hosts disagree on whether they are links. */
function linksInBrackets({ text }: Document, parent: Node): Set<Node> {
  const links = new Set<Node>();
  let depth = 0;
  for (const child of parent.children) {
    if (child.type === 'link' && depth > 0) links.add(child);
    if (child.type !== 'text' && !(child.type === 'link' && links.has(child))) continue;
    for (let at = child.start; at < child.end; at++) {
      if (text[at] === '[' && !isEscaped(text, at)) depth++;
      else if (text[at] === ']' && depth > 0 && !isEscaped(text, at)) depth--;
    }
  }
  return links;
}

/** Engines disagree on whether a bare address is a link and on where it ends, and parsers do at some marks. */
const isDisputed = ({ text, file }: Document, { start, end }: Range) =>
  publisherOf(file).generated === true ||
  text[start - 1] === '_' ||
  text[end] === '_' ||
  /[|<>\\]/.test(text.slice(start, end));

export default defineRule({
  name: 'no-bare-urls',
  ...markdownlint('MD034', 'links', 'url'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'URLs are marked as links',
  create({ document, report }) {
    const { text } = document;
    const bracketed = new Map<Node, Set<Node>>();
    const bracketedIn = (parent: Node) => remember(bracketed, parent, () => linksInBrackets(document, parent));
    return {
      link(node) {
        if (linkForm(document, node) !== 'literal' || (text[node.start - 1] === '<' && text[node.end] === '>')) return;
        if (bracketedIn(node.parent as Node).has(node) || document.view(htmlElements).overlaps(node)) return;
        const written = document.slice(node);
        // MDX has no autolinks, and none can start with "www.".
        const mdx = publishingDialect(document.file).isMdx === true;
        const link = mdx || node.url === `http://${written}` ? `[${written}](${node.url})` : `<${written}>`;
        report(node, `Bare URL; expected ${quote(link)}`, {
          fix: { start: node.start, end: node.end, text: link },
          unsafe: mdx || isDisputed(document, node),
        });
      },
    };
  },
});
